// What is always in sight: who is there and how the connection stands, and a word when there is more to say.

import { button, element, icon, refill } from "./dom";
import type { Gathering } from "./gathering";
import { type People, type Person, styleOf } from "./people";
import { overallStanding, type Standing, standingOf } from "./standing";

const MOST_FACES = 4;

export interface Actions {
  showDialog(): void;
  /** Opens an ordinary model in place of the room. */
  leave(): void;
}

export function face(person: Person): HTMLElement {
  const [initial = ""] = /^Guest \w{4}$/.test(person.name) ? person.name.slice(6) : person.name;
  return element(
    "span",
    { class: "face", style: styleOf(person), title: person.name, "aria-hidden": "true" },
    initial.toUpperCase(),
  );
}

export class Status {
  readonly #slot = document.getElementById("room-status") ?? element("div");
  readonly #alerts = document.getElementById("room-alerts") ?? element("div");
  readonly #cover = element("div", { class: "blank room-cover", role: "status", hidden: "" });
  readonly #faces = element("span", { class: "faces" });
  readonly #word = element("span", { class: "word" });
  readonly #spoken = element("span", { class: "spoken", role: "status", "aria-label": "Connection" });
  readonly #button: HTMLButtonElement;

  constructor(readonly actions: Actions) {
    this.#button = button({}, actions.showDialog, this.#faces, element("span", { class: "dot" }), this.#word);
    this.#slot.append(this.#button, this.#spoken);
    this.#alerts.setAttribute("role", "alert");
    document.querySelector(".canvas")?.append(this.#cover);
  }

  /** `damage` says what is wrong with the link, if that is why there is no room. */
  draw(gathering: Gathering | undefined, people: People, damage?: string): void {
    const isActive = gathering?.members.some(({ connection }) => connection);
    const standing: Standing | undefined = damage
      ? { tone: "failure", word: "Bad link", advice: damage }
      : gathering && isActive
        ? overallStanding(gathering)
        : undefined;
    const isEmpty = Boolean(damage) || gathering?.own.isShown === false;
    this.#slot.hidden = !standing;
    this.#cover.hidden = !standing || !isEmpty;
    this.#alerts.hidden = !standing || isEmpty || standing.tone !== "failure";
    if (!standing) return;

    const { tone, word, advice } = standing;
    const company =
      people.others.length === 0
        ? ""
        : `, with ${people.others.length} ${people.others.length > 1 ? "others" : "other"}`;
    this.#button.className = `button quiet room-pill ${tone}`;
    this.#button.title = advice;
    this.#button.setAttribute("aria-label", `Work together: ${word}${company}`);
    refill(this.#word, word, () => [word]);
    refill(this.#spoken, word, () => [word]);
    const more = people.others.length - MOST_FACES;
    refill(
      this.#faces,
      people.others.map(({ name, colour }) => [name, colour]),
      () => [
        ...people.others.slice(0, MOST_FACES).map(face),
        more > 0 && element("span", { class: "face more" }, `+${more}`),
      ],
    );
    refill(this.#alerts, this.#alerts.hidden || advice, () => [
      element(
        "div",
        { class: "alert failure" },
        icon("error"),
        element("p", {}, element("strong", {}, `${word}.`), " ", advice),
        button({}, this.actions.showDialog, "Details"),
      ),
    ]);
    const own = gathering && !damage ? standingOf(gathering.own) : standing;
    const isComing = own.tone === "neutral" || own.tone === "success";
    refill(this.#cover, isComing || own.advice, () => [
      isComing && element("span", { class: "spinner" }),
      element("h2", {}, isComing ? "Joining the room…" : "Cannot join the room"),
      !isComing && element("p", {}, own.advice),
      !isComing && button({}, this.actions.leave, "Start an empty model"),
    ]);
  }
}
