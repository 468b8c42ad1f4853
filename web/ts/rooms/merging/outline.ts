// The shape of `.omni` text, as far as it takes to tell what an edit is about: blocks hold units, and units have fields.
// It knows brackets and a few words, accepts any text, and loses none of it.

export interface Range {
  from: number;
  to: number;
}

/** A token, or a pair of brackets with all that they hold. */
export interface Atom extends Range {
  /** The token, or the opening bracket. */
  text: string;
  startsLine: boolean;
  inside?: Inside;
}

interface Inside extends Range {
  atoms: Atom[];
}

/** What a file or a pair of brackets holds. The members are those of a declaration. */
export type Kind = "statements" | "layout" | "members" | "list";

/** A statement, a member or an entry, with its separator and the blanks around it. One without atoms is just a gap. */
export interface Unit extends Range {
  atoms: Atom[];
  kind: Kind;
}

/** A piece of a unit that can be set by itself, such as its name, its type or its attributes. */
export interface Field extends Range {
  /** Which term of a chain it belongs to, and what it is there, such as `0 type`. Unique in its unit. */
  label: string;
  role: string;
  term: number;
  /** Where the blanks before it start. */
  lead: number;
  atoms: Atom[];
}

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\.)*"?|`(?:[^`\\\n]+|\\.)*`?|[\p{L}\p{N}\p{M}_]+|::|\n|\S/gu;
const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));
const words = (text: string) => new Set(text.split(" "));
const DECLARING = words(
  "abstract sealed open in out node omniedge edge role port enum rule pattern modify replace forbid shape style layout sequence use discipline",
);
const PIECES = words("level ports at exact as from");
const CLAUSES = words("extends redefines level contains ports shaped");
const ARROWS = words("- < > |");

export const closerOf = (bracket: string): string => CLOSERS.get(bracket) ?? "";
export const slice = (text: string, { from, to }: Range): string => text.slice(from, to);
const isWord = (atom?: Atom) => /^[\p{L}\p{N}_`"]/u.test(atom?.text ?? "");

/** A bracket that is never closed is a sign like any other, so half-typed text does not swallow what follows it. */
export function outline(text: string): Inside {
  const atoms: Atom[] = [];
  /** The indices of the opening brackets that may yet be closed. */
  const open: number[] = [];
  let startsLine = true;
  for (const { 0: token, index: from } of text.matchAll(TOKEN)) {
    if (token === "\n" || token.startsWith("//") || token.startsWith("/*")) {
      startsLine ||= token.includes("\n");
      continue;
    }
    const isOpenedBy = (index: number) => closerOf(atoms[index]?.text ?? "") === token;
    // Only braces close what was left open within them.
    while (token === "}" && open.length > 0 && !isOpenedBy(open.at(-1) ?? 0)) open.pop();
    const opener = open.length > 0 && isOpenedBy(open.at(-1) ?? 0) ? open.pop() : undefined;
    if (opener === undefined) {
      if (CLOSERS.has(token)) open.push(atoms.length);
      atoms.push({ from, to: from + token.length, text: token, startsLine });
    } else {
      const bracket = atoms[opener] as Atom;
      [bracket.inside, bracket.to] = [{ from: bracket.to, to: from, atoms: atoms.splice(opener + 1) }, from + 1];
    }
    startsLine = false;
  }
  return { from: 0, to: text.length, atoms };
}

/** Units that cover all of it, in order. */
export function unitsOf(text: string, inside: Inside, kind: Kind): Unit[] {
  const runs: Atom[][] = [];
  for (const [index, atom] of inside.atoms.entries()) {
    const run = runs.at(-1);
    if (!run || endsBefore(run, atom, kind, inside.atoms[index + 1])) runs.push([atom]);
    else run.push(atom);
  }
  const units: Unit[] = [];
  let from = inside.from;
  const add = (to: number, atoms: Atom[]) => {
    if (to > from)
      units.push({ from, to, atoms: atoms.filter(({ text }) => text !== (kind === "list" ? "," : ";")), kind });
    from = Math.max(from, to);
  };
  const addLines = (until: number) => {
    for (const line of kind === "list" ? [] : (text.slice(from, until).match(/.*\n/g) ?? []))
      add(from + line.length, []);
  };
  for (const [index, run] of runs.entries()) {
    addLines(run[0]?.from ?? from);
    const [end, next] = [run.at(-1)?.to ?? from, runs[index + 1]?.[0]?.from ?? inside.to];
    const tail =
      kind === "list" ? "" : (/^[ \t]*(?:(?:\/\/.*|\/\*.*\*\/[ \t]*)?\n)?/.exec(text.slice(end, next))?.[0] ?? "");
    add(end + tail.length, run);
  }
  addLines(inside.to);
  add(inside.to, []);
  return units;
}

function endsBefore(run: Atom[], atom: Atom, kind: Kind, next?: Atom): boolean {
  const last = run.at(-1) as Atom;
  if (kind === "list")
    return atom.text === "," || (atom.startsLine && last.text !== "," && run.some(({ text }) => text === "|"));
  if (atom.text === ";" || last.text === ";") return last.text === ";";
  if (kind !== "statements" || isDeclaration(run.length > 1 ? run : [last, atom])) {
    return last.text === "{" && atom.text !== "else" && atom.text !== "|";
  }
  if (ARROWS.has(atom.text)) return false;
  // A line may end in an arrow, but that is more likely one that is being typed.
  if (atom.startsLine || last.text === "{") return true;
  // Statements need nothing between them but a blank.
  const before = run.at(-2)?.text;
  const isComplete = last.inside || (isWord(last) && before !== undefined && !PIECES.has(last.text));
  if (atom.text === ":") return Boolean(isComplete) && !ARROWS.has(before ?? "");
  return Boolean(isComplete) && isWord(atom) && (!PIECES.has(atom.text) || next?.text === ":");
}

function isDeclaration([first, second]: Atom[]): boolean {
  return DECLARING.has(first?.text ?? "") && (isWord(second) || second?.text === "{");
}

const isStatement = ({ kind, atoms }: Unit) => kind === "list" || (kind === "statements" && !isDeclaration(atoms));

/** What the brackets of this atom hold. */
export function kindWithin(unit: Unit, atom: Atom): Kind {
  if (atom.text !== "{") return "list";
  if (isStatement(unit)) return "statements";
  const first = unit.kind === "statements" ? unit.atoms[0]?.text : "";
  return first === "layout" ? "layout" : first === "enum" ? "list" : "members";
}

export function fieldsOf(unit: Unit): Field[] {
  const [fields, isTerms, counts] = [[] as Field[], isStatement(unit), new Map<string, number>()];
  let term = 0;
  for (const [index, atom] of unit.atoms.entries()) {
    const last = fields.at(-1);
    const role = (isTerms ? roleInTerm : roleInDeclaration)(atom, last, unit.atoms[index + 1]);
    if (last && role === undefined) {
      last.atoms.push(atom);
      last.to = atom.to;
      continue;
    }
    const label = `${term} ${role}`;
    const count = counts.get(label) ?? 0;
    counts.set(label, count + 1);
    const { from, to } = atom;
    fields.push({
      from,
      to,
      label: label + (count || ""),
      role: role ?? "",
      term,
      lead: last?.to ?? unit.from,
      atoms: [atom],
    });
    if (role === "sign") term += 1;
  }
  return fields;
}

/** Nothing, if the atom goes on with the field before it. */
function roleInTerm({ text, inside }: Atom, last?: Field, next?: Atom): string | undefined {
  const isFirst = !last || last.role === "sign";
  if (last?.role === "value" || (last && PIECES.has(last.role) && last.atoms.length === 1)) return undefined;
  if (last?.role === "=") return "value";
  if (ARROWS.has(text)) return "sign";
  if (inside || text === ":" || text === "=") return text;
  if (last?.role === ":") return "type";
  if (isFirst) return next?.text === ":" ? "name" : "reference";
  if (PIECES.has(text)) return text;
  return last.role === "reference" ? undefined : "reference";
}

function roleInDeclaration({ text, inside }: Atom, last?: Field): string | undefined {
  if (last?.role === "=") return "value";
  if (last?.role === "value") return undefined;
  if (text === "{" || text === "=") return text;
  if (last?.role === ":") return "type";
  if (last?.role === "type") return undefined;
  if (last && CLAUSES.has(text)) return text;
  if (last && CLAUSES.has(last.role) && !(inside && last.atoms.length > 1)) return undefined;
  return inside || text === ":" ? text : "word";
}

/** The brackets of a field that is no more than they and a keyword. A value is one thing, whatever it holds. */
export function bracketsOf({ role, atoms }: Field): Atom | undefined {
  const last = atoms.at(-1);
  return last?.inside && atoms.length <= 2 && !["value", "type", "at"].includes(role) ? last : undefined;
}

/** The character that stays while the unit's fields change, and goes when the unit does. */
export function anchorOf(fields: Field[]): Field | undefined {
  return (
    fields.find(({ role }) => role === "sign" || role === "=") ?? fields.find(({ role }) => role === ":") ?? fields[0]
  );
}

/** What tells a unit from its neighbours and outlasts most edits of it, if anything does. */
export function keyOf(text: string, unit: Unit): string | undefined {
  const fields = fieldsOf(unit);
  const heading = () => fields.filter(({ role }) => role === "word").map((field) => slice(text, field));
  if (unit.kind === "layout") return undefined;
  if (!isStatement(unit)) return heading().join(" ");
  if (fields[1]?.role === "=" && fields[0]) return slice(text, fields[0]).replace(/^%/, "");
  const name = fields.find(({ role }) => role === "name");
  return name && slice(text, name);
}

/** The unit without its separator and the blanks around it. */
export function coreOf({ from, atoms }: Unit): Range {
  return { from: atoms[0]?.from ?? from, to: atoms.at(-1)?.to ?? from };
}

/** The names that a statement declares, those in its ends too, and not those in its braces. */
export function declaredBy(unit: Unit): string[] {
  const atoms = isStatement(unit)
    ? unit.atoms.flatMap((atom) => (atom.text === "[" ? (atom.inside?.atoms ?? []) : atom))
    : [];
  const isName = (atom: Atom, index: number) =>
    isWord(atom) && atoms[index + 1]?.text === ":" && atoms[index - 1]?.text !== "|";
  return atoms.filter(isName).map(({ text }) => text);
}

/** These units and all within them, outer ones first. */
export function* allUnits(text: string, units: Unit[]): Generator<[unit: Unit, within?: Atom]> {
  const pending = units.map((unit): [Unit, Atom?] => [unit]);
  for (const [unit, within] of pending) {
    yield [unit, within];
    for (const atom of unit.atoms) {
      for (const inner of atom.inside ? unitsOf(text, atom.inside, kindWithin(unit, atom)) : [])
        pending.push([inner, atom]);
    }
  }
}
