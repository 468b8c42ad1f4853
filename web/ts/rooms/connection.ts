// One room's document, kept in step with its server and with a copy in this browser.

import { HocuspocusProvider } from "@hocuspocus/provider";
import { IndexeddbPersistence } from "y-indexeddb";
import * as Y from "yjs";
import { type Address, hostOf, isLoopback, rightsOf } from "./address";
import { databaseOf } from "./memory";

/** The last four are the reasons that server/limits.ts and server/main.ts give. */
export type State = "connecting" | "live" | "offline" | "wrong key" | "room too large" | "server full" | "room crowded";

const REFUSALS: State[] = ["wrong key", "room too large", "server full", "room crowded"];
/** Edits and cursors are sent at most this often, which keeps well below a server's limit on the rate. */
const BATCH_MILLIS = 40;
const PATIENCE_MILLIS = 10_000;
const STORE_PATIENCE_MILLIS = 1500;
const LONGEST_PAUSE_MILLIS = 5000;

export class Connection {
  readonly doc = new Y.Doc();
  state: State = "connecting";
  /** Since when there have been edits that the server has not confirmed. */
  unsentSince: number | undefined;
  /** Whether the browser keeps a copy, so that edits outlast the page. */
  isKept = false;
  #provider: HocuspocusProvider | undefined;
  #store: IndexeddbPersistence | undefined;
  #presence: Record<string, unknown> = {};
  #timer = 0;
  #failures = 0;
  readonly #life = new AbortController();

  /** `onChange` is called when the state or the people have changed. */
  constructor(
    readonly address: Address,
    readonly onChange: () => void,
  ) {
    if (!rightsOf(address)) {
      this.state = "wrong key";
      return;
    }
    this.doc.on("update", (_update, origin) => {
      if (origin === this.#provider || origin === this.#store) return;
      this.unsentSince ??= Date.now();
      onChange();
    });
    // A socket may take half a minute to notice that the network has gone or changed.
    for (const event of ["online", "offline"]) {
      addEventListener(event, () => this.retry(), { signal: this.#life.signal });
    }
    this.#timer = window.setTimeout(() => this.#connect(), STORE_PATIENCE_MILLIS);
    try {
      this.#store = new IndexeddbPersistence(databaseOf(address), this.doc);
      this.#store.whenSynced.then(() => {
        this.isKept = true;
        if (!this.#provider) this.#connect();
      });
    } catch {
      this.#connect();
    }
  }

  get mayEdit(): boolean {
    return rightsOf(this.address) === "edit";
  }

  /** What the others in the room say of themselves. It has not been checked. */
  get others(): unknown[] {
    const states = [...(this.#provider?.awareness?.getStates() ?? [])];
    return states.flatMap(([client, state]) => (client === this.doc.clientID ? [] : [state]));
  }

  present(presence: Record<string, unknown>): void {
    if (JSON.stringify(presence) === JSON.stringify(this.#presence)) return;
    this.#presence = presence;
    this.#provider?.awareness?.setLocalState(presence);
  }

  retry(): void {
    if (this.state === "wrong key") return;
    if (this.state === "live") this.state = "connecting";
    this.#connect();
  }

  close(): void {
    this.#life.abort();
    this.#hangUp();
    this.doc.destroy();
  }

  /** Each attempt has a provider of its own, which starts by exchanging all that either side lacks. */
  #connect(): void {
    if (this.#life.signal.aborted) return;
    this.#hangUp();
    // Others would take the presence of a known id for old news. This document writes nothing under its id.
    this.doc.clientID = new Y.Doc().clientID;
    this.#timer = window.setTimeout(() => this.#fail(), PATIENCE_MILLIS);
    const { server, room, key } = this.address;
    const settled = () => {
      if (!this.#provider?.isSynced || (this.mayEdit && this.#provider.hasUnsyncedChanges)) return;
      [this.state, this.unsentSince, this.#failures] = ["live", undefined, 0];
      this.onChange();
    };
    try {
      // The browser refuses some addresses outright, and the provider would try them for ever without a word.
      if (location.protocol === "https:" && server.startsWith("ws:") && !isLoopback(hostOf(this.address)))
        throw new Error("insecure");
      this.#provider = new HocuspocusProvider({
        url: server,
        name: room,
        token: key,
        document: this.doc,
        flushDelay: BATCH_MILLIS,
        onAuthenticated: () => clearTimeout(this.#timer),
        onAuthenticationFailed: ({ reason }) => this.#fail(reason),
        onClose: ({ event }) => this.#fail(event?.reason),
        onDisconnect: ({ event }) => this.#fail(event?.reason),
        onSynced: settled,
        onUnsyncedChanges: settled,
        onAwarenessChange: () => this.onChange(),
      });
      this.#provider.awareness?.setLocalState(this.#presence);
    } catch {
      this.#fail();
    }
    this.onChange();
  }

  #fail(reason?: string): void {
    if (this.#life.signal.aborted) return;
    this.#hangUp();
    this.state = REFUSALS.find((refusal) => refusal === reason) ?? "offline";
    const pause = Math.min(LONGEST_PAUSE_MILLIS, 250 * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
    if (this.state !== "wrong key") this.#timer = window.setTimeout(() => this.#connect(), pause);
    this.onChange();
  }

  #hangUp(): void {
    const provider = this.#provider;
    clearTimeout(this.#timer);
    this.#provider = undefined;
    // It may be in the middle of telling of its own end, and would go on to schedule an attempt.
    provider?.disconnect();
    provider?.destroy();
  }
}
