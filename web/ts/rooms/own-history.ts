// One person's changes to a Y.Doc, to undo and redo by the steps of the studio's history.

import * as Y from "yjs";
import type { Span } from "./merging/characters";
import { type Mark, type MarkedText, slotOf, type Trace } from "./merging/marked-text";
import { deletions } from "./merging/settle";

/** The origin of the changes that can be undone. */
export const OWN = Symbol("own");

export type Traces = [MarkedText, Trace][];
type StackItem = Y.UndoManager["undoStack"][number];

/** The same for all the items on the stacks that one change has made. */
interface Note {
  step: number;
  traces: Traces;
}

export class OwnHistory {
  readonly #manager: Y.UndoManager;
  readonly #notes = new WeakMap<StackItem | object, Note>();

  constructor(readonly doc: Y.Doc) {
    this.#manager = new Y.UndoManager(doc, { trackedOrigins: new Set([OWN]), captureTimeout: 0 });
  }

  /** Makes a change, as a part of this step. So are any later steps from now on, and nothing is left to redo. */
  record(step: number, change: () => Traces): void {
    const depth = this.#manager.undoStack.length;
    const [note, items] = [{ step, traces: change() }, this.#manager.undoStack];
    for (const item of items.slice(depth)) this.#notes.set(item, note);
    for (let at = depth - 1; at >= 0; at--) {
      const earlier = this.#notes.get(items[at] ?? {});
      if (!earlier || earlier.step <= step) break;
      earlier.step = step;
    }
    this.#manager.clear(false, true);
  }

  /** Takes back the changes from this step on, or makes them again up to it. The texts are yet to be settled. */
  travel(way: "undo" | "redo", step: number): void {
    const next = () => this.#notes.get(this.#manager[`${way}Stack`].at(-1) ?? {});
    for (let note = next(); note && (way === "undo" ? note.step >= step : note.step <= step); note = next()) {
      const sides = note.traces.map(([file, { come, gone }]) => {
        const [leaving, returning] = way === "undo" ? [come, gone] : [gone, come];
        return { file, returning, overridden: overriddenSlots(file, leaving) };
      });
      while (next() === note) this.#pop(way, note);
      for (const { file, returning, overridden } of sides) {
        const stale = returning.filter((mark) => overridden.has(slotOf(mark))).flatMap(({ spans }) => spans);
        const characters = file.characters();
        file.edit(deletions(characters.rangesOf(characters.renewed(stale))), file);
        file.restore(returning);
      }
    }
  }

  #pop(way: "undo" | "redo", note: Note): void {
    const manager = this.#manager;
    // Left to itself, Yjs goes on to earlier changes until one of them has an effect.
    const earlier = manager[`${way}Stack`];
    const item = earlier.pop() as StackItem;
    manager[`${way}Stack`] = [item];
    item.insertions = this.#renewed(item.insertions);
    if (manager[way]()) this.#notes.set(manager[way === "undo" ? "redoStack" : "undoStack"].at(-1) ?? {}, note);
    manager[`${way}Stack`] = earlier;
  }

  /** Of an insertion that was deleted, brought back and then typed into, Yjs would take back only the first piece. */
  #renewed(insertions: StackItem["insertions"]): StackItem["insertions"] {
    const latest = Y.createDeleteSet();
    const pending = [...insertions.clients].flatMap(([client, all]) =>
      all.map(({ clock, len }): Span => [client, clock, len]),
    );
    for (const [client, clock, length] of pending) {
      const item = Y.getItem(this.doc.store, Y.createID(client, clock));
      const skipped = clock - item.id.clock;
      const len = Math.min(length, item.length - skipped);
      if (len < length) pending.push([client, clock + len, length - len]);
      if (item.redone) pending.push([item.redone.client, item.redone.clock + skipped, len]);
      else if (!latest.clients.get(client)?.push({ clock, len })) latest.clients.set(client, [{ clock, len }]);
    }
    return Y.mergeDeleteSets([latest]);
  }
}

/** The slots in which somebody else has replaced what this person wrote. The value before that must not return. */
function overriddenSlots(file: MarkedText, marks: Mark[]): Set<string | undefined> {
  const characters = file.characters();
  const isGone = ({ spans }: Mark) => characters.rangesOf(characters.renewed(spans)).length === 0;
  return new Set(marks.filter((mark) => (mark.kind === "field" || mark.kind === "value") && isGone(mark)).map(slotOf));
}
