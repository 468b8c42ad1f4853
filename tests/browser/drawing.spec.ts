import { Hands } from "./hands";
import { expect, test } from "./studio";

const BANK = `use uml;
// Who holds what.
Account: Class
Person: Class
Bank: Class
held: Association[Account | AssociationEnd, Person | AssociationEnd]
layout {
  Account at (0, 0);
  Person at (260, 0);
  Bank at (120, 180);
}
`;

test("Account, Person and Corporation with an {xor} are drawn from an empty model", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await studio.visit();
  await studio.choose("Examples", /^Empty model/);
  await hands.tool("Language…").click();
  await hands.choose(/^Use uml/);
  await hands.place("Class", "Account", await hands.spot(0.5, 0.25));
  await hands.place("Class", "Person", await hands.spot(0.2, 0.65));
  await hands.place("Class", "Corporation", await hands.spot(0.8, 0.65));
  for (const holder of ["Person", "Corporation"]) {
    await hands.connect("Account", await hands.middle(studio.element(holder)));
    await expect(page.getByRole("menuitem")).toHaveText([/Association/, /Generalization/, /Dependency/, /Constraint/]);
    await hands.choose("Association");
  }
  const associations = studio.ofType("Association");
  await expect(associations).toHaveCount(2);
  await hands.drag(await hands.middle(associations.first()), await hands.middle(associations.last()));
  await hands.choose("Constraint");
  await hands.enter("type", "xor");

  await expect(studio.ofType("Constraint")).toContainText("{xor}");
  await expect(studio.problems).toContainText("No problems");
  const text = await hands.text();
  expect(text).toContain("Account: Class\nPerson: Class\nCorporation: Class\n");
  expect(text).toMatch(/:Constraint\(type="xor"\)\[\s*association1 \| ConstraintEnd,?\s*association2 \| ConstraintEnd/);
});

test("an end is dragged out of a line, moved to another target, reordered and removed", async ({ studio }) => {
  const hands = new Hands(studio);
  await hands.start(BANK);
  await hands.click(studio.element("held"));
  await hands.drag(
    await hands.middle(studio.diagram.locator('[data-end="1"]')),
    await hands.middle(studio.element("Bank")),
  );
  await expect.poll(() => hands.text()).toBe(BANK.replace("Person | ", "Bank | "));

  await hands.drag(await hands.middle(studio.element("held")), await hands.middle(studio.element("Person")));
  await hands.choose("A further end");
  await expect(studio.element("held").locator(".og-diamond")).toBeAttached();
  const end = studio.inspector.getByRole("group", { name: /at Person$/ });
  await end.getByLabel("multiplicity").fill("1..*");
  await end.getByRole("button", { name: "Move up" }).click();
  await expect
    .poll(() => hands.text())
    .toMatch(/Account \|.*Person \| AssociationEnd\(multiplicity="1\.\.\*"\).*Bank \|/s);
  await end.getByRole("button", { name: "Remove", exact: true }).click();
  await expect.poll(() => hands.text()).toBe(BANK.replace("Person | ", "Bank | "));
});

test("only allowed targets stay lit, and a drop on free room offers a new node", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(`${BANK}Payable: Interface\n`);
  await hands.tool("Realization").click();
  await hands.drag(await hands.middle(studio.element("Account")), await hands.middle(studio.element("Person")), false);
  await expect(studio.diagram.locator(".is-allowed")).toHaveAttribute("data-id", "Payable");
  await page.mouse.up();
  await expect(studio.result).toContainText("No Realization can join these two");

  await hands.connect("Bank", await hands.spot(0.15, 0.8));
  await hands.choose(/^Class Generalization/);
  await hands.name("Firm");
  expect(await hands.text()).toContain("Bank -:Generalization-> Firm");
});

test("a box is dragged into a package and out again, each as one step", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(BANK);
  await hands.drag(await hands.middle(hands.tool("Package")), await hands.spot(0.8, 0.75));
  await hands.name("core");
  const before = await hands.text();
  await hands.drag(await hands.middle(studio.element("Bank")), await hands.middle(studio.element("core")));
  await expect.poll(() => hands.text()).toMatch(/core: Package \{\s*Bank: Class\s*\}/);
  const nested = await hands.text();
  await hands.drag(await hands.middle(studio.element("Bank")), await hands.spot(0.2, 0.8));
  await expect.poll(() => hands.text()).toMatch(/\}\nBank: Class\n/);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => hands.text()).toBe(nested);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => hands.text()).toBe(before);
});

test("a dragged box snaps to a guide", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(BANK);
  const [bank, person] = [await hands.middle(studio.element("Bank")), await hands.middle(studio.element("Person"))];
  await hands.drag(bank, [person[0] - 4, bank[1]], false);
  await expect(studio.diagram.locator(".guide")).toHaveCount(1);
  await page.mouse.up();
  await expect.poll(() => hands.text()).toBe(BANK.replace("(120, 180)", "(260, 180)"));
});

test("a frame selects, and the selection is copied, pasted, duplicated and deleted", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(BANK);
  await hands.drag(await hands.spot(0.01, 0.15), await hands.spot(0.99, 0.5));
  await expect(studio.diagram.locator(".is-selected")).toHaveCount(3);
  await page.keyboard.press("ControlOrMeta+c");
  await page.mouse.move(...(await hands.spot(0.2, 0.85)));
  await page.keyboard.press("ControlOrMeta+v");
  await expect(studio.element("held2")).toHaveClass(/is-selected/);
  await page.keyboard.press("Delete");
  await expect.poll(() => hands.text()).toBe(BANK);

  await hands.click(studio.element("Bank"), "right");
  await hands.choose("Duplicate");
  await expect(studio.element("Bank2")).toBeInViewport();
});

test("ports are added, and a node is decomposed and filled from within", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start("pump: Node\n");
  await hands.click(studio.element("pump"), "right");
  await hands.choose("Add an input port");
  await hands.name("water");
  await hands.click(studio.element("pump"), "right");
  await hands.choose("Decompose");
  await page.keyboard.press("Enter");
  await expect(studio.diagram.locator(".og-entered")).toBeAttached();
  await hands.settle();
  await page.mouse.dblclick(...(await hands.spot(0.5, 0.8)));
  await hands.name("valve");
  await hands.drag(await hands.middle(studio.element("pump.water")), await hands.middle(studio.element("valve")));
  await hands.choose("Edge");
  await expect
    .poll(() => hands.text())
    .toMatch(/pump: Node ports \(in water\) \{\s*valve: Node\s*pump.water -:Edge-> valve\s*\}/);
});

test("a model is drawn, found and edited with the keyboard alone", async ({ studio, page }) => {
  const hands = new Hands(studio);
  const { keyboard } = page;
  const pick = async (key: string, words: string) => {
    await keyboard.press(key);
    await expect(page.getByRole("combobox").last()).toBeFocused();
    await keyboard.insertText(words);
    await keyboard.press("Enter");
  };
  await hands.start("");
  await studio.diagram.focus();
  await pick("ControlOrMeta+k", "use uml");
  for (const name of ["Order", "Line"]) {
    await pick("n", "class");
    await hands.name(name);
  }
  await pick("c", "order");
  await expect(page.getByRole("combobox", { name: "Connect by" })).toBeFocused();
  await keyboard.insertText("dep");
  await keyboard.press("Enter");
  await pick("/", "order");
  await expect(studio.element("Order")).toHaveClass(/is-selected/);
  await keyboard.press("i");
  await keyboard.press("Tab");
  await keyboard.press("Tab");
  await keyboard.insertText("Sales order");
  await keyboard.press("Tab");
  await expect(hands.field("stereotype")).toBeFocused();
  await expect
    .poll(() => hands.text())
    .toContain('Order: Class(name="Sales order")\nLine: Class\nLine -:Dependency-> Order');

  await keyboard.press("Escape");
  await keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText("Duplicate");
});

test("the inspector has a fitting field for each value, and refuses what does not fit", async ({ studio }) => {
  const hands = new Hands(studio);
  await hands.start(
    "enum K { a, b }\nnode T { on : bool; n : int; f : float; k : K; tags : seq<string>; }\nx: T // mine\n",
  );
  await hands.click(studio.element("x"));
  await hands.field("on").check();
  await hands.enter("n", "7");
  await hands.field("k").selectOption("b");
  for (const tag of ["one", "two"]) await hands.enter("Add to tags", tag);
  await hands.field("Move tags 2 up").click();
  await hands.enter("f", "much");
  await expect(studio.inspector.getByRole("alert")).toContainText("takes a number");
  await hands.field("f").press("Escape");
  await hands.enter("Level", "2");
  expect(await hands.text()).toContain('x: T(on=true, n=7, k=b, tags=["two", "one"]) level 2 // mine');
});

test("markup that is typed on the canvas stays text wherever it shows", async ({ studio, page }) => {
  const [hands, markup] = [new Hands(studio), "<img src=x onerror=alert(1)>"];
  await hands.start("");
  await studio.button("Types").click();
  await hands.place("Node type", markup, await hands.spot(0.5, 0.5));
  await studio.button("Model").click();
  await hands.place(markup, `${markup}!`, await hands.spot(0.5, 0.5));
  await expect(studio.inspector.getByRole("heading")).toHaveText(markup);
  await expect(studio.diagram).toContainText("<img");
  await page.keyboard.press("/");
  await expect(page.getByRole("dialog").getByRole("option")).toContainText(markup);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("a double click on a member or a multiplicity goes to its field", async ({ studio, page }) => {
  const hands = new Hands(studio);
  const members = BANK.replace("Account: Class", 'Account: Class(attributes=["id: int", "iban: String"])');
  await hands.start(members.replaceAll("AssociationEnd", 'AssociationEnd(multiplicity="1")'));
  await studio.diagram.getByText("iban: String").dblclick();
  await expect(hands.field("attributes 2")).toBeFocused();
  await studio.element("held").getByText("1", { exact: true }).last().dblclick();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText("*");
  const started = page.waitForEvent("download");
  await page.keyboard.press("ControlOrMeta+s");
  const saved = Buffer.concat(await (await (await started).createReadStream()).toArray());
  expect(saved.toString()).toContain('Person | AssociationEnd(multiplicity="*")');
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });

  test("a tap places a node, which is then named", async ({ studio, page }) => {
    const hands = new Hands(studio);
    await hands.start(BANK);
    await studio.button("Show the palette").tap();
    await hands.tool("Class").tap();
    await page.touchscreen.tap(...(await hands.spot(0.2, 0.7)));
    await hands.settle();
    await hands.name("Branch");
    await expect(studio.element("Branch")).toBeVisible();
  });
});
