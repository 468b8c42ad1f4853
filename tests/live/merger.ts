// Merges what two people have done to one text, for the law in crates/engine/src/session/tests/concurrent_gestures.rs.
// Each line that it reads is a case, and each that it writes has the merged texts or a fault.

import { createInterface } from "node:readline";
import type { Change } from "../../web/ts/rooms/host";
import { meet, type Person, room } from "./people";

interface Case {
  base: string;
  sides: { change: Change }[][];
}

function agreed(people: Person[]): string {
  const texts = new Set(people.map(({ text }) => text));
  if (texts.size > 1) throw new Error(`the texts differ:\n${[...texts].join("\n----\n")}`);
  return [...texts].join("");
}

/** With `isWatched`, a third person settles the merge as well. */
function merge({ base, sides }: Case, clients: number[], isWatched: boolean): string {
  const people = room(base, isWatched ? [...clients, 3] : clients);
  for (const [index, changes] of sides.entries()) {
    const person = people[index] as Person;
    const last = changes.at(-1)?.change;
    for (const { change } of changes) person.files.change(change);
    const expect = (text: unknown, what: string) => {
      if (person.text !== text) throw new Error(`${what} gave\n${person.text}`);
    };
    expect(last?.files[0]?.[1], "the changes");
    if (!isWatched) continue;
    person.files.travel("undo", 0);
    expect(base, "undoing alone");
    person.files.travel("redo", Number.POSITIVE_INFINITY);
    expect(last?.files[0]?.[1], "redoing alone");
  }
  meet(people);
  return agreed(people);
}

for await (const line of createInterface({ input: process.stdin })) {
  try {
    const asked: Case = JSON.parse(line);
    console.log(
      JSON.stringify({ texts: [merge(asked, [1, 2], false), merge(asked, [2, 1], false), merge(asked, [1, 2], true)] }),
    );
  } catch (error) {
    console.log(JSON.stringify({ fault: error instanceof Error ? error.stack : String(error) }));
  }
}
