// Clocks for the studio's benchmark. Each stops when the page has rendered the frame that shows the result.

import type { Page } from "@playwright/test";

interface Clock {
  /** When the latest key was pressed or file was chosen. */
  began: number;
  /** When the result was on the screen. */
  ended: Promise<number>;
  /** What the page said meanwhile, in frames that it rendered. */
  progress: string[];
}

declare global {
  var clock: Clock;
}

/** From now on, each page starts a clock at navigation that stops at its first diagram. */
export async function installClock(page: Page): Promise<void> {
  await page.addInitScript(() => {
    const ended = new Promise<number>((resolve) => {
      const look = () => {
        if (document.querySelector(".sheet [data-id]")) setTimeout(() => resolve(performance.now()));
        else requestAnimationFrame(look);
      };
      requestAnimationFrame(look);
    });
    globalThis.clock = { began: 0, ended, progress: [] };
    for (const type of ["keydown", "change"]) {
      addEventListener(type, (event) => Object.assign(clock, { began: event.timeStamp }), true);
    }
  });
}

/** Makes the clock stop when these words come into the diagram. */
export async function awaitWords(page: Page, words: string): Promise<void> {
  await page.evaluate((words) => {
    clock.ended = new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error(`the diagram does not show ${words}`)), 20_000);
      const observer = new MutationObserver((records) => {
        if (!records.some((record) => [...record.addedNodes].some((node) => node.textContent?.includes(words)))) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
      observer.observe(document.querySelector(".sheet") ?? document, { childList: true, subtree: true });
    });
  }, words);
}

/** Makes the clock stop when the model of this name is open, and its drawing has ended. */
export async function awaitModel(page: Page, name: string): Promise<void> {
  await page.evaluate((name) => {
    const said = new Set<string>();
    clock.ended = new Promise((resolve) => {
      const look = () => {
        for (const badge of document.querySelectorAll(".badge:has(.spinner)")) {
          if (badge.checkVisibility({ visibilityProperty: true })) said.add(badge.textContent?.trim() ?? "");
        }
        clock.progress = [...said];
        const isDrawn = document.title.startsWith(name) && document.querySelector(".canvas[aria-busy=false]");
        if (isDrawn) setTimeout(() => resolve(performance.now()));
        else requestAnimationFrame(look);
      };
      requestAnimationFrame(look);
    });
  }, name);
}

/** In milliseconds. */
export function readClock(page: Page): Promise<number> {
  return page.evaluate(async () => (await clock.ended) - clock.began);
}

export function nextFrame(page: Page): Promise<unknown> {
  return page.evaluate(() => new Promise(requestAnimationFrame));
}

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds. */
  ts: number;
  dur?: number;
}

const SCRIPT = ["FunctionCall", "EvaluateScript", "RunMicrotasks"];

/** For each frame during `gesture`, the milliseconds of script on the page's thread, and those until the next frame. */
export async function traceFrames(page: Page, gesture: () => Promise<void>) {
  const browser = page.context().browser();
  if (!browser) throw new Error("the page has no browser");
  await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute"] });
  const stop = await page.evaluateHandle(() => {
    const tick = () => {
      console.timeStamp("frame");
      request = requestAnimationFrame(tick);
    };
    let request = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(request);
  });
  await gesture();
  await stop.evaluate((stop) => stop());
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  events.sort((a, b) => a.ts - b.ts);

  const first = events.find((event) => event.name === "TimeStamp");
  const frames: { start: number; script: number }[] = [];
  // Events nest, and no time may count twice.
  let counted = 0;
  for (const { name, ts, dur = 0 } of events.filter(({ pid, tid }) => pid === first?.pid && tid === first.tid)) {
    const frame = frames.at(-1);
    if (name === "TimeStamp") frames.push({ start: ts, script: 0 });
    else if (frame && SCRIPT.includes(name) && ts + dur > counted) {
      frame.script += ts + dur - Math.max(ts, counted);
      counted = ts + dur;
    }
  }
  return {
    script: frames.map((frame) => frame.script / 1000),
    intervals: frames.slice(1).map((frame, index) => (frame.start - (frames[index]?.start ?? 0)) / 1000),
  };
}
