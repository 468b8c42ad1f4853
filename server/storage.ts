// Rooms in SQLite. Hocuspocus's own extension writes a room some seconds after an edit, and a killed server would lose
// what it had confirmed. This writes each update before it is confirmed, and merges a room's rows when it is quiet.

import type { Extension, onLoadDocumentPayload, onStoreDocumentPayload } from "@hocuspocus/server";
import Database from "better-sqlite3";
import * as Y from "yjs";

const FORMAT = 1;

export class Storage implements Extension {
  readonly #database: Database.Database;
  readonly #statements: Record<"read" | "append" | "clear" | "count" | "has", Database.Statement>;
  readonly #giveUp: (cause: unknown) => never;
  /** At least the size of each room that is open. */
  readonly #sizes = new WeakMap<Y.Doc, number>();

  /** Several servers may share the file. `giveUp` must not return, or an edit that is not stored would be confirmed. */
  constructor(path: string, giveUp: (cause: unknown) => never) {
    this.#giveUp = giveUp;
    const database = new Database(path);
    if ((database.pragma("user_version", { simple: true }) as number) > FORMAT) {
      throw new Error("it was written by a newer version of this server");
    }
    // With these, a write outlasts the process at once, and a power cut from the next checkpoint on.
    database.pragma("journal_mode = WAL");
    database.pragma("synchronous = NORMAL");
    database.exec(`
      CREATE TABLE IF NOT EXISTS updates (room TEXT NOT NULL, data BLOB NOT NULL);
      CREATE INDEX IF NOT EXISTS updates_by_room ON updates (room);
      PRAGMA user_version = ${FORMAT};`);
    this.#database = database;
    this.#statements = {
      read: database.prepare("SELECT data FROM updates WHERE room = ? ORDER BY rowid").pluck(),
      append: database.prepare("INSERT INTO updates (room, data) VALUES (?, ?)"),
      clear: database.prepare("DELETE FROM updates WHERE room = ?"),
      count: database.prepare("SELECT count(DISTINCT room) FROM updates").pluck(),
      has: database.prepare("SELECT 1 FROM updates WHERE room = ? LIMIT 1"),
    };
  }

  get roomCount(): number {
    return this.#statements.count.get() as number;
  }

  has(room: string): boolean {
    return this.#statements.has.get(room) !== undefined;
  }

  /** With the updates that wait for others that have not come, and may never. */
  sizeOf(document: Y.Doc): number {
    const { pendingStructs, pendingDs } = document.store;
    return (this.#sizes.get(document) ?? 0) + (pendingStructs?.update.length ?? 0) + (pendingDs?.length ?? 0);
  }

  async onLoadDocument({ documentName, document }: onLoadDocumentPayload): Promise<void> {
    this.#sizes.set(document, this.#load(documentName, document));
    // The hook `onChange` would come only after the client has been told that its edit is safe.
    document.on("update", (update: Uint8Array) => {
      this.#sizes.set(document, (this.#sizes.get(document) ?? 0) + update.length);
      try {
        this.#statements.append.run(documentName, update);
      } catch (cause) {
        this.#giveUp(cause);
      }
    });
  }

  /** The rows may hold what another server has written and this one has not heard of yet. */
  async onStoreDocument({ documentName, document }: onStoreDocumentPayload): Promise<void> {
    const merge = this.#database.transaction(() => {
      const all = new Y.Doc();
      this.#load(documentName, all);
      Y.applyUpdate(all, Y.encodeStateAsUpdate(document));
      const state = Y.encodeStateAsUpdate(all);
      this.#statements.clear.run(documentName);
      this.#statements.append.run(documentName, state);
      return state.length;
    });
    this.#sizes.set(document, merge.immediate());
  }

  async onDestroy(): Promise<void> {
    this.#database.close();
  }

  #load(room: string, document: Y.Doc): number {
    const updates = this.#statements.read.all(room) as Buffer[];
    document.transact(() => {
      for (const update of updates) Y.applyUpdate(document, update);
    });
    return updates.reduce((sum, { length }) => sum + length, 0);
  }
}
