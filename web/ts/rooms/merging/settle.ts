// Yjs keeps all that everybody has inserted, so two values for one attribute end up side by side. Settling takes out
// the one that has lost, and puts back in place what has lost its surroundings. All who may edit do it, and in the same
// way. What two of them insert meanwhile are rivals in turn, which the next round only deletes.

import type { Characters } from "./characters";
import { type MarkedText, type Piece, slotOf } from "./marked-text";
import { closerOf, outline, type Range, slice } from "./outline";
import { type Claimed, type Edit, insertions, patch } from "./patch";
import { rehome, type Stray } from "./rehome";
import { followRenamings, redirect, separateEntries, untangleLines } from "./repairs";

/** A round may leave work for the next: rivals, then what lay in them, then what lay in that. */
const MOST_ROUNDS = 12;
/** Each takes a pass over the text. Any more in one round stay where they are, as visible problems. */
const MOST_STRAYS = 100;

export function settle(file: MarkedText): void {
  for (let round = 0; round < MOST_ROUNDS && file.marks.length > 0; round++) {
    if (!untangleLines(file, false) && !new Round(file).run() && !untangleLines(file, true)) return;
  }
}

class Round {
  readonly #text: string;
  readonly #characters: Characters;
  readonly #pieces: Piece[];
  readonly #doomed: Range[] = [];
  readonly #strays: [Piece, Stray][] = [];
  /** The names that have lost, and those that have won over them. */
  readonly #names = new Map<string, string>();

  constructor(readonly file: MarkedText) {
    this.#text = file.toString();
    this.#characters = file.characters();
    this.#pieces = file.pieces(this.#characters);
  }

  /** Whether it has changed anything. */
  run(): boolean {
    const steps = [this.#dropRepeatedRepairs, this.#gatherStrays, this.#dropRivals, this.#tidy];
    for (const step of steps) if (this.#doomed.length === 0) step.call(this);
    if (this.#doomed.length === 0) return [followRenamings, separateEntries].some((repair) => repair(this.file));
    this.file.edit(deletions(this.#doomed), this.file);
    const ids = this.#strays.map(([{ mark }]) => mark.spans[0]?.slice(0, 2).join(":"));
    for (const [index, [{ mark }, stray]] of this.#strays.entries()) {
      const [text, characters] = [this.file.toString(), this.file.characters()];
      const [host, at] = [mark.host && characters.find(mark.host), mark.spans[0]];
      const place = (at && characters.find([at[0], at[1]])?.offset) ?? text.length;
      this.#repair(text, rehome(text, stray, host?.isAlive ? host.offset : undefined, place), `${ids[index]}`, stray);
    }
    redirect(this.file, this.#names);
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
    const colon = kind === "field" && label === "0 name" && host && this.#characters.find(host);
    if (
      colon &&
      /^\S*\s+\S|:|\n/.test(this.#text.slice(to, colon.offset).replace(/`.*`/, "")) &&
      this.#text[colon.offset] === ":"
    )
      return true;
    const before = kind === "field" && after && this.#characters.find(after);
    const between = before ? this.#text.slice(before.offset + Number(before.isAlive), from) : "";
    const { atoms } = outline(`${between} end`);
    return atoms.some(
      ({ text, startsLine }, index) => /^[,;|{]$/.test(text) || (startsLine && (index > 0 || /\n/.test(between))),
    );
  }

  /** Takes a piece out, to put it where it belongs. What an undo has brought back does not insist. */
  #evict(piece: Piece, overrides: boolean): void {
    const { kind, label, owner, opening = "", isWeak } = piece.mark;
    const own = slice(this.#text, piece);
    if (this.#strays.length >= MOST_STRAYS) return;
    this.#doomed.push(piece);
    const bracket = opening.match(/[([{]/)?.[0] ?? "";
    const inner = bracket === "{" ? `\n${own.replace(/\n?$/, "\n")}` : own.replace(/^\s*,\s*/, "");
    const text = kind === "field" ? own : opening + inner + closerOf(bracket);
    if (!isWeak || (bracket === "{" && kind === "entry")) {
      this.#strays.push([piece, { text, label: kind === "position" ? undefined : label, owner, overrides }]);
    }
  }

  #repair(old: string, now: string, id: string, { text }: Stray): void {
    const chosen =
      outline(text)
        .atoms.at(-1)
        ?.inside?.atoms.map((atom) => atom.text) ?? [];
    const made = patch(old, now, { mayRename: false, chosen });
    made.come.push(...insertions(made.edits).map((range): Claimed => ({ ...range, kind: "repair", slot: id })));
    this.file.apply(made, this.file);
  }
}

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
