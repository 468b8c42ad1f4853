import { init, Model, type ModelElement, OmnigraphError } from "../index.js";
import { Camera, ZOOM_STEP } from "./camera.js";
import { Frame } from "./frame.js";

/** Where `scripts/serve` serves the studio. */
const LOCAL_STUDIO = "http://127.0.0.1:8080/";
/** A model with more elements starts on its coarsest view. */
const BIG_MODEL = 150;

/** The events of `<omnigraph-view>`. They bubble. */
export interface OmnigraphViewEvents {
  /** A model is shown. */
  "omnigraph-load": CustomEvent<{ model: Model }>;
  /** It cannot be shown. */
  "omnigraph-error": CustomEvent<{ error: OmnigraphError }>;
  /** The reader has picked an element, or the background. */
  "omnigraph-select": CustomEvent<{ element: ModelElement | null }>;
}

// A server has no DOM, and must be able to import this all the same.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

/** `<omnigraph-view>`: a diagram to pan, zoom and open in the studio. */
export class OmnigraphView extends Base {
  static readonly observedAttributes = ["src", "level", "theme", "studio"];

  readonly #frame = new Frame(this.attachShadow({ mode: "open" }));
  readonly #camera = new Camera(this.#frame.stage, (event) => this.#pick(event));
  readonly #inlineText = new MutationObserver(() => this.#given || this.hasAttribute("src") || this.#reload());
  #model: Model | undefined;
  /** A model from a script, which is not ours to dispose. */
  #given: Model | undefined;
  #selected: string | null = null;
  #loading: AbortController | undefined;
  #unsubscribe: (() => void) | undefined;
  #isDrawDue = false;
  #drawnLevel: number | undefined;

  constructor() {
    super();
    const { zoomIn, zoomOut, fit, slider } = this.#frame;
    zoomIn.onclick = () => this.#camera.zoom(ZOOM_STEP);
    zoomOut.onclick = () => this.#camera.zoom(1 / ZOOM_STEP);
    fit.onclick = () => this.#camera.fit();
    slider.oninput = () => this.setAttribute("level", slider.value);
  }

  /** The model that is shown. One that is set here is followed as it changes, and wins over `src` and the text. */
  get model(): Model | undefined {
    return this.#given ?? this.#model;
  }

  set model(model: Model | undefined) {
    this.#given = model ?? undefined;
    this.#reload();
  }

  /** The address of a file in any format. */
  get src(): string {
    return this.getAttribute("src") ?? "";
  }

  set src(address: string) {
    this.setAttribute("src", address);
  }

  /** The level that is shown. */
  get level(): number {
    const [stated, model] = [Number.parseInt(this.getAttribute("level") ?? "", 10), this.#model];
    if (Number.isNaN(stated)) return model && model.size > BIG_MODEL ? model.maxLevel : 0;
    return Math.max(0, Math.min(stated, model?.maxLevel ?? stated));
  }

  set level(level: number) {
    this.setAttribute("level", String(level));
  }

  /** The id of the element that is marked. */
  get selected(): string | null {
    return this.#selected;
  }

  set selected(id: string | null) {
    this.#selected = id;
    for (const group of Array.from(this.#frame.stage.querySelectorAll("[data-id]"))) {
      group.classList.toggle("selected", group.getAttribute("data-id") === id);
    }
  }

  /** Shows all of the diagram. */
  fit(): void {
    this.#camera.fit();
  }

  /** @internal */
  connectedCallback(): void {
    // What a script has set before the element was defined hides the accessors.
    for (const key of ["model", "src", "level", "selected"].filter((key) => Object.hasOwn(this, key))) {
      const value = Reflect.get(this, key);
      Reflect.deleteProperty(this, key);
      Reflect.set(this, key, value);
    }
    this.#inlineText.observe(this, { childList: true, characterData: true, subtree: true });
    this.#reload();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#inlineText.disconnect();
    this.#release();
  }

  /** @internal */
  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) return;
    if (name === "src") this.#reload();
    else this.#drawSoon();
  }

  #release(): void {
    this.#loading?.abort();
    this.#unsubscribe?.();
    // The garbage collector frees it, since a script may still hold it.
    this.#model = this.#unsubscribe = this.#drawnLevel = undefined;
  }

  async #reload(): Promise<void> {
    this.#release();
    if (!this.isConnected) return;
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    this.#frame.say("Loading…");
    try {
      await init();
      signal.throwIfAborted();
      const model =
        this.#given ?? (this.src ? await Model.fetch(this.src, { signal }) : Model.load(this.textContent ?? ""));
      signal.throwIfAborted();
      [this.#model, this.#unsubscribe] = [model, model.subscribe(() => this.#drawSoon())];
      if (this.#draw()) this.#tell("omnigraph-load", { model });
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
  }

  #drawSoon(): void {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    queueMicrotask(() => {
      this.#isDrawDue = false;
      this.#draw();
    });
  }

  #draw(): boolean {
    const [model, frame] = [this.#model, this.#frame];
    if (!model) return false;
    try {
      const [level, theme] = [
        this.level,
        this.getAttribute("theme") === "dark" ? ("dark" as const) : ("light" as const),
      ];
      const parsed = new DOMParser().parseFromString(model.toSvg({ level, theme }), "image/svg+xml");
      const svg = document.importNode(parsed.documentElement, true) as Element as SVGSVGElement;
      frame.root.classList.toggle("dark", theme === "dark");
      frame.root.style.background = svg.querySelector(":scope > rect")?.getAttribute("fill") ?? "";
      frame.say("");
      frame.levels.hidden = model.maxLevel === 0;
      Object.assign(frame.slider, { max: model.maxLevel, value: level });
      this.#camera.show(svg, level !== this.#drawnLevel);
      [this.#drawnLevel, this.selected] = [level, this.#selected];
      this.#link(model);
      return true;
    } catch (error) {
      this.#fail(error);
      return false;
    }
  }

  /** There is none to an address that is no web page, or for a model that is too large for a link. */
  #link(model: Model): void {
    const { link } = this.#frame;
    try {
      const address = this.getAttribute("studio") ?? LOCAL_STUDIO;
      const studio = new URL(address, document.baseURI);
      link.hidden = address === "" || !/^https?:$/.test(studio.protocol);
      link.href = link.hidden ? "" : model.toLink(studio);
    } catch {
      link.hidden = true;
    }
  }

  #pick({ clientX, clientY }: PointerEvent): void {
    this.selected =
      this.shadowRoot?.elementFromPoint(clientX, clientY)?.closest("[data-id]")?.getAttribute("data-id") ?? null;
    this.#tell("omnigraph-select", { element: (this.selected !== null && this.#model?.get(this.selected)) || null });
  }

  #fail(cause: unknown): void {
    const error = cause instanceof OmnigraphError ? cause : new OmnigraphError("internal", String(cause), { cause });
    this.#frame.say(`This model cannot be shown.\n${error.message}`);
    this.#tell("omnigraph-error", { error });
  }

  #tell<Name extends keyof OmnigraphViewEvents>(name: Name, detail: OmnigraphViewEvents[Name]["detail"]): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}
