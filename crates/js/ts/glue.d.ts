// What wasm-bindgen generates from `../src`. Strings that hold a structure are JSON; a failure is thrown as JSON too.

declare module "omnigraph-glue" {
  export default function instantiate(options: { module_or_path: BufferSource | WebAssembly.Module }): Promise<unknown>;

  export class Sources {
    free(): void;
    add(name: string, bytes: Uint8Array): void;
    missing(): string[];
    parse(name: string, text: string): Core;
    load(name: string, bytes: Uint8Array): Core;
  }

  export class Core {
    static fromLink(link: string): Core;
    free(): void;
    copy(): Core;

    size(view: string): number;
    element(view: string, id: string): string;
    elements(view: string, filter: string): string;
    endsAt(view: string, id: string): string;
    traverse(view: string, start: string, way: string, order: string): string;
    shortestPath(view: string, from: string, to: string, way: string): string;
    neighbourhood(view: string, centre: string, radius: string, way: string): string;
    components(view: string): string;
    parts(): string;
    maxLevel(): number;
    hasErrors(): boolean;
    diagnostics(): string;
    validate(): string;
    types(): string;
    enums(): string;
    rules(): string;

    text(view: string): string;
    json(view: string): string;
    svg(view: string, theme: string): string;
    exportAs(view: string, format: string): string;
    files(): string;
    link(): string;

    edit(edits: string): string;
    rename(id: string, name: string): string;
    declare(text: string): void;
    begin(): void;
    commit(): boolean;
    rollBack(): void;
    undo(): boolean;
    redo(): boolean;
    canUndo(): boolean;
    canRedo(): boolean;
    undoLimit(): number;
    setUndoLimit(limit: string): void;

    matches(rule: string, options: string): string;
    start(sequence: string, budgets: string, isBlocking: boolean): void;
    advance(): boolean;
    progress(): string;
    abandon(): void;
    finish(): string;
  }
}
