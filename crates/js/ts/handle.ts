import type { Core } from "omnigraph-glue";
import { OmnigraphError } from "./error.js";
import { decode, guarded } from "./wire.js";

/** A model's memory in wasm, shared with its views. The garbage collector frees it once they are all gone. */
export class Handle {
  #core: Core | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  get isFreed(): boolean {
    return !this.#core;
  }

  call<T>(use: (core: Core) => T): T {
    const core = this.#core;
    if (!core) throw new OmnigraphError("disposed", "this model has been disposed");
    return guarded(() => use(core));
  }

  read<T>(use: (core: Core) => string): T {
    return decode(this.call(use));
  }

  free(): void {
    this.#core?.free();
    this.#core = undefined;
  }
}
