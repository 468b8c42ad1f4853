import { dialog, expectAccessibleInBothThemes, markup } from "./keeping";
import { expect, type Studio, test } from "./studio";

const cities = `enum Size { town, capital }
// Where people live.
node City { name : string; size : Size; }
edge Road (City -> City);
/* é😀 */ rome: City(name="Rome")
pisa: City
rome -:Road-> pisa
`;

async function start(studio: Studio, text = cities): Promise<void> {
  await studio.visit();
  await studio.open("map.omni", text);
  await expect(studio.page.getByRole("heading", { level: 1 })).toHaveText("map");
}

function token(studio: Studio, text: string) {
  return studio.editor.getByText(text, { exact: true });
}

function selected(studio: Studio): Promise<string> {
  return studio.page.evaluate(() => String(getSelection()));
}

test("completion offers what fits in a half-typed statement", async ({ studio, page }) => {
  await start(studio);
  const options = page.getByRole("listbox", { name: "Completions" }).getByRole("option");
  const accept = async (typed: string, offered: RegExp[], key: string) => {
    await page.keyboard.type(typed);
    await expect(options).toHaveText(offered);
    // A list ignores keys for a moment after it opens.
    await page.waitForTimeout(150);
    await page.keyboard.press(key);
  };
  await studio.editor.press("ControlOrMeta+End");
  await accept("bari: Ci", [/^City/], "Enter");
  await accept("(si", [/^size/], "Tab");
  await page.keyboard.press("Control+Space");
  await expect(options).toHaveText([/^capital/, /^town/]);
  await expectAccessibleInBothThemes(page);
  await accept("c", [/^capital/], "Enter");
  await accept(") -:Road-> pi", [/^pisa/], "Enter");
  await expect(studio.editor).toContainText("bari: City(size=capital) -:Road-> pisa");

  // After a whole word, Enter is a line break.
  await page.keyboard.type("\nlast: City");
  await page.waitForTimeout(400);
  await page.keyboard.type("\nnext: City");
  await expect(studio.ofType("City")).toHaveCount(5);
});

test("a hover shows the declaration and its comment, by pointer and by key", async ({ studio, page }) => {
  await start(studio);
  await token(studio, "City").last().hover();
  await expect(page.getByRole("tooltip")).toContainText("node City { name : string; size : Size; }");
  await expect(page.getByRole("tooltip")).toContainText("Where people live.");
  await expectAccessibleInBothThemes(page);

  await page.mouse.move(700, 800);
  await studio.editor.press("ControlOrMeta+End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F1");
  await expect(page.getByRole("tooltip")).toHaveText("pisa: City");
});

test("go to definition crosses files, and shows a built-in language read-only", async ({ studio, page }) => {
  await studio.visit("?example=traceability");
  await token(studio, "Transformation").click({ modifiers: ["ControlOrMeta"] });
  await expect(studio.button("language.omni")).toHaveAttribute("aria-current", "true");
  await expect.poll(() => selected(studio)).toBe("Transformation");

  await studio.open("map.omni", "use uml;\na: Package");
  await token(studio, "Package").click();
  await page.keyboard.press("F12");
  await expect(studio.editor).toContainText("node Package extends NamedElement;");
  await expect(page.getByRole("navigation", { name: "Files" })).toContainText("Read-only");
  await page.keyboard.type("oops");
  await expect(studio.editor).not.toContainText("oops");
  await expectAccessibleInBothThemes(page);
  await studio.button("Close the built-in language").press("Enter");
  await expect(studio.editor).toBeFocused();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(" level 1");
  await expect(studio.editor).toHaveText("use uml;a: Package level 1");
});

test("rename and format are one undo step each, and a refusal says why", async ({ studio, page }) => {
  await start(studio, cities.replace("pisa: City", "pisa  :City"));
  await token(studio, "City").last().click();
  await page.keyboard.press("F2");
  await expect(await dialog(studio)).toContainText("It is named in 5 places.");
  await page.keyboard.type("Road\n");
  await expect(page.getByRole("dialog")).toContainText("There is a type Road already.");
  await expectAccessibleInBothThemes(page);
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("Old town");
  await page.keyboard.press("Enter");
  await expect(studio.editor).toContainText("edge Road (`Old town` -> `Old town`);");
  await expect(studio.ofType("Old town")).toHaveCount(2);
  await expect(studio.editor).toBeFocused();

  await page.keyboard.press("ControlOrMeta+Shift+F");
  await expect(studio.editor).toContainText("pisa: `Old town`");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(studio.editor).toContainText("pisa  :`Old town`");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(studio.editor).not.toContainText("Old town");
});

test("files are added, renamed and removed from the keyboard", async ({ studio, page }) => {
  await start(studio, "a: Node\n");
  await studio.button("Add a file").press("Enter");
  await dialog(studio);
  await page.keyboard.type("more\n");
  await expect(studio.editor).toBeFocused();
  await page.keyboard.insertText("b: Node");
  await expect(studio.element("b")).toBeVisible();

  await studio.button("Tools").press("Enter");
  await expectAccessibleInBothThemes(page);
  await studio.button("Rename this file…").press("Enter");
  await dialog(studio);
  await page.keyboard.type("extra\n");
  await expect(studio.button("Tools")).toBeFocused();
  await studio.button("map.omni").press("Enter");
  await expect(studio.editor).toContainText('use "extra.omni";');

  await studio.button("extra.omni").press("Enter");
  await studio.choose("Tools", /^Remove this file/);
  await expect(studio.editor).toHaveText("a: Node");
  await expect(studio.element("b")).toHaveCount(0);
});

test("the selection follows the cursor, and leaves it where it is", async ({ studio, page }) => {
  await start(studio);
  await expect(studio.element("pisa")).toBeVisible();
  await studio.editor.press("ControlOrMeta+End");
  await page.keyboard.press("ArrowLeft");
  await expect(studio.element("pisa")).toHaveClass(/is-selected/);
  await page.keyboard.press("Home");
  await expect(studio.element("rome")).toHaveClass(/is-selected/);
  await expect(studio.element("pisa")).not.toHaveClass(/is-selected/);
  await expect(page.getByRole("region", { name: "Inspector" }).getByLabel("Id", { exact: true })).toHaveValue("rome");

  await page.keyboard.insertText("bari: City -:Road-> ");
  await expect(studio.editor).toContainText("bari: City -:Road-> rome -:Road-> pisa");
  await expect(studio.element("bari")).toBeVisible();
  await expect(studio.element("rome")).toHaveClass(/is-selected/);
});

test("markup stays text in completions, hovers, tabs and dialogs", async ({ studio, page }) => {
  await start(studio, `// ${markup}\nnode \`${markup}\`;\na: \`${markup}\`\nb: `);
  await studio.editor.press("ControlOrMeta+End");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option").filter({ hasText: markup }).click();
  await expect(studio.ofType(markup)).toHaveCount(2);
  await page.keyboard.press("F1");
  await expect(page.getByRole("tooltip")).toHaveText(`node \`${markup}\`;${markup}`);
  await page.keyboard.press("F2");
  await expect(await dialog(studio)).toContainText(`Rename ${markup}`);
  await page.keyboard.press("Escape");
  await studio.button("Add a file").click();
  await dialog(studio);
  await page.keyboard.type(`${markup}\n`);
  await expect(studio.button(`${markup}.omni`)).toBeVisible();
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});
