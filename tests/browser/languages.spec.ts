import { Hands } from "./hands";
import { expect, test } from "./studio";

test("a language of three types is drawn, styled, used and renamed", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start("");
  await studio.button("Types").click();
  await hands.place("Node type", "Transition", await hands.spot(0.8, 0.4));
  await hands.place("Node type", "Place", await hands.spot(0.2, 0.4));
  await hands.enter("Add to Attribute", "tokens");
  await hands.field("Attribute 1 type").selectOption("int");
  await hands.field("outline").selectOption("circle");
  await hands.field("fill").selectOption("blue");
  await hands.connect("Place", await hands.middle(studio.element("Transition")));
  await hands.choose("Edge type");
  await hands.name("Feeds");

  await studio.button("Model").click();
  await hands.place("Place", "ready", await hands.spot(0.25, 0.4));
  await hands.enter("tokens", "2");
  await hands.connect("ready", await hands.spot(0.75, 0.4));
  await hands.name("fire");
  await expect(studio.element("ready").locator("ellipse")).toBeAttached();
  await expect(studio.ofType("Feeds")).toHaveCount(1);

  await studio.button("Types").click();
  await page.mouse.dblclick(...(await hands.middle(studio.element("Place"))));
  await hands.name("State");
  const text = await hands.text();
  for (const line of [
    "node State { tokens : int; }",
    "style State { outline = circle; fill = blue; }",
    "edge Feeds (State -> Transition);",
    "ready: State(tokens=2)",
  ]) {
    expect(text).toContain(line);
  }
  await expect(studio.problems).toContainText("No problems");
});

test("removing a type says what it affects, and its instances stay, marked", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start("node Cat;\nnode Dog;\ntom: Cat --> rex: Dog\n");
  await studio.button("Types").click();
  await hands.click(studio.element("Cat"));
  await page.keyboard.press("Delete");
  await expect(page.getByRole("dialog")).toContainText(
    "1 element will no longer fit, and will be kept and marked: tom",
  );
  await studio.button("Do it anyway").click();

  await studio.button("Model").click();
  await studio.diagram.locator('[data-sign="tom"]').click();
  await expect(studio.inspector).toContainText("Unknown type Cat");
  await hands.field("Type").selectOption("Dog");
  await expect(studio.problems).toContainText("No problems");
  expect(await hands.text()).toBe("node Dog;\ntom: Dog --> rex: Dog\n");
});

test("a language is saved as a file, which another model uses", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start("node Cat;\nstyle Cat { outline = ellipse; }\ntom: Cat\n");
  await hands.tool("Language…").click();
  const started = page.waitForEvent("download");
  await hands.choose("Save the language to disk");
  const download = await started;

  await studio.choose("Examples", /^Empty model/);
  await hands.tool("Language…").click();
  const chooser = page.waitForEvent("filechooser");
  await hands.choose("Use a language from a file");
  const buffer = Buffer.concat(await (await download.createReadStream()).toArray());
  await (await chooser).setFiles({ name: download.suggestedFilename(), mimeType: "text/plain", buffer });
  await hands.place("Cat", "felix", await hands.spot(0.5, 0.5));
  await expect(studio.element("felix").locator("ellipse")).toBeAttached();
  expect(await hands.text()).toContain('use "model-language.omni";');
});
