// What the studio and this script say to each other. The other side is browser/rooms.rs and session/live.rs.

import type { Editor } from "../editor";

/** Names and texts. */
export type Texts = [name: string, text: string][];

export interface Host {
  /** The open model's own. */
  files(): Texts;
  /** From now on the session sends its changes, and leaves undoing to this script. Gives the model's own files. */
  goLive(isRoom: boolean): Texts;
  receive(incoming: { files: Texts; locked: string[]; tag: string; isTyped: boolean }): void;
  /** Opens the room of this link. One that has just been made comes with its files. */
  enter(link: string, files: Texts): void;
  /** Goes on with a copy of the room's files. */
  leave(): void;
  /** Whether the studio is in the middle of something that a change of the text would upset. */
  isBusy(): boolean;
  editor(): Editor | undefined;
  tell(headline: string, note: string): void;
}

/** The rooms that the open model needs. */
export interface Wanted {
  /** What follows `#r=` in the link of the room that it is. */
  room?: string;
  parts: string[];
  isLive: boolean;
  isBroken: boolean;
}

export interface Change {
  step: number;
  cause: "typing" | "gesture" | "run";
  /** A text that has not changed is left out. */
  files: [name: string, text?: string | null][];
  chosen: string[];
}

export type Outgoing = { change: Change } | { undo: number } | { redo: number };
