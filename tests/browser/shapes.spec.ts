import { Hands } from "./hands";
import { expect, test } from "./studio";

const QUEUE = `node P; node V; edge Item; node Queue shaped Line;
shape Line ::= { b: P; e: P; Chain(b, e); }
shape Chain(b, e) ::= { b -:Item{ :V; }-> e; } | { m: P; Chain(b, m); Chain(m, e); }
q: Queue { p0: P -i1:Item{ v1: V }-> p1: P -i2:Item{ v2: V }-> p2: P }
rule pop {
  pattern { q: Queue { :P -:Item{ $X; }-> m: P; e: P; $Rest: Chain(m, e); } }
  replace { q { m; e; $Rest(m, e); } }
}
`;

test("each variable of a match lights up its subgraph, and is a box in the rule's picture", async ({
  studio,
  page,
}) => {
  const [hands, card] = [new Hands(studio), page.getByRole("region", { name: "Matches" })];
  await hands.start(QUEUE);
  await studio.button(/look at the matches of pop/).click();
  await expect(studio.element("v1")).toHaveClass(/is-held-0/);
  await expect(studio.diagram.locator(".is-held-1")).toHaveCount(2);
  await card.getByRole("button", { name: "2 elements" }).hover();
  await expect(studio.element("i2")).toHaveClass(/is-lit/);
  await expect(studio.element("v1")).not.toHaveClass(/is-lit/);

  await studio.button("Close the matches").click();
  await studio
    .rule("pop")
    .getByRole("button", { name: /picture/i })
    .click();
  await expect(studio.ofType("Subgraph")).toHaveCount(2);
  await expect(studio.ofType("Subgraph").filter({ hasText: "$X" })).toContainText("delete");
});

test("the inspector shows a derivation as a tree, or where it got stuck", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(QUEUE);
  await studio.element("q").locator("text").first().click();
  const tree = studio.inspector.getByRole("group", { name: "Derivation from Line" });
  await expect(tree.getByRole("listitem")).toHaveText([
    "Line #1: p0, p2",
    "Chain(p0, p2) #2: p1",
    /^Chain\(p0, p1\) #1: i1, v1/,
    /^Chain\(p1, p2\) #1: i2, v2/,
  ]);
  await tree.getByRole("button", { name: /^Chain\(p1, p2\)/ }).hover();
  await expect(studio.diagram.locator(".is-lit")).toHaveCount(2);
  await expect(studio.element("v2")).toHaveClass(/is-lit/);

  await studio.replaceText(QUEUE.replace("v2: V", "v2: V  spare: P"));
  await expect(studio.problems).toContainText("does not have the shape Line");
  await hands.settle();
  await studio.element("q").locator("text").first().click();
  await expect(tree).toContainText("the P spare is left over");
  await expect(page.locator('[data-sign="q"], [data-sign="spare"]')).toHaveCount(2);
});
