// How large, how many and how fast. A client that is refused keeps its edits, and offers them again when it reconnects.

import type {
  beforeHandleAwarenessPayload,
  beforeHandleMessagePayload,
  beforeSyncPayload,
  Connection,
  Extension,
  onAuthenticatePayload,
  onUpgradePayload,
} from "@hocuspocus/server";
import { messageYjsSyncStep1 } from "y-protocols/sync";
import * as Y from "yjs";
import type { Storage } from "./storage.ts";

export interface Bounds {
  roomBytes: number;
  rooms: number;
  peoplePerRoom: number;
  messagesPerSecond: number;
  connectionsPerMinute: number;
}

/** A burst may use up what is allowed in so many seconds. */
const BURST_SECONDS = 5;
/** Of what one person says of themselves. */
const MOST_PRESENCE_BYTES = 16 << 10;
/** Asking for the whole room, or having a change to it tried out, costs as much as a message for each so many bytes. */
const BYTES_PER_MESSAGE = 64 << 10;

/** Fills at a steady rate, up to its size. */
class Bucket {
  #left: number;
  #at = performance.now();

  constructor(
    readonly size: number,
    readonly perSecond: number,
  ) {
    this.#left = size;
  }

  /** One large thing may overdraw it. */
  take(amount: number): boolean {
    const now = performance.now();
    this.#left = Math.min(this.size, this.#left + ((now - this.#at) / 1000) * this.perSecond);
    this.#at = now;
    if (this.#left < 1) return false;
    this.#left -= amount;
    return true;
  }
}

export class Limits implements Extension {
  readonly #byConnection = new WeakMap<Connection, Bucket>();
  readonly #seated = new WeakSet<object>();
  readonly #byAddress = new Map<string, Bucket>();

  constructor(
    readonly bounds: Bounds,
    readonly storage: Storage,
  ) {
    setInterval(() => this.#byAddress.clear(), 10 * 60_000).unref();
  }

  async onUpgrade({ request, socket }: onUpgradePayload): Promise<void> {
    const [address, most] = [request.socket.remoteAddress ?? "", this.bounds.connectionsPerMinute];
    const bucket = this.#byAddress.get(address) ?? new Bucket(most, most / 60);
    this.#byAddress.set(address, bucket);
    if (bucket.take(1)) return;
    socket.on("error", () => {}).end("HTTP/1.1 429 Too Many Requests\r\nConnection: close\r\n\r\n");
    // Hocuspocus takes a rejection without a reason to mean that the request has been answered.
    return Promise.reject();
  }

  async onAuthenticate({ instance, documentName, request }: onAuthenticatePayload): Promise<void> {
    // Otherwise one socket could open any number of rooms, and have the whole rate in each.
    if (this.#seated.has(request)) throw { reason: "one room for each connection" };
    this.#seated.add(request);
    const present = instance.documents.get(documentName)?.getConnectionsCount() ?? 0;
    if (present >= this.bounds.peoplePerRoom) throw { reason: "room crowded" };
  }

  async beforeHandleMessage({ connection, update }: beforeHandleMessagePayload): Promise<void> {
    this.#charge(connection, update.length);
  }

  async beforeSync({ connection, document, documentName, type, payload }: beforeSyncPayload): Promise<void> {
    const size = this.storage.sizeOf(document);
    if (type === messageYjsSyncStep1) return this.#charge(connection, size);
    if (connection.readOnly) return;
    if (payload.length > 2 && !this.storage.has(documentName) && this.storage.roomCount >= this.bounds.rooms) {
      refuse(connection, "server full");
    }
    if (size + payload.length <= this.bounds.roomBytes) return;
    // It may be nothing new, or take more out than it puts in.
    this.#charge(connection, size);
    const [now, trial] = [Y.encodeStateAsUpdate(document), new Y.Doc()];
    for (const update of [now, payload]) Y.applyUpdate(trial, update);
    if (Y.encodeStateAsUpdate(trial).length > Math.max(this.bounds.roomBytes, now.length))
      refuse(connection, "room too large");
  }

  async beforeHandleAwareness({ connection, document, states }: beforeHandleAwarenessPayload): Promise<void> {
    if (!connection) return;
    const own = document.getClients(connection);
    const isImpostor = [...states.keys()].some((id) => !own.has(id) && document.awareness.getStates().has(id));
    const people = new Set([...own, ...states.keys()]);
    if (isImpostor || people.size > 1 || JSON.stringify([...states.values()]).length > MOST_PRESENCE_BYTES)
      states.clear();
  }

  #charge(connection: Connection, bytes: number): void {
    const rate = this.bounds.messagesPerSecond;
    const bucket = this.#byConnection.get(connection) ?? new Bucket(rate * BURST_SECONDS, rate);
    this.#byConnection.set(connection, bucket);
    if (!bucket.take(1 + bytes / BYTES_PER_MESSAGE)) refuse(connection, "too fast");
  }
}

/** Hocuspocus would close only the room, and go on reading from the socket. */
function refuse(connection: Connection, reason: string): never {
  const refusal = { code: 4403, reason };
  connection.webSocket.close(refusal.code, reason);
  throw refusal;
}
