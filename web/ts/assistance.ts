// Completion, hovers and the keys that ask about a name. Rust has all the answers; see browser/editor.rs.

import { acceptCompletion, autocompletion, type Completion, type CompletionContext } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { activateHover, EditorView, hoverTooltip, keymap, type Tooltip, tooltips } from "@codemirror/view";

interface Hover {
  from: number;
  to: number;
  code: string;
  comment: string;
  /** With code between backticks. */
  origin: string;
}

export interface Assistant {
  complete(offset: number): { from: number; options: Completion[] } | undefined;
  hover(offset: number): Hover | undefined;
  goToDefinition(): void;
  rename(): void;
  format(): void;
}

/** After these, what must come next is worth showing before its first letter. */
const prompts = /(?:[.:=]|[:|] )$/;
const word = /^[\p{XID_Continue}]*$/u;
/** Where the pointer merely rests on text that is being typed, and so asks nothing. */
const typedIn = new WeakSet<EditorView>();

export function assistance(assistant: Assistant): Extension {
  const run = (action: () => void) => () => {
    action();
    return true;
  };
  const goToClicked = (event: MouseEvent, view: EditorView) => {
    const isMac = /Mac|iP/.test(navigator.platform);
    const anchor = view.posAtCoords(event);
    if (event.button !== 0 || !(isMac ? event.metaKey : event.ctrlKey) || anchor === null) return false;
    view.dispatch({ selection: { anchor } });
    assistant.goToDefinition();
    return true;
  };
  const hover = (view: EditorView, offset: number) => (typedIn.has(view) ? null : tooltip(assistant.hover(offset)));
  return [
    autocompletion({ override: [(context) => complete(assistant, context)] }),
    hoverTooltip(hover, { hideOnChange: true }),
    tooltips({ position: "fixed" }),
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "F12", run: run(assistant.goToDefinition) },
      { key: "F2", run: run(assistant.rename) },
      { key: "F1", run: explain },
      { key: "Mod-Shift-f", run: run(assistant.format) },
    ]),
    EditorView.domEventHandlers({ mousedown: goToClicked }),
    EditorView.domEventObservers({
      input: (_, view) => void typedIn.add(view),
      mousemove: (_, view) => void typedIn.delete(view),
    }),
  ];
}

/** Shows the hover of the name at the cursor, until the cursor moves. */
export function explain(view: EditorView): boolean {
  typedIn.delete(view);
  activateHover(view, view.state.selection.main.head, 1, { until: (step) => step.docChanged || !!step.selection });
  return true;
}

function complete(assistant: Assistant, { state, pos, explicit }: CompletionContext) {
  const before = state.sliceDoc(Math.max(0, pos - 2), pos);
  if (state.readOnly || !(explicit || prompts.test(before) || /[\p{XID_Continue}`]$/u.test(before))) return null;
  const found = assistant.complete(pos);
  if (!found) return null;
  // After a whole word, Enter starts a new line.
  const isWhole = (typed: string) => found.options.some((option) => option.label === typed);
  const typed = state.sliceDoc(found.from, pos);
  if (!explicit && isWhole(typed)) return null;
  // A name in backticks is matched by its spelling.
  const spelled = (option: Completion) => ({ ...option, label: `\`${option.label}`, displayLabel: option.label });
  const options = typed.startsWith("`") ? found.options.map(spelled) : found.options;
  return { from: found.from, options, validFor: (text: string) => word.test(text) && !isWhole(text) };
}

function tooltip(hover: Hover | undefined): Tooltip | null {
  if (!hover) return null;
  const element = (tag: string, className: string, ...content: (Node | string)[]) => {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...content);
    return made;
  };
  const create = () => {
    const origin = hover.origin.split("`").map((piece, index) => (index % 2 ? element("code", "", piece) : piece));
    const dom = element("div", "hover", element("pre", "", hover.code));
    if (hover.comment) dom.append(element("p", "", hover.comment));
    if (hover.origin) dom.append(element("p", "origin", ...origin));
    dom.role = "tooltip";
    dom.ariaLive = "polite";
    return { dom };
  };
  return { pos: hover.from, end: hover.to, above: true, create };
}
