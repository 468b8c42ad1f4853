// What this person is typing must outlast the changes that others make meanwhile.

import type { Editor } from "../editor";

/** The inspector fills its fields anew when its element changes. Call this before that, to keep what is half typed. */
export function keepDraft(): void {
  const field = document.querySelector<HTMLInputElement>(".inspector :is(input, textarea):focus:not([data-settled])");
  if (!field || field.type === "checkbox" || field.type === "color") return;
  const { value, selectionStart, selectionEnd, ariaLabel } = field;
  const restore = async () => {
    // The page is brought up to date in microtasks, so all this is over before the next key.
    for (let turn = 0; turn < 16; turn++) await Promise.resolve();
    if (field.value === value || field.ariaLabel !== ariaLabel) return;
    field.value = value;
    if (selectionStart !== null) field.setSelectionRange(selectionStart, selectionEnd);
  };
  restore();
}

/** Otherwise the next keys would go into the file that takes its place. Gives its name if it was being edited. */
export function leaveIfGone(editor: Editor | undefined, names: string[]): string | undefined {
  const file = editor?.hasFocus() ? editor.selection().file : undefined;
  if (file === undefined || file.startsWith("<") || names.includes(file)) return undefined;
  (document.activeElement as HTMLElement | null)?.blur();
  return file;
}
