import { readdirSync } from "node:fs";
import { expect, test } from "./studio";

test("each example opens by its address, without problems", async ({ studio, page }) => {
  for (const name of readdirSync("public/examples").map((entry) => entry.replace(".omni", ""))) {
    await studio.visit(`?example=${name}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
    await expect(studio.problems).toHaveText("No problems");
  }
  await studio.visit("?example=nonesuch");
  await expect(studio.result).toContainText("There is no example nonesuch");
});

test("opening an example loses no text", async ({ studio, page }) => {
  await studio.visit();
  await studio.replaceText("mine: Node");
  await studio.choose("Examples", /^Mutual exclusion/);
  await expect(studio.element("printer")).toBeVisible();
  await expect(page).toHaveURL(/\?example=mutex$/);
  await studio.button("Undo").click();
  await expect(studio.editor).toHaveText("mine: Node");
});

test("a model of several files has tabs, and a rule writes into the right one", async ({ studio }) => {
  await studio.visit("?example=traceability");
  await studio.button("activity.omni").click();
  await expect(studio.editor).toContainText("part activity");
  await studio.button("Run refine").click();
  await expect(studio.editor).toContainText("Handle ");
  expect((await studio.exported(/^This file/)).name).toBe("activity.omni");
});

test("exports open again, and Windows line ends survive a run", async ({ studio }) => {
  await studio.visit();
  await studio.open("dos.omni", "a: Node\r\nrule r { pattern { } modify { :Node; } }\r\n");
  await studio.button("Run r").click();
  await expect(studio.ofType("Node")).toHaveCount(2);
  expect((await studio.exported()).text).toMatch(/^a: Node\r\n: ?Node\r\n[^\n]*\r\n$/);
  expect((await studio.exported(/^SVG/)).text).toMatch(/^<svg .*data-id="a"/s);

  const json = await studio.exported(/^JSON/);
  await studio.choose("Examples", /^Petri net/);
  await expect(studio.element("queue")).toBeVisible();
  await studio.open(json.name, json.text);
  await expect(studio.ofType("Node")).toHaveCount(2);
});

test("a file that cannot be read is explained, and replaces nothing", async ({ studio }) => {
  await studio.visit();
  await studio.open("cut.json", '{ "format": "omnig');
  await expect(studio.result).toContainText("Cannot open cut.json");
  await expect(studio.editor).toContainText("use uml;");
});

test("the site carries its licences", async ({ studio, page }) => {
  await page.goto(`${studio.url}licenses/index.html`);
  const links = await page
    .locator('a:not([href^="http"])')
    .evaluateAll((all) => all.map((a) => (a as HTMLAnchorElement).href));
  const texts = await Promise.all(
    links.map(async (link) => (await page.request.get(link, { failOnStatusCode: true })).text()),
  );
  expect(texts.join()).toMatch(/Eclipse Public License.*SIL Open Font License/is);
});
