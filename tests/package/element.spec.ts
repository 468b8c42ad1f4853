import { cpSync } from "node:fs";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator } from "@playwright/test";
import { serve } from "../browser/site";
import { project, root, write } from "./project";

const html = `<!doctype html><html lang="en"><title>Views</title>
<style>body { font: italic 30px serif; letter-spacing: 4px } rect { fill: red !important } button { display: none }</style>
<script type="module" src="node_modules/omnigraph-studio/pkg/element.js"></script>
<main><h1>Views</h1><p class="frame bar">Outside</p>
<omnigraph-view id="file" src="examples/traceability/traceability.omni" theme="dark"></omnigraph-view>
<omnigraph-view id="inline" studio="https://example.org/studio/">
  top: Node level 1 -:Edge-> detail: Node(name="&lt;b>text")
</omnigraph-view>
<omnigraph-view id="broken" style="height: 6rem">a: Nonesuch</omnigraph-view>
<omnigraph-view id="absent" style="height: 6rem" src="absent.omni"></omnigraph-view></main>`;

const test = base.extend<{ view: Locator }>({
  view: async ({ page }, use) => {
    cpSync(join(root, "public/examples"), join(project, "examples"), { recursive: true });
    write({ "views.html": html });
    const server = await serve(project);
    await page.goto(`${server.url}views.html`);
    await expect(page.locator("#inline [data-id=top]")).toBeVisible();
    await use(page.locator("#inline"));
    server.close();
  },
});

test("several views show their models or their troubles, in their own style", async ({ page, view }) => {
  await expect(page.locator("#file [data-id]").first()).toBeAttached();
  await expect(page.locator("#broken").getByRole("status")).toContainText("Nonesuch");
  await expect(page.locator("#absent").getByRole("status")).toContainText("404");
  await expect(view.locator("svg")).toContainText("<b>text");
  await expect(view.locator("[data-id=top] text")).toHaveCSS("letter-spacing", "normal");
  await expect(view.locator("[data-id=top] rect")).not.toHaveCSS("fill", "rgb(255, 0, 0)");
  await expect(page.getByText("Outside")).toHaveCSS("position", "static");
  await expect(view.getByRole("link")).toHaveAttribute("href", /^https:\/\/example\.org\/studio\/#m=1\./);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.screenshot({ path: test.info().outputPath("views.png"), fullPage: true });
});

test("it pans, zooms, selects and changes level", async ({ page, view }) => {
  const top = view.locator("[data-id=top]");
  const box = async () => (await top.boundingBox()) ?? { x: 0, y: 0, width: 0 };
  await view.evaluate((it: HTMLElement) =>
    it.addEventListener("omnigraph-select", ({ detail }) => (document.title = detail.element?.id ?? "")),
  );
  await top.click();
  await expect(page).toHaveTitle("top");
  await expect(top).toHaveClass("selected");

  const before = await box();
  await page.mouse.move(before.x - 60, before.y);
  await page.mouse.down();
  await page.mouse.move(before.x - 10, before.y);
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(before.x + 50, 0);
  await expect(page).toHaveTitle("top");
  await view.getByRole("button", { name: "Zoom in" }).click();
  expect((await box()).width).toBeGreaterThan(before.width * 1.3);

  await view.getByRole("slider", { name: "Level" }).fill("1");
  await expect(view.locator("[data-id=detail]")).toHaveCount(0);
});

test("it follows its model, and its text", async ({ view }) => {
  await view.evaluate((it: HTMLElementTagNameMap["omnigraph-view"]) => it.model?.add({ type: "Node", name: "added" }));
  await expect(view.locator("[data-id=added]")).toBeVisible();
  await view.evaluate((it) => it.replaceChildren("classDiagram\nAnimal <|-- Duck"));
  await expect(view.locator("svg")).toContainText("Duck");
});
