/** An attribute's value. An integer past 2^53 is a `bigint`; literals and locators are strings; collections and tuples are arrays. */
export type Value = boolean | number | bigint | string | readonly Value[];
export type Attributes = Record<string, Value>;
/** Attributes to set. `null` gives one its default again, or removes an undeclared one. */
export type AttributeChanges = Readonly<Record<string, Value | null | undefined>>;

export type EndDirection = "in" | "out" | "none";
export type PortDirection = "in" | "out" | "inout";

/** What all elements have. It is a snapshot: later changes of the model do not show in it. */
export interface ElementData {
  /** Its name, or `_n` if it has none; for a port, `owner.name`. It finds the element through edits, runs and undo. */
  id: string;
  type: string;
  name: string | null;
  /** All of them, defaults too. */
  attrs: Attributes;
  level: number;
  /** The element that it lies in, or whose port it is. */
  parent: string | null;
  /** Which of its parent's graphs it lies in. */
  graph: number;
  /** Such as `shop::features`. */
  part: string | null;
}

export interface ModelNode extends ElementData {
  kind: "node";
  /** The names of its nested graphs. */
  graphs: (string | null)[];
}

/** An `edge` is an omniedge with the roles `source` and `target`. */
export interface Omniedge extends ElementData {
  kind: "omniedge";
  graphs: (string | null)[];
  ends: End[];
}

export interface Port extends ElementData {
  kind: "port";
  direction: PortDirection;
}

export type ModelElement = ModelNode | Omniedge | Port;

/** Names an end. Removing an earlier end of the omniedge shifts the index. */
export interface EndRef {
  omniedge: string;
  index: number;
}

export interface End extends EndRef {
  role: string;
  target: string;
  direction: EndDirection;
  attrs: Attributes;
}

export interface EndChanges {
  role?: string;
  target?: string;
  direction?: EndDirection;
  attrs?: AttributeChanges;
}

/** Without a `role`, it gets the only one that the omniedge's type lists, or else `Role`. */
export interface EndSpec extends EndChanges {
  target: string;
}

export interface ElementChanges {
  type?: string;
  attrs?: AttributeChanges;
  level?: number;
  /** `null` is the top graph. */
  parent?: string | null;
  /** An index among the parent's graphs. */
  graph?: number;
  /** A part that is new is declared. */
  part?: string | null;
}

/** Its type says whether it is a node, an edge, an omniedge or a port. */
export interface ElementSpec extends ElementChanges {
  type: string;
  /** It becomes the id. A port needs one. */
  name?: string;
  /** Of an edge. */
  source?: string;
  /** Of an edge. */
  target?: string;
  /** Of an omniedge. */
  ends?: readonly EndSpec[];
  /** Of a port. */
  direction?: PortDirection;
}

export interface ViewOptions {
  /** Only what shows at this level. */
  level?: number;
  /** Only this part, and its parts. */
  part?: string;
  /** Only the contents of this element: its first graph, or after a dot, its graph of that name. */
  inside?: string;
}

export interface Filter {
  /** Only instances of this type and its subtypes. */
  type?: string;
  /** Only what lies directly in this element; with `null`, in none. */
  parent?: string | null;
}

/** Along the directions of ends, against them, or regardless of them. */
export type Way = "forward" | "backward" | "both";

export interface Visit {
  id: string;
  /** The element that it was reached from. */
  from: string | null;
  depth: number;
}

/** A problem at a place. Lines and columns start at 1, and columns count characters. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  message: string;
  hint: string | null;
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The element that breaks a constraint. */
  element: string | null;
}

/** A type, with how many of it there may be. */
export interface Bound {
  type: string;
  min: number;
  max: number | null;
}

export interface TypeInfo {
  name: string;
  kind: "node" | "edge" | "omniedge" | "role" | "port" | "graph";
  abstract: boolean;
  /** Whether its instances take attributes that it does not declare. */
  open: boolean;
  extends: string[];
  /** Inherited ones too. */
  attributes: { name: string; type: string; default: Value | null }[];
  ports: { name: string; type: string; direction: PortDirection }[];
  roles: Bound[];
  sources: Bound[];
  targets: Bound[];
}

export interface EnumInfo {
  name: string;
  literals: string[];
}

export interface RuleInfo {
  name: string;
  kind: "rule" | "test" | "sequence";
  /** Its comment. */
  description: string;
  parameters: { name: string; type: string }[];
}

export interface MatchOptions {
  /** Stop after so many. */
  limit?: number;
  maxSearchWork?: number;
}

/** What the names of a pattern stand for. */
export interface Match {
  elements: Record<string, string>;
  ends: Record<string, EndRef>;
}

export interface RunOptions {
  /** A whole number, 0 or more, for the random choices. */
  seed?: number;
  /** Rewrites, and loop iterations that rewrite nothing; 100 million by default. */
  maxSteps?: number;
  /** By default 4 million, and at most 8. */
  maxElements?: number;
  /** For one search for matches. */
  maxSearchWork?: number;
}

export interface Progress {
  rewrites: number;
  lastRule: string | null;
  elements: number;
}

export interface AsyncRunOptions extends RunOptions {
  /** Aborting rejects with its reason, and leaves the model as it was before the run. */
  signal?: AbortSignal;
  /** Called between slices. */
  onProgress?: (progress: Progress) => void;
}

export interface RunResult {
  /** Whether the sequence was true. */
  success: boolean;
  rewrites: number;
  /** Why it did not come to its end. The model is then as the run left it. */
  stopped: "maxSteps" | "maxElements" | "maxSearchWork" | "callDepth" | "memory" | "fault" | null;
  /** A fault, and warnings about rules. */
  diagnostics: Diagnostic[];
}

/** The formats that are one file. */
export type Format = "omni" | "json" | "gxl" | "graphml" | "dot" | "mermaid" | "plantuml";

export interface ExportOptions extends ViewOptions {
  /** Told of each kind of thing that the format cannot hold. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface SvgOptions extends ViewOptions {
  theme?: "light" | "dark";
}

/** Omnigraph's JSON form, with further keys that make it lossless. */
export interface ModelJson {
  format: "omnigraph";
  version: number;
  elements: { id: string; kind: ModelElement["kind"]; type: string; [key: string]: unknown }[];
  [key: string]: unknown;
}

export type Content = string | ArrayBuffer | ArrayBufferView;

export interface SourceOptions {
  /** The file's name, for messages and as the start of relative paths. */
  name?: string;
  /** The files that it names, by their paths: languages, parts and GXL schemas. */
  files?: Readonly<Record<string, Content>>;
}

export interface Change {
  cause: "edit" | "run" | "undo" | "redo";
}
