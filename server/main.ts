// The server for live rooms: Hocuspocus, with keys, limits and storage. scripts/rooms starts it; see docs/rooms.md.

import { resolve } from "node:path";
import { Redis } from "@hocuspocus/extension-redis";
import { type Extension, Server } from "@hocuspocus/server";
import { Redis as RedisClient } from "ioredis";
import { rightsOf } from "./keys.ts";
import { Limits } from "./limits.ts";
import { readOptions, USAGE } from "./options.ts";
import { Storage } from "./storage.ts";

function fail(message: string, status = 1): never {
  console.error(`rooms: ${message}`);
  process.exit(status);
}

async function attempt<T>(what: string, work: () => T | Promise<T>, status?: number): Promise<T> {
  try {
    return await work();
  } catch (error) {
    return fail(`${what}: ${error instanceof Error ? error.message : error}`, status);
  }
}

const keys: Extension = {
  async onAuthenticate({ documentName, token, connectionConfig }) {
    const rights = rightsOf(documentName, token);
    if (!rights) throw { reason: "wrong key" };
    connectionConfig.readOnly = rights === "view";
  },
};

async function relay(url: string): Promise<Redis> {
  const probe = new RedisClient(url, { lazyConnect: true, retryStrategy: () => null });
  await probe.on("error", () => {}).connect();
  probe.disconnect();
  // The ready check can swallow a subscription, and with it an edit. Commands wait for as long as Redis is away.
  const createClient = () =>
    new RedisClient(url, { enableReadyCheck: false, maxRetriesPerRequest: null }).on("error", ({ message }) =>
      console.error(`rooms: Redis: ${message}`),
    );
  const redis = new Redis({ createClient, prefix: "omnigraph" });
  // What was published while Redis was away is lost, so each server asks the others again what it lacks.
  redis.sub.on("ready", () => {
    const ask = () => {
      for (const [documentName, document] of redis.instance?.documents ?? []) {
        redis.onChange({ documentName, document } as Parameters<Redis["onChange"]>[0]);
      }
    };
    setTimeout(ask, 100);
  });
  return redis;
}

const options = await attempt("see --help", () => readOptions(process.argv.slice(2)), 2);
if (!options) {
  console.log(USAGE);
  process.exit(0);
}
const { host, port, database, redis, bounds } = options;
const giveUp = (cause: unknown) =>
  fail(`cannot write to ${database}, so it stops; browsers keep their edits: ${cause}`);
const storage = await attempt(`cannot use ${database}`, () => new Storage(database, giveUp));
const extensions = [keys, new Limits(bounds, storage), storage];
if (redis) extensions.push(await attempt("cannot reach Redis", () => relay(redis)));

// A little above a room's size, so that the client is told why and not merely cut off.
const largestMessage = 2 * bounds.roomBytes + (64 << 10);
const server = new Server({
  address: host,
  port,
  quiet: true,
  extensions,
  websocketOptions: { maxPayload: largestMessage },
  maxUnauthenticatedQueueSize: largestMessage,
  maxPendingDocuments: 1,
});
server.httpServer.on("error", ({ message }) => fail(`cannot listen: ${message}`));
await server.listen();
console.log(
  `Rooms are at ws://${host.includes(":") ? `[${host}]` : host}:${server.address.port}, and kept in ${resolve(database)}`,
);
