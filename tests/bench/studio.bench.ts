// How fast the studio feels, as rows of a Markdown table. A missed target fails nothing.
//
//   SITE=dist playwright test --config tests/bench/studio.config.ts | grep '^|'

import type { Page } from "@playwright/test";
import { expect, type Studio, test } from "../browser/studio";
import { classModel, countElements, modelOfElements } from "./studio.models";
import { awaitModel, awaitWords, installClock, nextFrame, readClock, traceFrames } from "./studio.probes";

const ROUNDS = 5;
/** Long enough for checking and saving, so that each key meets a studio at rest. */
const REST_MILLIS = 700;
/** Chromium is busy with its own interface for a while after it opens a window. */
const WINDOW_MILLIS = 2500;
const FRAME_MILLIS = 16;
const STEPS = 60;

function row(what: string, measured: string, value: number, target: number): void {
  console.log(`| ${what} | ${measured} | ${millis(target)} | ${value <= target ? "met" : "missed"} |`);
}

function millis(value: number): string {
  return `${value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 })} ms`;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

function medianRow(what: string, values: number[], target: number): void {
  row(what, `${millis(median(values))} (slowest ${millis(Math.max(...values))})`, median(values), target);
}

async function rest(page: Page): Promise<void> {
  await page.waitForTimeout(REST_MILLIS);
  await expect(page.locator(".canvas")).toHaveAttribute("aria-busy", "false");
}

/** Tells how long it took until the drawing ended, and whether there is a diagram then. */
async function open(studio: Studio, text: string): Promise<{ time: number; isDrawn: boolean }> {
  await studio.visit();
  await awaitModel(studio.page, "generated");
  await studio.open("generated.omni", text);
  const time = await readClock(studio.page);
  return { time, isDrawn: (await studio.diagram.locator(".og-diagram").count()) > 0 };
}

/** Brings a class into view, at a size for reading. */
async function find(studio: Studio, id: string): Promise<void> {
  await studio.diagram.press("ControlOrMeta+f");
  await studio.page.keyboard.insertText(id);
  await studio.page.keyboard.press("Enter");
  await expect(studio.element(id)).toBeInViewport();
}

/** An edit in the line of a class. All of `typed` but its last key is put in beforehand. */
interface Edit {
  /** It goes after the first match of this. */
  after: RegExp;
  typed: string;
  /** What the diagram then shows. */
  shown: string;
}

const EDITS: Record<string, (index: number, line: string) => Edit> = {
  "in a name": (_, line) => ({ after: /name="\w+/, typed: "s", shown: `${/name="(\w+)/.exec(line)?.[1]}s` }),
  "that adds an attribute": (index) => ({
    after: /attributes=\[[^\]]*/,
    typed: `, "extra${index}: Text"`,
    shown: `extra${index}`,
  }),
  "that adds a subclass": (index) => ({
    after: /$/,
    typed: `\nc${index} <-:Generalization- Special${index}: Class`,
    shown: `Special${index}`,
  }),
  "that adds an association": (index) => ({
    after: /$/,
    typed: `\n:Association[c${index} | AssociationEnd(name="link${index}"), c${index - 9} | AssociationEnd]`,
    shown: `link${index}`,
  }),
};

/** Makes the edit in the editor and in `lines`, and times its last key. */
async function press(studio: Studio, lines: string[], index: number, edit: (typeof EDITS)[string]): Promise<number> {
  const { page } = studio;
  const number = lines.findIndex((line) => line.trimStart().startsWith(`c${index}:`));
  const line = lines[number] ?? "";
  const { after, typed, shown } = edit(index, line);
  const found = after.exec(line);
  const column = found ? found.index + found[0].length : 0;
  lines.splice(number, 1, ...(line.slice(0, column) + typed + line.slice(column)).split("\n"));

  await find(studio, `c${index}`);
  await studio.editor.press("ControlOrMeta+Alt+g");
  await page.getByLabel("Go to line").fill(`${number + 1}:${column}`);
  await page.keyboard.press("Enter");
  if (typed.startsWith("\n")) await page.keyboard.press("Enter");
  if (typed.length > 1) await page.keyboard.insertText(typed.slice(0, -1).trimStart());
  await rest(page);
  await awaitWords(page, shown);
  await page.keyboard.press(typed.slice(-1));
  const time = await readClock(page);
  await rest(page);
  return time;
}

async function frameRow(page: Page, what: string, step: (count: number) => Promise<void>): Promise<void> {
  await rest(page);
  const { script, intervals } = await traceFrames(page, async () => {
    for (let count = 1; count <= STEPS; count++) {
      await step(count);
      await nextFrame(page);
    }
  });
  const [worst, mean] = [Math.max(...script), intervals.reduce((sum, time) => sum + time) / intervals.length];
  row(what, `${millis(worst)} in the worst frame, at ${Math.round(1000 / mean)} frames a second`, worst, FRAME_MILLIS);
}

test.beforeEach(({ page }) => installClock(page));

test("first diagram", async ({ browser, studio }) => {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    // A context of its own has nothing cached.
    const page = await browser.newPage();
    await installClock(page);
    await page.waitForTimeout(WINDOW_MILLIS);
    await page.goto(studio.url);
    times.push(await readClock(page));
    await page.close();
  }
  medianRow("navigation to the first diagram", times, 1000);
});

for (const hasPackages of [true, false]) {
  const form = hasPackages ? "in packages" : "flat";

  for (const [classes, target] of [
    [200, 50],
    [2000, 200],
  ] as const) {
    const what = `${classes.toLocaleString("en")} classes, ${form}`;
    test(`keys: ${what}`, async ({ studio }) => {
      const text = classModel({ classes, hasPackages });
      if (!(await open(studio, text)).isDrawn) return row(`a key, ${what}`, "no diagram", Infinity, target);
      const lines = text.split("\n");
      for (const [offset, [kind, edit]] of Object.entries(EDITS).entries()) {
        const times = [];
        for (let round = 0; round < ROUNDS; round++) {
          times.push(await press(studio, lines, Math.floor(((round + 0.5) * classes) / ROUNDS) + 3 * offset, edit));
        }
        medianRow(`a key ${kind}, ${what}`, times, target);
      }
    });
  }

  test(`frames: 10,000 elements, ${form}`, async ({ studio, page }) => {
    const text = modelOfElements(10_000, hasPackages);
    const what = `${countElements(text).toLocaleString("en")} elements, ${form}`;
    if (!(await open(studio, text)).isDrawn) return row(`script, ${what}`, "no diagram", Infinity, FRAME_MILLIS);
    const { mouse, keyboard } = page;
    const middle = async (id?: string): Promise<[number, number]> => {
      const box = await (id ? studio.element(id).locator("rect").first() : studio.diagram).boundingBox();
      if (!box) throw new Error(`${id} is not drawn`);
      return [box.x + box.width / 2, box.y + box.height / 2];
    };
    const drag = async (name: string, [x, y]: [number, number], button: "left" | "middle", pace: number) => {
      await mouse.move(x, y);
      await mouse.down({ button });
      await frameRow(page, `script in ${name}, ${what}`, (count) =>
        mouse.move(x + pace * count, y + (pace * count) / 2),
      );
      await mouse.up({ button });
      await rest(page);
    };

    await drag("panning the whole", await middle(), "middle", 4);
    await find(studio, "c2000");
    await drag("dragging a class", await middle("c2000"), "left", 3);
    await drag("panning at reading size", await middle(), "middle", -11);
    await mouse.move(...(await middle()));
    await keyboard.down("Control");
    await frameRow(page, `script in zooming out and in, ${what}`, (count) =>
      mouse.wheel(0, count <= STEPS / 2 ? 12 : -12),
    );
    await keyboard.up("Control");
  });

  test(`opening: 100,000 elements, ${form}`, async ({ studio, page }) => {
    const text = modelOfElements(100_000, hasPackages);
    const { time, isDrawn } = await open(studio, text);
    const hasProgress = (await page.evaluate(() => clock.progress)).length > 0;
    const outcome = `${isDrawn ? millis(time) : "no diagram"}, ${hasProgress ? "with" : "without"} progress`;
    const what = `${countElements(text).toLocaleString("en")} elements (${Math.round(text.length / 1e6)} MB), ${form}`;
    row(`opening ${what}`, outcome, isDrawn && hasProgress ? time : Infinity, 5000);
  });
}
