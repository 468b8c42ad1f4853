// The cases of tests/limits.json in wasm, under a cap on memory and time. crates/cli/tests/cli/capped.rs says how they read.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { node, root, write } from "./project";

interface Case {
  name: string;
  text: (string | [string, number])[];
  only?: string;
  refusal?: string;
  exec?: string;
  budget?: Record<string, number>;
  rewrites?: number;
}

const cases: Case[] = JSON.parse(readFileSync(join(root, "tests/limits.json"), "utf8"));
const ONE_GIB = "--wasm-max-mem-pages=16384";
const start = 'import { readFileSync } from "node:fs"; import { init, Model } from "omnigraph-studio"; await init();';

function spelled(piece: Case["text"][number]): string {
  if (typeof piece === "string") return piece;
  const [text, count] = piece;
  if (!text.includes("#")) return text.repeat(count);
  return Array.from({ length: count }, (_, n) => text.replaceAll("#", `${n}`)).join("");
}

/** What the problem of loading says, or else what `job` prints. */
function attempt(load: string, job = ""): string {
  return node(
    `${start}
    const bytes = readFileSync("model");
    let model;
    try { model = ${load} } catch (error) { if (!error.code) throw error; console.log(error.message) }
    if (model?.hasErrors) console.log(model.diagnostics[0].message);
    else if (model) { ${job} }`,
    ONE_GIB,
  );
}

for (const { name, text, refusal, exec, budget, rewrites } of cases.filter((it) => it.only !== "native")) {
  test(name, () => {
    write({ model: text.map(spelled).join("") });
    const job = `const { rewrites, stopped } = model.run(${JSON.stringify(exec)}, ${JSON.stringify(budget ?? {})});
      console.log(rewrites, stopped ?? "finished", model.toText().length > 0);`;
    const said = attempt("Model.load(bytes)", job);
    if (refusal) expect(said).toContain(refusal);
    else expect(said).toBe(`${rewrites} ${Object.keys(budget ?? {})[0] ?? "finished"} true`);
  });
}

test("a link that unpacks past 16 MiB", () => {
  write({ model: `#m=1.${deflateSync(Buffer.alloc(100 << 20, " ")).toString("base64url")}` });
  expect(attempt("Model.fromLink(bytes.toString())")).toContain("limit of 16 MiB");
});
