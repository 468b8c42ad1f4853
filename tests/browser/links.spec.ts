import type { Browser } from "@playwright/test";
import { dialog, downloaded, expectAccessibleInBothThemes, markup, noise, saveStatus, typeAndSave } from "./keeping";
import { expect, Studio, test } from "./studio";

async function share(studio: Studio): Promise<string> {
  await studio.button("Share").press("Enter");
  const link = await (await dialog(studio)).getByRole("textbox", { name: "Link" }).inputValue();
  await studio.page.keyboard.press("Escape");
  return link;
}

async function inFreshProfile(browser: Browser, link: string, width = 1440): Promise<Studio> {
  const studio = new Studio(await browser.newPage({ viewport: { width, height: 844 } }), link);
  await studio.visit();
  return studio;
}

test("a link opens in a fresh profile with its files and its view, as a copy", async ({ studio, page, browser }) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await studio.visit("?example=traceability");
  await studio.button("Tint features").click();
  await studio.button("Share").click();
  await expect(await dialog(studio)).toContainText("Link copied");
  await expectAccessibleInBothThemes(page);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.startsWith(`${studio.url}#m=1.`)).toBe(true);

  const reader = await inFreshProfile(browser, link);
  await expect(reader.button("Tint features")).toHaveAttribute("aria-pressed", "true");
  await expect(reader.button("language.omni")).toBeVisible();
  await expect(saveStatus(reader)).toHaveText("From a link");
  await reader.page.reload();
  await reader.button("Run refine").click();
  await expect(saveStatus(reader)).toHaveText("Saved");
  await expect(reader.page).toHaveURL(studio.url);
  await reader.page.close();
});

test("a link keeps positions, runs nothing, and is readable on a phone", async ({ studio, browser }) => {
  await studio.visit();
  const text = `\`${markup}\`: Node --> b: Node\nlayout { \`${markup}\` at (0, 200); b at (40, 0); }`;
  await studio.open(`${markup}.omni`, `${text}\nrule main { pattern { } modify { :Node; } }`);
  await expect(studio.element("b")).toBeVisible();

  const reader = await inFreshProfile(browser, await share(studio), 390);
  await expect(reader.page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await expect(reader.ofType("Node")).toHaveCount(2);
  await expect(reader.element(markup)).toBeInViewport({ ratio: 1 });
  const [lower, upper] = [await reader.element(markup).boundingBox(), await reader.element("b").boundingBox()];
  expect(lower?.y).toBeGreaterThan((upper?.y ?? Number.NaN) + 150);
  expect((await reader.diagram.boundingBox())?.height).toBeGreaterThan(700);
  await expect(reader.button("Redo")).toBeInViewport({ ratio: 1 });
  await expect(reader.page.locator('img[src="x"]')).toHaveCount(0);
  await reader.page.close();
});

test("a link in an open tab replaces nothing, and a cut-off one says so", async ({ studio, page }) => {
  await studio.visit("?example=petri");
  const link = await share(studio);
  await typeAndSave(studio, "mine: Node");

  await page.goto(link.slice(0, -40));
  await expect(studio.result).toContainText("The link is cut off");
  await expect(studio.editor).toHaveText("mine: Node");
  await page.goto(link);
  await expect(studio.element("queue")).toBeVisible();
  await page.goBack();
  await expect(studio.editor).toHaveText("mine: Node");

  await page.goto("about:blank");
  await page.goto(link.slice(0, -40));
  await expect(studio.result).toContainText("The link is cut off");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, link);
  await expect(studio.element("queue")).toBeVisible();
});

test("a long link comes with the offer of the file", async ({ studio, page }) => {
  await studio.visit();
  const text = `long: Node\n${noise(20_000)}`;
  await studio.open("long.omni", text);
  await expect(studio.element("long")).toBeVisible();
  await studio.button("Share").click();
  await expect(await dialog(studio)).toContainText("too long for many chat and mail programs");
  await expectAccessibleInBothThemes(page);
  expect(await downloaded(page, studio.button("Download the file"))).toBe(text);
});

test("a link asks before it loads a part from another site", async ({ studio, browser }) => {
  const url = "https://parts.example/<img src=x onerror=alert(1)>.omni";
  await studio.visit();
  await studio.replaceText(`part far from "${url}";\nnear: Node`);
  const link = await share(studio);

  const reader = new Studio(await browser.newPage(), link);
  let requests = 0;
  await reader.page.route("https://parts.example/**", (route) => {
    requests++;
    return route.fulfill({ body: "part far; remote: Node", headers: { "access-control-allow-origin": "*" } });
  });
  await reader.page.goto(link);
  await expect(await dialog(reader)).toContainText(url);
  await reader.page.keyboard.press("Enter");
  await expect(reader.element("near")).toBeVisible();
  expect(requests).toBe(0);

  await reader.page.reload();
  await (await dialog(reader)).getByRole("button", { name: "Load", exact: true }).click();
  await expect(reader.element("remote")).toBeVisible();
  expect(requests).toBe(1);
  await reader.page.close();
});
