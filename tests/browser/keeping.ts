// What the tests of the text pane, of saving and of links share.

import { readFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, type Studio } from "./studio";

export const markup = "<img src=x onerror=alert(1)>";

export function saveStatus(studio: Studio): Locator {
  return studio.page.getByRole("status", { name: "Saving" });
}

export async function typeAndSave(studio: Studio, text: string): Promise<void> {
  await studio.replaceText(text);
  await expect(studio.editor).toContainText(text.split("\n")[0] ?? "");
  await expect(saveStatus(studio)).toHaveText("Saved");
}

/** Once it has opened, and so has the keyboard. */
export async function dialog(studio: Studio): Promise<Locator> {
  await expect(studio.page.getByRole("dialog")).toBeVisible();
  return studio.page.getByRole("dialog");
}

export async function downloaded(page: Page, button: Locator): Promise<string> {
  const started = page.waitForEvent("download");
  await button.click();
  return readFile(await (await started).path(), "utf8");
}

/** Text that does not compress, in a comment. */
export function noise(bytes: number): string {
  const next = (seed: number) => (seed * 48271) % 2147483647;
  let seed = 1;
  const line = () => {
    const words = Array.from({ length: 12 }, () => {
      seed = next(seed);
      return seed.toString(36);
    });
    return `// ${words.join("")}\n`;
  };
  return Array.from({ length: bytes / 75 }, line).join("");
}

export async function expectAccessibleInBothThemes(page: Page): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).analyze();
    const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
    expect(found, colorScheme).toEqual([]);
  }
}
