// Files that are dropped, pasted or converted, and text for the clipboard; see browser/transfer.rs and exchange.rs.

import type { Conversion } from "./exchange";
import type { Rooms } from "./rooms";
import type { Host } from "./rooms/host";

/** A whole XML file or class diagram, which is opened even if it is pasted into the text pane. */
const foreign =
  /^\s*(<\?xml\s|<!DOCTYPE\s|<(gxl|graphml|xmi:\w+|uml:\w+|ecore:\w+)[\s>])|^[ \t]*(classDiagram|@startuml)\b/m;

function hasFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

export function onArrival(open: (files: File[]) => void): void {
  const showTarget = (isShown: boolean) => document.body.classList.toggle("awaits-drop", isShown);
  // These capture, since the editor would insert a dropped file's text.
  const onFiles = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void) => {
    const listener = (event: DragEvent) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      handle(event);
    };
    addEventListener(type, listener, { capture: true });
  };
  onFiles("dragover", () => showTarget(true));
  onFiles("dragleave", (event) => event.relatedTarget || showTarget(false));
  onFiles("drop", (event) => {
    showTarget(false);
    open([...(event.dataTransfer?.files ?? [])]);
  });

  const pasteForeign = (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!(event.target instanceof Element && event.target.closest(".cm-content")) || !foreign.test(text)) return;
    event.preventDefault();
    event.stopPropagation();
    open([new File([text], "pasted.omni")]);
  };
  addEventListener("paste", pasteForeign, { capture: true });
  const isTaken = (target: unknown) => target instanceof Element && target.closest("input, textarea, .cm-editor");
  // The middle button pans. On Linux, letting it go would also paste whatever was last selected.
  addEventListener("mouseup", (event) => event.button === 1 && !isTaken(event.target) && event.preventDefault());
  addEventListener("paste", (event) => {
    if (!event.clipboardData || isTaken(event.target) || document.querySelector("dialog[open]")) return;
    const text = event.clipboardData.getData("text/plain");
    const files = [...event.clipboardData.files];
    if (files.length === 0 && text.trim()) files.push(new File([text], "pasted.omni"));
    // A listener that comes after this one may still claim it.
    setTimeout(() => event.defaultPrevented || open(files));
  });
}

function convert(order: Conversion): Promise<unknown> {
  const worker = new Worker("exchange.js", { type: "module" });
  const answer = new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => ("error" in data ? reject(data.error) : resolve(data.result));
    worker.onerror = (event) => reject(event.message);
  });
  worker.postMessage(order);
  document.body.classList.add("converts");
  return answer.finally(() => {
    worker.terminate();
    document.body.classList.remove("converts");
  });
}

export function importFiles(names: string[], contents: Uint8Array[]): Promise<unknown> {
  return convert({ names, contents });
}

export function exportModel(names: string[], texts: string[], format: string): Promise<unknown> {
  return convert({ names, texts, format });
}

/** False if the browser does not allow it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Such as "Today, 14:05" or "3 Mar 2026, 14:05", as the reader's locale writes dates. */
export function describeTime(millis: number): string {
  const date = new Date(millis);
  if (Number.isNaN(date.getTime())) return "Some time ago";
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? "Today" : date.toLocaleDateString(undefined, { dateStyle: "medium" });
  return `${day}, ${date.toLocaleTimeString(undefined, { timeStyle: isToday ? "medium" : "short" })}`;
}

/** See browser/rooms.rs. The address is not written out, so that the script stays a download of its own. */
export async function loadRooms(host: Host): Promise<Rooms> {
  const script: { Rooms: typeof Rooms } = await import(new URL("rooms.js", import.meta.url).href);
  return new script.Rooms(host);
}

const WITHHELD = "omnigraph-withheld-rooms";

export function withheldRooms(): string[] {
  try {
    return localStorage.getItem(WITHHELD)?.split("\n") ?? [];
  } catch {
    return [];
  }
}

export function withholdRooms(addresses: string[]): void {
  try {
    localStorage.setItem(WITHHELD, addresses.join("\n"));
  } catch {
    // Then no model is stored either, and the link asks again.
  }
}
