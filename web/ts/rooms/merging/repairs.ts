// Small repairs of what one person has written without knowing of another's edit.

import type { MarkedText } from "./marked-text";
import { type Atom, allUnits, declaredBy, fieldsOf, outline, slice, type Unit, unitsOf } from "./outline";
import { type Claimed, type Edit, insertions } from "./patch";

/** References to an element that another has renamed meanwhile get the new name. Whether there were any. */
export function followRenamings(file: MarkedText): boolean {
  const [text, names] = [file.toString(), new Map<string, string>()];
  for (const piece of file.pieces(file.characters())) {
    const { former } = piece.mark;
    if (former && text.includes(former)) names.set(former, slice(text, piece).trim());
  }
  return redirect(file, names);
}

/** Gives the references to names that nothing declares any more these other names. Whether there were any. */
export function redirect(file: MarkedText, names: Map<string, string>): boolean {
  if (names.size === 0) return false;
  const [text, pieces] = [file.toString(), file.pieces(file.characters())];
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

/** Two have added to braces on one line, and `a --> b` with `:T` behind it would declare `b`. Whether they had. */
export function separateStatements(file: MarkedText): boolean {
  const [text, pieces] = [file.toString(), file.pieces(file.characters())];
  const entries = pieces.filter(({ mark }) => mark.kind === "entry" && mark.opening?.endsWith("{") && !mark.slot);
  const ends = new Map(entries.map(({ to, mark }) => [to, mark.change]));
  const edits = entries.flatMap(({ from, mark }) => {
    const isOpen = ends.has(from) && ends.get(from) !== mark.change && /[^\s;] $/.test(text.slice(from - 2, from));
    return isOpen ? [{ from: from - 1, to: from - 1, insert: ";" }] : [];
  });
  return repair(
    file,
    text,
    edits.sort((a, b) => a.from - b.from),
  );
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
