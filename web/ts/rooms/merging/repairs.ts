// Small repairs of what one person has written without knowing of another's edit.

import type { MarkedText, Survey } from "./marked-text";
import { type Atom, allUnits, declaredBy, fieldsOf, outline, slice, type Unit, unitsOf } from "./outline";
import { type Claimed, type Edit, insertions } from "./patch";

/** References to an element that another has renamed meanwhile get the new name. Whether there were any. */
export function followRenamings(survey: Survey): boolean {
  const [{ text, pieces }, names] = [survey, new Map<string, string>()];
  for (const piece of pieces) {
    const { former } = piece.mark;
    if (former && text.includes(former)) names.set(former, slice(text, piece).trim());
  }
  return redirect(survey, names);
}

/** Gives the references to names that nothing declares any more these other names. Whether there were any. */
export function redirect({ file, text, pieces }: Survey, names: Map<string, string>): boolean {
  if (names.size === 0) return false;
  const units = [...allUnits(text, unitsOf(text, outline(text), "statements"))].map(([unit]) => unit);
  const declared = new Set(units.flatMap(declaredBy));
  const isStale = ({ text: name, from }: Atom) =>
    declared.has(names.get(name) ?? "") &&
    !declared.has(name) &&
    // Whoever types an old name may mean to declare it next.
    pieces.some(({ ranges }) => ranges.some((range) => range.from <= from && from < range.to));
  const stale = units
    .flatMap(referencesIn)
    .filter(isStale)
    .sort((a, b) => a.from - b.from);
  return repair(
    file,
    text,
    stale.map(({ from, to, text }) => ({ from, to, insert: names.get(text) ?? text })),
  );
}

/** Puts a separator where two people's entries have come to touch without one. Whether there were any. */
export function separateEntries({ file, text, pieces }: Survey): boolean {
  const entries = pieces.filter(({ mark }) => mark.kind === "entry");
  const ends = new Map(entries.map(({ to, mark }) => [to, mark.change]));
  const edits = entries.flatMap(({ from, mark }) => {
    const [before, isTouching] = [text.slice(from - 2, from), (ends.get(from) ?? mark.change) !== mark.change];
    // Its comma went when it became the first of its list.
    if (/[([]$/.test(mark.opening ?? ""))
      return isTouching && /[^\s,]/.test(text[from] ?? "") ? [{ from, to: from, insert: ", " }] : [];
    // `a --> b` with `:T` behind it would declare `b`.
    return isTouching && !mark.slot && /[^\s;] $/.test(before) ? [{ from: from - 1, to: from - 1, insert: ";" }] : [];
  });
  return repair(
    file,
    text,
    edits.sort((a, b) => a.from - b.from),
  );
}

/**
 * An undo has brought a line back in several pieces, and somebody's new lines have got between them. Whether so.
 * Lines that an undo has brought back too may be its rivals, so they are moved only when all else is settled.
 */
export function untangleLines({ file, text, pieces }: Survey, isSettled: boolean): boolean {
  const restored = new Set(
    pieces.flatMap(({ mark, ranges }) => (mark.isWeak ? ranges.slice(0, -1).map(({ to }) => to) : [])),
  );
  const intruder = pieces.find(
    ({ from, to, mark }) =>
      restored.has(from) && (isSettled || !mark.isWeak) && text[from - 1] !== "\n" && text[to - 1] === "\n",
  );
  if (!intruder) return false;
  const { from, to } = intruder;
  const line = text.lastIndexOf("\n", from) + 1;
  const edits = [
    { from: line, to: line, insert: slice(text, intruder) },
    { from, to, insert: "" },
  ];
  const slot = `moved ${intruder.mark.spans[0]}`;
  file.apply({ edits, come: [{ kind: "repair", slot, from: line, to: line + to - from }], gone: [] }, file);
  return true;
}

function referencesIn(unit: Unit): Atom[] {
  const fields = fieldsOf(unit);
  if (unit.kind === "layout") return unit.atoms.slice(0, 1);
  const isTarget = (index: number) => fields[index - 1]?.atoms[0]?.text !== "|" && fields[index + 1]?.role !== "=";
  const targets = fields.filter(({ role }, index) => role === "reference" && isTarget(index));
  return targets.flatMap(({ atoms }) =>
    atoms.filter((_, at) => atoms[at - 1]?.text !== "." && atoms[at + 1]?.text !== "::"),
  );
}

function repair(file: MarkedText, text: string, edits: Edit[]): boolean {
  const come = insertions(edits).map((range, index): Claimed => {
    const { from, to } = edits[index] as Edit;
    return { ...range, kind: "repair", slot: "here", host: from, needs: to < text.length ? to : undefined };
  });
  if (edits.length > 0) file.apply({ edits, come, gone: [] }, file);
  return edits.length > 0;
}
