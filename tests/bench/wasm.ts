// Runs the rewriting workloads in the npm package under Node, and prints a table.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import type * as Package from "../../crates/js/ts/index";
import workloads from "./workloads.json";

const RUNS = 5;

const { init, Model }: typeof Package = await import(pathToFileURL("pkg/index.js").href);
await init();

function timeOnce(workload: (typeof workloads)[number]): number {
  const model = Model.parse(readFileSync(`tests/cases/workloads/${workload.file}`, "utf8"));
  // Else each run would also copy the graph for `undo`.
  model.undoLimit = 0;
  model.run(workload.setUp);
  const start = performance.now();
  const { success } = model.run(workload.timed, { maxElements: 8e6 });
  const time = performance.now() - start;
  model[Symbol.dispose]();
  if (!success) throw new Error(`${workload.name} failed`);
  return time;
}

console.log("| workload, in wasm under Node | time |\n| --- | --- |");
for (const workload of workloads) {
  const times = Array.from({ length: RUNS }, () => timeOnce(workload)).sort((a, b) => a - b);
  const median = Math.round(times[Math.floor(RUNS / 2)] ?? 0).toLocaleString("en");
  console.log(`| ${workload.name}, ${workload.size} | ${median} ms |`);
}
