// Graphviz takes the GXL and the DOT that the command line writes.

import { execFileSync } from "node:child_process";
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
  for (const path of models) expect.soft(pipe(convert(path, "gxl"), "gxl2gv"), path).toMatch(/graph /);
  expect(pipe(convert(join(root, "tests/formats/graphs/shelf.gxl"), "gxl"), "gxl2gv")).toContain("guide -> atlas");
});
