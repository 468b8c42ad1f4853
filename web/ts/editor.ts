// CodeMirror as a plain view. Rust owns the text, its history, its colours and its problems; see browser/editor.rs.
// Offsets count UTF-16 units.

import { startCompletion } from "@codemirror/autocomplete";
import { defaultKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, openSearchPanel, searchKeymap } from "@codemirror/search";
import { Annotation, Compartment, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
  WidgetType,
} from "@codemirror/view";
import { type Assistant, assistance, explain } from "./assistance";
import { colours, type Tokenizer } from "./colours";

interface Host extends Assistant, Tokenizer {
  typed(text: string): void;
  moved(offset: number): void;
}

export interface Change {
  from: number;
  to: number;
  insert: string;
}

/** What the window is told with "omnigraph-typed", before Rust is. */
export interface Typed {
  name: string;
  text: string;
  edits: Change[];
}

/** Somebody else's selection. `caret` draws its head, and `style` is for what it covers. */
export interface Guest {
  anchor: number;
  head: number;
  style: string;
  caret: HTMLElement;
}

class Caret extends WidgetType {
  constructor(readonly element: HTMLElement) {
    super();
  }

  override eq(other: Caret): boolean {
    return this.element.isEqualNode(other.element);
  }

  toDOM(): HTMLElement {
    return this.element.cloneNode(true) as HTMLElement;
  }
}

/** Marks that are replaced all at once, and move with the text in between. */
function markLayer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? marks.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const flashMillis = 4000;
/** The selection on the canvas follows a cursor that has rested for this long. */
const restMillis = 80;
const rewritten = markLayer();
const guests = markLayer();
const fromRust = Annotation.define<true>();
const lock = new Compartment();

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #host: Host;
  /** The cursor and the scroll position of the files that are not shown. */
  readonly #putAside = new Map<string, { state: EditorState; scroll: StateEffect<unknown> }>();
  #file = "";
  #flashTimer = 0;
  #restTimer = 0;
  #awaitsCheck = false;

  constructor(parent: HTMLElement, host: Host) {
    this.#host = host;
    this.#extensions = [
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      highlightSelectionMatches(),
      drawSelection(),
      assistance(host),
      keymap.of([...defaultKeymap, ...searchKeymap]),
      placeholder("Type a model, such as\na: Node -:Edge-> b: Node"),
      colours(host),
      rewritten.field,
      guests.field,
      lock.of([]),
      EditorState.tabSize.of(2),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.#report(update)),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  text(): string {
    return this.#view.state.doc.toString();
  }

  /** Shows a file as it was last shown, or with this text if it is new. */
  switchTo(file: string, text: string): void {
    if (file === this.#file) return;
    this.#endFlash();
    this.#putAside.set(this.#file, { state: this.#view.state, scroll: this.#view.scrollSnapshot() });
    this.#file = file;
    const known = this.#putAside.get(file);
    this.#view.setState(known?.state ?? EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.dispatch({ effects: known?.scroll ?? EditorView.scrollIntoView(0) });
    dispatchEvent(new Event("omnigraph-selected"));
  }

  /** With `follow` the cursor goes to the last change. With `flash` new text lights up for a moment. */
  apply(edits: Change[], follow: boolean, flash: boolean): void {
    // A caret left behind in the DOM would not move with the text, and would win when the focus returns.
    const caret = getSelection();
    if (!this.#view.hasFocus && this.#view.contentDOM.contains(caret?.anchorNode ?? null)) caret?.removeAllRanges();

    const changes = this.#view.state.changes(edits);
    const mark = Decoration.mark({ class: "rewritten" });
    const marks: ReturnType<typeof mark.range>[] = [];
    let anchor = 0;
    changes.iterChangedRanges((_from, _to, start, end) => {
      if (flash && start < end) marks.push(mark.range(start, end));
      anchor = end;
    });
    const effects = rewritten.replace.of(Decoration.set(marks));
    const cursor = follow ? { selection: { anchor }, scrollIntoView: true } : {};
    this.#view.dispatch({ changes, effects, annotations: fromRust.of(true), ...cursor });
    clearTimeout(this.#flashTimer);
    this.#flashTimer = window.setTimeout(() => this.#endFlash(), flashMillis);
  }

  underline(problems: Diagnostic[]): void {
    this.#view.dispatch(setDiagnostics(this.#view.state, problems));
  }

  setLocked(isLocked: boolean): void {
    if (isLocked === this.#view.state.readOnly) return;
    this.#view.dispatch({ effects: lock.reconfigure(EditorState.readOnly.of(isLocked)) });
  }

  select(from: number, to: number, focus: boolean): void {
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.#view.dispatch({ selection: { anchor: from, head: to }, effects });
    if (focus) this.focus();
  }

  cursor(): number {
    return this.#view.state.selection.main.from;
  }

  /** The window is told with "omnigraph-selected" when this may have changed. */
  selection(): { file: string; anchor: number; head: number } {
    const { anchor, head } = this.#view.state.selection.main;
    return { file: this.#file, anchor, head };
  }

  showGuests(all: Guest[]): void {
    const within = (offset: number) => Math.min(offset, this.#view.state.doc.length);
    const marks = all.flatMap(({ anchor, head, style, caret }) => {
      const [from, to] = [within(Math.min(anchor, head)), within(Math.max(anchor, head))];
      const covered = from < to ? Decoration.mark({ class: "guest-text", attributes: { style } }).range(from, to) : [];
      return [covered, Decoration.widget({ widget: new Caret(caret), side: 1 }).range(within(head))].flat();
    });
    this.#view.dispatch({ effects: guests.replace.of(Decoration.set(marks, true)) });
  }

  wasChecked(): void {
    if (this.#awaitsCheck) this.#reportCursor();
    this.#awaitsCheck = false;
  }

  focus(): void {
    this.#view.focus();
  }

  hasFocus(): boolean {
    return this.#view.hasFocus;
  }

  complete(): void {
    this.focus();
    startCompletion(this.#view);
  }

  explain(): void {
    this.focus();
    explain(this.#view);
  }

  find(): void {
    openSearchPanel(this.#view);
  }

  /** Only what the user did: what Rust did would come back to it as an echo. */
  #report({ transactions, state, changes, selectionSet, focusChanged }: ViewUpdate): void {
    if (selectionSet || focusChanged) dispatchEvent(new Event("omnigraph-selected"));
    if (transactions.some((step) => step.docChanged && !step.annotation(fromRust))) {
      const detail: Typed = { name: this.#file, text: state.doc.toString(), edits: [] };
      changes.iterChanges((from, to, _from, _to, text) => detail.edits.push({ from, to, insert: text.toString() }));
      dispatchEvent(new CustomEvent("omnigraph-typed", { detail }));
      this.#awaitsCheck = true;
      this.#host.typed(detail.text);
    } else if (transactions.some((step) => step.isUserEvent("select"))) {
      this.#reportCursor();
    }
  }

  #reportCursor(): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(() => this.#view.hasFocus && this.#host.moved(this.cursor()), restMillis);
  }

  #endFlash(): void {
    this.#view.dispatch({ effects: rewritten.replace.of(Decoration.none) });
  }
}
