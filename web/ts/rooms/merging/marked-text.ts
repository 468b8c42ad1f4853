// A file in a room: a Y.Text, and a Y.Array of marks that say what the pieces are that gestures and rules have written.

import type * as Y from "yjs";
import { Characters, type Id, type Span } from "./characters";
import type { Range } from "./outline";
import type { Claim, Claimed, Edit, Patch } from "./patch";

/** A claim as it is stored. Of two rivals, the later in the array wins, so Yjs decides and all agree. */
export interface Mark extends Claim<Id> {
  spans: Span[];
  /** The same for all marks that were made together. */
  change: string;
}

/** A mark of which some text is left. `ranges` are that text, and its own range has what was put into it too. */
export interface Piece extends Range {
  mark: Mark;
  ranges: Range[];
}

/** A file as it stands, until it is next edited. */
export interface Survey {
  file: MarkedText;
  text: string;
  characters: Characters;
  pieces: Piece[];
}

/** The marks of what a change has put in and taken out. */
export interface Trace {
  come: Mark[];
  gone: Mark[];
}

/** Each costs a little at every edit, so a file keeps only its latest. */
const MOST_MARKS = 4000;
const PLACES = ["host", "needs", "after"] as const;

/** Values are rivals behind one `=`. Two entries for one attribute are rivals themselves, each with its value. */
export function slotOf({ kind, slot, host, needs }: Mark): string | undefined {
  return slot && `${kind === "value" ? needs : host} ${slot}`;
}

export class MarkedText {
  readonly text: Y.Text;
  readonly marks: Y.Array<unknown>;

  constructor(
    readonly doc: Y.Doc,
    readonly id: string,
  ) {
    this.text = doc.getText(`text/${id}`);
    this.marks = doc.getArray(`marks/${id}`);
  }

  /** The studio's lines end in `\n`. Whatever else another program has written must not shift any offset. */
  toString(): string {
    const parts: { insert: unknown }[] = this.text.toDelta();
    return parts.map(({ insert }) => (typeof insert === "string" ? insert.replaceAll("\r", " ") : " ")).join("");
  }

  characters(): Characters {
    return new Characters(this.text);
  }

  survey(): Survey {
    const characters = this.characters();
    return { file: this, text: this.toString(), characters, pieces: this.pieces(characters) };
  }

  pieces(characters: Characters): Piece[] {
    return this.marks.toArray().flatMap((mark) => {
      if (!isMark(mark)) return [];
      const ranges = characters.rangesOf(mark.spans);
      return ranges.length > 0 ? [{ mark, ranges, ...characters.extentOf(mark.spans) }] : [];
    });
  }

  edit(edits: Edit[], origin: unknown): void {
    let at = 0;
    const delta = edits.flatMap(({ from, to, insert }) => {
      const steps = [from > at && { retain: from - at }, insert && { insert }, to > from && { delete: to - from }];
      at = to;
      return steps.filter(Boolean);
    });
    this.doc.transact(() => this.text.applyDelta(delta), origin);
  }

  /** Makes the edits and marks them. The marks that this change has seen and overridden go. */
  apply({ edits, come, gone }: Patch, origin: unknown): Trace {
    const before = this.characters();
    const change = newChange();
    const mark = ({ from, to, host, needs, after, ...rest }: Claimed, within: Characters): Mark => {
      const places = Object.entries({ host, needs, after }).map(([key, at]) => [
        key,
        at === undefined ? at : before.idAt(at),
      ]);
      const entries = [...Object.entries(rest), ...places].filter(
        ([, value]) => value !== undefined && value !== false,
      );
      return { ...Object.fromEntries(entries), spans: within.spansOf({ from, to }), change };
    };
    const goneMarks = gone.slice(-MOST_MARKS).map((claim) => mark(claim, before));
    this.edit(edits, origin);
    const now = this.characters();
    const weakFirst = come.toSorted((a, b) => Number(Boolean(b.isWeak)) - Number(Boolean(a.isWeak)));
    const comeMarks = weakFirst.slice(-MOST_MARKS).map((claim) => mark(claim, now));
    const slots = new Set(comeMarks.map(slotOf).filter(Boolean));
    const hasLost = ({ needs }: Mark) => needs && before.find(needs)?.isAlive && !now.find(needs)?.isAlive;
    const written = edits.map(({ insert }) => insert).join(" ");
    const isReused = ({ former }: Mark) => former && origin !== this && written.includes(`${former}:`);
    this.retire(now, ({ mark }) => slots.has(slotOf(mark)) || Boolean(hasLost(mark) || isReused(mark)), comeMarks);
    return { come: comeMarks, gone: goneMarks };
  }

  /** What somebody types into is theirs, and is never settled. */
  type(edits: Edit[], origin: unknown): void {
    if (this.marks.length > 0) {
      const characters = this.characters();
      const touches = (from: number, to: number) => edits.some((edit) => edit.from <= to && from <= edit.to);
      const isTyped = (id?: Id) => {
        const at = id && characters.find(id);
        return Boolean(at?.isAlive && touches(at.offset + 1, at.offset));
      };
      const start = ({ mark, from }: Piece) =>
        Math.min(from, (mark.after && characters.find(mark.after)?.offset) ?? from);
      this.retire(characters, (piece) => touches(start(piece), piece.to) || isTyped(piece.mark.needs));
    }
    this.edit(edits, origin);
  }

  /** Marks what an undo or a redo has brought back. It yields to whatever others have done since. */
  restore(marks: Mark[]): void {
    const [characters, change] = [this.characters(), newChange()];
    const restored = marks.map((mark) => {
      const renewed: Mark = { ...mark, spans: characters.renewed(mark.spans), change, isWeak: true };
      for (const place of PLACES) {
        const [client, clock] = (mark[place] && characters.renewed([[...mark[place], 1]])[0]) ?? [];
        if (client !== undefined && clock !== undefined) renewed[place] = [client, clock];
      }
      return renewed;
    });
    this.retire(characters, () => false, restored);
  }

  /** Takes out these marks and those whose text is gone, and adds others. That is no part of what is undone. */
  retire(characters: Characters, isOver: (piece: Piece) => boolean, added: Mark[] = []): void {
    const lasting = this.pieces(characters).flatMap((piece) => (isOver(piece) ? [] : [piece.mark]));
    const kept = new Set<unknown>(lasting.slice(Math.max(0, lasting.length + added.length - MOST_MARKS)));
    const marks = this.marks.toArray();
    this.doc.transact(() => {
      for (let end = marks.length; end > 0; end--) {
        const last = end;
        while (end > 0 && isMark(marks[end - 1]) && !kept.has(marks[end - 1])) end--;
        if (end < last) this.marks.delete(end, last - end);
      }
      if (added.length > 0) this.marks.push(added);
    }, this);
  }
}

const newChange = () => Math.random().toString(36).slice(2, 10);

/** Anything may have been put into a room. What is not understood is left alone. */
function isMark(value: unknown): value is Mark {
  const mark = (value ?? {}) as Mark;
  const isNumbers = (list: unknown, length: number) =>
    Array.isArray(list) && list.length === length && list.every(Number.isSafeInteger);
  return (
    Array.isArray(mark.spans) &&
    mark.spans.every((span) => isNumbers(span, 3)) &&
    PLACES.every((place) => mark[place] === undefined || isNumbers(mark[place], 2)) &&
    [mark.slot, mark.label, mark.owner, mark.opening, mark.former].every(
      (text) => text === undefined || typeof text === "string",
    )
  );
}
