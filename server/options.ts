// The server's command line.

import { parseArgs } from "node:util";
import type { Bounds } from "./limits.ts";

export interface Options {
  host: string;
  port: number;
  database: string;
  redis?: string;
  bounds: Bounds;
}

const FLAGS = {
  host: ["ADDRESS", "127.0.0.1", "where to listen; 0.0.0.0 lets other computers in"],
  port: ["N", "1234", "0 takes any free one"],
  database: ["FILE", "rooms.sqlite", "the SQLite file that keeps the rooms"],
  redis: ["URL", "", "such as redis://127.0.0.1:6379, for several servers on one database"],
  "max-room-kib": ["N", "8192", "the size of a room, with what Yjs keeps of its past"],
  "max-rooms": ["N", "1000", "rooms in the database"],
  "max-people": ["N", "100", "connections to one room"],
  "max-messages": ["N", "100", "messages a second from one connection"],
  "max-connections": ["N", "600", "new connections a minute from one address"],
} as const;

const lines = Object.entries(FLAGS).map(
  ([flag, [value, preset, meaning]]) => `  ${`--${flag} ${value}`.padEnd(22)}${meaning}${preset && ` [${preset}]`}`,
);
export const USAGE = `Serves live rooms for Omnigraph Studio.\n\nUsage: scripts/rooms [OPTION]...\n\n${lines.join("\n")}`;

/** Nothing, if help is asked for. Throws what is wrong. */
export function readOptions(args: string[]): Options | undefined {
  const flags = Object.fromEntries(Object.keys(FLAGS).map((flag) => [flag, { type: "string" as const }]));
  const { values } = parseArgs({ args, options: { ...flags, help: { type: "boolean", short: "h" } } });
  const text = (flag: keyof typeof FLAGS) => `${(values as Record<string, unknown>)[flag] ?? FLAGS[flag][1]}`;
  const number = (flag: keyof typeof FLAGS, least = 1, most = 1_000_000) => {
    const value = /^\d+$/.test(text(flag)) ? Number(text(flag)) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new Error(`--${flag} takes a whole number from ${least} to ${most}`);
  };
  if (values.help) return undefined;
  // Node would listen everywhere, and SQLite would keep nothing.
  for (const flag of ["host", "database"] as const) if (!text(flag)) throw new Error(`--${flag} cannot be empty`);
  if (text("redis") && !/^rediss?:\/\//.test(text("redis")))
    throw new Error("--redis takes a URL that starts with redis://");
  return {
    host: text("host"),
    port: number("port", 0, 65_535),
    database: text("database"),
    redis: text("redis") || undefined,
    bounds: {
      roomBytes: number("max-room-kib") * 1024,
      rooms: number("max-rooms"),
      peoplePerRoom: number("max-people"),
      messagesPerSecond: number("max-messages"),
      connectionsPerMinute: number("max-connections"),
    },
  };
}
