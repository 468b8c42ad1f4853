// Models in IndexedDB. Rust decides what is written and knows its form; see browser/store.rs.

import { type DBSchema, type IDBPDatabase, openDB } from "idb";

interface Stores extends DBSchema {
  entries: { key: string; value: string };
  contents: { key: [string, number]; value: string };
}

interface Save {
  key: string;
  expected?: string;
  entry: string;
  contents: [number, string][];
  dropped: number[];
}

type Saved = "done" | "changed" | "deleted" | "full" | { failed: string };

/** A store that does not answer must not keep the studio from starting. */
const PATIENCE_MILLIS = 5000;

let connection: Promise<IDBPDatabase<Stores>> | undefined;

async function database(): Promise<IDBPDatabase<Stores>> {
  const forget = () => {
    connection = undefined;
  };
  connection ??= openDB<Stores>("omnigraph", 1, {
    upgrade(created) {
      created.createObjectStore("entries");
      created.createObjectStore("contents");
    },
    blocking(_old, _new, event) {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  connection.catch(forget);
  const timeout = new Promise<never>((_, reject) => {
    setTimeout(() => reject(new Error("its storage does not answer.")), PATIENCE_MILLIS);
  });
  return Promise.race([connection, timeout]);
}

/** Looking and writing are one transaction, so no other tab can come between them. */
export async function save({ key, expected, entry, contents, dropped }: Save): Promise<Saved> {
  try {
    const transaction = (await database()).transaction(["entries", "contents"], "readwrite");
    const [entries, versions] = [transaction.objectStore("entries"), transaction.objectStore("contents")];
    const write = async (): Promise<Saved> => {
      const found = await entries.get(key);
      if (found !== expected) return found === undefined ? "deleted" : "changed";
      try {
        for (const revision of dropped) await versions.delete([key, revision]);
        for (const [revision, content] of contents) await versions.put(content, [key, revision]);
        await entries.put(entry, key);
      } catch (error) {
        // A call that throws does not take back those before it.
        if (!transaction.error) transaction.abort();
        throw error;
      }
      return "done";
    };
    return (await Promise.all([write(), transaction.done]))[0];
  } catch (error) {
    if (error instanceof Error && error.name === "QuotaExceededError") return "full";
    return { failed: error instanceof Error ? error.message : String(error) };
  }
}

export async function entries(): Promise<string[]> {
  return (await database()).getAll("entries");
}

export async function entry(key: string): Promise<string | undefined> {
  return (await database()).get("entries", key);
}

export async function content(key: string, revision: number): Promise<string | undefined> {
  return (await database()).get("contents", [key, revision]);
}

export async function remove(key: string): Promise<void> {
  const transaction = (await database()).transaction(["entries", "contents"], "readwrite");
  await Promise.all([
    transaction.objectStore("entries").delete(key),
    transaction.objectStore("contents").delete(IDBKeyRange.bound([key, 0], [key, Number.POSITIVE_INFINITY])),
    transaction.done,
  ]);
}

export function newKey(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(16).padStart(8, "0")).join("");
}
