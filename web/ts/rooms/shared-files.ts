// The files in a room's Y.Doc, and one person's changes to them. docs/rooms.md has the format.

import * as Y from "yjs";
import type { Change, Texts } from "./host";
import { MarkedText } from "./merging/marked-text";
import { type Edit, edited, patch, plainEdit } from "./merging/patch";
import { settle } from "./merging/settle";
import { OWN, OwnHistory, type Traces } from "./own-history";

export const FORMAT = 1;
const LONGEST_NAME = 2000;

export class SharedFiles {
  readonly #entries: Y.Map<unknown>;
  readonly #history: OwnHistory;
  /** The changes of others that the studio has not been shown yet. */
  #waiting: Uint8Array[] = [];

  /** `doc` is what the studio shows. Until `catchUp`, this person's changes are simply concurrent with those that wait. */
  constructor(readonly doc = new Y.Doc()) {
    this.#entries = doc.getMap("files");
    this.#history = new OwnHistory(doc);
  }

  /** Keeps this in step with the document that a server keeps. */
  connect(wire: Y.Doc, onNews: () => void): void {
    this.#waiting.push(Y.encodeStateAsUpdate(wire));
    this.doc.on("update", (update, origin) => origin !== wire && origin !== this && Y.applyUpdate(wire, update, this));
    wire.on("update", (update, origin) => {
      if (origin === this) return;
      this.#waiting.push(update);
      onNews();
    });
  }

  /** Fills an empty document. */
  seed(files: Texts): void {
    this.doc.transact(() => {
      this.doc.getMap("room").set("format", FORMAT);
      for (const [name, text] of files) this.#add(name).text.insert(0, text);
    });
  }

  get isTooNew(): boolean {
    return (this.doc.getMap("room").get("format") ?? FORMAT) !== FORMAT;
  }

  /** By name, the model's main file first. Two that were given one name at once are told apart. */
  files(): Map<string, MarkedText> {
    const entries = [...(this.isTooNew ? [] : this.#entries.entries())].flatMap(([id, entry]) => {
      const { name, order } = (entry ?? {}) as { name?: unknown; order?: unknown };
      const isFit = typeof name === "string" && name && name.length <= LONGEST_NAME && !/^wss?:\/\//.test(name);
      return isFit && typeof order === "number" ? [{ id, name, order }] : [];
    });
    const files = new Map<string, MarkedText>();
    for (const { id, name } of entries.sort((a, b) => a.order - b.order || (a.id < b.id ? -1 : 1))) {
      let free = name;
      for (let number = 2; files.has(free); number++) free = name.replace(/(\.omni)?$/, ` ${number}.omni`);
      files.set(free, new MarkedText(this.doc, id));
    }
    return files;
  }

  texts(): Texts {
    return [...this.files()].map(([name, file]) => [name, file.toString()]);
  }

  /** Takes in what waits. Tells whether any of it was written by a gesture or a rule. */
  catchUp(mayEdit: boolean): boolean {
    const [updates, changed] = [this.#waiting, new Set<unknown>()];
    this.#waiting = [];
    let hasDeletions = false;
    const before = new Map([...this.files().values()].map(({ id, marks }) => [id, marks.toArray().at(-1)]));
    this.doc.transact((transaction) => {
      for (const update of updates) Y.applyUpdate(this.doc, update);
      for (const type of transaction.changed.keys()) changed.add(type);
      hasDeletions = transaction.deleteSet.clients.size > 0;
    }, this);
    const files = [...this.files().values()];
    const isMarked = ({ id, marks }: MarkedText) => changed.has(marks) || !before.has(id);
    for (const file of files) {
      if (mayEdit && (isMarked(file) || (hasDeletions && changed.has(file.text)))) settle(file);
    }
    return files.some(({ id, marks }) => marks.length > 0 && marks.toArray().at(-1) !== before.get(id));
  }

  /** `typed` are the edits that the text pane has just made, which a comparison could only guess. */
  change(change: Change, typed: Edit[] = []): void {
    this.#history.record(change.step, () => this.#write(change, typed));
  }

  /** For a step that has changed only the files of other rooms. */
  pass(step: number): void {
    this.#history.record(step, () => []);
  }

  /** Takes back this person's changes from this step on, or makes them again up to it. False if nothing changed. */
  travel(way: "undo" | "redo", step: number): boolean {
    const before = JSON.stringify(this.texts());
    this.#history.travel(way, step);
    for (const file of this.files().values()) settle(file);
    return JSON.stringify(this.texts()) !== before;
  }

  destroy(): void {
    this.doc.destroy();
  }

  #write({ cause, files, chosen }: Change, typed: Edit[]): Traces {
    const [known, names, traces] = [this.files(), new Set(files.map(([name]) => name)), [] as Traces];
    const left = [...known.keys()];
    for (const [index, [name, text]] of files.entries()) {
      const former = left[index];
      const renamed = former !== undefined && !names.has(former) && files.length === known.size;
      const file = known.get(name) ?? this.#file(name, renamed ? known.get(former) : undefined);
      known.set(name, file);
      if (renamed) known.delete(former);
      const old = file.toString();
      if (typeof text !== "string" || text === old) continue;
      const edits = edited(old, typed) === text ? typed : [plainEdit(old, text)];
      // Pasting over a selection is more like a gesture than like typing.
      if (cause === "typing" && !edits.some(({ from, to, insert }) => from < to && insert.length > 2)) {
        file.type(edits, OWN);
        continue;
      }
      const made = patch(old, text, { mayRename: cause !== "run", chosen });
      if (edited(old, made.edits) === text) traces.push([file, file.apply(made, OWN)]);
      else file.type(edits, OWN);
    }
    for (const [name, { id }] of known) if (!names.has(name)) this.doc.transact(() => this.#entries.delete(id), OWN);
    return traces;
  }

  #file(name: string, renamed?: MarkedText): MarkedText {
    return this.doc.transact(() => {
      if (!renamed) return this.#add(name);
      this.#entries.set(renamed.id, { ...(this.#entries.get(renamed.id) as object), name });
      return renamed;
    }, OWN);
  }

  /** Its id is its first name, so two who add one file at once share it. */
  #add(name: string): MarkedText {
    let id = name;
    for (let number = 2; this.#entries.has(id) || this.doc.getText(`text/${id}`).length > 0; number++)
      id = `${name} ${number}`;
    const orders = [...this.#entries.values()].map((entry) => Number((entry as { order?: unknown })?.order) || 0);
    this.#entries.set(id, { name, order: Math.max(-1, ...orders) + 1 });
    return new MarkedText(this.doc, id);
  }
}
