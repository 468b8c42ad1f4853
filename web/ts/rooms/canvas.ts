// The others on the canvas: their pointers, and what they have selected. It goes by the `data-id` of what is drawn.

import { element, icon } from "./dom";
import { type People, type Person, type Pointer, styleOf } from "./people";

/** The pointer is given from the nearest of at most so many elements. */
const MOST_MEASURED = 200;

export class Canvas {
  readonly #layer = element("div", { class: "guests", "aria-hidden": "true" });
  readonly #pointers = new Map<string, HTMLElement>();
  readonly #labels = element("div");
  #marked: SVGElement[] = [];
  #pressed = false;
  #hasActed = false;
  #frame = 0;
  #moved: PointerEvent | undefined;

  constructor(
    readonly surface: HTMLElement,
    readonly people: People,
    onMove: () => void,
  ) {
    this.#layer.append(this.#labels);
    surface.after(this.#layer);
    const sheet = surface.querySelector(".sheet") ?? surface;
    // Panning and zooming move the sheet, and a new picture replaces what is in it.
    const observer = new MutationObserver(() => this.draw());
    observer.observe(sheet, { childList: true, subtree: true });
    new MutationObserver(() => this.draw()).observe(sheet, { attributeFilter: ["style"] });
    surface.addEventListener("pointermove", (event) => {
      this.#moved = event;
      onMove();
    });
    surface.addEventListener("pointerleave", () => {
      [this.#moved, people.canvas.pointer] = [undefined, undefined];
      onMove();
    });
    const press = (isPressed: boolean) => () => {
      [this.#pressed, this.#hasActed] = [isPressed, isPressed || this.#hasActed];
    };
    const area = surface.parentElement ?? surface;
    area.addEventListener("pointerdown", press(true), true);
    area.addEventListener("keydown", () => (this.#hasActed = true), true);
    for (const type of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(type, press(false), true);
    addEventListener("blur", press(false));
  }

  /** Whether a gesture is under way, or is finished and not yet written into the text. */
  get isBusy(): boolean {
    this.#hasActed &&= this.#pressed || this.surface.parentElement?.getAttribute("aria-busy") === "true";
    return this.#hasActed;
  }

  /** Notes where the pointer has gone since it was last asked. */
  measure(): void {
    if (this.#moved) this.people.canvas.pointer = this.#pointerAt(this.#moved);
    this.#moved = undefined;
  }

  draw(): void {
    if (this.people.others.length === 0 && this.#pointers.size + this.#marked.length === 0) return;
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paint(this.people.others.filter(({ canvas }) => canvas?.picture === this.people.canvas.picture));
    });
  }

  #paint(here: Person[]): void {
    const [origin, scale] = [this.surface.getBoundingClientRect(), this.#scale()];
    const at = (x: number, y: number) => `translate: ${x - origin.x}px ${y - origin.y}px`;
    const [labels, marks, stacked] = [
      [] as HTMLElement[],
      new Map<SVGElement, Person>(),
      new Map<Element, HTMLElement>(),
    ];
    const places = new Map<Person, string>();
    for (const person of here) {
      const selected = person.canvas?.ids.flatMap((id) => this.#find(id) ?? []) ?? [];
      for (const group of selected) marks.set(group, person);
      if (selected[0]) {
        const { x, y } = selected[0].getBoundingClientRect();
        const row = stacked.get(selected[0]) ?? element("div", { class: "guest-labels", style: at(x, y) });
        if (!stacked.has(selected[0])) labels.push(row);
        stacked.set(selected[0], row);
        row.append(element("span", { class: "guest-name", style: styleOf(person) }, person.name));
      }
      const pointer = person.canvas?.pointer;
      const corner = pointer && this.#find(pointer.id)?.getBoundingClientRect();
      if (corner) places.set(person, at(corner.x + pointer.x * scale, corner.y + pointer.y * scale));
    }
    // All is measured before anything is changed, so the page is laid out once.
    for (const group of this.#marked.filter((group) => !marks.has(group))) group.classList.remove("is-theirs");
    for (const [group, { colour }] of marks) {
      group.classList.add("is-theirs");
      group.style.setProperty("--person", `var(--person-${colour})`);
    }
    this.#marked = [...marks.keys()];
    this.#labels.replaceChildren(...labels);
    this.#movePointers(places);
  }

  /** A pointer stays the same element, so that it glides from one place to the next. */
  #movePointers(places: Map<Person, string>): void {
    const tags = new Set([...places.keys()].map(({ tag }) => tag));
    for (const [tag, pointer] of this.#pointers) {
      if (!tags.has(tag) && this.#pointers.delete(tag)) pointer.remove();
    }
    for (const [person, place] of places) {
      const pointer =
        this.#pointers.get(person.tag) ?? this.#layer.appendChild(element("div", { class: "guest-pointer" }));
      this.#pointers.set(person.tag, pointer);
      pointer.style.cssText = `${styleOf(person)}; ${place}`;
      if (pointer.textContent !== person.name) {
        pointer.replaceChildren(icon("pointer"), element("span", { class: "guest-name" }, person.name));
      }
    }
  }

  #pointerAt({ clientX, clientY }: PointerEvent): Pointer | undefined {
    const groups = this.surface.querySelectorAll<SVGElement>(".sheet [data-id]");
    const [scale, stride] = [this.#scale(), Math.ceil(groups.length / MOST_MEASURED)];
    let [nearest, least]: [Pointer | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
    for (let index = 0; index < groups.length; index += stride) {
      const group = groups[index] as SVGElement;
      const { left, top, right, bottom } = group.getBoundingClientRect();
      const gap = Math.hypot(
        Math.max(left - clientX, 0, clientX - right),
        Math.max(top - clientY, 0, clientY - bottom),
      );
      // A line may take another way in another picture, and a box does not change.
      const distance = gap + (group.classList.contains("og-movable") ? 0 : 1e6);
      if (distance > least) continue;
      const [x, y] = [Math.round((clientX - left) / scale), Math.round((clientY - top) / scale)];
      [nearest, least] = [{ id: group.dataset.id ?? "", x, y }, distance];
    }
    return nearest;
  }

  #find(id: string): SVGElement | undefined {
    return this.surface.querySelector<SVGElement>(`.sheet [data-id="${CSS.escape(id)}"]`) ?? undefined;
  }

  #scale(): number {
    return this.surface.querySelector<SVGGraphicsElement>(".sheet [data-id]")?.getScreenCTM()?.a || 1;
  }
}
