import { Core } from "omnigraph-glue";
import { Handle } from "./handle.js";
import { init, requireEngine } from "./init.js";
import { fetchCore, fromSources } from "./sources.js";
import type * as T from "./types.js";
import { View } from "./view.js";
import { bytes, elementSpec, encode, endSpec, guarded, invalid, list, object, text } from "./wire.js";

/** How long a run in slices keeps everything else waiting. */
const SLICE_MILLIS = 16;

/**
 * A model: its types, its graph, its rules and its text. Each call that changes it does all or nothing, and is one step
 * for {@link Model.undo}.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `Symbol.dispose` is defined below the class
export class Model extends View {
  readonly #handle: Handle;
  readonly #listeners = new Set<(change: T.Change) => void>();
  #openTransactions = 0;

  private constructor(core: unknown) {
    if (!(core instanceof Core)) invalid("a model comes from `Model.parse`, `load`, `fetch` or `fromLink`");
    const handle = new Handle(core);
    super(handle, {});
    this.#handle = handle;
  }

  /** The model of a `.omni` text. Bad text throws nothing: see {@link Model.diagnostics}. */
  static parse(source = "", options: T.SourceOptions = {}): Model {
    return new Model(fromSources(options, (sources, name) => sources.parse(name, text(source, "the text"))));
  }

  /** The model of a file in any format, which is told from its content. What was lost is in {@link Model.diagnostics}. */
  static load(content: T.Content | T.ModelJson, options: T.SourceOptions = {}): Model {
    const isJson = (it: unknown): it is T.ModelJson => Object(it).format === "omnigraph";
    const file = isJson(content) ? JSON.stringify(content) : content;
    return new Model(fromSources(options, (sources, name) => sources.load(name, bytes(file))));
  }

  /** Like {@link Model.load}, from an address, with the files that it names. It calls {@link init} itself. */
  static async fetch(address: string | URL, options: { signal?: AbortSignal } = {}): Promise<Model> {
    await init();
    return new Model(await fetchCore(address, object(options).signal));
  }

  /** The model in a link, or in its fragment. */
  static fromLink(link: string | URL): Model {
    requireEngine();
    return new Model(guarded(() => Core.fromLink(text(link instanceof URL ? link.href : link, "a link"))));
  }

  /** A link that holds the whole model, for the studio at `base`; without that, just the fragment. */
  toLink(base: string | URL = ""): string {
    return String(base).replace(/#.*/s, "") + this.#handle.call((core) => core.link());
  }

  /** The text of each file by its name. A change is in the file of the part that it belongs to. */
  toFiles(): Record<string, string> {
    return Object.fromEntries(this.#handle.read<[string, string][]>((core) => core.files()));
  }

  /** An independent copy with the same ids, and no history or listeners. */
  clone(): Model {
    return new Model(this.#handle.call((core) => core.copy()));
  }

  /** The errors, warnings and notes about the text, after those about the format that it came from. */
  get diagnostics(): T.Diagnostic[] {
    return this.#handle.read((core) => core.diagnostics());
  }

  /** A model whose text has errors gives its elements and its text, but cannot be changed, run, drawn or exported. */
  get hasErrors(): boolean {
    return this.#handle.call((core) => core.hasErrors());
  }

  /** The constraints that the graph breaks. */
  validate(): T.Diagnostic[] {
    return this.#handle.read((core) => core.validate());
  }

  /** The built-in types too. */
  get types(): T.TypeInfo[] {
    return this.#handle.read((core) => core.types());
  }

  get enums(): T.EnumInfo[] {
    return this.#handle.read((core) => core.enums());
  }

  /** The rules, tests and sequences. */
  get rules(): T.RuleInfo[] {
    return this.#handle.read((core) => core.rules());
  }

  /** The paths of the parts. */
  get parts(): string[] {
    return this.#handle.read((core) => core.parts());
  }

  /** The level of the coarsest view. */
  get maxLevel(): number {
    return this.#handle.call((core) => core.maxLevel());
  }

  /** Adds types, styles, rules or sequences, written in `.omni`. */
  declare(source: string): void {
    this.#handle.call((core) => core.declare(text(source, "the text")));
    this.#announce("edit");
  }

  /** Adds a node, an edge, an omniedge or a port, and gives its id. */
  add(spec: T.ElementSpec): string {
    return String(this.addAll([spec])[0]);
  }

  /** Adds many in one call, and gives their ids. Each can refer to earlier ones by their names. */
  addAll(specs: Iterable<T.ElementSpec>): string[] {
    return this.#edit(list(specs, "the elements").map((spec) => ({ add: elementSpec(spec) })));
  }

  /** Retypes an element, moves it, or sets its attributes or its level. */
  update(id: string, changes: T.ElementChanges): void {
    this.updateAll([[id, changes]]);
  }

  /** Updates many in one call. */
  updateAll(changes: Iterable<readonly [id: string, changes: T.ElementChanges]>): void {
    this.#edit(list(changes, "the changes").map((pair) => ({ update: [text(pair?.[0]), elementSpec(pair[1])] })));
  }

  /** Names an element, wherever the text mentions it, and gives its new id. */
  rename(id: string, name: string): string {
    const newId = this.#handle.call((core) => core.rename(text(id), text(name, "a name")));
    this.#announce("edit");
    return newId;
  }

  /** Deletes elements, with their contents, their ports and the ends that point at them. */
  delete(ids: string | Iterable<string>): void {
    const all = typeof ids === "string" ? [ids] : list(ids, "the ids");
    this.#edit(all.length > 0 ? [{ delete: all }] : []);
  }

  /** Adds an end after the others of an omniedge. */
  addEnd(omniedge: string, spec: T.EndSpec): T.EndRef {
    return { omniedge, index: Number(this.#edit([{ addEnd: [omniedge, endSpec(spec)] }])[0]) };
  }

  /** Points an end elsewhere, or changes its role, direction or attributes. An edge's ends are 0 and 1. */
  updateEnd(end: T.EndRef, changes: T.EndChanges): void {
    this.#edit([{ updateEnd: [object(end, "an end").omniedge, end.index, endSpec(changes)] }]);
  }

  /** Removes an end. An edge cannot lack one, and so is deleted. */
  deleteEnd(end: T.EndRef): void {
    this.#edit([{ deleteEnd: [object(end, "an end").omniedge, end.index] }]);
  }

  /** Gives an element a further nested graph, and gives its index. The first is added when it is first needed. */
  addGraph(id: string, name?: string): number {
    return Number(this.#edit([{ addGraph: [id, name ?? null] }])[0]);
  }

  /** Puts the contents of an element's graph in its place, and joins what its ports joined. With its last graph, it goes. */
  flatten(id: string, graph = 0): void {
    this.#edit([{ flatten: [id, graph] }]);
  }

  /** Makes one element of two: what pointed at `gone` points at `kept`. */
  merge(kept: string, gone: string): void {
    this.#edit([{ merge: [kept, gone] }]);
  }

  /** Makes the changes in `work` one step, with one event. If it throws, they are taken back. It cannot be async. */
  transaction<Result>(work: () => Result): Result {
    if (typeof work !== "function") invalid("a transaction needs a function");
    if (work.constructor.name === "AsyncFunction") invalid("a transaction cannot be async");
    this.#handle.call((core) => core.begin());
    this.#openTransactions++;
    let result: Result;
    try {
      result = work();
      if (result instanceof Promise) invalid("a transaction cannot be async");
    } catch (error) {
      if (!this.#handle.isFreed) this.#handle.call((core) => core.rollBack());
      throw error;
    } finally {
      this.#openTransactions--;
    }
    if (this.#handle.call((core) => core.commit())) this.#announce("edit");
    return result;
  }

  /** Where a rule's pattern matches. Nothing is changed. */
  matches(rule: string, options: T.MatchOptions = {}): T.Match[] {
    type Binding = [name: string, id: string, index: number | null];
    const found = this.#handle.read<Binding[][]>((core) => core.matches(text(rule, "a rule's name"), encode(options)));
    return found.map((all) => ({
      elements: Object.fromEntries(all.flatMap(([name, id, index]) => (index === null ? [[name, id]] : []))),
      ends: Object.fromEntries(
        all.flatMap(([name, omniedge, index]) => (index === null ? [] : [[name, { omniedge, index }]])),
      ),
    }));
  }

  /** Runs a sequence, such as `split* && !lonely`, to its end or to a limit. */
  run(sequence = "main", options: T.RunOptions = {}): T.RunResult {
    this.#handle.call((core) => {
      core.start(text(sequence, "a sequence"), encode(options), true);
      while (!core.advance());
    });
    return this.#finishRun();
  }

  /** Like {@link Model.run}, in slices. Until it ends, the model reads as before, and changing it throws `busy`. */
  async runAsync(sequence = "main", options: T.AsyncRunOptions = {}): Promise<T.RunResult> {
    const { signal, onProgress, ...budgets } = object(options);
    signal?.throwIfAborted();
    this.#handle.call((core) => core.start(text(sequence, "a sequence"), encode(budgets), false));
    try {
      // Even a short run ends only after the call has returned.
      await undefined;
      while (!this.#handle.call(advanceOneSlice)) {
        const [rewrites, lastRule, elements] = this.#handle.read<[number, string | null, number]>((core) =>
          core.progress(),
        );
        onProgress?.({ rewrites, lastRule, elements });
        await new Promise((resume) => setTimeout(resume));
        signal?.throwIfAborted();
      }
    } catch (error) {
      if (!this.#handle.isFreed) this.#handle.call((core) => core.abandon());
      throw error;
    }
    return this.#finishRun();
  }

  /** Takes back the last step. False if there is none. */
  undo(): boolean {
    return this.#travel("undo");
  }

  /** Does the last undone step again. False if there is none. */
  redo(): boolean {
    return this.#travel("redo");
  }

  get canUndo(): boolean {
    return this.#handle.call((core) => core.canUndo());
  }

  get canRedo(): boolean {
    return this.#handle.call((core) => core.canRedo());
  }

  /** How many steps are kept: 100 at first. With 0, no memory is spent on them. */
  get undoLimit(): number {
    return this.#handle.call((core) => core.undoLimit());
  }

  set undoLimit(limit: number) {
    this.#handle.call((core) => core.setUndoLimit(encode(limit)));
  }

  /** Calls `listener` after each step, until the function that this gives is called. */
  subscribe(listener: (change: T.Change) => void): () => void {
    if (typeof listener !== "function") invalid("a listener must be a function");
    const own = (change: T.Change) => listener(change);
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  }

  /** Frees the model's memory now, as `using` does too. Otherwise the garbage collector does it later. */
  dispose(): void {
    this.#listeners.clear();
    this.#handle.free();
  }

  #edit(edits: object[]): string[] {
    const made = this.#handle.read<string[]>((core) => core.edit(encode(edits)));
    if (edits.length > 0) this.#announce("edit");
    return made;
  }

  #travel(cause: "undo" | "redo"): boolean {
    const hasMoved = this.#handle.call((core) => core[cause]());
    if (hasMoved) this.#announce(cause);
    return hasMoved;
  }

  #finishRun(): T.RunResult {
    const result = this.#handle.read<T.RunResult>((core) => core.finish());
    if (result.rewrites > 0) this.#announce("run");
    return result;
  }

  #announce(cause: T.Change["cause"]): void {
    if (this.#openTransactions > 0) return;
    for (const listener of [...this.#listeners]) {
      try {
        listener({ cause });
      } catch (error) {
        // As with DOM events, it is reported, but fails neither the change nor the other listeners.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}

/** Typed so that a project whose `lib` lacks `Symbol.dispose` still compiles. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never;
export interface Model extends Record<DisposeKey, () => void> {}

// Compilers that lower `using` fall back on the registered symbol.
const disposeKey = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");
Object.defineProperty(Model.prototype, disposeKey, {
  value: Model.prototype.dispose,
  configurable: true,
  writable: true,
});

function advanceOneSlice(core: Core): boolean {
  const until = performance.now() + SLICE_MILLIS;
  while (!core.advance()) if (performance.now() >= until) return false;
  return true;
}
