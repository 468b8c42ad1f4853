// Colours the text that is in view, by the tokens that Rust finds in it; see browser/editor.rs.

import type { Extension, Text } from "@codemirror/state";
import { Decoration, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

export interface Tokenizer {
  /** Three numbers for each token: its start, its end, and an index into `tokenClasses`. */
  tokens(text: string): Uint32Array;
  tokenClasses: string[];
}

/** What a word is depends on what comes before it, so up to so many characters before the view are read too. */
const context = 10_000;

export function colours(tokenizer: Tokenizer): Extension {
  const marks = tokenizer.tokenClasses.map((name) => Decoration.mark({ class: name }));
  const colour = ({ state: { doc }, viewport }: EditorView) => {
    const start = startBefore(doc, viewport.from);
    const tokens = tokenizer.tokens(doc.sliceString(start, viewport.to + context / 20));
    const ranges = [];
    for (let at = 0; at < tokens.length; at += 3) {
      const [from, to] = [start + (tokens[at] ?? 0), start + (tokens[at + 1] ?? 0)];
      const mark = marks[tokens[at + 2] ?? 0];
      if (mark && from < to && to > viewport.from) ranges.push(mark.range(from, to));
    }
    return Decoration.set(ranges);
  };
  const create = (view: EditorView) => ({
    decorations: colour(view),
    update({ docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged || viewportChanged) this.decorations = colour(view);
    },
  });
  return ViewPlugin.define(create, { decorations: (plugin) => plugin.decorations });
}

/** The start of the text if that is near; else of a comment that is still open, or of a line that is not indented. */
function startBefore(doc: Text, offset: number): number {
  const from = offset - context;
  if (from <= 0) return 0;
  const before = doc.sliceString(from, offset);
  const comment = [...before.matchAll(/^[ \t]*\/\*/gm)].at(-1)?.index;
  if (comment !== undefined && !before.includes("*/", comment)) return from + comment;
  const statement = [...before.matchAll(/\n[^\s})\]*]/g)].at(-1)?.index;
  return statement === undefined ? offset : from + statement + 1;
}
