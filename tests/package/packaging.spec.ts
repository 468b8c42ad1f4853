import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { MAIN_JOB, node, OUTCOME, project, root, tool, write } from "./project";

const imports = 'import { init, Model, OmnigraphError } from "omnigraph-studio";';

test("Node runs the main job", () => {
  expect(node(`${imports}${MAIN_JOB}console.log(outcome);`)).toBe(OUTCOME);
});

test("importing it on a server defines nothing and loads nothing", () => {
  const script = `const before = Object.keys(globalThis).length;
    WebAssembly.instantiate = WebAssembly.compile = () => process.exit(1);
    await import("omnigraph-studio/element");
    const { Model } = await import("omnigraph-studio");
    try { Model.parse("") } catch (error) { console.log(error.code, Object.keys(globalThis).length - before) }`;
  expect(node(script)).toBe("not-initialized 0");
});

test("the examples in the manual print what it says", () => {
  const blocks = [...readFileSync(join(root, "docs/javascript.md"), "utf8").matchAll(/```js\n(.*?)```/gs)];
  expect(blocks.length).toBeGreaterThan(5);
  for (const [, code = ""] of blocks) {
    const said = [...code.matchAll(/\/\/ → (.*)/g)].map((found) => found[1]);
    expect(node(code.includes("import ") ? code : `${imports} await init();\n${code}`), code).toBe(said.join("\n"));
  }
});

test("memory stays flat over 10,000 models, disposed or forgotten", () => {
  const script = `${imports}
    let memory;
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...args) => {
      const made = await instantiate(...args);
      if (made.instance?.exports.core_edit) memory = made.instance.exports.memory;
      return made;
    };
    await init();
    for (const disposes of [true, false]) {
      const sizes = [];
      for (let round = 0; round < 50; round++) {
        for (let n = 0; n < 200; n++) {
          const model = Model.parse("a: Node -:Edge-> b: Node");
          model.add({ type: "Node" });
          if (disposes) model[Symbol.dispose]();
        }
        gc();
        await new Promise((resume) => setTimeout(resume, 5));
        sizes.push(memory.buffer.byteLength);
      }
      console.log(sizes.at(-1) / sizes[5]);
    }`;
  const [disposed, forgotten] = node(script, "--expose-gc").split("\n").map(Number);
  expect(disposed).toBe(1);
  expect(forgotten).toBeLessThan(1.5);
});

test("a strict TypeScript project compiles, and mistakes do not", () => {
  const source = `${imports}
    import "omnigraph-studio/element";
    await init();
    const model = Model.parse("a: Node");
    for (const element of model) if (element.kind === "omniedge") element.ends.map((end) => end.target.length);
    export const gxl: string = model.view({ level: 1 }).export("gxl");
    export const code = (error: unknown) => error instanceof OmnigraphError && error.code === "unknown-rule";
    const view = document.createElement("omnigraph-view");
    view.addEventListener("omnigraph-select", ({ detail }) => detail.element?.id);
    view.model = model;
    // @ts-expect-error
    model.export("visio");
    // @ts-expect-error
    model.add({ name: "no type" });`;
  const strict = { strict: true, exactOptionalPropertyTypes: true, noEmit: true, types: [], module: "nodenext" };
  const config = (file: string, target: string) =>
    JSON.stringify({ compilerOptions: { ...strict, target }, files: [file] });
  write({
    "old.ts": source,
    "old.json": config("old.ts", "es2022"),
    "new.ts": `${source}\nusing other = Model.parse("");`,
    "new.json": config("new.ts", "esnext"),
  });
  expect(tool("tsc", "-p", "old.json") + tool("tsc", "-p", "new.json")).toBe("");
});

test("publint and are-the-types-wrong find nothing", () => {
  const tarball = process.env.TARBALL ?? "";
  expect(tool("publint", "run", tarball, "--strict")).toContain("All good");
  // It fails on any problem, except that `require` cannot load an ES module.
  expect(
    tool("attw", tarball, "--ignore-rules", "cjs-resolves-to-esm", "--exclude-entrypoints", "omnigraph.wasm"),
  ).toContain("bundler");
});

test("the licences of others come along", () => {
  const notices = readFileSync(join(project, "node_modules/omnigraph-studio/pkg/THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const piece of ["merman-elk-layered", "Eclipse Public License", "Permission is hereby granted"])
    expect(notices).toContain(piece);
});

test("the declarations are the released ones", () => {
  const folder = join(project, "node_modules/omnigraph-studio/pkg/types");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".d.ts"));
  const code = (name: string) => readFileSync(join(folder, name), "utf8").replaceAll(/ *\/\*\*.*?\*\/\n/gs, "");
  const declarations = names.sort().map((name) => `// ${name}\n${code(name)}`);
  expect(declarations.join("\n")).toMatchSnapshot("api.txt");
});
