// The server by itself: keys, limits, and what it keeps.

import { execFileSync, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { forViewing, newAddress } from "../../web/ts/rooms/address";
import { expect, test } from "./team";

test("a wrong key cannot read or write, and a view-only key cannot write", async ({ servers, room }) => {
  const server = await servers.rooms();
  expect(server.url).toMatch(/^ws:\/\/127\.0\.0\.1:/);
  const [address, owner] = await room(server, "a: Node\n");

  for (const key of [newAddress(server.url).key, address.room, "", "x"]) {
    const stranger = servers.client({ ...address, key });
    stranger.doc.getText("text/model.omni").insert(0, "stranger");
    await expect.poll(() => stranger.refusal).toBe("wrong key");
    expect(stranger.files.texts()).toEqual([]);
  }
  const viewer = servers.client(forViewing(address));
  await expect.poll(() => viewer.text).toBe("a: Node\n");
  viewer.append("viewer");
  viewer.provider.forceSync();
  // One connection's messages are handled in order, so once this has come through, the edit would have too.
  viewer.provider.setAwarenessField("said", "all");
  await expect.poll(() => [...(owner.provider.awareness?.getStates().values() ?? [])]).toContainEqual({ said: "all" });
  expect(owner.text).toBe("a: Node\n");

  await server.kill();
  await server.restart();
  const later = servers.client(address);
  await expect.poll(() => later.text).toBe("a: Node\n");
});

test("every edit that it has confirmed outlasts its being killed", async ({ servers, room }) => {
  const server = await servers.rooms();
  const [address, writer] = await room(server, "");
  const killed = new Promise((resolve) =>
    writer.provider.on("unsyncedChanges", () => writer.isSettled && resolve(server.kill())),
  );
  for (let line = 0; line < 200; line++) writer.append(`n${line}: Node\n`);
  await killed;
  await server.restart();
  const reader = servers.client(address);
  await expect.poll(() => reader.text).toBe(writer.text);
});

test("it stops rather than confirm an edit that it cannot store", async ({ servers, room }) => {
  const server = await servers.rooms();
  const [, writer] = await room(server, "a: Node\n");
  const breakWrites = `new (require("better-sqlite3"))(process.argv[1]).exec(
    "CREATE TRIGGER full BEFORE INSERT ON updates BEGIN SELECT RAISE(FAIL, 'disk full'); END")`;
  execFileSync(process.execPath, ["-e", breakWrites, resolve(servers.folder, "rooms.sqlite")], { cwd: "server" });
  let isConfirmed = false;
  writer.provider.on("unsyncedChanges", () => {
    isConfirmed ||= writer.isSettled;
  });
  writer.append("b: Node\n");
  await expect.poll(() => writer.refusal).toBe("cut off");
  expect(isConfirmed).toBe(false);
});

test("nobody can speak for another person", async ({ servers, room }) => {
  const [address, owner] = await room(await servers.rooms(), "a: Node\n");
  const [witness, impostor] = [servers.client(address), servers.client(forViewing(address))];
  const seen = (by: typeof owner) => by.provider.awareness?.getStates().get(owner.doc.clientID);
  // Without a state of its own, it has claimed no id yet.
  impostor.provider.awareness?.setLocalState(null);
  owner.provider.setAwarenessField("name", "owner");
  await expect.poll(() => [seen(witness), seen(impostor)]).toEqual([{ name: "owner" }, { name: "owner" }]);

  const { awareness } = impostor.provider;
  if (awareness) awareness.clientID = owner.doc.clientID;
  awareness?.setLocalState({ name: "impostor" });
  // One connection's messages are handled in order, so once this is answered, the claim has been dealt with.
  const answered = new Promise((done) => impostor.provider.on("message", done));
  impostor.provider.forceSync();
  await answered;
  owner.append("b: Node\n");
  await expect.poll(() => witness.text).toContain("b: Node");
  expect(seen(witness)).toEqual({ name: "owner" });
});

test("it limits size, rooms, people and rate, and goes on serving", async ({ servers, room }) => {
  const server = await servers.rooms(
    "rooms.sqlite",
    ..."--max-room-kib 2 --max-rooms 1 --max-people 3 --max-messages 20".split(" "),
  );
  const [address, owner] = await room(server, "a: Node\n");
  const joined = async (to = address) => {
    const client = servers.client(to);
    await expect.poll(() => client.isSettled || client.refusal).toBeTruthy();
    return client;
  };
  const [large, huge] = [await joined(), await joined()];
  expect((await joined()).refusal).toBe("room crowded");
  large.append("x".repeat(3000));
  huge.append("x".repeat(300_000));
  await expect.poll(() => [large.refusal, huge.refusal]).toEqual(["room too large", "cut off"]);

  const founder = await joined(newAddress(server.url));
  founder.files.seed([["more.omni", ""]]);
  await expect.poll(() => founder.refusal).toBe("server full");

  const hasty = await joined();
  for (let count = 0; count < 1000; count++) hasty.provider.setAwarenessField("count", count);
  await expect.poll(() => hasty.refusal).toBe("too fast");

  owner.append("b: Node\n");
  const last = await joined();
  await expect.poll(() => last.text).toBe("a: Node\nb: Node\n");
});

test("it limits new connections from one address", async ({ servers, room }) => {
  const [address] = await room(await servers.rooms("rooms.sqlite", "--max-connections", "1"), "a: Node\n");
  const second = servers.client(address);
  await expect.poll(() => second.refusal).toBe("cut off");
  expect(second.text).toBe("");
});

test("two instances catch up with each other after Redis was away", async ({ servers, room }) => {
  const redis = await servers.redis();
  const [first, second] = [
    await servers.rooms("rooms.sqlite", "--redis", redis.url),
    await servers.rooms("rooms.sqlite", "--redis", redis.url),
  ];
  const [address, one] = await room(first, "a: Node\n");
  const other = servers.client({ ...address, server: second.url });
  await expect.poll(() => other.text).toBe("a: Node\n");
  await redis.kill();
  one.append("b: Node\n");
  other.append("c: Node\n");
  await expect.poll(() => one.isSettled && other.isSettled).toBe(true);
  await redis.restart();
  await expect.poll(() => [one.text.length, other.text]).toEqual([24, expect.stringContaining("b: Node")]);
  expect(one.text).toBe(other.text);
});

test("it says what is wrong with its options", async ({ servers }) => {
  const { url } = await servers.rooms();
  const database = ["--database", `${servers.folder}/other.sqlite`];
  for (const [args, status, words] of [
    [["--port", "many"], 2, "--port takes a whole number"],
    [["--database", `${servers.folder}/no/such/folder`], 1, "cannot use"],
    [[...database, "--port", url.split(":")[2] ?? ""], 1, "cannot listen"],
  ] as const) {
    const ended = spawnSync("scripts/rooms", args, { encoding: "utf8" });
    expect([ended.status, ended.stderr]).toEqual([status, expect.stringContaining(words)]);
  }
});
