import { readFileSync } from "node:fs";
import type { Locator } from "@playwright/test";
import { expect, type Studio, test } from "./studio";

async function choose(studio: Studio, ...names: string[]): Promise<void> {
  const chooser = studio.page.waitForEvent("filechooser");
  await studio.button("Open").click();
  await (await chooser).setFiles(names.map((name) => `tests/formats/${name}`));
}

function paste(target: Locator, text: string): Promise<void> {
  return target.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

test("a file of each format opens, and only then is the converter fetched", async ({ studio, page }) => {
  const fetched: string[] = [];
  page
    .context()
    .on("request", (request) => request.url().includes("omnigraph-exchange") && fetched.push(request.url()));
  await studio.visit();
  await studio.open("own.omni", "mine: Node");
  await expect(studio.element("mine")).toBeVisible();
  expect(fetched).toEqual([]);

  const files = [
    "graphs/harbour.gxl",
    "graphs/yed.graphml",
    "uml/shop.ecore",
    "uml/papyrus.uml",
    "uml/zoo.mmd",
    "uml/campus.puml",
  ];
  for (const file of files) {
    await choose(studio, file);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(file.replace(/.*\/|\..*/g, ""));
    await expect(studio.problems).toHaveText("No problems");
  }
  expect(fetched).not.toEqual([]);
});

test("a schema that is opened with its graph gives the types", async ({ studio }) => {
  await studio.visit();
  await choose(studio, "graphs/_books.gxl", "graphs/shelf.gxl");
  await expect(studio.ofType("Book")).toHaveCount(2);
  await expect(studio.ofType("NodeClass")).toHaveCount(0);
  await expect(studio.editor).toContainText("node Book extends Work");
});

test("guesses are told with their lines, and a broken file replaces nothing", async ({ studio }) => {
  await studio.visit();
  await studio.open("careless.gxl", readFileSync("tests/formats/graphs/careless.gxl", "utf8"));
  await expect(studio.result).toContainText(/Line 10: Values that contradict their tag/);
  await studio.open("cut.gxl", "<gxl>\n<graph>\n</gxl>");
  await expect(studio.result).toContainText(/Cannot open cut.gxl.*Line 3/);
  await expect(studio.diagram).toContainText("Århus");
});

test("a class diagram is converted wherever it is pasted", async ({ studio }) => {
  await studio.visit();
  await paste(studio.editor, "classDiagram\n  Animal <|-- Duck");
  await expect(studio.diagram).toContainText("Duck");
  await paste(studio.diagram, "@startuml\nCar *-- Wheel\n@enduml");
  await expect(studio.diagram).toContainText("Wheel");
  await studio.button("Undo").click();
  await expect(studio.diagram).toContainText("Duck");
});

test("exports say what they lose", async ({ studio }) => {
  await studio.visit();
  const gxl = await studio.exported(/^GXL/);
  expect(gxl.name).toBe("uml.gxl");
  expect((await studio.exported(/^Mermaid/)).text).toContain("classDiagram");
  expect((await studio.exported(/^DOT/)).text).toMatch(/^digraph/);
  await expect(studio.result).toContainText("Rules and sequences, left out");
  await studio.replaceText("a: Nonesuch");
  await studio.choose("Export", /^GraphML/);
  await expect(studio.result).toContainText("Fix the errors");
  await studio.open(gxl.name, gxl.text);
  await expect(studio.ofType("Association").first()).toBeAttached();
});

test("a big import opens on an overview", async ({ studio }) => {
  const lines = Array.from({ length: 300 }, (_, n) => `C${Math.floor(n / 4)} <|-- C${n + 1}`);
  await studio.visit();
  await studio.open("big.mmd", `classDiagram\nC0 : +member\n${lines.join("\n")}`);
  await expect(studio.result).toContainText("overview");
  await expect(studio.ofType("Class")).toHaveCount(24);
  await expect(studio.diagram).toContainText("C0");
  await expect(studio.diagram).not.toContainText("member");
});
