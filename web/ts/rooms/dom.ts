// Makes elements. Text is only ever added as text.

type Attributes = Record<string, string | undefined>;
export type Child = Node | string | undefined | false;

const PATHS = {
  bin: "M2.5 4.5h11M6 4.5v-2h4v2m-6 0l.6 9h6.8l.6-9",
  check: "M3 8.5l3.2 3.2L13 4.8",
  close: "M4 4l8 8M12 4l-8 8",
  error: "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M5.8 5.8l4.4 4.4m0-4.4l-4.4 4.4",
  pointer: "M1 1l12 5.4-5.2 1.8L5.6 13.4z",
  warning: "M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.4v.1",
};

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

const drawnFor = new WeakMap<Element, string>();

/** Fills it anew only if `facts` have changed, which leaves the focus alone and a screen reader quiet. */
export function refill(parent: Element, facts: unknown, children: () => Child[]): void {
  const key = JSON.stringify(facts) ?? "";
  if (drawnFor.get(parent) !== key) fill(parent, ...children());
  drawnFor.set(parent, key);
}

export function button(attributes: Attributes, act: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", { type: "button", class: "button", ...attributes }, ...children);
  made.addEventListener("click", act);
  return made;
}

export function icon(name: keyof typeof PATHS): SVGElement {
  const create = (tag: string) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const [svg, path] = [create("svg"), create("path")];
  for (const [key, value] of Object.entries({ class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" })) {
    svg.setAttribute(key, value);
  }
  path.setAttribute("d", PATHS[name]);
  svg.append(path);
  return svg;
}
