// Where a room is, and what a key allows. The server works out the same in server/keys.ts.

import { digest } from "lib0/hash/sha256";

export interface Address {
  /** Such as `wss://example.org/rooms`. */
  server: string;
  room: string;
  key: string;
}

/** Of a room's link. */
const VERSION = "1";
const ADDRESS = /^(wss?:\/\/[^\s"#?]+)\/([0-9a-f]{32})\.([0-9a-f]{32})$/;

const hex = (bytes: Uint8Array) => [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
const derive = (what: "view" | "room", from: string) =>
  hex(digest(new TextEncoder().encode(`${what} ${from}`))).slice(0, 32);

/** A new room, by its edit key. */
export function newAddress(server: string): Address {
  const key = hex(crypto.getRandomValues(new Uint8Array(16)));
  return { server, room: derive("room", derive("view", key)), key };
}

export function rightsOf({ room, key }: Address): "edit" | "view" | undefined {
  if (derive("room", key) === room) return "view";
  return derive("room", derive("view", key)) === room ? "edit" : undefined;
}

export function forViewing(address: Address): Address {
  return rightsOf(address) === "edit" ? { ...address, key: derive("view", address.key) } : address;
}

/** The address without its key. The names of a part's files start with it. */
export const placeOf = ({ server, room }: Address): string => `${server}/${room}`;
export const hostOf = ({ server }: Address): string => server.split("/")[2] ?? server;
export const writeAddress = (address: Address): string => `${placeOf(address)}.${address.key}`;

export function readAddress(text: string): Address | undefined {
  const [, server, room, key] = ADDRESS.exec(text) ?? [];
  return server && room && key ? { server, room, key } : undefined;
}

/** What follows `#r=`. */
export const writeLink = (address: Address): string => `${VERSION}.${writeAddress(address)}`;

/** Else why it is none. */
export function readLink(link: string): Address | string {
  const [, version, rest = ""] = /^(\d+)\.(.*)$/.exec(link) ?? [];
  if (version && version !== VERSION) return "It was made by a newer version of the studio. Reload the page.";
  // Chat programs escape what they take for special, and sentences end in a full stop.
  const plain = rest
    .replace(/%3A/gi, ":")
    .replace(/%2F/gi, "/")
    .replace(/[.,;)]+$/, "");
  return readAddress(plain) ?? "It is cut off or damaged. Ask for the whole link.";
}

/** What was typed as a server's address, in full. Else why it cannot be used. */
export function readServer(typed: string): { server: string } | string {
  const isLocal = /^(localhost|127\.|\[::1\])/.test(typed) || location.protocol === "http:";
  const text = typed.includes("://") ? typed.replace(/^http/, "ws") : `${isLocal ? "ws" : "wss"}://${typed}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^wss?:$/.test(url.protocol) || url.username || url.search || url.hash || /\s/.test(typed)) {
    return "Give the server's address, such as wss://rooms.example.org.";
  }
  return { server: url.href.replace(/\/+$/, "") };
}

/** Whether only this computer can reach it. */
export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[::1\])(:|$)/.test(host);
