// Many clients in one room: how long an edit takes to reach the others. scripts/measure-room runs it.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { newAddress } from "../../web/ts/rooms/address";
import { SharedFiles } from "../../web/ts/rooms/shared-files";
import { Servers } from "./servers";

const [CLIENTS = 20, SECONDS = 30] = process.argv.slice(2).map(Number);
const [ELEMENTS, EDIT_MILLIS, POINTER_MILLIS, BATCH_MILLIS] = [200, 1000, 100, 40];

const names = Array.from({ length: ELEMENTS }, (_, index) => `n${index}`);
const model = `${names.map((name) => `${name}: Node(x=0)\n`).join("")}\nlayout {\n${names.map((name) => `  ${name} at (0, 0);\n`).join("")}}\n`;
const until = async (isDone: () => boolean) => {
  while (!isDone()) await sleep(10);
};

const folder = mkdtempSync(join(tmpdir(), "omnigraph-rooms-"));
const servers = new Servers(folder);
try {
  const server = await servers.rooms();
  const address = newAddress(server.url);
  const clients = Array.from({ length: CLIENTS }, () => servers.client(address));
  await until(() => clients.every(({ isSettled }) => isSettled));
  clients[0]?.files.seed([["model.omni", model]]);
  await until(() => clients.every(({ text }) => text === model));

  // An edit has arrived when a client has the last character that it inserted.
  const [sent, delays] = [[] as { by: number; clock: number; at: number }[], [] as number[]];
  const people = clients.map(({ doc, provider }) => {
    const [files, arrived] = [new SharedFiles(), new Set<number>()];
    let first = 0;
    provider.configuration.flushDelay = BATCH_MILLIS;
    files.connect(doc, () => {
      for (let index = first; index < sent.length; index++) {
        const { by, clock, at } = sent[index] as (typeof sent)[0];
        const last = doc.store.clients.get(by)?.at(-1);
        if (arrived.has(index) || !last || last.id.clock + last.length < clock) continue;
        arrived.add(index);
        if (by !== files.doc.clientID) delays.push(performance.now() - at);
      }
      while (arrived.delete(first)) first++;
    });
    files.catchUp(true);
    return { files, provider, text: () => files.texts()[0]?.[1] ?? "" };
  });

  const usage = () =>
    execFileSync("ps", ["-o", "cputime=,rss=", "-p", `${server.pid}`], { encoding: "utf8" })
      .trim()
      .split(/\s+/);
  const [end, before] = [performance.now() + SECONDS * 1000, usage()];
  const repeat = async (millis: number, act: () => void) => {
    for (let next = performance.now() + Math.random() * millis; next < end; next += millis) {
      await sleep(Math.max(0, next - performance.now()));
      act();
    }
  };
  const dice = (bound: number) => Math.floor(Math.random() * bound);
  await Promise.all(
    people.flatMap(({ files, provider, text }) => [
      repeat(POINTER_MILLIS, () =>
        provider.setAwarenessField("canvas", { pointer: { id: "n0", x: dice(900), y: dice(900) } }),
      ),
      repeat(EDIT_MILLIS, () => {
        // A page merges the news as they come. These clients share one thread, so each does it only before it edits.
        files.catchUp(true);
        // All want the same few elements, so that edits collide.
        const [name, at, value] = [`n${dice(10)}`, performance.now(), sent.length + 1];
        const [old, now] = dice(2)
          ? [`^${name}: .*`, `${name}: Node(x=${value})`]
          : [`^  ${name} at .*`, `  ${name} at (${value}, 1);`];
        files.change({
          step: value,
          cause: "gesture",
          files: [["model.omni", text().replace(new RegExp(old, "m"), now)]],
          chosen: [name],
        });
        const last = files.doc.store.clients.get(files.doc.clientID)?.at(-1);
        if (last) sent.push({ by: last.id.client, clock: last.id.clock + last.length, at });
      }),
    ]),
  );
  const [stopped, after] = [performance.now(), usage()];
  await until(() => {
    for (const { files } of people) files.catchUp(true);
    return new Set(people.map(({ text }) => text())).size === 1 && clients.every(({ isSettled }) => isSettled);
  });
  const shape = (text = "") => text.replace(/\d+/g, "0");
  const share = (part: number) => delays.sort((a, b) => a - b)[Math.floor(part * (delays.length - 1))]?.toFixed(0);
  console.log(`${CLIENTS} clients, ${sent.length} edits in ${SECONDS} s, ${delays.length} arrivals`);
  console.log(`delay: median ${share(0.5)} ms, 95% ${share(0.95)} ms, most ${share(1)} ms`);
  console.log(`one text ${(performance.now() - stopped).toFixed(0)} ms after the last edit`);
  console.log(`every element has one value and one position: ${shape(people[0]?.text()) === shape(model)}`);
  console.log(`server: processor time from ${before[0]} to ${after[0]}, ${(Number(after[1]) / 1024).toFixed(0)} MiB`);
} finally {
  await servers.stop();
  rmSync(folder, { recursive: true });
}
