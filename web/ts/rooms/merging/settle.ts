// Yjs keeps all that everybody has inserted, so two values for one attribute end up side by side. Settling takes out
// the one that has lost, and puts back in place what has lost its surroundings. All who may edit do it, and in the same
// way. What two of them insert meanwhile are rivals in turn, which the next round only deletes.

import type { Characters } from "./characters";
import { type MarkedText, type Piece, type Survey, slotOf } from "./marked-text";
import { type Atom, closerOf, outline, type Range, slice } from "./outline";
import { type Edit, edited, insertions, patch } from "./patch";
import { Homes, type Stray } from "./rehome";
import { followRenamings, redirect, separateEntries, untangleLines } from "./repairs";

/** A round may leave work for the next: rivals, then what lay in them, then what lay in that. */
const MOST_ROUNDS = 24;
/** Attributes aside, each stray takes a pass over the text. Any more wait for the next round. */
const MOST_STRAYS = 100;

export function settle(file: MarkedText): void {
  for (let round = 0; round < MOST_ROUNDS && file.marks.length > 0; round++) {
    const survey = file.survey();
    const hasChanged =
      untangleLines(survey, false) ||
      new Round(survey).run() ||
      followRenamings(survey) ||
      separateEntries(survey) ||
      untangleLines(survey, true);
    if (!hasChanged) return;
  }
}

class Round {
  readonly file: MarkedText;
  readonly #text: string;
  readonly #characters: Characters;
  readonly #pieces: Piece[];
  readonly #doomed: Range[] = [];
  readonly #strays: [Piece, Stray][] = [];
  /** The names that have lost, and those that have won over them. */
  readonly #names = new Map<string, string>();
  #singles = 0;

  constructor({ file, text, characters, pieces }: Survey) {
    [this.file, this.#text, this.#characters, this.#pieces] = [file, text, characters, pieces];
  }

  /** Whether it has changed anything. */
  run(): boolean {
    const steps = [this.#dropRepeatedRepairs, this.#gatherStrays, this.#dropRivals, this.#tidy];
    for (const step of steps) if (this.#doomed.length === 0) step.call(this);
    if (this.#doomed.length === 0) return false;
    this.file.edit(deletions(this.#doomed), this.file);
    for (let left = this.#strays; left.length > 0; ) left = this.#rehome(left);
    if (this.#names.size > 0) redirect(this.file.survey(), this.#names);
    return true;
  }

  #dropRepeatedRepairs(): void {
    const repairs = this.#pieces.filter(({ mark }) => mark.kind === "repair");
    for (const [loser] of rivalries(repairs, ({ mark }) => slotOf(mark))) this.#doomed.push(...loser.ranges);
    for (const repair of repairs.filter((piece) => this.#isOrphan(piece))) this.#doomed.push(...repair.ranges);
  }

  #dropRivals(): void {
    // A position is known by the name that it has now.
    const slot = (piece: Piece) =>
      piece.mark.kind === "position"
        ? `${piece.mark.opening} ${outline(slice(this.#text, piece)).atoms[0]?.text}`
        : slotOf(piece.mark);
    const lost = [...rivalries(this.#pieces, slot)];
    const term = ({ mark }: Piece) => `${mark.change} ${mark.host} ${mark.label?.split(" ")[0]}`;
    const [losers, shaken] = [new Set<Piece>(), new Set<string>()];
    for (const [loser, winner] of lost) {
      const { kind, label } = loser.mark;
      losers.add(loser);
      if (kind === "field" && /[([{]$|ports$/.test(label ?? "")) this.#evict(loser, false);
      else this.#doomed.push(...(kind === "position" ? [loser] : loser.ranges));
      if (kind === "field") shaken.add(term(loser));
      if (label?.endsWith(" name")) this.#names.set(slice(this.#text, loser).trim(), slice(this.#text, winner).trim());
    }
    // What was added behind a field that has lost may now stand before the one that has won.
    for (const piece of this.#pieces) {
      const { kind, after } = piece.mark;
      if (kind === "field" && after && !losers.has(piece) && shaken.has(term(piece))) this.#evict(piece, false);
    }
  }

  #gatherStrays(): void {
    let covered = 0;
    for (const piece of this.#pieces.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
      if (piece.from < covered || !(this.#isOrphan(piece) || this.#isDisplaced(piece))) continue;
      if (piece.mark.kind !== "gap") {
        this.#evict(piece, this.#isOrphan(piece));
        covered = piece.to;
      } else if (!(/[([]$/.test(piece.mark.opening ?? "") ? /\/[/*]/ : /\n|\/[/*]/).test(slice(this.#text, piece))) {
        // Comments stay, and so do the line ends between statements.
        this.#doomed.push(...piece.ranges);
      }
    }
  }

  /** A comma whose entries have both gone, and a second `layout` block that has nothing left to say. */
  #tidy(): void {
    for (const piece of this.#pieces) {
      const comma = piece.mark.kind === "list" && /^\s*,[ \t]*/.exec(this.#text.slice(piece.to, piece.to + 200));
      if (comma) this.#doomed.push({ from: piece.to, to: piece.to + comma[0].length });
      if (piece.mark.kind === "layout" && /^\s*layout( types)? \{\s*\}\s*$/.test(slice(this.#text, piece))) {
        this.#doomed.push({ from: piece.from - (this.#text.endsWith("\n\n", piece.from) ? 1 : 0), to: piece.to });
      }
    }
  }

  #isOrphan({ mark: { needs } }: Piece): boolean {
    return needs !== undefined && this.#characters.find(needs)?.isAlive === false;
  }

  /** Whether somebody has ended its unit at the very place where it was added. */
  #isDisplaced({ mark: { kind, label, host, after }, from, to }: Piece): boolean {
    if (kind !== "field") return false;
    // A name that starts a line has nothing to stand behind, so it must stand before its colon.
    const colon = label === "0 name" && host && this.#characters.find(host);
    const ahead = colon && this.#text[colon.offset] === ":" ? this.#text.slice(to, colon.offset) : "";
    if (/^\S*\s+\S|:|\n/.test(ahead.replace(/`.*`/, ""))) return true;
    const before = after && this.#characters.find(after);
    const between = before ? this.#text.slice(before.offset + Number(before.isAlive), from) : "";
    const endsUnit = ({ text, startsLine }: Atom, index: number) => /^[,;|{]$/.test(text) || (startsLine && index > 0);
    return between !== "" && outline(`before ${between} after`).atoms.some(endsUnit);
  }

  /** Takes a piece out, to put it where it belongs. What an undo has brought back does not insist. */
  #evict(piece: Piece, overrides: boolean): void {
    const { kind, label, owner, opening = "", isWeak } = piece.mark;
    const own = slice(this.#text, piece);
    if (!isAttributes(label) && ++this.#singles > MOST_STRAYS) return;
    this.#doomed.push(piece);
    const bracket = opening.match(/[([{]/)?.[0] ?? "";
    const inner = bracket === "{" ? `\n${own.replace(/\n?$/, "\n")}` : own.replace(/^\s*,\s*/, "");
    const text = kind === "field" ? own : opening + inner + closerOf(bracket);
    if (!isWeak || (bracket === "{" && kind === "entry")) {
      this.#strays.push([piece, { text, label: kind === "position" ? undefined : label, owner, overrides }]);
    }
  }

  /** Puts the first back, and gives those that are left. Two runs may leave thousands of attributes, which go together. */
  #rehome(strays: [Piece, Stray][]): [Piece, Stray][] {
    const [homes, characters] = [new Homes(this.file.toString()), this.file.characters()];
    const [edits, taken, left] = [[] as Edit[], new Set<unknown>(), [] as typeof strays];
    const [[first, { text, label }]] = strays as [[Piece, Stray]];
    for (const [piece, stray] of strays) {
      const [{ host, spans }, id] = [piece.mark, stray.owner ?? `${piece.mark.host} ${stray.label}`];
      if (piece !== first && !(isAttributes(label) && isAttributes(stray.label) && !taken.has(id))) {
        left.push([piece, stray]);
        continue;
      }
      const [anchor, start] = [host && characters.find(host), spans[0] && characters.find([spans[0][0], spans[0][1]])];
      edits.push(
        ...homes.putting(stray, anchor?.isAlive ? anchor.offset : undefined, start?.offset ?? homes.text.length),
      );
      taken.add(id);
    }
    const chosen = outline(text).atoms.flatMap(({ inside }) => inside?.atoms.map((atom) => atom.text) ?? []);
    const made = patch(
      homes.text,
      edited(
        homes.text,
        edits.sort((a, b) => a.from - b.from),
      ),
      { mayRename: false, chosen },
    );
    const slot = `${first.mark.spans[0]?.slice(0, 2)}`;
    // Attributes have slots of their own, by which the copies that others put back are found.
    for (const range of taken.size > 1 ? [] : insertions(made.edits))
      made.come.push({ ...range, kind: "repair", slot });
    this.file.apply(made, this.file);
    return left;
  }
}

const isAttributes = (label?: string) => label?.endsWith(" (");

/** Each piece that loses its slot to a piece of another change, with that one. */
function* rivalries(pieces: Piece[], slotOf: (piece: Piece) => string | undefined): Generator<[Piece, Piece]> {
  const [slots, winners] = [pieces.map(slotOf), new Map<string | undefined, Piece>()];
  for (const [index, piece] of pieces.entries()) {
    const earlier = winners.get(slots[index]);
    if (!earlier || earlier.mark.isWeak || !piece.mark.isWeak) winners.set(slots[index], piece);
  }
  for (const [index, piece] of pieces.entries()) {
    const winner = slots[index] && winners.get(slots[index]);
    if (winner && winner.mark.change !== piece.mark.change) yield [piece, winner];
  }
}

export function deletions(ranges: Range[]): Edit[] {
  const edits: Edit[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = edits.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else edits.push({ from, to, insert: "" });
  }
  return edits;
}
