import type { Handle } from "./handle.js";
import type {
  End,
  ExportOptions,
  Filter,
  Format,
  ModelElement,
  ModelJson,
  SvgOptions,
  ViewOptions,
  Visit,
  Way,
} from "./types.js";
import { encode, object, only, text } from "./wire.js";

/** A model or some of it, to read. It copies nothing, and follows the model's changes. */
export class View implements Iterable<ModelElement> {
  readonly #handle: Handle;
  readonly #options: ViewOptions;

  /** @internal */
  constructor(handle: Handle, options: ViewOptions);
  /** A view comes from {@link View.view}. */
  constructor(handle: never, options: never);
  constructor(handle: Handle, options: ViewOptions) {
    this.#handle = handle;
    this.#options = options;
  }

  #selection(more: ViewOptions = {}): string {
    return encode(this.#narrowed(more));
  }

  #narrowed(more: ViewOptions): ViewOptions {
    const given = Object.entries(object(more)).filter(([, value]) => value !== undefined);
    return { ...this.#options, ...Object.fromEntries(given) };
  }

  /** A view with these options in addition to, or in place of, this one's. */
  view(options: ViewOptions): View {
    const view = new View(this.#handle, this.#narrowed(options));
    this.#handle.call((core) => core.element(view.#selection(), ""));
    return view;
  }

  /** How many nodes, omniedges and ports it has. */
  get size(): number {
    return this.#handle.call((core) => core.size(this.#selection()));
  }

  /** The element with this id, if it is in view. */
  get(id: string): ModelElement | undefined {
    return this.#handle.read<ModelElement | null>((core) => core.element(this.#selection(), text(id))) ?? undefined;
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  /** The elements, in the model's order. */
  elements(filter: Filter = {}): ModelElement[] {
    return this.#handle.read((core) => core.elements(this.#selection(), encode(filter)));
  }

  [Symbol.iterator](): Iterator<ModelElement> {
    return this.elements().values();
  }

  /** The ends that point at an element, in their order there. */
  endsAt(id: string): End[] {
    return this.#handle.read((core) => core.endsAt(this.#selection(), text(id)));
  }

  /** All that can be reached from an element; by default forward and breadth-first. */
  traverse(start: string, options: { way?: Way; order?: "breadth-first" | "depth-first" } = {}): Visit[] {
    const { way = "forward", order = "breadth-first" } = only(options, "way", "order");
    const visits = this.#handle.read<[string, string | null, number][]>((core) =>
      core.traverse(this.#selection(), text(start), text(way, "`way`"), text(order, "`order`")),
    );
    return visits.map(([id, from, depth]) => ({ id, from, depth }));
  }

  /** The ids along a shortest path, omniedges too, if there is one; by default forward. */
  shortestPath(from: string, to: string, options: { way?: Way } = {}): string[] | undefined {
    const way = text(only(options, "way").way ?? "forward", "`way`");
    const path = this.#handle.read<string[] | null>((core) =>
      core.shortestPath(this.#selection(), text(from), text(to), way),
    );
    return path ?? undefined;
  }

  /** The ids around an element; by default within one step either way. */
  neighbourhood(id: string, options: { radius?: number; way?: Way } = {}): string[] {
    const { radius = 1, way = "both" } = only(options, "radius", "way");
    return this.#handle.read((core) =>
      core.neighbourhood(this.#selection(), text(id), encode(radius), text(way, "`way`")),
    );
  }

  /** The ids of each connected group. */
  components(): string[][] {
    return this.#handle.read((core) => core.components(this.#selection()));
  }

  /**
   * One `.omni` text that needs no other file. Changes are small edits, which keep comments and formatting. It names
   * the anonymous elements that it must refer to.
   */
  toText(options: ViewOptions = {}): string {
    return this.#handle.call((core) => core.text(this.#selection(options)));
  }

  /** The JSON form, which `JSON.stringify` uses too. */
  toJSON(): ModelJson {
    return JSON.parse(this.#handle.call((core) => core.json(this.#selection())));
  }

  /** A diagram as standalone SVG. Each element in it has `data-id` and `data-type`. */
  toSvg(options: SvgOptions = {}): string {
    const { theme = "light", ...view } = object(options);
    return this.#handle.call((core) => core.svg(this.#selection(view), text(theme, "`theme`")));
  }

  /** The text in another format. All but JSON give anonymous elements ids of their own. */
  export(format: Format, options?: ExportOptions): string;
  /** A model, rules and a script for GrGen.NET, by their file names. */
  export(format: "grgen", options?: ExportOptions): Record<string, string>;
  export(format: Format | "grgen", options: ExportOptions = {}): string | Record<string, string> {
    const { onWarning = (message: string) => console.warn(`omnigraph: ${message}`), ...view } = object(options);
    const [files, warnings] = this.#handle.read<[[string, string][], string[]]>((core) =>
      core.exportAs(this.#selection(view), text(format, "a format")),
    );
    for (const warning of warnings) onWarning(warning);
    return files.length === 1 && files[0] ? files[0][1] : Object.fromEntries(files);
  }
}
