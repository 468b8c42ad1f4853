// A copy of the open model outside the wasm instance, for when that has stopped or the page goes before a save is
// done; see browser/rescue.rs.

interface Held {
  files: { name: string; text: string }[];
  /** The stored revision that the files were edited from; 0 if there is none. */
  base: number;
}

const SLOT = "omnigraph-unsaved";

let held: Held = { files: [], base: 0 };
let isUnsaved = false;
let hasOthersUnsaved = false;

export function hold(model: Held, unsaved: boolean, othersUnsaved: boolean): void {
  [held, isUnsaved, hasOthersUnsaved] = [model, unsaved, othersUnsaved];
}

/** What this tab had not saved when it last left this very address. */
export function takeUnsaved(): Held | undefined {
  try {
    const left = JSON.parse(sessionStorage.getItem(SLOT) ?? "null");
    sessionStorage.removeItem(SLOT);
    return left?.address === location.href ? left.held : undefined;
  } catch {
    return undefined;
  }
}

export function showCrash(): void {
  const notice = document.getElementById("crashed");
  if (!notice?.hidden) return;
  // Nothing would close them any more.
  for (const dialog of document.querySelectorAll("dialog")) dialog.remove();
  document.getElementById("loading")?.remove();
  notice.hidden = false;
  document.getElementById("crashed-download")?.addEventListener("click", download);
  document.getElementById("crashed-reload")?.addEventListener("click", () => location.reload());
}

function download(): void {
  for (const { name, text } of held.files) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    link.download = name.split("/").at(-1) ?? name;
    link.click();
  }
}

export function watch(): void {
  // The editor says so before it calls Rust, which may not live to pass it on.
  addEventListener("omnigraph-typed", (event) => {
    const typed = (event as CustomEvent<Held["files"][number]>).detail;
    held.files = held.files.map((file) => (file.name === typed.name ? typed : file));
    isUnsaved = true;
  });
  // Running out of memory or of stack is no panic, but ends the instance as well.
  addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && showCrash());
  addEventListener("beforeunload", (event) => (isUnsaved || hasOthersUnsaved) && event.preventDefault());
  addEventListener("pagehide", () => {
    try {
      if (isUnsaved) sessionStorage.setItem(SLOT, JSON.stringify({ address: location.href, held }));
      else sessionStorage.removeItem(SLOT);
    } catch {
      // There is no room here either, and the user has been asked.
    }
  });
}
