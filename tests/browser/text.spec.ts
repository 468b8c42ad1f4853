import { expect, test } from "./studio";

test("broken text keeps the diagram, and its problem leads to the place", async ({ studio, page }) => {
  await studio.visit();
  await studio.replaceText('node City { name : string; }\n/* é😀 */ rome: Cty(name="Rome")');
  await expect(studio.problems).toContainText("did you mean City?");
  await expect(page.getByText("This is the last good diagram")).toBeVisible();
  await expect(studio.element("speaker")).toBeVisible();
  await expect(studio.button("Run splitAssociation")).toBeDisabled();
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Cty");
  await expect(page.locator(".token-string")).toHaveText('"Rome"');

  await studio.editor.blur();
  await studio.problems.getByRole("button").click();
  await expect(studio.editor).toBeFocused();
  await page.keyboard.type("City");
  await expect(studio.element("rome")).toContainText("Rome");
  await expect(studio.problems).toContainText("No problems");
});

test("a violation is listed, and the model is still drawn", async ({ studio }) => {
  await studio.visit();
  await studio.replaceText("node A; node B; edge E (A -> A);\na: A -:E-> b: B");
  await expect(studio.problems).toContainText("violation");
  await expect(studio.element("b")).toBeVisible();
});

test("markup in a model stays text everywhere", async ({ studio, page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await studio.visit();
  await studio.open(
    `${markup}.omni`,
    `\`${markup}\`: Node\n// ${markup}\nrule \`r${markup}\` { pattern { } modify { :Node; } }`,
  );
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await expect(studio.element(markup)).toContainText(markup);
  await studio.button(`Run r${markup}`).click();
  await expect(studio.result).toContainText(markup);
  await expect(studio.ofType("Node")).toHaveCount(2);
  await studio.element(markup).click();
  await expect(studio.inspector.getByLabel("Id", { exact: true })).toHaveValue(markup);
  await studio.replaceText(`a: \`${markup}\``);
  await expect(studio.problems).toContainText(markup);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("the deepest nesting that the language allows fits on the stack", async ({ studio }) => {
  const nested = (depth: number) => `${":Node { ".repeat(depth)}${"}".repeat(depth)}`;
  await studio.visit();
  await studio.replaceText(nested(250));
  await expect(studio.diagram.locator(".og-distant").first()).toBeAttached();
  expect((await studio.exported(/^SVG/)).text.match(/data-type="Node"/g)).toHaveLength(250);
  await studio.replaceText(nested(2000));
  await expect(studio.problems).toContainText("256");
});

test("the text pane can be resized and folded", async ({ studio, page }) => {
  await studio.visit();
  const splitter = page.getByRole("separator", { name: "Width of the text pane" });
  await splitter.hover();
  await page.mouse.down();
  await page.mouse.move(720, 400);
  await page.mouse.up();
  await expect(page.getByRole("region", { name: "Text" })).toHaveCSS("width", "720px");
  await studio.button("Text").click();
  await expect(studio.editor).toBeHidden();
  await studio.button("resolveXor").click();
  await expect(studio.editor).toBeFocused();
});
