// Graphviz takes the GXL and the DOT that the command line writes.

import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";

const root = resolve(import.meta.dirname, "../..");
const command = process.env.OMNIGRAPH ?? join(root, "target/debug/omnigraph");

const models = ["tests/formats/graphs", "tests/formats/uml", "public/examples"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => /\.(omni|gxl|graphml)$/.test(name))
    .map((name) => join(root, folder, name)),
);

/** Throws if the program fails. */
function pipe(input: string, program: string, ...options: string[]): string {
  return execFileSync(program, options, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });
}

const convert = (path: string, format: string) => pipe("", command, "convert", path, "--to", format);

test("dot draws every model", () => {
  expect(() => pipe("digraph { a -> }", "dot", "-Tsvg")).toThrow();
  for (const path of models) expect.soft(pipe(convert(path, "dot"), "dot", "-Tsvg"), path).toContain("</svg>");
});

test("dot shows text as it is", () => {
  const model = String.raw`a: Node(name="<b>x</b> \\N \"q\" &lt;")`;
  const svg = pipe(pipe(model, command, "convert", "-", "--to", "dot"), "dot", "-Tsvg");
  expect(svg).toContain("&lt;b&gt;x&lt;/b&gt;");
  expect(svg).toContain(String.raw`\N`);
  expect(svg).toContain("&amp;lt;");
});

test("gxl2gv reads every model", () => {
  expect(() => pipe("<gxl><graph></gxl>", "gxl2gv")).toThrow();
  // Graphviz 2.43 crashes on any file in which a node has an attribute `name`. It gets that attribute renamed.
  const input = '<gxl><graph id="g"><node id="a"><attr name="name"><string>b</string></attr></node></graph></gxl>';
  const crashesOnNames = spawnSync("gxl2gv", { input }).signal !== null;
  const read = (path: string) => {
    const gxl = convert(path, "gxl");
    return pipe(crashesOnNames ? gxl.replaceAll('<attr name="name"', '<attr name="called"') : gxl, "gxl2gv");
  };
  for (const path of models) expect.soft(read(path), path).toMatch(/graph /);
  expect(read(join(root, "tests/formats/graphs/yed.graphml"))).toContain("n0 -> n1");
});
