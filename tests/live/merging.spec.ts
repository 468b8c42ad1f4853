// What becomes of edits that were made at once, with real Yjs and no page. The law over random gestures is in Rust.

import { expect, test } from "@playwright/test";
import { meet, type Person, room } from "./people";

type Deed = (person: Person) => void;
const swap =
  (old: string, now: string, ...chosen: string[]): Deed =>
  (person) =>
    person.replace(old, now, { chosen });

/** In both of the orders that Yjs may choose, and with a third person who settles the merge too. */
function merges(name: string, base: string, deeds: [Deed, Deed], outcomes: string[]): void {
  test(name, () => {
    for (const clients of [
      [1, 2],
      [2, 1],
      [1, 2, 3],
    ]) {
      const people = room(base, clients);
      for (const [index, deed] of deeds.entries()) deed(people[index] as Person);
      meet(people);
      expect(new Set(people.map(({ text }) => text)).size).toBe(1);
      expect(outcomes).toContain(people[0]?.text);
    }
  });
}

const layout = (...entries: string[]) => `\nlayout {\n${entries.map((entry) => `  ${entry};\n`).join("")}}\n`;
const TWO = "a: Node\nb: Node\n";

merges("one number", "a: Node(x=10)\n", [swap("10", "12"), swap("10", "30")], ["a: Node(x=12)\n", "a: Node(x=30)\n"]);
merges(
  "one string",
  'a: Node(s="😀")\n',
  [swap("😀", "😁"), swap("😀", "b")],
  ['a: Node(s="😁")\n', 'a: Node(s="b")\n'],
);
merges(
  "one new attribute",
  "a: Node\n",
  [swap("Node", "Node(x=1)"), swap("Node", "Node(x=2)")],
  ["a: Node(x=1)\n", "a: Node(x=2)\n"],
);
merges(
  "two new attributes",
  "a: Node\n",
  [swap("Node", "Node(x=1)"), swap("Node", "Node(y=2)")],
  ["a: Node(x=1, y=2)\n", "a: Node(y=2, x=1)\n"],
);
merges(
  "one further attribute",
  "a: Node(k=0)\n",
  [swap("0", "0, x=1"), swap("0", "0, x=2")],
  ["a: Node(k=0, x=1)\n", "a: Node(k=0, x=2)\n"],
);
merges("setting wins over unsetting", "a: Node(x=1)\n", [swap("(x=1)", ""), swap("1", "2")], ["a: Node(x=2)\n"]);
merges("unsetting two", "a: Node(x=1, y=2, z=3)\n", [swap("x=1, ", ""), swap(", y=2", "")], ["a: Node(z=3)\n"]);
merges("deleting wins over setting", TWO, [swap("a: Node\n", ""), swap("Node", "Node(x=1)")], ["b: Node\n"]);
merges("a type and a value", "a: N\n", [swap("N", "M"), swap("N", "N(x=1)")], ["a: M(x=1)\n"]);
merges(
  "a value follows its element",
  TWO,
  [swap(TWO, "b: Node { a: Node }\n"), swap("Node", "Node(x=1)")],
  ["b: Node { a: Node(x=1) }\n"],
);
merges(
  "contents come last",
  "a: Node\n",
  [swap("Node", "Node { c: Node }"), swap("Node", "Node(x=1)")],
  ["a: Node(x=1) { c: Node }\n"],
);
merges(
  "two first contents",
  "a: Node\n",
  [swap("Node", "Node { c: Node }"), swap("Node", "Node { d: Node }")],
  ["a: Node { c: Node; d: Node }\n", "a: Node { d: Node; c: Node }\n"],
);
merges(
  "contents outlast their owner",
  "a: Node {\n  c: Node\n}\nb: Node\n",
  [(it) => it.write("b: Node\n"), swap("}", "  d: Node\n}")],
  ["d: Node\nb: Node\n"],
);
merges(
  "a reference to what is deleted stays",
  TWO,
  [swap("a: Node\n", ""), swap(TWO, `${TWO}a --> b\n`)],
  ["b: Node\na --> b\n"],
);
merges(
  "a reference follows a renaming",
  TWO,
  [swap("a:", "z:"), swap(TWO, `${TWO}a --> b\n`)],
  ["z: Node\nb: Node\nz --> b\n"],
);
merges(
  "two on one line",
  "p: Node { c: Node }\n",
  [swap(" }", "; c --> c }"), swap(" }", "; :Node }")],
  ["p: Node { c: Node;; c --> c; :Node }\n", "p: Node { c: Node;; :Node; c --> c }\n"],
);
merges(
  "two at the end of a file",
  "a: Node",
  [swap("Node", "Node\nb: Node\n"), swap("Node", "Node\nc: Node\n")],
  ["a: Node\nb: Node\n\nc: Node\n", "a: Node\nc: Node\n\nb: Node\n"],
);
merges(
  "one element is named twice",
  ":Node\n",
  [(it) => it.write("n_aaaa: Node\nn_aaaa --> x: Node\n"), (it) => it.write("n_bbbb: Node\nn_bbbb --> y: Node\n")],
  ["n_bbbb: Node\nn_bbbb --> x: Node\nn_bbbb --> y: Node\n", "n_aaaa: Node\nn_aaaa --> y: Node\nn_aaaa --> x: Node\n"],
);
merges(
  "one box",
  TWO + layout("a at (10, 10)"),
  [swap("10, 10", "25, 10"), swap("10, 10", "10, 300")],
  [TWO + layout("a at (25, 10)"), TWO + layout("a at (10, 300)")],
);
merges(
  "one box, in the first layout block",
  TWO,
  [
    swap(TWO, TWO + layout("a at (5, 5)", "b at (0, 90)"), "a"),
    swap(TWO, TWO + layout("a at (7, 7)", "b at (0, 90)"), "a"),
  ],
  [TWO + layout("a at (5, 5)", "b at (0, 90)"), TWO + layout("a at (7, 7)", "b at (0, 90)")],
);
merges(
  "two boxes, in the first layout block",
  TWO,
  [
    swap(TWO, TWO + layout("a at (5, 5)", "b at (0, 90)"), "a"),
    swap(TWO, TWO + layout("a at (0, 0)", "b at (7, 7)"), "b"),
  ],
  [TWO + layout("a at (5, 5)") + layout("b at (7, 7)"), TWO + layout("b at (7, 7)") + layout("a at (5, 5)")],
);
merges(
  "a move outlasts tidying",
  TWO + layout("a at (1, 1)", "b at (2, 2)"),
  [(it) => it.write(TWO), swap("1, 1", "9, 9")],
  [TWO + layout("a at (9, 9)")],
);

test.describe("undo", () => {
  const inTurn = (base: string, first: Deed, second: Deed) => {
    const [a, b] = room(base, [1, 2]) as [Person, Person];
    for (const deed of [() => first(a), () => second(b), () => a.undo()]) {
      deed();
      meet([a, b]);
    }
    expect(b.text).toBe(a.text);
    return [a, b] as const;
  };

  test("leaves a value that another has set since, and the step before", () => {
    const twoSteps: Deed = (it) => [swap("\n", "\nb: Node\n"), swap("1", "2")].map((deed) => deed(it));
    const [a, b] = inTurn("a: Node(x=1)\n", twoSteps, swap("2", "3"));
    expect(a.text).toBe("a: Node(x=3)\nb: Node\n");
    b.undo();
    expect(b.text).toBe("a: Node(x=2)\nb: Node\n");
  });

  test("leaves a value that another has typed since", () => {
    const [a] = inTurn("a: Node(x=1)\n", swap("1", "2"), (it) => it.replace("2", "35", { cause: "typing" }));
    expect(a.text).toBe("a: Node(x=35)\n");
  });

  test("of a first attribute leaves another's", () => {
    expect(inTurn("a: Node\n", swap("Node", "Node(x=1)"), swap("1", "1, y=2"))[0].text).toBe("a: Node(y=2)\n");
  });

  test("of the first move leaves another's", () => {
    const [a] = inTurn(TWO, swap(TWO, TWO + layout("a at (5, 5)", "b at (0, 90)"), "a"), swap("0, 90", "7, 7", "b"));
    expect(a.text).toBe(TWO + layout("b at (7, 7)"));
  });

  test("takes back all of what was deleted, brought back and added to", () => {
    const [a] = room("", [1]) as [Person];
    a.write("b: Node(z=1)\n");
    a.write("");
    a.undo();
    a.replace("1", "1, y=2");
    expect([a.undo(), a.undo(), a.text]).toEqual([true, true, ""]);
  });

  test("of adding an element leaves no scraps", () => {
    const [a] = inTurn("a: Node\n", swap("\n", "\nb: Node\n"), swap("b: Node", "b: Node(x=1)"));
    expect(a.text).toBe("a: Node\n");
    a.redo();
    expect(a.text).toBe(TWO);
  });
});

test("files are added, renamed and removed, and each step is undone", () => {
  const [a, b] = room("a: Node\n", [1, 2]) as [Person, Person];
  a.write("", { files: [["model.omni"], ["more.omni", "b: Node\n"]] });
  meet([a, b]);
  a.write("", { files: [["model.omni"], ["other.omni", "b: Node\n"]] });
  b.write("", { files: [["model.omni"], ["more.omni", "b: Node\nc: Node\n"]] });
  meet([a, b]);
  a.write("", { files: [["model.omni"]] });
  for (const last of ["model.omni", "other.omni", "more.omni"]) {
    meet([a, b]);
    expect(b.files.texts().at(-1)).toEqual([last, last === "model.omni" ? "a: Node\n" : "b: Node\nc: Node\n"]);
    a.undo();
  }
});

test("whatever else is in a room's document does no harm", () => {
  const [a, b] = room("a: Node(x=1)\n", [1, 2]) as [Person, Person];
  const { doc } = b.files;
  doc.getArray("marks/model.omni").push([null, 7, { spans: [[1, 2]] }, { spans: [[1000, 3, 1e15]], needs: "x" }]);
  for (const [id, entry] of Object.entries({ a: null, b: { name: 3 }, c: { name: "wss://x/y", order: 0 } }))
    doc.getMap("files").set(id, entry);
  doc.getText("text/model.omni").insertEmbed(0, { image: 1 });
  doc.getText("text/model.omni").insert(0, "\r");
  meet([a, b]);
  a.replace("1", "2");
  expect(a.files.texts()).toEqual([["model.omni", "  a: Node(x=2)\n"]]);
});

test("two runs that each give many elements an attribute both have their way", () => {
  const lines = (list: string) => Array.from({ length: 500 }, (_, index) => `n${index}: Node${list}\n`).join("");
  const [a, b, watcher] = room(lines(""), [1, 2, 3]) as [Person, Person, Person];
  a.write(lines("(x=1)"), { cause: "run" });
  b.write(lines("(y=2)"), { cause: "run" });
  meet([a, b, watcher]);
  expect([a.text, b.text]).toEqual([lines("(y=2, x=1)"), lines("(y=2, x=1)")]);
});
