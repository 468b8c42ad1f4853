// A room's view key is a hash of its edit key, and its id a hash of that. So the server keeps no keys, and neither can
// be worked out from what a weaker holder has. The studio does the same in web/ts/rooms/address.ts.

import { createHash } from "node:crypto";

const derive = (what: "view" | "room", from: string) =>
  createHash("sha256").update(`${what} ${from}`).digest("hex").slice(0, 32);

export function rightsOf(room: string, key: string): "edit" | "view" | undefined {
  if (!/^[0-9a-f]{32}$/.test(key)) return undefined;
  if (derive("room", key) === room) return "view";
  return derive("room", derive("view", key)) === room ? "edit" : undefined;
}
