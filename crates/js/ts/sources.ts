// From texts, bytes and addresses to a model in wasm.

import { type Core, Sources } from "omnigraph-glue";
import { OmnigraphError } from "./error.js";
import { readAddress, requireEngine } from "./init.js";
import type { SourceOptions } from "./types.js";
import { bytes, guarded, object, only, text } from "./wire.js";

const MAX_FETCHES = 1000;

export function fromSources(options: SourceOptions, make: (sources: Sources, name: string) => Core): Core {
  requireEngine();
  const { name = "model.omni", files = {} } = only(options, "name", "files");
  const sources = new Sources();
  try {
    for (const [path, content] of Object.entries(object(files, "`files`"))) sources.add(path, bytes(content));
    return guarded(() => make(sources, text(name, "`name`")));
  } finally {
    sources.free();
  }
}

/** A file that it names and that cannot be had is left for the model's diagnostics. */
export async function fetchCore(address: string | URL, signal?: AbortSignal): Promise<Core> {
  const { url, main } = await fetchMain(address, signal);
  const isLocal = url.protocol === "file:";
  const [sources, asked] = [new Sources(), new Set<string>()];
  // On the disk, names are paths; a fetched file cannot name one.
  const locate = (name: string) => (isLocal && !/^https?:/.test(name) ? new URL(name, url) : name);
  const name = isLocal ? decodeURIComponent(url.pathname.replace(/.*\//, "")) : url.href;
  try {
    for (;;) {
      const core = guarded(() => sources.load(name, main));
      const wanted = sources.missing().filter((it) => !asked.has(it) && (isLocal || /^https?:/.test(it)));
      if (wanted.length === 0 || asked.size + wanted.length > MAX_FETCHES) return core;
      core.free();
      const add = async (it: string) => sources.add(it, await readAddress(locate(it), signal));
      for (const it of wanted) asked.add(it);
      await Promise.allSettled(wanted.map(add));
      signal?.throwIfAborted();
    }
  } finally {
    sources.free();
  }
}

async function fetchMain(address: string | URL, signal?: AbortSignal): Promise<{ url: URL; main: Uint8Array }> {
  try {
    const url = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
    return { url, main: await readAddress(url, signal) };
  } catch (cause) {
    signal?.throwIfAborted();
    throw new OmnigraphError("unreachable", `cannot load ${address} (${cause})`, { cause });
  }
}
