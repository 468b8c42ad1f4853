// Turns a change of a text into edits that Yjs merges well: each replaces a whole name, value or statement, and comes
// with a claim that says what it has set. settle.ts reads the claims.

import {
  type Atom,
  allUnits,
  anchorOf,
  bracketsOf,
  coreOf,
  declaredBy,
  type Field,
  fieldsOf,
  keyOf,
  kindWithin,
  outline,
  type Range,
  slice,
  type Unit,
  unitsOf,
} from "./outline";
import { type Pair, pairFields, pairUnits, skeletonOf, type Versions, versionsOf } from "./pairing";

/** In offsets of the text before all edits. They are in order. */
export interface Edit extends Range {
  insert: string;
}

/** What a piece of text is. `Place` names a character. The table in docs/rooms.md has the kinds. */
export interface Claim<Place> {
  kind: "field" | "value" | "entry" | "statement" | "position" | "layout" | "gap" | "list" | "repair";
  /** Two pieces with one slot and one host are rivals, and only one of them stays. */
  slot?: string;
  /** The anchor of the unit that it is a piece of. */
  host?: Place;
  /** Without this character, the piece is out of place. */
  needs?: Place;
  /** The character that it was put behind. */
  after?: Place;
  /** The label of its field in the host, and the name of that term's element. */
  label?: string;
  owner?: string;
  /** What a field that held only this piece would start with, such as `(name=`. */
  opening?: string;
  /** The name that this one has replaced. */
  former?: string;
  /** It yields to any rival that is not weak. */
  isWeak?: boolean;
}

export type Claimed = Claim<number> & Range;

export interface Patch {
  edits: Edit[];
  /** What has come, by its range in the new text. All places are those of the old text. */
  come: Claimed[];
  /** What has gone, by its range in the old text, for when an undo brings it back. */
  gone: Claimed[];
}

export interface Intent {
  mayRename: boolean;
  /** The boxes whose positions were chosen. A gesture writes those of all others too, just to keep them. */
  chosen: string[];
}

/** The field whose brackets a block lies in. */
type Around = Pick<Claim<number>, "host" | "needs" | "label" | "owner" | "opening">;

/** The language's own limit. */
const DEEPEST = 256;

export function patch(old: string, now: string, intent: Intent): Patch {
  return new Patcher(old, now, intent).patch;
}

/** One edit, from the first difference to the last. */
export function plainEdit(old: string, now: string, offset = 0): Edit {
  const shorter = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === now[head]) head++;
  head -= isSecondHalf(old, head) ? 1 : 0;
  while (tail < shorter - head && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  tail -= isSecondHalf(old, old.length - tail) ? 1 : 0;
  return { from: offset + head, to: offset + old.length - tail, insert: now.slice(head, now.length - tail) };
}

export function edited(text: string, edits: Edit[]): string {
  const pieces = edits.map(({ from, insert }, index) => text.slice(edits[index - 1]?.to ?? 0, from) + insert);
  return pieces.join("") + text.slice(edits.at(-1)?.to ?? 0);
}

/** Where the inserted texts come to stand. */
export function insertions(edits: Edit[]): Range[] {
  let shift = 0;
  return edits.flatMap(({ from, to, insert }) => {
    const start = from + shift;
    shift += insert.length - (to - from);
    return insert ? [{ from: start, to: start + insert.length }] : [];
  });
}

/** Yjs would spoil a character that is cut in two. */
const isSecondHalf = (text: string, at: number) => (text.charCodeAt(at) & 0xfc00) === 0xdc00;

class Patcher {
  readonly patch: Patch = { edits: [], come: [], gone: [] };
  /** The whole statements that have gone and come, and what they lay in. */
  readonly #removed: [Unit, Around][] = [];
  readonly #added: [Unit, Around][] = [];
  readonly #versions: Versions;
  #depth = 0;

  constructor(
    readonly old: string,
    readonly now: string,
    readonly intent: Intent,
  ) {
    const units = (text: string) => unitsOf(text, outline(text), "statements");
    this.#versions = versionsOf(old, now, intent.mayRename);
    this.#block(pairUnits(this.#versions, units(old), units(now)), 0, {});
    this.#claimUnits();
  }

  #block(pairs: Pair<Unit>[], start: number, around: Around): void {
    let at = start;
    for (const [old, now] of pairs) {
      if (old && now) {
        if (slice(this.old, old) !== slice(this.now, now)) this.#unit(old, now, around);
      } else {
        this.#exchange(old, now, at, around);
      }
      at = old?.to ?? at;
    }
  }

  #exchange(old: Unit | undefined, now: Unit | undefined, at: number, around: Around): void {
    this.patch.edits.push({ from: at, to: old?.to ?? at, insert: now ? slice(this.now, now) : "" });
    if (old) this.#removed.push([old, around]);
    if (now) this.#added.push([now, around]);
  }

  #unit(old: Unit, now: Unit, around: Around): void {
    const [before, after] = [fieldsOf(old), fieldsOf(now)];
    const [pairs, anchor] = [pairFields(before, after), anchorOf(before)];
    const keepsAnchor = pairs.some(
      ([a, b]) => a && a === anchor && b === anchorOf(after) && b && slice(this.old, a) === slice(this.now, b),
    );
    const isReordered = pairs.some(([a, b]) => a && !b && after.some(({ label }) => label === a.label));
    const host = anchor?.from;
    if (!keepsAnchor || isReordered || skeletonOf(before) !== skeletonOf(after) || this.#depth > DEEPEST) {
      this.#exchange(old, now, old.from, around);
      // Statements are rivals by the names that they declare.
      if (declaredBy(old).length === 0) this.#claim(old, now, { kind: "statement", slot: "unit", host });
      return;
    }
    const [oldCore, nowCore] = [coreOf(old), coreOf(now)];
    this.#gap({ from: old.from, to: oldCore.from }, { from: now.from, to: nowCore.from }, host, around);
    // The first field has no blanks of its own.
    for (const [first] of [before, after]) if (first) first.lead = first.from;
    let at = oldCore.from;
    for (const [a, b] of pairs) {
      const { label, term, role } = (a ?? b) as Field;
      const name = before.find((field) => field.term === term && field.role === "name");
      const own = { host, needs: host, label, owner: name && slice(this.old, name) };
      if (role === "value" && old.kind === "list" && around.opening) {
        const key = keyOf(this.old, old);
        const opening = `${around.opening}${key}=`;
        this.#field([old, now], a, b, at, {
          ...around,
          kind: "value",
          slot: `${around.label}=${key}`,
          needs: host,
          opening,
        });
      } else {
        this.#field([old, now], a, b, at, { ...own, kind: "field", slot: label });
      }
      at = a?.to ?? at;
    }
    this.#gap({ from: oldCore.to, to: old.to }, { from: nowCore.to, to: now.to }, host, around);
  }

  #field(units: [Unit, Unit], old: Field | undefined, now: Field | undefined, at: number, claim: Claim<number>): void {
    const withLead = (field?: Field) => field && { from: field.lead, to: field.to };
    if (!old || !now) {
      this.patch.edits.push({ from: at, to: old?.to ?? at, insert: now ? this.now.slice(now.lead, now.to) : "" });
      const braces = (old ?? now)?.atoms.find(({ text }) => text === "{");
      const [text, unit, whole] = old ? [this.old, units[0], this.#removed] : [this.now, units[1], this.#added];
      if (braces?.inside && kindWithin(unit, braces) === "statements") {
        for (const inner of unitsOf(text, braces.inside, "statements")) whole.push([inner, {}]);
      }
      const after = at > coreOf(units[0]).from ? at - 1 : undefined;
      this.#claim(withLead(old), withLead(now), { ...claim, after });
      return;
    }
    const [a, b] = [bracketsOf(old), bracketsOf(now)];
    const isSame = slice(this.old, old) === slice(this.now, now);
    const inner = !isSame && a && b ? this.#pairsWithin(units, [old, now], [a, b]) : undefined;
    // What can be left out takes its blanks with it.
    if (!isSame && !inner && !["name", "type", "reference", "value", "word"].includes(old.role)) {
      this.#replace(withLead(old) as Range, withLead(now) as Range, false, claim);
      return;
    }
    const lead = { kind: "gap", slot: `before ${old.label}`, host: claim.needs, needs: claim.needs } as const;
    this.#replace({ from: old.lead, to: old.from }, { from: now.lead, to: now.from }, false, lead);
    if (inner && a) {
      const { host, label, owner } = claim;
      const opening = this.old.slice(old.lead, a.from + 1);
      this.#depth += 1;
      this.#block(inner, a.from + 1, { host, label, owner, opening, needs: a.from });
      this.#depth -= 1;
    } else {
      this.#replace(old, now, old.from === coreOf(units[0]).from, claim);
    }
  }

  /** Nothing, if the brackets had better be replaced as a whole. */
  #pairsWithin(units: [Unit, Unit], fields: [Field, Field], [a, b]: [Atom, Atom]): Pair<Unit>[] | undefined {
    const frame = (text: string, field: Field, { inside }: Atom) =>
      text.slice(field.from, inside?.from) + text.slice(inside?.to, field.to);
    const kind = kindWithin(units[0], a);
    const isAlike = frame(this.old, fields[0], a) === frame(this.now, fields[1], b) && kind === kindWithin(units[1], b);
    if (!isAlike || !a.inside || !b.inside) return undefined;
    const [old, now] = [unitsOf(this.old, a.inside, kind), unitsOf(this.now, b.inside, kind)];
    const pairs = pairUnits(this.#versions, old, now);
    if (kind !== "list") return pairs;
    // Commas come out right only if entries are added behind one that stays.
    const lastKept = pairs.findLastIndex(([old, now]) => old?.atoms.length && now);
    if (lastKept < 0 || pairs.slice(0, lastKept).some(([old, now]) => !old && now?.atoms.length)) return undefined;
    if (pairs.some(([old, now]) => old?.atoms.length && !now)) {
      this.patch.come.push({ kind: "list", from: b.from, to: b.from + 1 });
    }
    return pairs;
  }

  /** The new text goes amid the old, or on its inner side, where nobody adds anything else. */
  #replace(old: Range, now: Range, isFirst: boolean, claim: Claim<number>): void {
    const insert = slice(this.now, now);
    if (slice(this.old, old) === insert) return;
    const second = old.from + (isSecondHalf(this.old, old.from + 1) ? 2 : 1);
    const at = second < old.to ? second : isFirst ? old.to : old.from;
    this.patch.edits.push({ from: old.from, to: at, insert: "" }, { from: at, to: old.to, insert });
    this.#claim(old, now, claim);
  }

  /** Separators are nobody's rivals: each person's new statements need their own. */
  #gap(old: Range, now: Range, host: number | undefined, { opening }: Around): void {
    const edit = plainEdit(slice(this.old, old), slice(this.now, now), old.from);
    const from = now.from + edit.from - old.from;
    if (edit.from === edit.to && !edit.insert) return;
    this.patch.edits.push(edit);
    this.#claim(edit, { from, to: from + edit.insert.length }, { kind: "gap", needs: host, opening });
  }

  #claim(old: Range | undefined, now: Range | undefined, claim: Claim<number>): void {
    const isName = claim.kind === "field" && claim.label?.endsWith(" name");
    const former = (text: string, other?: Range) => (isName && other ? slice(text, other).trim() : undefined);
    if (old && old.from < old.to)
      this.patch.gone.push({ ...claim, from: old.from, to: old.to, former: former(this.now, now) });
    if (now && now.from < now.to)
      this.patch.come.push({ ...claim, from: now.from, to: now.to, former: former(this.old, old) });
  }

  /** A statement that was printed again, or has moved, is known by the first name in the one that it came from. */
  #claimUnits(): void {
    const [origins, placed] = [new Map<string, string>(), new Set(this.intent.chosen)];
    const removed = this.#removed.map(([unit]) => unit);
    for (const [unit] of allUnits(this.old, removed)) {
      const names = unit.kind === "statements" ? declaredBy(unit) : [];
      for (const name of names) origins.set(name, names[0] ?? name);
      if (unit.kind === "layout" && unit.atoms[0]) placed.add(unit.atoms[0].text);
    }
    const sides = [
      [this.old, this.#removed, this.patch.gone],
      [this.now, this.#added, this.patch.come],
    ] as const;
    for (const [text, units, claims] of sides) {
      for (const [outermost, around] of units) {
        let layout = this.#layoutAround(around);
        for (const [unit, within] of allUnits(text, [outermost])) {
          const [{ from, to, atoms, kind }, own] = [unit, within ? {} : around];
          const origin = declaredBy(unit).find((name) => origins.has(name));
          const name = atoms[0]?.text ?? "";
          if (kind === "layout" && atoms.length) {
            const isWeak = !placed.has(name.replaceAll("`", "")) && !placed.has(name);
            claims.push({ kind: "position", from, to, needs: own.needs, opening: layout, isWeak });
          } else if (kind === "statements" && name === "layout" && atoms.at(-1)?.text === "{") {
            layout = atoms[1]?.text === "types" ? "layout types {" : "layout {";
            claims.push({ kind: "layout", from, to });
          } else if (kind === "statements" && atoms.length && (origin || own.needs !== undefined)) {
            const slot = origin && `declares ${origins.get(origin)}`;
            if (slot) claims.push({ kind: "statement", from, to, slot });
            if (own.needs !== undefined) claims.push({ ...own, kind: "entry", from, to });
          } else if (own.needs !== undefined && atoms.length) {
            const key = keyOf(text, unit) ?? slice(text, coreOf(unit));
            claims.push({ ...own, kind: "entry", from, to, slot: `${own.label} ${key}` });
          } else if (own.needs !== undefined) {
            claims.push({ kind: "gap", from, to, needs: own.needs, opening: own.opening });
          } else if (!within && atoms.length) {
            // A run may add thousands, and one claim is enough to say that nobody typed them.
            const last = claims.at(-1);
            if (last?.kind === "statement" && !last.slot && last.to === from) last.to = to;
            else claims.push({ kind: "statement", from, to });
          }
        }
      }
    }
  }

  #layoutAround({ needs = 0 }: Around): string {
    return /\btypes\s*$/.test(this.old.slice(Math.max(0, needs - 20), needs)) ? "layout types {" : "layout {";
  }
}
