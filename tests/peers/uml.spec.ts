// Mermaid and PlantUML take what the command line writes, and show the model's text as text.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import mermaid from "mermaid";

const root = resolve(import.meta.dirname, "../..");
const command = process.env.OMNIGRAPH ?? join(root, "target/debug/omnigraph");

const models = ["tests/formats/uml", "public/examples"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => /\.(omni|ecore|uml|xmi|xml|mmd|puml)$/.test(name))
    .map((name) => ({ name, path: join(root, folder, name) })),
);

/** Pieces of `markup.omni`. Each would vanish or change if a tool acted on it. */
const markup = [
  '<b>bold</b> **stars** "quoted"',
  "' no comment",
  "!include secret.txt",
  "%%{init: {}}%% %date()",
  "-- rule --",
  "@enduml",
  "style:#f00;",
  "[[link]] $",
  "char*",
  "path = C:\\$price",
  "folder\\",
  "template <T>",
  "direction LR",
  "__under__",
  "a: b; <<c>> >",
  "<img:picture.png>",
];

function convert(path: string, format: string): string {
  return execFileSync(command, ["convert", path, "--to", format], { encoding: "utf8", stdio: "pipe" });
}

/** The text of an SVG picture, without spaces, since lines may be wrapped. */
function shownText(svg: string): string {
  const named: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
  return svg
    .replace(/<!--.*?-->|<style.*?<\/style>|<[^>]*>/gs, "")
    .replace(/&(#?)(\w+);/g, (all, hash, name) => (hash ? String.fromCodePoint(Number(name)) : (named[name] ?? all)))
    .replace(/\s/g, "");
}

function expectShown(svg: string, pieces: string[]) {
  for (const piece of pieces) expect.soft(shownText(svg)).toContain(piece.replace(/\s/g, ""));
}

const everything = ["web shop", "Größe & Co.", "List<Item>", "Map<Key, Set<Item>>", "{xor}", "employer", "both kept."];

test("Mermaid parses every model", async () => {
  await expect(mermaid.parse("classDiagram\n  A <|--")).rejects.toThrow();
  for (const { name, path } of models) {
    await test.step(name, async () => {
      expect((await mermaid.parse(convert(path, "mermaid"))).diagramType).toMatch(/^class/);
    });
  }
});

test("Mermaid shows text as it is", async () => {
  const draw = async (name: string) =>
    (await mermaid.render("picture", convert(join(root, "tests/formats/uml", name), "mermaid"))).svg;
  expectShown(await draw("markup.omni"), markup);
  expectShown(await draw("everything.omni"), everything);
});

test("PlantUML draws every model, and shows text as it is", () => {
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  const files = models.map(({ name, path }) => {
    const file = join(folder, `${name}.puml`);
    writeFileSync(file, convert(path, "plantuml"));
    return file;
  });
  // It exits with an error if any file has one.
  execFileSync("plantuml", ["-charset", "UTF-8", "-nometadata", "-tsvg", ...files], { stdio: "pipe" });
  const picture = (name: string) => readFileSync(join(folder, `${name}.svg`), "utf8");
  for (const { name } of models) expect.soft(picture(name), name).not.toMatch(/Syntax Error|An error has occured/);
  expectShown(picture("markup.omni"), markup);
  expectShown(picture("everything.omni"), everything);
});
