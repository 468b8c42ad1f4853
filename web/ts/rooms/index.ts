// Live rooms. This is rooms.js, which the studio downloads when it is first needed; see rooms.rs.

import type { Typed } from "../editor";
import { readLink } from "./address";
import { Canvas } from "./canvas";
import { Dialog } from "./dialog";
import { element } from "./dom";
import { Gathering } from "./gathering";
import type { Host, Outgoing, Wanted } from "./host";
import { People } from "./people";
import styles from "./rooms.css";
import { SLOW_MILLIS } from "./standing";
import { Status } from "./status";

const REDRAW_MILLIS = 30;

export class Rooms {
  readonly #host: Host;
  readonly #people = new People();
  readonly #canvas: Canvas;
  readonly #status: Status;
  readonly #dialog: Dialog;
  #gathering: Gathering | undefined;
  /** What follows `#r=` in the link of the room that is open, and what is wrong with it. */
  #link: string | undefined;
  #damage: string | undefined;
  #typed: Typed | undefined;
  #hasChosenTag = false;
  #redrawTimer = 0;
  #slowTimer = 0;

  constructor(host: Host) {
    const redraw = () => this.#redraw();
    this.#host = host;
    document.head.append(element("style", {}, styles));
    this.#canvas = new Canvas(document.querySelector(".surface") ?? element("div"), this.#people, redraw);
    this.#status = new Status({ showDialog: () => this.showDialog(), leave: host.leave });
    this.#dialog = new Dialog(host, this.#people, redraw);
    addEventListener("omnigraph-typed", (event) => (this.#typed = (event as CustomEvent<Typed>).detail));
    addEventListener("omnigraph-selected", redraw);
    addEventListener("beforeunload", (event) => {
      const connections = this.#gathering?.members.map(({ connection }) => connection) ?? [];
      if (connections.some((connection) => connection?.unsentSince && !connection.isKept)) event.preventDefault();
    });
    // A service worker that starts after this script was loaded has not seen it, and a room must open offline.
    navigator.serviceWorker?.addEventListener("controllerchange", () => fetch(import.meta.url).catch(() => {}));
  }

  showDialog(): void {
    this.#dialog.show(this.#gathering);
  }

  follow({ room, parts, isLive, isBroken }: Wanted): void {
    if (!isLive || room !== this.#link) {
      this.#gathering?.close();
      [this.#gathering, this.#link, this.#damage, this.#hasChosenTag] = [undefined, room, undefined, false];
    }
    const address = room === undefined ? undefined : readLink(room);
    if (typeof address === "string") {
      if (!isLive) this.#host.goLive(true);
      this.#damage = address;
    } else if (address || parts.length > 0) {
      const surroundings = {
        tag: (texts: string[]) => this.#tag(texts),
        isBusy: () => this.#canvas.isBusy,
        onChange: () => this.#redraw(),
        onArrival: () => this.#welcome(),
      };
      this.#gathering ??= new Gathering(this.#host, surroundings, address);
    }
    this.#gathering?.want(parts, !isBroken);
    this.#redraw();
  }

  send(outgoing: Outgoing): void {
    this.#gathering?.send(outgoing, this.#typed);
    this.#typed = undefined;
  }

  select(ids: string[], picture: string): void {
    Object.assign(this.#people.canvas, { ids, picture });
    this.#redraw();
  }

  /** On a phone, a notice would cover the diagram. */
  #welcome(): void {
    if (this.#people.chosenName || this.#dialog.isOpen || matchMedia("(max-width: 860px)").matches) return;
    this.#host.tell(
      `You are here as ${this.#people.self.name}`,
      "To give your name, click the room's status at the top.",
    );
  }

  /** Once it is chosen, the texts come to hold it. */
  #tag(texts: string[]): string {
    if (!this.#hasChosenTag) this.#people.avoid(texts);
    this.#hasChosenTag = true;
    return this.#people.tag;
  }

  /** Later, when the editor has the text that the cursors refer to. */
  #redraw(): void {
    this.#redrawTimer ||= window.setTimeout(() => {
      this.#redrawTimer = 0;
      if (this.#gathering) this.#canvas.measure();
      this.#people.exchange(this.#gathering, this.#host.editor());
      this.#canvas.draw();
      this.#status.draw(this.#gathering, this.#people, this.#damage);
      this.#dialog.draw(this.#gathering);
      clearTimeout(this.#slowTimer);
      if (this.#gathering?.members.some(({ connection }) => connection?.state === "live" && connection.unsentSince)) {
        this.#slowTimer = window.setTimeout(() => this.#redraw(), SLOW_MILLIS);
      }
    }, REDRAW_MILLIS);
  }
}
