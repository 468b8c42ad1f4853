// The site as a release leaves it: with its policy and its service worker.

import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync } from "node:fs";
import { serve } from "./site";
import { test as base, expect, Studio } from "./studio";

function publish(folder: string, addition = ""): void {
  cpSync(process.env.SITE ?? "dist", folder, { recursive: true });
  appendFileSync(`${folder}/transfer.js`, addition);
  execFileSync("scripts/seal-site", [folder]);
}

const test = base.extend<{ hosted: { studio: Studio; folder: string; close(): void } }>({
  hosted: async ({ page }, use, info) => {
    const folder = info.outputPath("site");
    publish(folder);
    const { url, close } = await serve(folder);
    await use({ studio: new Studio(page, url), folder, close });
    close();
  },
});

test("all of the studio works under the policy, which stops other scripts", async ({ hosted: { studio }, page }) => {
  const complaints: string[] = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await studio.visit();
  await studio.button("Run simplify").click();
  await expect(studio.result).toContainText("rewrites");
  expect((await studio.exported(/^PNG/)).name).toBe("uml.png");
  await studio.open("zoo.mmd", "classDiagram\nAnimal <|-- Duck");
  await expect(studio.diagram).toContainText("Duck");
  expect(complaints).toEqual([]);

  await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 'taken'" }));
  });
  await expect(page).not.toHaveTitle("taken");
});

test("it works offline after one visit, with the latest version that it has seen", async ({ hosted, page }) => {
  const { studio, folder, close } = hosted;
  const cacheNames = () => page.evaluate(() => caches.keys());
  await studio.visit();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const [first] = await cacheNames();

  publish(folder, '\nglobalThis.document?.documentElement.setAttribute("data-version", "2");');
  await studio.visit();
  await expect(page.locator("html")).toHaveAttribute("data-version", "2");
  await expect.poll(cacheNames).not.toContain(first);

  close();
  await studio.visit("?example=mutex");
  await expect(studio.element("printer")).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-version", "2");
});
