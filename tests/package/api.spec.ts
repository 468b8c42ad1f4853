// What the manual's examples leave out: misuse, odd values, and the lives of ids.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import type * as Package from "../../crates/js/ts/index";
import { project, root } from "./project";

let Model: typeof Package.Model;

test.beforeAll(async () => {
  const loaded: typeof Package = await import(
    pathToFileURL(join(project, "node_modules/omnigraph-studio/pkg/index.js")).href
  );
  await loaded.init();
  Model = loaded.Model;
});

function codeOf(misuse: () => unknown): unknown {
  try {
    misuse();
  } catch (error) {
    return (error as Package.OmnigraphError).code ?? error;
  }
  return "nothing was thrown";
}

const GROW = "rule grow { pattern { } modify { :Node; } }";

test("misuse throws a code, and leaves the model as it was", () => {
  const source = `node A { n : int; }\na: A // kept\n${GROW}\n`;
  const model = Model.parse(source);
  const misuses: [string, () => unknown][] = [
    ["unknown-element", () => model.delete("gone")],
    ["unknown-type", () => model.addAll([{ type: "A" }, { type: "B" }])],
    ["unknown-attribute", () => model.update("a", { attrs: { m: 1 } })],
    ["wrong-value", () => model.update("a", { attrs: { n: "one" } })],
    ["wrong-value", () => model.update("a", { attrs: { n: Number.NaN } })],
    ["name-taken", () => model.add({ type: "A", name: "a" })],
    ["name-taken", () => model.add({ type: "A", name: "_7" })],
    ["unknown-element", () => model.delete("_1")],
    ["wrong-value", () => model.update("a", { attrs: { n: 2n ** 70n } })],
    ["invalid-argument", () => model.transaction(async () => model.delete("a"))],
    ["invalid-argument", () => model.traverse("a", { direction: "backward" } as never)],
    ["invalid-argument", () => model.update("a", { attrs: new Map() as never })],
    ["wrong-type", () => model.addEnd("a", { target: "a" })],
    ["unknown-end", () => model.deleteEnd({ omniedge: "a", index: 0 })],
    ["unknown-rule", () => model.run("shrink")],
    ["unknown-rule", () => model.matches("shrink")],
    ["invalid-sequence", () => model.run("grow &&")],
    ["invalid-model", () => model.declare("node {")],
    ["refused", () => model.declare("b: A")],
    ["unknown-part", () => model.view({ part: "p" })],
    ["invalid-argument", () => model.get(7 as never)],
    ["invalid-argument", () => model.run("grow", { maxStep: 1 } as never)],
    ["invalid-argument", () => model.toSvg({ level: -1 })],
    ["invalid-argument", () => model.export("visio" as never)],
    ["invalid-argument", () => model.add(null as never)],
    ["unreadable", () => Model.load("<gxl><graph></gxl>")],
    ["unreadable", () => Model.fromLink("#m=1.cut")],
  ];
  for (const [code, misuse] of misuses) expect.soft(codeOf(misuse), String(misuse)).toBe(code);
  expect([model.toText(), model.canUndo]).toEqual([source, false]);
  model.dispose();
  model.dispose();
  expect(codeOf(() => model.size)).toBe("disposed");
});

test("bad text gives diagnostics, however deep it nests", () => {
  const model = Model.parse("a: Nod");
  expect(model.diagnostics).toMatchObject([{ severity: "error", line: 1, column: 4 }]);
  expect([model.toText(), codeOf(() => model.toSvg())]).toEqual(["a: Nod", "invalid-model"]);
  const nested = (depth: number) => Model.parse(`${":Node { ".repeat(depth)}${"}".repeat(depth)}`);
  expect([nested(250).hasErrors, nested(100_000).hasErrors]).toEqual([false, true]);
});

test("an anonymous element keeps its id, and no other gets it", () => {
  const model = Model.parse(`:Node(n=1) :Node(n=2)\n${GROW}`);
  model.delete("_1");
  const added = model.add({ type: "Node" });
  model.run("grow");
  model.declare("node Later;");
  expect(model.get("_2")?.attrs).toEqual({ n: 2 });
  expect(model.toSvg()).toContain(`data-id="${added}"`);
  expect(
    Model.load(JSON.stringify(model))
      .elements()
      .map((it) => it.name),
  ).toEqual([null, null, null]);
  while (model.undo());
  expect(model.elements().map((it) => it.id)).toEqual(["_1", "_2"]);
  expect(model.add({ type: "Node" })).not.toBe(added);
});

test("values come back exactly, through the text too", () => {
  const attrs = { big: 2n ** 63n - 1n, vast: 2 ** 60, half: 0.5, text: 'a "b"\n😀', list: [1, 2], yes: true };
  const model = Model.parse();
  model.add({ type: "Node", name: "odd name", attrs });
  expect(model.get("odd name")?.attrs).toEqual(attrs);
  expect(Model.parse(model.toText()).get("odd name")?.attrs).toEqual(attrs);
});

test("writing a snapshot back changes nothing, and JSON keeps the ids", () => {
  const source = ":Node\na: Node(pair=(1, 2), weight=1.0)\n:Node\n";
  const model = Model.parse(source);
  model.update("a", { attrs: model.get("a")?.attrs ?? {} });
  expect(model.toText()).toBe(source);
  model.delete("_1");
  expect(JSON.parse(model.export("json"))).toEqual(model.toJSON());
  expect(Model.load(model.toJSON()).size).toBe(2);
});

test("ends, ports and nested graphs can be edited", () => {
  const model = Model.parse("a: Node b: Node r: Omniedge[a | Role]");
  const end = model.addEnd("r", { target: "b", direction: "out" });
  const port = model.add({ type: "Port", parent: "b", name: "entry", direction: "in" });
  model.updateEnd(end, { target: port });
  model.deleteEnd({ omniedge: "r", index: 0 });
  expect(model.endsAt("b.entry")).toMatchObject([{ omniedge: "r", index: 0, direction: "out" }]);
  model.add({ type: "Node", name: "inner", parent: "a", graph: model.addGraph("a", "body") });
  expect(model.view({ inside: "a.body" }).elements()).toMatchObject([{ id: "inner" }]);
  model.flatten("a");
  expect(model.get(model.rename("inner", "outer"))?.parent).toBeNull();
  expect(Model.parse(model.toText()).elements()).toEqual(model.elements());
});

test("a failed transaction leaves no trace, and an aborted run neither", async () => {
  const [model, causes, stop] = [Model.parse(GROW), [] as string[], new AbortController()];
  model.subscribe(({ cause }) => causes.push(cause));
  expect(codeOf(() => model.transaction(() => [model.run("grow"), model.delete("gone")]))).toBe("unknown-element");
  const running = model.runAsync("grow*", { signal: stop.signal, onProgress: () => stop.abort() });
  expect(codeOf(() => model.add({ type: "Node" }))).toBe("busy");
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
  expect([model.size, causes]).toEqual([0, []]);
  expect(model.run("grow*", { maxSteps: 5 })).toMatchObject({ rewrites: 5, stopped: "maxSteps" });
});

test("every format is read, with the files beside it", async () => {
  const folder = join(root, "tests/formats");
  for (const file of [
    "graphs/harbour.gxl",
    "graphs/yed.graphml",
    "uml/shop.ecore",
    "uml/papyrus.uml",
    "uml/zoo.mmd",
    "uml/campus.puml",
  ]) {
    const model = Model.load(readFileSync(join(folder, file)));
    expect([model.hasErrors, model.size > 2], file).toEqual([false, true]);
  }
  expect(Model.load(readFileSync(join(folder, "graphs/careless.gxl"))).diagnostics[0]?.severity).toBe("warning");
  expect((await Model.fetch(pathToFileURL(join(folder, "graphs/shelf.gxl")))).get("atlas")?.type).toBe("Book");
  const traced = await Model.fetch(pathToFileURL(join(root, "public/examples/traceability/traceability.omni")));
  expect([traced.diagnostics, Object.keys(traced.toFiles()).length]).toEqual([[], 5]);
  expect(Object.keys(Model.parse(GROW).export("grgen"))).toEqual(["model.gm", "model.grg", "model.grs"]);
});
