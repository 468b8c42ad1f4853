// Yjs gives each character an id that never changes. This finds them by offset and back, for one state of a text.

import type * as Y from "yjs";
import type { Range } from "./outline";

export type Id = [client: number, clock: number];
/** Characters that one client has inserted one after the other. */
export type Span = [client: number, clock: number, length: number];

interface Run {
  item: Y.Item;
  /** Where it is, or would be if it were not deleted. */
  offset: number;
  /** Yjs splits and deletes the item itself as the text changes. */
  clock: number;
  length: number;
  isAlive: boolean;
}

export class Characters {
  readonly #alive: Run[] = [];
  readonly #byClient = new Map<number, Run[]>();

  /** One pass. Yjs's own relative positions take one for each character that is asked for. */
  constructor(text: Y.Text) {
    let offset = 0;
    for (let item = text._start; item; item = item.right) {
      const run = { item, offset, clock: item.id.clock, length: item.length, isAlive: !item.deleted && item.countable };
      const runs = this.#byClient.get(item.id.client);
      if (runs) runs.push(run);
      else this.#byClient.set(item.id.client, [run]);
      if (run.isAlive) this.#alive.push(run);
      offset += run.isAlive ? run.length : 0;
    }
    for (const runs of this.#byClient.values()) runs.sort((a, b) => a.clock - b.clock);
  }

  idAt(offset: number): Id | undefined {
    const [client, clock] = this.spansOf({ from: offset, to: offset + 1 })[0] ?? [];
    return client === undefined || clock === undefined ? undefined : [client, clock];
  }

  spansOf({ from, to }: Range): Span[] {
    const spans: Span[] = [];
    for (const [run, skipped, length] of overlaps(this.#alive, "offset", from, to)) {
      const [client, clock, last] = [run.item.id.client, run.clock + skipped, spans.at(-1)];
      if (last?.[0] === client && last[1] + last[2] === clock) last[2] += length;
      else spans.push([client, clock, length]);
    }
    return spans;
  }

  /** Where a character is, or was. */
  find([client, clock]: Id): { offset: number; isAlive: boolean } | undefined {
    for (const [{ offset, isAlive }, skipped] of this.#runsOf([client, clock, 1])) {
      return { offset: offset + (isAlive ? skipped : 0), isAlive };
    }
    return undefined;
  }

  /** What is left of these characters, in the order of the text. */
  rangesOf(spans: Span[]): Range[] {
    const runs = spans.flatMap((span) => [...this.#runsOf(span)]).filter(([run]) => run.isAlive);
    const ranges = runs.map(([{ offset }, skipped, length]) => ({
      from: offset + skipped,
      to: offset + skipped + length,
    }));
    return ranges.sort((a, b) => a.from - b.from);
  }

  /** From where the first of them is or was to where the last is or was. A value that replaces one lies within. */
  extentOf(spans: Span[]): Range {
    const extent = { from: Number.POSITIVE_INFINITY, to: 0 };
    for (const [{ offset, isAlive }, skipped, length] of spans.flatMap((span) => [...this.#runsOf(span)])) {
      extent.from = Math.min(extent.from, offset + (isAlive ? skipped : 0));
      extent.to = Math.max(extent.to, offset + (isAlive ? skipped + length : 0));
    }
    return extent;
  }

  /** An undo brings characters back under new ids. These are the latest. */
  renewed(spans: Span[]): Span[] {
    const [latest, pending] = [[] as Span[], spans.toReversed()];
    for (let span = pending.pop(); span; span = pending.pop()) {
      for (const [{ item, clock }, skipped, length] of this.#runsOf(span)) {
        if (item.redone) pending.push([item.redone.client, item.redone.clock + skipped, length]);
        else latest.push([span[0], clock + skipped, length]);
      }
    }
    return latest;
  }

  #runsOf([client, clock, length]: Span) {
    return overlaps(this.#byClient.get(client) ?? [], "clock", clock, clock + length);
  }
}

/** Each run that has some of a range, with how much of it lies before the range, and how much within. */
function* overlaps(runs: Run[], by: "offset" | "clock", from: number, to: number): Generator<[Run, number, number]> {
  let [low, high] = [0, runs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const run = runs[middle] as Run;
    [low, high] = run[by] + run.length <= from ? [middle + 1, high] : [low, middle];
  }
  for (let run = runs[low]; run && run[by] < to && from < to; run = runs[++low]) {
    const start = Math.max(from, run[by]);
    yield [run, start - run[by], Math.min(to, run[by] + run.length) - start];
  }
}
