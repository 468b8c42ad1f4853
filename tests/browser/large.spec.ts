import { classModel } from "../bench/studio.models";
import { Hands } from "./hands";
import { expect, test } from "./studio";

test("a large diagram is simplified from afar, and has only what is in view from near", async ({ studio, page }) => {
  const hands = new Hands(studio);
  await hands.start(classModel({ classes: 200, hasPackages: true }));
  await expect(studio.diagram.locator(".og-distant").first()).toBeAttached();
  await expect(studio.diagram.locator("[data-id]")).toHaveCount(0);
  await expect(studio.diagram.getByText(/ module 0$/)).toBeVisible();

  await studio.diagram.press("ControlOrMeta+f");
  await page.keyboard.insertText("c100");
  await page.keyboard.press("Enter");
  await expect(studio.diagram.locator(".og-distant")).toHaveCount(0);
  await expect(studio.element("c100")).toBeInViewport();
  expect(await studio.ofType("Class").count()).toBeLessThan(60);
  expect((await studio.exported(/^SVG/)).text.match(/data-type="Class"/g)).toHaveLength(200);

  // What is selected stays in the page, and a click finds it again when it has gone.
  await studio.button("Fit the diagram").click();
  await expect(studio.diagram.locator("[data-id]")).toHaveCount(1);
  const middle = await hands.middle(studio.element("c100"));
  await studio.diagram.press("Escape");
  await expect(studio.diagram.locator("[data-id]")).toHaveCount(0);
  await page.mouse.click(...middle);
  await expect(studio.element("c100")).toHaveClass(/is-selected/);
});

test("a model too large to draw shows its busiest part, and search leads to the rest", async ({ studio, page }) => {
  await new Hands(studio).start(classModel({ classes: 4500, hasPackages: false }));
  await expect(studio.ofType("Class")).toHaveCount(30);
  await studio.button("Find an element").click();
  await page.keyboard.insertText("c4499");
  await page.keyboard.press("Enter");
  await expect(studio.element("c4499")).toBeInViewport();
  await expect(page.locator(".cm-activeLine .token-type").first()).toHaveText("Class");
});

test("an edit leaves the elements that it does not change in the page", async ({ studio }) => {
  await new Hands(studio).start("a: Node\nb: Node\n");
  const kept = await studio.element("a").elementHandle();
  await studio.replaceText("a: Node\nb: Node\nc: Node\n");
  await expect(studio.element("c")).toBeVisible();
  expect(await kept?.evaluate((group) => group.isConnected)).toBe(true);
});
