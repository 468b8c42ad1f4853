// What this browser remembers of working together. Without storage, all of it lasts as long as the page.

import { clearDocument } from "y-indexeddb";
import { type Address, placeOf, readAddress, rightsOf, writeAddress } from "./address";

export interface Recent {
  address: Address;
  name: string;
  visitedAt: number;
}

const SLOT = "omnigraph-rooms";
const MOST_ROOMS = 50;
let fallback = "{}";

interface Stored {
  name?: unknown;
  server?: unknown;
  rooms?: { address: string; name: string; visitedAt: number }[];
}

function read(): Stored {
  try {
    return JSON.parse(localStorage.getItem(SLOT) ?? fallback) ?? {};
  } catch {
    return JSON.parse(fallback);
  }
}

function write(change: Stored): void {
  fallback = JSON.stringify({ ...read(), ...change });
  try {
    localStorage.setItem(SLOT, fallback);
  } catch {
    // The fallback has it.
  }
}

export const remembered = (what: "name" | "server"): string => `${read()[what] ?? ""}`;
export const remember = (what: "name" | "server", text: string): void => write({ [what]: text });

/** The name of the IndexedDB database that holds this browser's copy of a room. */
export const databaseOf = (address: Address): string => `omnigraph-room ${placeOf(address)}`;

/** The latest first. */
export function recentRooms(): Recent[] {
  const { rooms } = read();
  return (Array.isArray(rooms) ? rooms : []).flatMap((room) => {
    const address = readAddress(`${room?.address}`);
    return address ? [{ address, name: `${room.name}`, visitedAt: Number(room.visitedAt) }] : [];
  });
}

/** A room's edit key, if this browser has ever been given it, and else the key that is at hand. */
export function withBestKey(address: Address): Address {
  const known = recentRooms().find((room) => placeOf(room.address) === placeOf(address))?.address;
  return known && rightsOf(known) === "edit" ? known : address;
}

export function noteVisit(address: Address, name: string): void {
  writeRooms([{ address: withBestKey(address), name, visitedAt: Date.now() }, ...others(address)]);
}

export function forgetRoom(address: Address): void {
  writeRooms(others(address));
  clearDocument(databaseOf(address)).catch(() => {});
}

const others = (address: Address) => recentRooms().filter((room) => placeOf(room.address) !== placeOf(address));

function writeRooms(rooms: Recent[]): void {
  write({ rooms: rooms.slice(0, MOST_ROOMS).map((room) => ({ ...room, address: writeAddress(room.address) })) });
}
