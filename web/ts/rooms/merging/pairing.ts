// Which unit of a changed text is which of the text before.

import { diffArrays } from "diff";
import { coreOf, declaredBy, type Field, fieldsOf, keyOf, slice, type Unit } from "./outline";

/** Either may be missing. Those that only the new text has come before those that only the old one has. */
export type Pair<T> = [old?: T, now?: T];
type Match = [old: number, now: number];

/** Past this much reordering, a block counts as written anew. */
const MOST_MOVES = 1000;
/** So many units ahead, a changed one is looked for. */
const REACH = 8;

export interface Versions {
  texts: [old: string, now: string];
  /** The names that both declare. Such a unit is never another one under a new name. */
  lasting: Set<string>;
  /** Whether a unit under another name may be the same at all. A rule never renames. */
  mayRename: boolean;
}

export function versionsOf(old: string, now: string, mayRename: boolean): Versions {
  const names = (text: string) =>
    text.match(/(?<![\p{L}\p{N}_])(?:[\p{L}\p{N}_]+|`[^\n]{0,200}?`)(?= ?:(?!:))/gu) ?? [];
  const before = new Set(names(old));
  return { texts: [old, now], lasting: new Set(names(now).filter((name) => before.has(name))), mayRename };
}

export function pairUnits(versions: Versions, old: Unit[], now: Unit[]): Pair<Unit>[] {
  const { texts } = versions;
  const identity = (text: string) => (unit: Unit) =>
    unit.atoms.length ? (keyOf(text, unit) ?? slice(text, coreOf(unit))) : undefined;
  const gap = (text: string) => (unit: Unit) => (unit.atoms.length ? undefined : slice(text, unit));
  const by = (key: typeof gap) => (a: Unit[], b: Unit[]) => common(a.map(key(texts[0])), b.map(key(texts[1])));
  return pair(old, now, [by(identity), (a, b) => alike(versions, a, b), by(gap)]);
}

export function pairFields(old: Field[], now: Field[]): Pair<Field>[] {
  const labels = (fields: Field[]) => fields.map(({ label }) => label);
  return pair(old, now, [(a, b) => common(labels(a), labels(b))]);
}

/** Units with the same skeleton can be edited field by field. */
export function skeletonOf(fields: Field[]): string {
  const bones = fields.filter(({ role }) => ["sign", "=", "reference"].includes(role));
  return bones.map(({ role, atoms }) => (role === "sign" ? atoms[0]?.text : role)).join(" ");
}

/** Each matcher is tried on what the ones before it have left between their matches. */
function pair<T>(old: T[], now: T[], [matcher, ...further]: ((old: T[], now: T[]) => Match[])[]): Pair<T>[] {
  if (!matcher || !old.length || !now.length) {
    return [...now.map((it): Pair<T> => [undefined, it]), ...old.map((it): Pair<T> => [it])];
  }
  const pairs: Pair<T>[] = [];
  let [oldFrom, nowFrom] = [0, 0];
  for (const [a, b] of [...matcher(old, now), [old.length, now.length] as Match]) {
    for (const between of pair(old.slice(oldFrom, a), now.slice(nowFrom, b), further)) pairs.push(between);
    if (a < old.length) pairs.push([old[a], now[b]]);
    [oldFrom, nowFrom] = [a + 1, b + 1];
  }
  return pairs;
}

/** A longest common subsequence. Leaving out first what only one side has makes it quick unless much has moved. */
function common(old: (string | undefined)[], now: (string | undefined)[]): Match[] {
  const shared = (own: typeof old, other: Set<unknown>) =>
    own.flatMap((key, index) => (key !== undefined && other.has(key) ? [index] : []));
  const [a, b] = [shared(old, new Set(now)), shared(now, new Set(old))];
  const keys = (indices: number[], all: typeof old) => indices.map((index) => all[index]);
  const matches: Match[] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(keys(a, old), keys(b, now), { maxEditLength: MOST_MOVES }) ?? []) {
    for (let k = 0; k < count && !added && !removed; k++) matches.push([a[i + k] as number, b[j + k] as number]);
    [i, j] = [added ? i : i + count, removed ? j : j + count];
  }
  return matches;
}

function alike({ texts: [oldText, nowText], lasting, mayRename }: Versions, old: Unit[], now: Unit[]): Match[] {
  const isSole = [old, now].every((units) => units.filter(({ atoms }) => atoms.length).length === 1);
  const likeness = (a: Unit, b?: Unit) => {
    if (!b?.atoms.length || !a.atoms.length || a.kind === "layout") return 0;
    const [before, after] = [fieldsOf(a), fieldsOf(b)];
    const [oldNames, nowNames] = [a, b].map((unit) =>
      declaredBy(unit)
        .filter((name) => lasting.has(name))
        .join(),
    );
    const hasMoved = a.kind === "statements" && oldNames !== nowNames;
    if (skeletonOf(before) !== skeletonOf(after) || hasMoved || (!mayRename && keyOf(oldText, a) !== undefined))
      return 0;
    const texts = new Map(after.map((field) => [field.label, slice(nowText, field)]));
    const isKept = (field: Field) => texts.get(field.label) === slice(oldText, field);
    const kept = before.filter((field) => field.role !== "sign" && field.role !== ":" && isKept(field));
    const isRetyped = before.some((field) => field.role === "type" && !isKept(field));
    const hasEnds = (fields: Field[]) => fields.some(({ role }) => role === "[");
    return isRetyped && hasEnds(before) !== hasEnds(after) ? 0 : kept.length + (isSole && mayRename ? 1 : 0);
  };
  const matches: Match[] = [];
  let next = 0;
  for (const [index, unit] of old.entries()) {
    const scores = now.slice(next, next + REACH).map((candidate) => likeness(unit, candidate));
    const best = Math.max(0, ...scores);
    if (best === 0) continue;
    next += scores.indexOf(best) + 1;
    matches.push([index, next - 1]);
  }
  return matches;
}
