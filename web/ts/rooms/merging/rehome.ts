// Puts a field back into its unit, after a merge has left it somewhere else.

import {
  type Atom,
  allUnits,
  anchorOf,
  bracketsOf,
  coreOf,
  fieldsOf,
  keyOf,
  kindWithin,
  outline,
  slice,
  type Unit,
  unitsOf,
} from "./outline";
import { type Edit, plainEdit } from "./patch";

export interface Stray {
  /** A whole field, such as `(name="A")`, or a `layout` block. */
  text: string;
  /** A `layout` block has none. */
  label?: string;
  /** The name of its element, by which that is found if it has moved. */
  owner?: string;
  /** Whether it replaces a value that is there. */
  overrides: boolean;
}

/** The order of the fields of a term. Any other comes before the braces. */
const ORDER = ["name", ":", "type", "", "{", "at", "sign"];
const rank = (role: string) => ORDER.indexOf(ORDER.includes(role) ? role : "");

/** Finds units by their anchors and by the names that they declare, in one state of a text. */
export class Homes {
  readonly #top: Unit[];
  readonly #byAnchor = new Map<number | undefined, Unit>();
  readonly #byName = new Map<string | undefined, [Unit, term: number]>();

  constructor(readonly text: string) {
    this.#top = unitsOf(text, outline(text), "statements");
    for (const [unit] of allUnits(text, this.#top)) {
      const fields = unit.kind === "members" ? [] : fieldsOf(unit);
      if (fields.length > 0) this.#byAnchor.set(anchorOf(fields)?.from, unit);
      for (const field of fields) {
        const name = field.role === "name" && slice(text, field);
        if (name && !this.#byName.has(name)) this.#byName.set(name, [unit, field.term]);
      }
    }
  }

  /** The edits that put it in. `host` is the anchor of its unit if that is still there, and `place` where it was. */
  putting(stray: Stray, host: number | undefined, place: number): Edit[] {
    const { text } = this;
    if (stray.label === undefined) return [plainEdit(text, withPositions(text, this.#top, stray.text))];
    const [term = "", role = ""] = stray.label.split(" ");
    const [unit, own = Number(term)] =
      (host === undefined ? this.#byName.get(stray.owner) : [this.#byAnchor.get(host)]) ?? [];
    if (unit) return putting(text, stray, unit, own, role);
    const holdsElements = role === "{" && !/^\s*\{\s*[^\s:]+ (:|=) /.test(stray.text);
    return holdsElements ? [plainEdit(text, withOwnLines(text, stray.text, place))] : [];
  }
}

function putting(text: string, stray: Stray, unit: Unit, term: number, role: string): Edit[] {
  const fields = fieldsOf(unit);
  const present = fields.find((field) => field.term === term && field.role === role);
  const [brackets, own] = [present && bracketsOf(present), outline(stray.text).atoms.at(-1)];
  if (brackets && own?.inside) return joining(text, stray, unit, brackets, own);
  if (present) {
    const isSettable = stray.overrides && ["type", "level"].includes(role);
    return isSettable ? [{ from: present.from, to: present.to, insert: stray.text.trim() }] : [];
  }
  const isDeclared = fields.some((field) => field.term === term && [":", "word"].includes(field.role));
  const next = fields.find((field) => field.term > term || (field.term === term && rank(field.role) > rank(role)));
  const at = role === "name" && next ? next.from : (next?.lead ?? coreOf(unit).to);
  return isDeclared || term > 0 ? [{ from: at, to: at, insert: stray.text }] : [];
}

/** Adds what the stray's brackets hold to those that are there. */
function joining(text: string, stray: Stray, unit: Unit, brackets: Atom, own: Atom): Edit[] {
  const kind = kindWithin(unit, brackets);
  const entries = (text: string, { inside }: Atom) =>
    (inside ? unitsOf(text, inside, kind) : []).filter((it) => it.atoms.length);
  const key = (text: string, entry: Unit) =>
    keyOf(text, entry) ?? (kind === "list" ? slice(text, coreOf(entry)) : entry);
  const present = entries(text, brackets);
  const known = new Map(present.map((entry) => [key(text, entry), entry]));
  const [edits, added] = [[] as Edit[], [] as string[]];
  const distinct = new Map(entries(stray.text, own).map((entry) => [key(stray.text, entry), entry]));
  for (const entry of distinct.values()) {
    const [rival, insert] = [known.get(key(stray.text, entry)), slice(stray.text, coreOf(entry))];
    if (!rival) added.push(insert + (kind === "members" && entry.atoms.at(-1)?.text !== "{" ? ";" : ""));
    else if (stray.overrides && kind === "list") edits.push({ ...coreOf(rival), insert });
  }
  const [last, end] = [present.at(-1), brackets.inside?.to ?? brackets.to];
  if (kind === "list") {
    const at = last ? coreOf(last).to : end;
    const insert = (last && added.length ? ", " : "") + added.join(", ");
    return [...edits.sort((a, b) => a.from - b.from), { from: at, to: at, insert }];
  }
  const line = text.lastIndexOf("\n", end - 1) + 1;
  const indent = /^[ \t]*/.exec(text.slice(line, end))?.[0] ?? "";
  if (line + indent.length === end)
    return [{ from: line, to: line, insert: added.map((it) => `${indent}  ${it}\n`).join("") }];
  const at = text.slice(0, end).trimEnd().length;
  const separator = kind === "statements" ? "; " : " ";
  const insert = (/[;{]/.test(text[at - 1] ?? "") ? " " : separator) + added.join(separator);
  return added.length ? [{ from: at, to: at, insert }] : [];
}

function withPositions(text: string, top: Unit[], block: string): string {
  const [opening = "", inner = ""] = block.slice(0, -1).split(/(?<=^[^{]*\{)\n/);
  const brackets = top.findLast((unit) => slice(text, coreOf(unit)).startsWith(opening))?.atoms.at(-1);
  const end = brackets?.inside?.to;
  if (end === undefined) return `${text.replace(/\n*$/, "\n\n")}${block}\n`;
  return text.slice(0, end) + (text[end - 1] === "\n" ? "" : "\n") + inner + text.slice(end);
}

/** Elements whose owner has gone stay in the model, where it was. */
function withOwnLines(text: string, braces: string, place: number): string {
  const inside = outline(braces).atoms.at(-1)?.inside;
  const units = allUnits(text, unitsOf(text, outline(text), "statements"));
  const around = [...units].findLast(
    ([{ kind, from, to }]) => kind === "statements" && from <= place && place < to,
  )?.[0];
  const at = around && around.from < place ? around.to : (around?.from ?? text.length);
  const lines = (inside ? slice(braces, inside) : "").replace(/^\s*\n/, "").trimEnd();
  const indent = /^[ \t]*/.exec(lines)?.[0] ?? "";
  const own = lines.split("\n").map((line) => `${line.startsWith(indent) ? line.slice(indent.length) : line}\n`);
  return text.slice(0, at) + (at === 0 || text[at - 1] === "\n" ? "" : "\n") + own.join("") + text.slice(at);
}
