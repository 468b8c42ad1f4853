// The open model's files, from wherever they are: its own room or this browser, and the rooms of its parts.

import type { Typed } from "../editor";
import { type Address, placeOf, readAddress, rightsOf } from "./address";
import { Connection } from "./connection";
import { keepDraft, leaveIfGone } from "./drafts";
import type { Change, Host, Outgoing, Texts } from "./host";
import { noteVisit, withBestKey } from "./memory";
import { SharedFiles } from "./shared-files";

export interface Member {
  /** What the names of its files start with in the studio. */
  prefix: string;
  files: SharedFiles;
  /** A model that is not in a room has none. */
  connection?: Connection;
  /** Whether the studio has its files. */
  isShown: boolean;
}

/** An address that is still being typed names hosts that must not be sent its key. */
const JOIN_MILLIS = 600;
const MOST_PARTS = 32;
/** Between two deliveries lies at least this much, and more if checking the model takes long. */
const PAUSE_MILLIS = 30;

export class Gathering {
  readonly own: Member;
  /** By their addresses as the text has them. */
  readonly parts = new Map<string, Member>();
  #joinTimer = 0;
  #deliveryTimer = 0;
  #readyAt = 0;
  #isOver = false;
  #hasNews = true;
  #delivered = "";

  constructor(
    readonly host: Host,
    readonly surroundings: { tag(texts: string[]): string; isBusy(): boolean; onChange(): void; onArrival(): void },
    room?: Address,
  ) {
    const files = host.goLive(Boolean(room));
    this.own = room ? this.#join(room, "") : { prefix: "", files: new SharedFiles(), isShown: true };
    if (!room) this.own.files.seed(files);
    // What is typed from now on must find the texts there.
    if (!room) this.#deliver();
  }

  get members(): Member[] {
    return [this.own, ...this.parts.values()];
  }

  /** With `mayLeave`, it leaves the rooms that are not among them. */
  want(addresses: string[], mayLeave: boolean): void {
    for (const [text, part] of this.parts) {
      if (addresses.includes(text) || !mayLeave) continue;
      this.parts.delete(text);
      close(part);
      this.refresh();
    }
    clearTimeout(this.#joinTimer);
    const join = () => {
      for (const text of addresses) {
        const address = readAddress(text);
        const isJoined = this.members.some(({ connection }) => connection?.address.room === address?.room);
        if (!address || isJoined || this.parts.size >= MOST_PARTS) continue;
        this.parts.set(text, this.#join(rightsOf(address) ? withBestKey(address) : address, `${placeOf(address)}/`));
      }
      this.surroundings.onChange();
    };
    this.#joinTimer = window.setTimeout(join, this.host.editor()?.hasFocus() ? JOIN_MILLIS : 0);
  }

  send(outgoing: Outgoing, typed?: Typed): void {
    if ("change" in outgoing) {
      this.#change(outgoing.change, typed);
    } else {
      const [way, step] = "undo" in outgoing ? (["undo", outgoing.undo] as const) : (["redo", outgoing.redo] as const);
      const effects = this.members.map(({ files }) => files.travel(way, step));
      this.#deliver();
      if (!effects.includes(true))
        this.host.tell(`Nothing to ${way} there`, "Others have replaced what that step changed.");
    }
    this.surroundings.onChange();
  }

  /** Shows the studio the news, as soon as it has a moment for them. */
  refresh(): void {
    this.#hasNews = true;
    this.#schedule();
  }

  close(): void {
    this.#isOver = true;
    clearTimeout(this.#joinTimer);
    clearTimeout(this.#deliveryTimer);
    this.members.forEach(close);
  }

  #join(address: Address, prefix: string): Member {
    const connection = new Connection(address, () => {
      if (member.prefix && member.isShown !== isReached(member)) this.refresh();
      this.surroundings.onChange();
    });
    const member: Member = { prefix, files: new SharedFiles(), connection, isShown: false };
    member.files.connect(connection.doc, () => this.refresh());
    return member;
  }

  #change(change: Change, typed?: Typed): void {
    const ownerOf = (name: string) => [...this.parts.values()].find(({ prefix }) => name.startsWith(prefix));
    for (const member of this.members) {
      const files = change.files.flatMap(([name, text]): Change["files"] =>
        (ownerOf(name) ?? (/^wss?:\/\//.test(name) ? undefined : this.own)) === member
          ? [[name.slice(member.prefix.length), text]]
          : [],
      );
      if (member.isShown && files.length > 0) member.files.change({ ...change, files }, typed?.edits);
      else member.files.pass(change.step);
      // Restoring a version leaves out what other rooms have lent the model.
      if (member.isShown && files.length === 0) this.refresh();
    }
    this.#noteName();
  }

  #schedule(): void {
    if (this.#deliveryTimer || this.#isOver || !this.#hasNews) return;
    const deliver = () => {
      this.#deliveryTimer = 0;
      this.#readyAt = performance.now() + PAUSE_MILLIS;
      if (!this.host.isBusy() && !this.surroundings.isBusy()) this.#deliver();
      this.#schedule();
    };
    this.#deliveryTimer = window.setTimeout(deliver, this.#readyAt - performance.now());
  }

  #deliver(): void {
    const began = performance.now();
    this.#hasNews = false;
    const [files, locked] = [[] as Texts, [] as string[]];
    const wasOpen = this.own.isShown;
    let isTyped = true;
    for (const member of this.members) {
      const mayEdit = member.connection?.mayEdit ?? true;
      isTyped = !member.files.catchUp(mayEdit) && isTyped;
      const texts = member.files.texts();
      const [wasShown, isShown] = [member.isShown, texts.length > 0 && (member === this.own || isReached(member))];
      member.isShown = isShown;
      isTyped &&= wasShown === isShown;
      for (const [name, text] of isShown ? texts : []) {
        files.push([member.prefix + name, text]);
        if (!mayEdit) locked.push(member.prefix + name);
      }
    }
    if (this.own.isShown) this.#show(files, locked, isTyped, wasOpen);
    if (this.own.files.isTooNew) this.host.goLive(true);
    this.#noteName();
    this.#readyAt = performance.now() + PAUSE_MILLIS + 2 * (performance.now() - began);
    this.surroundings.onChange();
  }

  #show(files: Texts, locked: string[], isTyped: boolean, wasOpen: boolean): void {
    const gone = leaveIfGone(
      this.host.editor(),
      files.map(([name]) => name),
    );
    keepDraft();
    this.host.receive({ files, locked, isTyped, tag: this.surroundings.tag(files.map(([, text]) => text)) });
    if (!wasOpen) this.surroundings.onArrival();
    else if (gone)
      this.host.tell(
        `\`${gone.replace(/^.*\//, "")}\` has been closed`,
        "Its room is out of reach, or somebody has renamed or removed it.",
      );
  }

  #noteName(): void {
    const [name, address] = [nameOf(this.own), this.own.connection?.address];
    if (address && this.own.isShown && name !== this.#delivered) noteVisit(address, name);
    this.#delivered = name;
  }
}

/** That of its first file. */
export function nameOf({ files }: Member): string {
  const [name = ""] = files.files().keys();
  return name.replace(/^.*\/|\.omni$/g, "");
}

/** A room that is too large must stay in sight, so that something can be taken out of it. */
function isReached({ connection }: Member): boolean {
  return connection?.state === "live" || connection?.state === "room too large";
}

function close({ files, connection }: Member): void {
  connection?.close();
  files.destroy();
}
