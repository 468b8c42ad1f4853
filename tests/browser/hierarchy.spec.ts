import { expect, type Studio, test } from "./studio";

const lifted = (studio: Studio) => studio.diagram.locator(".og-lifted");
const slider = (studio: Studio) => studio.page.getByRole("slider", { name: "Level" });

test("moving through levels hides detail, and moves nothing", async ({ studio, page }) => {
  await studio.visit("?example=traceability");
  const outline = studio.element("generate").locator(".og-box");
  const before = await outline.boundingBox();

  await slider(studio).press("ArrowRight");
  await expect(studio.element("t2")).toHaveCount(0);
  await expect(studio.element("collect")).toBeVisible();
  await slider(studio).press("ArrowRight");
  await expect(studio.element("collect")).toHaveCount(0);
  expect(await outline.boundingBox()).toEqual(before);

  await expect(lifted(studio).first()).toBeAttached();
  await page.getByRole("switch", { name: "Lift lines" }).click();
  await expect(lifted(studio)).toHaveCount(0);

  await slider(studio).press("Home");
  await expect(studio.element("t2")).toBeAttached();
  await expect(studio.button("Undo")).toHaveAttribute("aria-disabled", "true");
});

test("the level can follow the zoom", async ({ studio, page }) => {
  await studio.visit("?example=traceability");
  await page.getByRole("switch", { name: "Follow zoom" }).click();
  await expect(slider(studio)).toHaveValue("2");
  for (const level of ["1", "0"]) {
    await studio.button("Zoom in").click();
    await studio.button("Zoom in").click();
    await expect(slider(studio)).toHaveValue(level);
  }
  await studio.button("Fit the diagram").click();
  await expect(studio.element("collect")).toHaveCount(0);
});

test("a double click enters an edge, and the breadcrumbs lead back", async ({ studio, page }) => {
  await studio.visit("?example=traceability");
  const crumbs = page.getByRole("navigation", { name: "Breadcrumbs" });
  await studio.element("t1").locator(".og-title").dblclick();
  await expect(crumbs.getByRole("button")).toHaveText(["Whole model", "Paying"]);
  await expect(studio.diagram.locator(".og-entered")).toHaveAttribute("data-id", "t1");
  await expect(studio.element("t2")).toBeAttached();
  await expect(studio.element("generate")).toHaveCount(0);

  await studio.button("Whole model").click();
  await expect(studio.element("generate")).toBeVisible();
  await expect(crumbs).toBeHidden();

  await studio.element("pay").locator(".og-title").dblclick();
  await expect(crumbs).toContainText("Pay order");
  await page.keyboard.press("Escape");
  await expect(crumbs).toBeHidden();
});

test("collapsing lifts and counts the lines to what is inside", async ({ studio }) => {
  await studio.visit();
  await studio.replaceText("box: Node { a: Node  b: Node }\nout: Node\na --> out\nb --> out");
  await studio.diagram.locator('[data-toggle="box"]').click();
  await expect(studio.element("a")).toHaveCount(0);
  await expect(lifted(studio)).toHaveAttribute("data-count", "2");
  await studio.element("box").click();
  await studio.button("Expand").click();
  await expect(studio.element("a")).toBeVisible();
});

test("focus shows an element and its neighbours", async ({ studio }) => {
  await studio.visit();
  await studio.replaceText("a: Node --> b: Node --> c: Node");
  await studio.element("a").click();
  await studio.button("Focus").click();
  await expect(studio.ofType("Node")).toHaveCount(2);
  await studio.button("Leave the focus").click();
  await expect(studio.ofType("Node")).toHaveCount(3);
});

test("parts are hidden and tinted", async ({ studio, page }) => {
  await studio.visit("?example=traceability");
  await studio.button("Tint features").click();
  await expect(studio.element("card")).toHaveClass(/og-part-/);
  await page.getByRole("checkbox", { name: "Show features" }).uncheck();
  await expect(studio.element("card")).toHaveCount(0);
  await expect(studio.element("t1")).toBeVisible();
});

test("suggested levels give an overview, and can be undone", async ({ studio }) => {
  await studio.visit();
  await studio.replaceText(Array.from({ length: 40 }, (_, n) => `n${n}: Node --> n${Math.floor(n / 3)}`).join("\n"));
  await expect(studio.ofType("Node")).toHaveCount(40);
  await studio.button("Suggest levels").click();
  await expect(studio.ofType("Node")).toHaveCount(10);
  await expect(studio.editor).toContainText("n0: Node level 1");
  await studio.button("Undo").click();
  await expect(studio.ofType("Node")).toHaveCount(40);
});

test("a part at a URL is loaded only when asked for", async ({ studio }) => {
  await studio.visit();
  const folder = `${studio.url}examples/traceability/`;
  await studio.replaceText(`part features from "${folder}features.omni";\nwish: Node --> features::card`);
  await expect(studio.element("wish")).toBeVisible();
  await expect(studio.problems).toContainText("absent");

  await studio.button(`Load ${folder}features.omni`).click();
  await studio.button(`Load ${folder}language.omni`).click();
  await expect(studio.element("card")).toBeVisible();
  await expect(studio.ofType("Edge")).toHaveCount(1);
});
