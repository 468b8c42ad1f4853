// What a release has left in the browser's store opens whole: see tests/released.

import { readFileSync } from "node:fs";
import { dialog } from "./keeping";
import { expect, test } from "./studio";

const sample = (name: string) => readFileSync(new URL(`../released/${name}`, import.meta.url), "utf8");

test("a store of format 1 opens, with its earlier versions", async ({ studio, page }) => {
  // A page of the same site that does not open the store.
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto(`${studio.url}blank`);
  const fill = (stores: Record<string, [IDBValidKey, string][]>) =>
    new Promise((done, fail) => {
      const request = indexedDB.open("omnigraph", 1);
      request.onupgradeneeded = () => {
        for (const [name, rows] of Object.entries(stores)) {
          const store = request.result.createObjectStore(name);
          for (const [key, value] of rows) store.put(value, key);
        }
      };
      request.onsuccess = () => done(request.result.close());
      request.onerror = fail;
    });
  await page.evaluate(fill, JSON.parse(sample("store.json")));

  await studio.visit();
  await expect(studio.element("left")).toBeVisible();
  expect(await studio.exported()).toEqual({ name: "plant.omni", text: sample("model.omni") });
  await studio.choose("Models", /^Earlier versions/);
  await (await dialog(studio)).getByRole("button", { name: /^Restore/ }).click();
  await expect(studio.element("a")).toBeVisible();
});
