// The shadow tree of `<omnigraph-view>`.

const styles = `
:host { display: block; height: 24rem; }
:host([hidden]) { display: none; }
.frame {
  all: initial; direction: ltr; position: relative; display: block; box-sizing: border-box; height: 100%;
  overflow: hidden; visibility: inherit; border: 1px solid var(--line); border-radius: 8px; background: #fff;
  color: #18181b; font: 13px/1.4 system-ui, sans-serif; --line: #d9d9e0; --panel: #fff; --accent: #4f46e5;
}
.frame.dark { color: #ededf0; color-scheme: dark; --line: #3c3c45; --panel: #232329; --accent: #a5a0ff; }
[hidden] { display: none !important; }
.stage { position: absolute; inset: 0; cursor: grab; touch-action: pan-y; user-select: none; -webkit-user-select: none; }
.stage:focus { touch-action: none; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
svg { display: block; width: 100%; height: 100%; }
[data-id] { cursor: pointer; }
.selected > :not(text, g)[stroke] { stroke: var(--accent); stroke-width: 2.4; }
.bar { position: absolute; inset: auto 6px 6px; display: flex; flex-wrap: wrap; gap: 4px; pointer-events: none; }
.bar > * {
  display: flex; gap: 6px; align-items: center; justify-content: center; box-sizing: border-box; min-width: 28px; height: 28px;
  padding: 0 8px; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); color: inherit; font: inherit;
  text-decoration: none; cursor: pointer; pointer-events: auto;
}
.bar > :hover { border-color: var(--accent); }
.bar a { margin-left: auto; }
input { width: 72px; accent-color: var(--accent); }
.message { position: absolute; inset: 0; display: grid; place-content: center; margin: 0; padding: 16px; white-space: pre-wrap; overflow: auto; }
`;

let sheet: CSSStyleSheet | undefined;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const button = (label: string, face: string) =>
  make("button", { type: "button", "aria-label": label, title: label }, face);

export class Frame {
  readonly stage = make("div", { class: "stage", tabindex: "0", role: "application", "aria-label": "Diagram" });
  readonly zoomIn = button("Zoom in", "+");
  readonly zoomOut = button("Zoom out", "−");
  readonly fit = button("Fit", "Fit");
  readonly slider = make("input", { type: "range", min: "0" });
  readonly levels = make("label", {}, "Level", this.slider);
  readonly link = make("a", { target: "_blank", rel: "noopener" }, "Open in studio");
  readonly bar = make(
    "div",
    { class: "bar", part: "bar", hidden: "" },
    this.zoomOut,
    this.zoomIn,
    this.fit,
    this.levels,
    this.link,
  );
  readonly message = make("p", { class: "message", role: "status" });
  readonly root = make("div", { class: "frame", part: "frame" }, this.stage, this.bar, this.message);

  constructor(shadow: ShadowRoot) {
    // Unlike a `<style>`, this passes a strict content security policy.
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(styles);
    }
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(this.root);
  }

  /** Shows this in place of the diagram; with nothing, the diagram. */
  say(message: string): void {
    this.message.textContent = message;
    this.message.hidden = !message;
    this.stage.hidden = this.bar.hidden = Boolean(message);
  }
}
