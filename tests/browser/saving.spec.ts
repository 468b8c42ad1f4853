import { dialog, downloaded, expectAccessibleInBothThemes, markup, noise, saveStatus, typeAndSave } from "./keeping";
import { expect, Studio, test } from "./studio";

async function recentModels(studio: Studio) {
  await studio.choose("Models", /^Recent models/);
  return (await dialog(studio)).getByRole("listitem");
}

async function secondTab(studio: Studio): Promise<Studio> {
  const other = new Studio(await studio.page.context().newPage(), studio.url);
  await other.visit();
  return other;
}

test("a reload comes back to the tab's own model, and an unedited example is not stored", async ({ studio, page }) => {
  await studio.visit("?example=petri");
  await expect(saveStatus(studio)).toHaveText("Example");
  await recentModels(studio);
  await expect(page.getByRole("dialog")).toContainText("Nothing is saved yet");
  await page.keyboard.press("Escape");

  await typeAndSave(studio, "mine: Node");
  await expect(page).toHaveURL(studio.url);
  const other = await secondTab(studio);
  await expect(other.editor).toHaveText("mine: Node");
  await other.open("later.omni", "later: Node");
  await expect(other.element("later")).toBeVisible();
  await expect(saveStatus(other)).toHaveText("Saved");

  await page.reload();
  await expect(studio.editor).toHaveText("mine: Node");
  await expect(await recentModels(studio)).toHaveText([/^later/, /^petri.*Open now/]);
});

test("what was typed just before a reload is there after it", async ({ studio, page }) => {
  page.removeAllListeners("dialog").on("dialog", (asked) => asked.accept());
  await studio.visit();
  await studio.replaceText("hasty: Node");
  await page.reload();
  await expect(studio.editor).toHaveText("hasty: Node");
  await expect(saveStatus(studio)).toHaveText("Saved");
});

test("models are renamed, reopened, restored and deleted from the keyboard", async ({ studio, page }) => {
  await studio.visit();
  await typeAndSave(studio, "first: Node");
  await page.getByRole("heading", { level: 1 }).getByRole("button").press("Enter");
  await dialog(studio);
  await page.keyboard.type(`${markup}\n`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await studio.choose("Examples", /^Petri net/);

  const rows = await recentModels(studio);
  await expect(rows).toContainText([markup]);
  await expectAccessibleInBothThemes(page);
  await rows.getByRole("button").first().press("Enter");
  await expect(studio.editor).toHaveText("first: Node");
  await expect(studio.button("Models")).toBeFocused();

  await studio.choose("Models", /^Earlier versions/);
  await dialog(studio);
  await expectAccessibleInBothThemes(page);
  await studio
    .button(/^Restore/)
    .last()
    .press("Enter");
  await expect(studio.editor).toContainText("use uml;");
  await studio.choose("Models", /^Earlier versions/);
  await studio
    .button(/^Restore/)
    .first()
    .press("Enter");
  await expect(studio.editor).toHaveText("first: Node");

  await recentModels(studio);
  await studio.button(`Delete ${markup}`).press("Enter");
  await expect(studio.button(/^Delete for good/)).toBeFocused();
  await expectAccessibleInBothThemes(page);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("Nothing is saved yet");
  await page.keyboard.press("Escape");
  await expect(saveStatus(studio)).toHaveText("Not stored");
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});

test("a stale tab overwrites nothing and loses nothing", async ({ studio, page }) => {
  await studio.visit();
  await typeAndSave(studio, "shared: Node");
  const other = await secondTab(studio);
  await typeAndSave(other, "newer: Node");

  await typeAndSave(studio, "stale: Node");
  await expect(page.getByRole("alert", { name: "Saving problems" })).toContainText("Another tab has changed uml");
  await expectAccessibleInBothThemes(page);
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(studio.editor).toHaveText("stale: Node");
  await expect(other.editor).toHaveText("newer: Node");
  await expect(await recentModels(studio)).toHaveText([/Copy from a second tab/, /^uml/]);
});

test("a tab without edits catches up when it gets the focus", async ({ studio, page }) => {
  await studio.visit();
  await typeAndSave(studio, "shared: Node");
  await typeAndSave(await secondTab(studio), "newer: Node");
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(studio.editor).toHaveText("newer: Node");
  await typeAndSave(studio, "newest: Node");
  await expect(await recentModels(studio)).toHaveCount(1);
});

test("full storage is shown, offers a download, and saving goes on once there is room", async ({ studio, page }) => {
  const browser = await page.context().newCDPSession(page);
  const origin = new URL(studio.url).origin;
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 60_000 });
  await studio.visit();
  const text = `big: Node\n${noise(150_000)}`;
  await studio.open(`${markup}.omni`, text);

  const alert = page.getByRole("alert", { name: "Saving problems" });
  await expect(alert).toContainText(`${markup} is not saved. The browser's storage for this site is full.`);
  await expect(saveStatus(studio)).toHaveText("Not saved");
  await expectAccessibleInBothThemes(page);
  expect(await downloaded(page, studio.button("Download"))).toBe(text);
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");

  await browser.send("Storage.overrideQuotaForOrigin", { origin });
  await studio.button("Try again").click();
  await expect(saveStatus(studio)).toHaveText("Saved");
  await expect(alert).toBeEmpty();
});

test("without any storage the studio starts, and says that it cannot save", async ({ studio, page }) => {
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException("Not allowed here.", "SecurityError");
    };
  });
  await studio.visit();
  await studio.replaceText("a: Node");
  await expect(page.getByRole("alert", { name: "Saving problems" })).toContainText("Not allowed here.");
});

test("after a panic the text is still there", async ({ page, site }) => {
  const studio = new Studio(page, site);
  await studio.visit();
  await typeAndSave(studio, "before: Node");
  // The studio counts on this call, and panics without it.
  await page.evaluate(() => {
    const real = URL.createObjectURL;
    URL.createObjectURL = () => {
      URL.createObjectURL = real;
      throw new Error("broken on purpose");
    };
  });
  await studio.choose("Models", /^Save to disk/);
  await expect(page.locator("#crashed")).toContainText("ran into a bug");
  await studio.editor.press("End");
  await page.keyboard.insertText("  after: Node");
  expect(await downloaded(page, studio.button("Download the text"))).toBe("before: Node  after: Node");
  await studio.button("Reload").click();
  await expect(page.locator("#crashed")).toBeHidden();
  await expect(studio.element("after")).toBeVisible();
});

test("a model opens by drop or paste, whatever its extension, and is saved to disk", async ({ studio, page }) => {
  await studio.visit();
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["dropped: Node // half(\r\n"], "notes.txt"));
    return data;
  });
  await studio.editor.dispatchEvent("drop", { dataTransfer });
  await expect(studio.editor).toHaveText("dropped: Node // half(");
  await studio.button("Models").click();
  expect(await downloaded(page, studio.button(/^Save to disk/))).toBe("dropped: Node // half(\r\n");

  await page.context().grantPermissions(["clipboard-write"]);
  const json = { format: "omnigraph", version: 1, elements: [{ id: "pasted", kind: "node", type: "Node" }] };
  await page.evaluate((text) => navigator.clipboard.writeText(text), JSON.stringify(json));
  await studio.editor.press("ControlOrMeta+v");
  await expect(studio.editor).toContainText(/"omnigraph".*dropped/);
  await studio.diagram.press("ControlOrMeta+v");
  await expect(studio.editor).toHaveText("pasted: Node");
  await expect(saveStatus(studio)).toHaveText("Saved");
});
