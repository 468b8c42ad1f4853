// Long seeded sessions of three people, who edit, undo and hear of each other at any time.

import { expect, test } from "@playwright/test";
import * as Y from "yjs";
import { meet, type Person, room } from "./people";

const ROUNDS = 80 * Number(process.env.LAW_FACTOR ?? 1);
const ELEMENT = /^(\w+): Node(?:\(([a-z]=\d\d(?:, [a-z]=\d\d)*)?\))?$/;

function diceOf(seed: number): (bound: number) => number {
  let state = seed * 7919 + 1;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

/** Sets, unsets, moves, adds or deletes, as the studio would write it. */
function gesture(person: Person, dice: (bound: number) => number, fresh: string): void {
  const { text } = person;
  const lines = text.split("\n").filter((line) => ELEMENT.test(line));
  const [line = "", name = "", list] = ELEMENT.exec(lines[dice(lines.length)] ?? "") ?? [];
  const [key, value, kind] = ["xyz"[dice(3)] ?? "", `${10 + dice(90)}`, dice(8)];
  const values = new Map(list?.split(", ").map((entry) => entry.split("=") as [string, string]));
  const [own, spot] = [new RegExp(`^${name}: .*\n`, "m"), new RegExp(`^  ${name} at .*\n`, "m")];
  const placed = `  ${name} at (${value}, ${value});\n`;
  if (kind < 3) values.set(key, value);
  else values.delete(key);
  const written = [...values].map((entry) => entry.join("=")).join(", ");
  const set = text.replace(own, `${name}: Node${written && `(${written})`}\n`);
  const added = text.includes("layout {") ? text.replace(/^}/m, `${placed}}`) : `${text}\nlayout {\n${placed}}\n`;
  const moved = spot.test(text) ? text.replace(spot, placed) : added;
  const now = [
    set,
    set,
    set,
    set,
    moved,
    moved,
    text.replace("\n", `\n${fresh}: Node\n`),
    text.replace(own, "").replace(spot, ""),
  ][kind];
  if (now !== text && (line || kind === 6)) person.write(now ?? text, { chosen: [name] });
}

function play(seed: number, types: boolean): string {
  const [dice, people] = [diceOf(seed), room("// start\na: Node(x=10)\nb: Node\n", [1, 2, 3])];
  const [done, undone] = [new Map<Person, number>(), new Map<Person, number>()];
  for (let turn = 0; turn < 40; turn++) {
    const [person, other, deed] = [people[dice(3)] as Person, people[dice(3)] as Person, dice(10)];
    const [before, past, future] = [person.text, done.get(person) ?? 0, undone.get(person) ?? 0];
    const count = (past: number, future: number) => [done.set(person, past), undone.set(person, future)];
    if (deed < 3) {
      Y.applyUpdate(person.wire, Y.encodeStateAsUpdate(other.wire));
      person.files.catchUp(true);
    } else if (deed === 3 && past > 0) {
      person.undo();
      count(past - 1, future + 1);
    } else if (deed === 4 && future > 0) {
      person.redo();
      count(past + 1, future - 1);
    } else if (deed === 5 && types) {
      const at = dice(before.length + 1);
      person.write(`${before.slice(0, at)}${'({["`/*}):,= \n1a-'[dice(17)]}${before.slice(at + dice(3))}`, {
        cause: "typing",
      });
      count(past + 1, 0);
    } else {
      gesture(person, dice, `n${turn}`);
      if (person.text !== before) count(past + 1, 0);
    }
  }
  meet(people);
  expect(new Set(people.map(({ text }) => text)).size, `seed ${seed}`).toBe(1);
  return people[0]?.text ?? "";
}

test("gestures, undos and redos end in one valid text", () => {
  const faults: string[] = [];
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const text = play(seed, false);
    const rest = text.replace(/^layout \{\n(\n| {2}\w+ at \((\d\d), \2\);\n)*\}$/gm, "").split("\n");
    const elements = rest.filter((line) => line && line !== "// start").map((line) => ELEMENT.exec(line));
    const keys = elements.flatMap((found) => [
      found?.[1],
      ...(found?.[2]?.match(/[a-z]/g) ?? []).map((key) => `${found?.[1]}.${key}`),
    ]);
    if (elements.includes(null) || new Set(keys).size < keys.length) faults.push(`seed ${seed}:\n${text}`);
  }
  expect(faults).toEqual([]);
});

test("with any typing in between, they still end in one text", () => {
  for (let seed = 1; seed <= ROUNDS; seed++) play(seed, true);
});
