import instantiate from "omnigraph-glue";
import { OmnigraphError } from "./error.js";

/** Where the wasm is, or the wasm itself. */
export type WasmSource = string | URL | ArrayBuffer | ArrayBufferView | WebAssembly.Module;

let loading: Promise<void> | undefined;
let isLoaded = false;

/** Loads the engine, once. It finds its own wasm, unless it is given a `source`. After a failure it can be tried again. */
export function init(source?: WasmSource): Promise<void> {
  loading ??= load(source).catch((cause: unknown) => {
    loading = undefined;
    const message = `cannot load the engine (${cause}); give \`init\` the address of omnigraph.wasm`;
    throw new OmnigraphError("unreachable", message, { cause });
  });
  return loading;
}

export function requireEngine(): void {
  if (!isLoaded) throw new OmnigraphError("not-initialized", "`await init()` must come first");
}

async function load(source: WasmSource = ownAddress()): Promise<void> {
  const isAddress = typeof source === "string" || source instanceof URL;
  await instantiate({ module_or_path: isAddress ? await readAddress(source) : source });
  isLoaded = true;
}

function ownAddress(): URL {
  // Bundlers know this very expression, and copy the file.
  const beside = new URL("./omnigraph.wasm", import.meta.url);
  // The dev server of Vite before 8 moves the script into its cache, and leaves the wasm behind.
  beside.pathname = beside.pathname.replace(/\/\.vite\/deps\/(?=[^/]*$)/, "/omnigraph-studio/pkg/");
  return beside;
}

/** Node's `fetch` knows no `file:`. */
export async function readAddress(address: string | URL, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
  if (String(address).startsWith("file:") && "process" in globalThis) {
    const name = "node:fs/promises";
    const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
    return readFile(new URL(address), { signal });
  }
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error(`${response.status} from ${address}`);
  return new Uint8Array(await response.arrayBuffer());
}
