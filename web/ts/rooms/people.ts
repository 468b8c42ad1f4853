// Who is there. Each person tells the room their name, their cursor and what they have selected, by Yjs's awareness.

import * as Y from "yjs";
import type { Editor, Guest } from "../editor";
import { element } from "./dom";
import type { Gathering, Member } from "./gathering";
import { remember, remembered } from "./memory";

/** A place on the canvas, from the corner of an element. Two people's pictures need not be laid out alike. */
export interface Pointer {
  id: string;
  x: number;
  y: number;
}

export interface OnCanvas {
  picture: string;
  ids: string[];
  pointer?: Pointer;
}

export interface Person {
  tag: string;
  name: string;
  /** An index into the colours in rooms.css. */
  colour: number;
  isViewer: boolean;
  canvas?: OnCanvas;
  text?: { member: Member; anchor: unknown; head: unknown };
}

const COLOURS = 8;
export const LONGEST_NAME = 40;
/** A presence must stay small. */
const MOST_IDS = 100;

export const styleOf = ({ colour }: Person): string => `--person: var(--person-${colour})`;

export class People {
  /** Ends the names that are made up for this person's elements. */
  tag = newTag();
  canvas: OnCanvas = { picture: "", ids: [] };
  others: Person[] = [];
  #name = remembered("name");
  #colour = Math.floor(Math.random() * COLOURS);
  #hasBeenInText = false;

  get self(): Person {
    return { tag: this.tag, name: this.#name || `Guest ${this.tag.slice(1)}`, colour: this.#colour, isViewer: false };
  }

  get chosenName(): string {
    return this.#name;
  }

  set chosenName(name: string) {
    this.#name = name.trim().slice(0, LONGEST_NAME);
    remember("name", this.#name);
  }

  /** Takes another tag if a text has this one already. */
  avoid(texts: string[]): void {
    while (texts.some((text) => text.includes(this.tag))) this.tag = newTag();
  }

  /** Tells the rooms of this person, hears of the others, and shows their cursors in the text. */
  exchange(gathering: Gathering | undefined, editor?: Editor): void {
    const members = gathering?.members ?? [];
    const found = new Map<string, Person>();
    for (const member of members) {
      for (const state of member.connection?.others ?? []) {
        const person = readPerson(state, member, member === gathering?.own);
        const known = person && found.get(person.tag);
        if (person) found.set(person.tag, { ...person, ...known, text: known?.text ?? person.text });
      }
    }
    this.others = [...found.values()].sort((a, b) => a.tag.localeCompare(b.tag));
    if (found.has(this.tag)) {
      this.tag = newTag();
      gathering?.refresh();
    }
    const taken = this.others.filter(({ tag }) => tag < this.tag).map(({ colour }) => colour);
    for (let tries = 0; tries < COLOURS && taken.includes(this.#colour); tries++)
      this.#colour = (this.#colour + 1) % COLOURS;

    const selection = editor?.selection();
    this.#hasBeenInText ||= editor?.hasFocus() ?? false;
    const guests: Guest[] = [];
    for (const member of members) {
      const file = [...member.files.files()].find(([name]) => member.prefix + name === selection?.file)?.[1];
      const place = (offset = 0) =>
        file && Y.relativePositionToJSON(Y.createRelativePositionFromTypeIndex(file.text, offset));
      const { tag, name, colour } = this.self;
      member.connection?.present({
        ...{ tag, name, colour, isViewer: !member.connection.mayEdit },
        text:
          file && this.#hasBeenInText ? { anchor: place(selection?.anchor), head: place(selection?.head) } : undefined,
        // What is selected in the whole model is none of the business of a part's server.
        canvas: member === gathering?.own ? { ...this.canvas, ids: this.canvas.ids.slice(0, MOST_IDS) } : undefined,
      });
      for (const person of this.others.filter(({ text }) => file && text?.member === member)) {
        const [anchor, head] = [person.text?.anchor, person.text?.head].map((place) => offsetIn(file?.text, place));
        if (anchor !== undefined && head !== undefined)
          guests.push({ anchor, head, style: styleOf(person), caret: caret(person) });
      }
    }
    this.#show(guests, selection?.file, editor);
  }

  #shown = "";

  /** A transaction for nothing would still cost the editor a pass. */
  #show(guests: Guest[], file?: string, editor?: Editor): void {
    const shown = JSON.stringify([file, guests.map(({ anchor, head, caret }) => [anchor, head, caret.outerHTML])]);
    if (shown !== this.#shown) editor?.showGuests(guests);
    this.#shown = shown;
  }
}

/** One of 36 to the power of 4. */
function newTag(): string {
  return `_${[...crypto.getRandomValues(new Uint32Array(4))].map((number) => (number % 36).toString(36)).join("")}`;
}

/** The name is drawn by the style sheet, so that it is no part of the text that is read out or copied. */
function caret(person: Person): HTMLElement {
  return element("span", {
    class: "guest-caret",
    style: styleOf(person),
    "data-name": person.name,
    "aria-hidden": "true",
  });
}

function offsetIn(text: Y.Text | undefined, place: unknown): number | undefined {
  try {
    const position = Y.createRelativePositionFromJSON(place);
    // Looking up a name would add a type of that name to the document.
    if (!text?.doc || (position.tname && !text.doc.share.has(position.tname))) return undefined;
    const found = Y.createAbsolutePositionFromRelativePosition(position, text.doc, false);
    return found?.type === text ? found.index : undefined;
  } catch {
    return undefined;
  }
}

/** Whatever a client sends is passed on by the server, so nothing is taken on trust. */
function readPerson(state: unknown, member: Member, isOwnRoom: boolean): Person | undefined {
  const { tag, name, colour, isViewer, canvas, text } = (state ?? {}) as Partial<Person>;
  if (typeof tag !== "string" || typeof name !== "string") return undefined;
  // An element without a name has another id in another model.
  const isId = (id: unknown) => typeof id === "string" && (isOwnRoom || !id.startsWith("_"));
  const { id, x, y } = canvas?.pointer ?? {};
  return {
    tag,
    name: name.trim().slice(0, LONGEST_NAME) || "Guest",
    colour: Number.isInteger(colour) ? Math.abs(colour ?? 0) % COLOURS : 0,
    isViewer: isViewer === true,
    text: text ? { member, anchor: text.anchor, head: text.head } : undefined,
    canvas: Array.isArray(canvas?.ids)
      ? {
          picture: canvas.picture,
          ids: canvas.ids.filter(isId).slice(0, MOST_IDS),
          pointer: isId(id) && Number.isFinite(x) && Number.isFinite(y) ? canvas.pointer : undefined,
        }
      : undefined,
  };
}
