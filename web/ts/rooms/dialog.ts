// "Work together": makes a room of the model, or shows the links and the people of the room that it is.

import { copy, describeTime } from "../transfer";
import { type Address, forViewing, hostOf, isLoopback, readServer, rightsOf, writeAddress, writeLink } from "./address";
import { button, type Child, element, fill, icon, refill } from "./dom";
import { found } from "./founding";
import { type Gathering, type Member, nameOf } from "./gathering";
import type { Host } from "./host";
import { forgetRoom, recentRooms, remember, remembered } from "./memory";
import { LONGEST_NAME, type People } from "./people";
import { standingOf } from "./standing";
import { face } from "./status";

/** Where `scripts/rooms` listens unless it is told otherwise. */
const LOCAL_SERVER = "ws://127.0.0.1:1234";

export class Dialog {
  readonly #dialog = element("dialog", { class: "modal room-dialog", "aria-labelledby": "room-title" });
  readonly #content = element("div", { class: "room-content" });
  readonly #standings = element("ul", { class: "standings" });
  readonly #company = element("ul", { class: "company", "aria-label": "People" });
  #isNew = false;

  constructor(
    readonly host: Host,
    readonly people: People,
    readonly onChange: () => void,
  ) {
    const close = button(
      { class: "button quiet square", "aria-label": "Close" },
      () => this.#dialog.close(),
      icon("close"),
    );
    const title = element("h2", { id: "room-title" }, "Work together");
    this.#dialog.append(element("div", { class: "modal-body" }, title, this.#content, close));
    // The page's own keys are not for it.
    this.#dialog.addEventListener("keydown", (event) => event.stopPropagation());
    this.#dialog.addEventListener("pointerdown", ({ target }) => target === this.#dialog && this.#dialog.close());
    this.#dialog.addEventListener("close", () => this.#dialog.remove());
  }

  get isOpen(): boolean {
    return this.#dialog.isConnected;
  }

  show(gathering?: Gathering): void {
    refill(this.#content, Math.random(), () => []);
    document.body.append(this.#dialog);
    // A menu that has opened it first takes the focus back.
    requestAnimationFrame(() => this.#dialog.isConnected && this.#dialog.showModal());
    this.draw(gathering);
  }

  draw(gathering?: Gathering): void {
    if (!this.isOpen) return;
    const address = gathering?.own.connection?.address;
    const members = gathering?.members.filter(({ connection }) => connection) ?? [];
    refill(this.#content, address, () => (address ? this.#ofRoom(address) : this.#ofModel()));
    refill(
      this.#standings,
      members.map((member) => [nameOf(member), standingOf(member)]),
      () => members.map(standing),
    );
    const everybody = [this.people.self, ...this.people.others];
    refill(
      this.#company,
      everybody.map(({ name, colour, isViewer }) => [name, colour, isViewer]),
      () =>
        everybody.map((person, index) => {
          const remark = index === 0 ? "you" : person.isViewer && "viewing";
          return element(
            "li",
            {},
            face(person),
            element("bdi", {}, person.name),
            remark && element("span", { class: "note" }, remark),
          );
        }),
    );
  }

  #ofModel(): Child[] {
    const preset = document.querySelector<HTMLMetaElement>('meta[name="omnigraph-rooms"]')?.content;
    const value = remembered("server") || preset || (isLoopback(location.host) ? LOCAL_SERVER : "");
    const server = element("input", {
      value,
      placeholder: "wss://rooms.example.org",
      spellcheck: "false",
      autocapitalize: "off",
      "aria-describedby": "room-refusal",
    });
    const refusal = element("p", { class: "remark failure", id: "room-refusal", role: "alert" });
    const start = element("button", { class: "button primary" }, "Start a room");
    const help = element(
      "p",
      { class: "note" },
      "To run a server of your own, use ",
      element("code", {}, "scripts/rooms"),
      " in the studio's source.",
    );
    const form = element(
      "form",
      {},
      this.#nameField(),
      field("Server", server),
      help,
      refusal,
      element("div", { class: "modal-actions" }, start),
    );
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (start.ariaDisabled) return;
      const read = readServer(server.value.trim());
      [start.ariaDisabled, start.textContent] = ["true", "Starting…"];
      fill(refusal);
      const files = this.host.files();
      const outcome = typeof read === "string" ? read : await found(read.server, files);
      [start.ariaDisabled, start.textContent] = [null, "Start a room"];
      server.ariaInvalid = `${typeof outcome === "string"}`;
      if (typeof outcome === "string") return fill(refusal, icon("error"), element("span", {}, outcome));
      // Whoever has closed the dialog meanwhile has gone on without a room.
      if (!form.isConnected) return;
      remember("server", outcome.server);
      this.#isNew = true;
      this.host.enter(writeLink(outcome), files);
    });
    const note =
      "Puts this model into a room on a server, and gives you its link. All who open the link edit the same model, live.";
    return [element("p", { class: "note" }, note), form, this.#standings, this.#recent()];
  }

  #ofRoom(address: Address): Child[] {
    const page = location.origin + location.pathname;
    const outcome = element("p", { class: "remark success", role: "status" });
    const copyField = (label: string, text: string, isFirst = false) => {
      const input = element("input", { value: text, readonly: "" });
      input.addEventListener("focus", () => input.select());
      const act = async () => {
        const isCopied = await copy(input.value);
        fill(
          outcome,
          isCopied && icon("check"),
          isCopied ? `${label} copied` : "The browser did not allow copying. Copy it from the field.",
        );
      };
      const copier = button(
        { class: `button ${isFirst ? "primary" : ""}`, "aria-label": `Copy the ${label.toLowerCase()}` },
        act,
        "Copy",
      );
      if (isFirst && this.#isNew) queueMicrotask(() => act().then(() => copier.focus()));
      if (isFirst) copier.autofocus = true;
      return { input, row: element("div", { class: "link-field" }, field(label, input), copier) };
    };
    const mayEdit = rightsOf(address) === "edit";
    const links = [
      mayEdit && copyField("Edit link", `${page}#r=${writeLink(address)}`, true).row,
      rightsOf(address) && copyField("View-only link", `${page}#r=${writeLink(forViewing(address))}`, !mayEdit).row,
    ];
    this.#isNew = false;

    const name = (this.host.files()[0]?.[0] ?? "").replace(/^.*\/|\.omni$/g, "");
    const declared = /^\s*(?:\/\/.*\s+|use [^;]*;\s*)*part ([^\s;{]+);/.exec(this.host.files()[0]?.[1] ?? "")?.[1];
    const partName = declared ?? (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : "shared");
    const line = (address: Address) => `part ${partName} from "${writeAddress(address)}";`;
    const part = copyField("Line for another model", line(forViewing(address)));
    const isOpen = element("input", { type: "checkbox" });
    isOpen.addEventListener("change", () => (part.input.value = line(isOpen.checked ? address : forViewing(address))));
    const asPart = element(
      "details",
      {},
      element("summary", {}, "Use this room as a part"),
      part.row,
      mayEdit && element("label", { class: "choice" }, isOpen, "All who can read that model may edit this part"),
      mayEdit && element("p", { class: "note" }, "Otherwise only those who have opened this room's edit link may."),
    );
    const leave = () => {
      this.#dialog.close();
      this.host.leave();
    };
    const warning = `Only this computer can reach ${hostOf(address)}. For others to join, the server needs an address that they can reach.`;
    return [
      this.#standings,
      ...links,
      outcome,
      isLoopback(hostOf(address)) &&
        element("p", { class: "remark warning" }, icon("warning"), element("span", {}, warning)),
      this.#nameField(),
      this.#company,
      rightsOf(address) && asPart,
      element(
        "div",
        { class: "modal-actions leaving" },
        element("p", { class: "note" }, "The room goes on without you."),
        button({}, leave, "Leave with a copy"),
      ),
    ];
  }

  #nameField(): HTMLElement {
    const { people } = this;
    const input = element("input", {
      value: people.chosenName,
      placeholder: `Guest ${people.tag.slice(1)}`,
      maxlength: `${LONGEST_NAME}`,
      class: "plain",
      autocomplete: "nickname",
    });
    input.addEventListener("input", () => {
      people.chosenName = input.value;
      this.onChange();
    });
    return field("Your name", input);
  }

  #recent(): Child {
    const rows = recentRooms().map(({ address, name, visitedAt }) => {
      const open = () => {
        this.#dialog.close();
        this.host.enter(writeLink(address), []);
      };
      const about = `${hostOf(address)} · ${describeTime(visitedAt)}${rightsOf(address) === "edit" ? "" : " · view only"}`;
      const forget = () => {
        forgetRoom(address);
        row.remove();
      };
      // Its key, and edits that were made offline, may be nowhere else.
      const ask = () => {
        const confirm = button({ class: "button danger" }, forget, "Forget its link and any unsent edits");
        bin.replaceWith(confirm);
        confirm.focus();
      };
      const bin = button({ class: "button quiet square", "aria-label": `Forget ${name}` }, ask, icon("bin"));
      const row = element(
        "li",
        {},
        button({ class: "menu-item" }, open, element("strong", {}, name), element("span", {}, about)),
        bin,
      );
      return row;
    });
    return (
      rows.length > 0 &&
      element("section", {}, element("h3", {}, "Recent rooms"), element("ul", { class: "stored" }, ...rows))
    );
  }
}

function field(label: string, input: HTMLInputElement): HTMLElement {
  return element("label", { class: "labelled" }, element("span", {}, label), input);
}

function standing(member: Member): HTMLElement {
  const { tone, word, advice } = standingOf(member);
  const title = member.prefix ? `Part ${nameOf(member)}: ${word.toLowerCase()}`.replace(" :", ":") : word;
  return element(
    "li",
    { class: tone },
    element("span", { class: "dot" }),
    element("p", {}, element("strong", {}, title), " ", advice),
  );
}
