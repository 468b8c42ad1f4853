// Rooms as a release leaves them: those of earlier versions, and the site with its policy and its service worker.

import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync } from "node:fs";
import { serve } from "../browser/site";
import { agreed, expect, test } from "./team";

// Frozen, with room-1.sqlite. Every later version must open these.
const ROOM = "c81d9fa4b594c694f9ab6858cc259cb4";
const [EDIT_KEY, VIEW_KEY] = ["9a1fe6968d26a5ff1ab64d8d92fad79e", "aac37bc93db5d0adc8eaea7ab6c57a64"];
const TEXT = 'use "types.omni";\n\n// Größe 😀\na: T(n=2) --> b: T\n\nlayout {\n  a at (10, 20);\n}\n';

test("a room of format 1 opens by its links of version 1, and a newer one is left alone", async ({ servers, user }) => {
  copyFileSync(`${import.meta.dirname}/room-1.sqlite`, `${servers.folder}/rooms.sqlite`);
  const [{ url }, editor, viewer] = [await servers.rooms(), await user(), await user()];
  await editor.page.goto(`${editor.url}#r=1.${url}/${ROOM}.${EDIT_KEY}`);
  await viewer.page.goto(`${viewer.url}#r=1.${url}/${ROOM}.${VIEW_KEY}`);
  await agreed([editor, viewer], (text) => expect(text).toBe(TEXT));
  await expect(viewer.connection).toHaveText("View only");
  await expect(editor.page).toHaveTitle(/^sample/);
  await expect(editor.problems).toHaveText("No problems");
  await editor.set("a", "n", "3");
  await agreed([editor, viewer], (text) => expect(text).toBe(TEXT.replace("n=2", "n=3")));

  const newer = servers.client({ server: url, room: ROOM, key: EDIT_KEY });
  await expect.poll(() => newer.isSettled).toBe(true);
  newer.doc.getMap("room").set("format", 2);
  await expect(editor.connection).toHaveText("Too new");
  await expect(editor.editor).toHaveAttribute("aria-readonly", "true");
  await viewer.page.goto(`${viewer.url}#r=2.anything`);
  await expect(viewer.page.getByText("made by a newer version")).toBeVisible();
});

test("a hosted studio loads rooms only when they are used, and then opens one offline", async ({
  servers,
  room,
  user,
}, info) => {
  const folder = info.outputPath("site");
  cpSync(process.env.SITE ?? "dist", folder, { recursive: true });
  execFileSync("scripts/seal-site", [folder]);
  const [site, server] = [await serve(folder), await servers.rooms()];
  const [[address], one] = [await room(server, "a: Node\n"), await user({}, site.url)];
  const isCached = () => one.page.evaluate(async () => Boolean(await caches.match("rooms.js")));
  await one.visit();
  await one.page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(await isCached()).toBe(false);

  await one.join(address);
  await expect(one.element("a")).toBeVisible();
  await expect.poll(isCached).toBe(true);
  site.close();
  await server.kill();
  await one.page.reload();
  await expect(one.element("a")).toBeVisible();
  await expect(one.connection).toHaveText("Offline");
});
