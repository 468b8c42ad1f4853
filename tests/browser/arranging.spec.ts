import { readFile } from "node:fs/promises";
import { Hands } from "./hands";
import { expect, type Studio, test } from "./studio";

const model = "a: Node --> b: Node --> c: Node\nd: Node --> e: Node\n";

/** Where a box is in the diagram's own pixels, whatever the camera does. */
async function corner(studio: Studio, id: string): Promise<number[]> {
  const box = studio.element(id).locator("rect").first();
  return [Number(await box.getAttribute("x")), Number(await box.getAttribute("y"))];
}

const corners = (studio: Studio, ids: string[]) => Promise.all(ids.map((id) => corner(studio, id)));

async function drag(studio: Studio, id: string, dx: number, dy: number, release = true): Promise<void> {
  const box = await studio.element(id).boundingBox();
  if (!box) throw new Error(`${id} is not drawn`);
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await studio.page.mouse.move(x, y);
  await studio.page.mouse.down();
  await studio.page.mouse.move(x + dx, y + dy, { steps: 4 });
  if (release) await studio.page.mouse.up();
}

async function type(studio: Studio, text: string, last: string): Promise<void> {
  await studio.replaceText(text);
  await expect(studio.element(last)).toBeVisible();
  // What is typed is drawn at once, and can be arranged when it has been checked.
  await new Hands(studio).settle();
}

test.beforeEach(async ({ studio }) => {
  await studio.visit();
  await studio.choose("Examples", /^Empty model/);
  await type(studio, model, "e");
});

test("a drag moves one box, goes into the text, and is undone", async ({ studio }) => {
  const [before, others] = [await corner(studio, "c"), await corners(studio, ["a", "b", "d", "e"])];
  const untouched = await studio.ofType("Edge").last().innerHTML();
  const onScreen = await studio.element("a").boundingBox();
  await drag(studio, "c", 0, -150);
  await expect(studio.editor).toContainText(`c at (${before[0]}, ${(before[1] ?? 0) - 120});`);
  expect(await corners(studio, ["a", "b", "d", "e"])).toEqual(others);
  expect(await studio.ofType("Edge").last().innerHTML()).toBe(untouched);
  expect(await studio.element("a").boundingBox()).toEqual(onScreen);

  await studio.button("Undo").click();
  await expect(studio.editor).not.toContainText("layout");
  await expect.poll(() => corner(studio, "c")).toEqual(before);
});

test("Escape takes a drag back before it ends", async ({ studio, page }) => {
  const before = await corner(studio, "c");
  await drag(studio, "c", 0, 150, false);
  await expect.poll(() => corner(studio, "c")).not.toEqual(before);
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await expect.poll(() => corner(studio, "c")).toEqual(before);
  await expect(studio.editor).not.toContainText("layout");
});

test("a typed element moves nothing else, and Tidy lays out everything again", async ({ studio }) => {
  const ids = ["a", "b", "c", "d", "e"];
  const before = await corners(studio, ids);
  await type(studio, `first: Node --> a\n${model}`, "first");
  expect(await corners(studio, ids)).toEqual(before);
  await studio.button("Tidy").click();
  await expect.poll(() => corner(studio, "first")).toEqual(before[0]);
});

test("Tidy lays out only the selection, if there is one", async ({ studio }) => {
  const spots = "a at (0, 400); b at (500, 0); c at (0, 0); d at (500, 400); e at (250, 500);";
  await studio.replaceText(`${model}layout { ${spots} }`);
  await expect.poll(() => corner(studio, "b")).toEqual([500, 0]);
  await studio.element("a").click();
  for (const id of ["b", "c"]) await studio.element(id).click({ modifiers: ["Shift"] });
  await studio.button("Tidy selection").click();
  await expect.poll(async () => new Set((await corners(studio, ["a", "b", "c"])).map(([, y]) => y)).size).toBe(1);
  await expect(studio.editor).toContainText("d at (500, 400); e at (250, 500);");
});

test("the keyboard selects and moves a box", async ({ studio, page }) => {
  const [x = 0, y = 0] = await corner(studio, "a");
  await studio.diagram.press("]");
  await expect(studio.inspector.getByLabel("Id", { exact: true })).toHaveValue("a");
  // Faster than they can be drawn, and none is lost.
  for (let step = 0; step < 8; step++) await page.keyboard.press("Shift+ArrowUp");
  await expect(studio.editor).toContainText(`a at (${x}, ${y - 16 * 8});`);
});

test("the incidence graph, the types and a rule each have a picture", async ({ studio }) => {
  await studio.choose("Examples", /^Petri net/);
  await studio.button("Incidence").click();
  await expect(studio.ofType("Transition").first()).toContainText("Input");
  await studio.button("Types").click();
  await expect(studio.element("Place")).toContainText("tokens: int");
  await studio.button("Picture of fire").click();
  await expect(studio.diagram).toContainText("«forbid»");
  await studio.button("Run fire").click();
  await expect(studio.element("queue")).toBeVisible();
});

test("the diagram is exported as PNG and as dark SVG", async ({ studio, page }) => {
  const width = Number(await studio.diagram.locator(".og-diagram").getAttribute("width"));
  const started = page.waitForEvent("download");
  await studio.choose("Export", /^PNG/);
  const png = await readFile(await (await started).path());
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2 * width]);
  expect((await studio.exported(/^Dark SVG/)).text).toContain('fill="#17171b"');
});

test("another model is fitted, wherever the camera was", async ({ studio, page }) => {
  await studio.diagram.hover();
  await page.mouse.wheel(0, 900);
  await expect(studio.element("a")).not.toBeInViewport();
  await studio.choose("Examples", /^Petri net/);
  await expect(studio.element("queue")).toBeInViewport();
});

test("the inspector floats while the rules are folded away", async ({ studio, page }) => {
  await studio.button("Rules").click();
  await studio.element("b").click();
  await expect(page.getByRole("region", { name: "Inspector" })).toBeInViewport();
});
