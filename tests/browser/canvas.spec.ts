import { expect, type Studio, test } from "./studio";

async function talk(studio: Studio) {
  const box = await studio.element("talk").boundingBox();
  if (!box) throw new Error("the class Talk is not drawn");
  return box;
}

test("the diagram pans and zooms by pointer, wheel, buttons and keys, and fits again", async ({ studio, page }) => {
  await studio.visit();
  const fitted = await talk(studio);
  const expectTalk = (side: "x" | "y" | "width", value: number) =>
    expect.poll(async () => (await talk(studio))[side]).toBeCloseTo(value, 0);

  await studio.button("Pan").click();
  await page.mouse.move(700, 120);
  await page.mouse.down();
  await page.mouse.move(760, 120, { steps: 3 });
  await page.mouse.up();
  await expectTalk("x", fitted.x + 60);
  await page.mouse.wheel(0, 50);
  await expectTalk("y", fitted.y - 50);
  await studio.diagram.press("ArrowUp");
  await expectTalk("y", fitted.y - 2);
  await studio.button("Zoom in").click();
  await expectTalk("width", fitted.width * 1.25);
  await studio.diagram.press("-");
  await expectTalk("width", fitted.width);
  await page.mouse.move(700, 120);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -20);
  await page.keyboard.up("Control");
  await expectTalk("width", fitted.width * Math.exp(0.2));
  await studio.button("Fit the diagram").click();
  await expect.poll(() => talk(studio)).toEqual(fitted);
});

test("the minimap shows while some of the diagram is out of view, and steers the camera", async ({ studio, page }) => {
  await studio.visit();
  await expect(page.locator(".minimap")).toBeHidden();
  for (const _ of [1, 2, 3, 4]) await studio.diagram.press("+");
  const before = await talk(studio);
  await page.locator(".minimap svg").click({ position: { x: 2, y: 2 } });
  await expect.poll(async () => (await talk(studio)).x).toBeGreaterThan(before.x + 200);
});

test("a click inspects an element and selects its text", async ({ studio, page }) => {
  await studio.visit();
  await studio.element("slot").click();
  await expect(studio.inspector.getByLabel("name", { exact: true })).toHaveValue("Time slot");
  await expect(page.locator(".cm-activeLine")).toContainText("slot: Class");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });

  test("the whole diagram and a Run button are in view, and two fingers zoom", async ({ studio, page }) => {
    await studio.visit();
    await expect(studio.diagram.locator(".og-diagram")).toBeInViewport({ ratio: 0.99 });
    await expect(studio.button(/^Run/).first()).toBeInViewport({ ratio: 0.99 });

    const { width } = await talk(studio);
    const screen = await page.context().newCDPSession(page);
    const fingers = (apart: number) => [0, 1].map((id) => ({ id, x: 100 + id * apart, y: 100 }));
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(100) });
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(200) });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect.poll(async () => (await talk(studio)).width).toBeCloseTo(2 * width, 0);

    await studio.button("Text").click();
    await expect(studio.editor).toBeVisible();
    await expect(studio.rule("resolveXor")).toBeHidden();
  });
});

test("a drawing that never ends holds up neither typing nor the next drawing", async ({ studio, page }) => {
  await page.route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }), {
    times: 1,
  });
  await page.goto(studio.url);
  await expect(page.getByText("Drawing…")).toBeVisible();
  await studio.replaceText("next: Node");
  await expect(studio.element("next")).toBeVisible();
  await expect(page.getByText("Drawing…")).toBeHidden();
});

test("panning with the middle button pastes nothing", async ({ studio, page }) => {
  await studio.visit();
  const before = await talk(studio);
  await page.evaluate(() => addEventListener("paste", () => document.body.setAttribute("data-pasted", ""), true));
  await studio.editor.press("ControlOrMeta+a");
  await page.mouse.move(700, 120);
  await page.mouse.down({ button: "middle" });
  await page.mouse.move(760, 120, { steps: 3 });
  await page.mouse.up({ button: "middle" });
  await expect.poll(async () => (await talk(studio)).x).toBeCloseTo(before.x + 60, 0);
  await expect(page.locator("body")).not.toHaveAttribute("data-pasted");
});
