import { expect, test } from "./studio";

test("on a first visit, the first Run button splits the ternary association, and Undo takes it back", async ({
  studio,
}) => {
  await studio.visit();
  const diamond = studio.ofType("Association").locator(".og-diamond");
  await expect(diamond).toHaveCount(1);
  await expect(studio.ofType("Constraint")).toContainText("{xor}");
  await expect(studio.rule("splitAssociation")).toContainText("1 match");
  const before = await studio.exported();

  await studio.button(/^Run/).first().click();
  await expect(studio.diagram.locator(".is-created")).toHaveCount(4);
  await expect(diamond).toHaveCount(0);
  await expect(studio.result).toContainText("splitAssociation made 1 rewrite");
  await expect(studio.rule("splitAssociation")).toContainText("no match");
  const after = await studio.exported();
  expect(after.text).toContain('Class(name="Session")');
  expect(after.text).toContain("Press Run to rewrite them.");

  await studio.button("Undo").click();
  await expect(diamond).toHaveCount(1);
  expect(await studio.exported()).toEqual(before);
  await studio.button("Redo").click();
  expect(await studio.exported()).toEqual(after);
});

test("a typed model is drawn and rewritten, with one history for both", async ({ studio, page }) => {
  await studio.visit();
  await studio.choose("Examples", /^Empty model/);
  await expect(page.getByText("Nothing to draw yet")).toBeVisible();
  await studio.editor.pressSequentially(
    "a: Node // 😀 mine\nrule grow { pattern { n: Node; } modify { n -:Edge-> :Node; } }",
  );
  await studio.button("Run grow").click();
  await expect(studio.ofType("Node")).toHaveCount(2);
  await studio.button("All matches: grow").click();
  await expect(studio.ofType("Node")).toHaveCount(4);
  await expect(studio.editor).toContainText("a: Node // 😀 mine");

  // The cursor is still at the end, after the rule.
  await studio.editor.pressSequentially(" // end");
  await expect(studio.editor).toContainText("} } // end");
  await expect(async () => {
    await studio.editor.press("ControlOrMeta+z");
    expect(await studio.editor.innerText()).not.toContain("} } ");
  }).toPass();
  await studio.editor.press("ControlOrMeta+z");
  await expect(studio.ofType("Node")).toHaveCount(2);
  await studio.editor.press("ControlOrMeta+Shift+z");
  await expect(studio.ofType("Node")).toHaveCount(4);
});

test("hovering or focusing a rule lights up its match", async ({ studio }) => {
  await studio.visit();
  await studio.rule("resolveXor").hover();
  await expect(studio.ofType("Constraint")).toHaveClass(/is-matched/);
  await expect(studio.element("speaker")).not.toHaveClass(/is-matched/);
  await studio.button("Run splitAssociation").focus();
  await expect(studio.diagram.locator(".is-matched .og-diamond")).toHaveCount(1);
});

test("parameters, Repeat and a mistyped sequence", async ({ studio, page }) => {
  await studio.visit("?example=petri");
  await page.getByLabel("guests").fill("2");
  await studio.button("Run arrive").click();
  await expect(studio.element("queue")).toContainText("5");
  await studio.button("Repeat: fire").click();
  await expect(studio.element("happy")).toContainText("5");
  await studio.button("Run fire").click();
  await expect(studio.result).toContainText("fire found no match");
  await studio.runSequence("fier*");
  await expect(studio.result).toContainText("Did you mean fire?");
});

test("Stop ends a run that would go on for hours, and keeps what it did", async ({ studio }) => {
  await studio.visit();
  await studio.replaceText(`node C { n : int; } clock: C ${":Node ".repeat(40)}
    rule tick { pattern { c: C; } modify { eval { c.n += 1; } } }
    rule slow { pattern { a: Node; b: Node; c: Node; if { degree(a) + degree(b) + degree(c) > 0; } } }`);
  await expect(studio.rule("tick")).toBeVisible();
  await studio.runSequence("(tick && !slow)*");
  await expect(studio.result).toContainText(/[1-9][\d,]* rewrites/);
  await expect(studio.button("Run tick")).toBeDisabled();
  await studio.button("Stop").click();
  await expect(studio.result).toContainText("Stopped");
  await expect(studio.element("clock")).toContainText(/n = [1-9]/);
});

test("endless growth ends at a limit, and the canvas says why it shows only a part", async ({ studio, page }) => {
  await studio.visit("?example=sierpinski");
  await studio.button("Repeat: divide").click();
  await expect(studio.result).toContainText("limit of 20000 elements");
  await expect(page.getByText("Too much to draw at once")).toBeVisible();
  await studio.button("Undo").click();
  await expect(studio.ofType("Corner")).toHaveCount(3);
});
