import { Hands } from "./hands";
import { expect, test } from "./studio";

const NET = `node P { n : int; } node T; edge In (P -> T); edge Out (T -> P);
a: P(n=1) -:In-> t: T
b: P(n=5) -:In-> u: T
rule turn { pattern { p: P -i:In-> x: T; } modify { delete(i); x -:Out-> :P; } }
rule big(least: int) { pattern { p: P -:In-> :T; if { p.n >= least; } } }
rule count { pattern { p: P; } modify { eval { p.n += 1; } } }
`;

test("a rule's matches are stepped through, previewed, and one of them applied", async ({ studio, page }) => {
  const [hands, card] = [new Hands(studio), page.getByRole("region", { name: "Matches" })];
  await hands.start(NET);
  await studio.button(/look at the matches of turn/).click();
  await expect(studio.element("a")).toHaveClass(/is-matched/);
  await studio.button("Next match").click();
  await expect(card).toContainText("Match 2 of 2");
  await expect(studio.element("b")).toHaveClass(/is-matched/);
  await expect(studio.element("a")).not.toHaveClass(/is-matched/);

  await card.getByRole("switch", { name: "Preview" }).click();
  await expect(studio.diagram.locator(".is-created")).toHaveCount(2);
  await expect(studio.diagram.locator(".is-deleted")).toHaveAttribute("data-type", "In");
  expect(await hands.text()).toBe(NET);
  await studio.button("Apply").click();
  await expect(card).toContainText("Match 1 of 1");
  expect(await hands.text()).toMatch(/a: P\(n=1\) -:In-> t: T\nb: P\(n=5\)\nu: T/);
});

test("a rule without a match says what failed, for the parameters that are filled in", async ({ studio, page }) => {
  const [hands, card] = [new Hands(studio), page.getByRole("region", { name: "Matches" })];
  await hands.start(NET);
  await studio.button(/look at the matches of big/).click();
  await expect(card).toContainText("Fill in least");
  await page.getByLabel("least").fill("9");
  await expect(card).toContainText("p.n >= least holds nowhere");
  await expect(studio.element("a")).toHaveClass(/is-matched/);
  await page.getByLabel("least").fill("3");
  await expect(card).toContainText("Match 1 of 1");
});

test("a sequence is stepped, run, paused and travelled back, as one step to undo", async ({ studio, page }) => {
  const [hands, timeline] = [new Hands(studio), page.getByRole("group", { name: "Timeline" })];
  await hands.start(NET);
  await page.getByLabel("Any sequence").fill("turn ;> count*");
  await studio.button("Step the sequence").click();
  await expect(studio.result).toContainText("The last was by turn");
  await studio.button("Step forward").click();
  await expect(timeline).toContainText("2 rewrites");
  const afterTwo = await hands.text();

  await studio.button("Run on").click();
  await expect(timeline).toContainText(/Running: [\d,]{5,} rewrites/);
  await studio.button("Pause").click();
  await expect(studio.result).toContainText("Paused");
  await timeline.getByRole("slider").fill("2");
  await expect.poll(() => hands.text()).toBe(afterTwo);
  await studio.button("Stop").click();
  await studio.button("Undo").click();
  await expect.poll(() => hands.text()).toBe(NET);
});

test("a rule is started from the selection", async ({ studio }) => {
  const hands = new Hands(studio);
  await hands.start(NET);
  await hands.click(studio.ofType("In").first(), "right");
  await hands.choose("Make a rule from the selection");
  await expect(studio.rule("newRule")).toContainText("2 matches");
  expect(await hands.text()).toContain("p -i:In-> t;");
});
