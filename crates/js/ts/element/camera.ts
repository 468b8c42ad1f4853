// Pans and zooms an SVG by its view box.

const DRAG_PIXELS = 4;
const KEY_STEP = 48;
const MARGIN = 36;
export const ZOOM_STEP = 1.4;

interface Point {
  x: number;
  y: number;
}

export class Camera {
  readonly #stage: HTMLElement;
  readonly #pointers = new Map<number, Point>();
  #svg: SVGSVGElement | undefined;
  #bounds = { x: 0, y: 0, width: 1, height: 1 };
  #centre: Point = { x: 0, y: 0 };
  #scale = 1;
  /** Until the reader moves it, the picture stays fitted through resizes. */
  #isFitted = true;
  #travel = 0;

  /** `onTap` is told of a press that was no drag. */
  constructor(stage: HTMLElement, onTap: (event: PointerEvent) => void) {
    this.#stage = stage;
    new ResizeObserver(() => (this.#isFitted ? this.fit() : this.#apply())).observe(stage);
    stage.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.#travel = this.#pointers.size > 0 ? DRAG_PIXELS : 0;
      this.#pointers.set(event.pointerId, this.#offset(event));
      stage.setPointerCapture(event.pointerId);
    });
    stage.addEventListener("pointermove", (event) => this.#drag(event));
    stage.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    stage.addEventListener("pointerup", (event) => {
      if (this.#pointers.delete(event.pointerId) && this.#travel < DRAG_PIXELS) onTap(event);
    });
    stage.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    stage.addEventListener("keydown", (event) => this.#press(event));
  }

  show(svg: SVGSVGElement, refits: boolean): void {
    const { x, y, width, height } = svg.viewBox.baseVal;
    [this.#svg, this.#bounds] = [svg, { x, y, width, height }];
    this.#stage.replaceChildren(svg);
    if (refits || this.#isFitted) this.fit();
    else this.#apply();
  }

  fit(): void {
    const [{ x, y, width, height }, { clientWidth, clientHeight }] = [this.#bounds, this.#stage];
    this.#scale = Math.max(1e-3, Math.min(1.25, clientWidth / width, (clientHeight - MARGIN) / height));
    // The margin is for the bar at the bottom.
    this.#centre = { x: x + width / 2, y: y + height / 2 + MARGIN / 2 / this.#scale };
    this.#isFitted = true;
    this.#apply();
  }

  /** `around` is in pixels from the middle. */
  zoom(factor: number, around: Point = { x: 0, y: 0 }): void {
    const before = this.#scale;
    this.#scale = Math.min(8, Math.max(Math.min(0.02, before), before * factor));
    const shift = 1 - this.#scale / before;
    this.#pan(around.x * shift, around.y * shift);
  }

  #pan(x: number, y: number): void {
    this.#centre = { x: this.#centre.x - x / this.#scale, y: this.#centre.y - y / this.#scale };
    this.#isFitted = false;
    this.#apply();
  }

  #apply(): void {
    const [width, height] = [this.#stage.clientWidth / this.#scale, this.#stage.clientHeight / this.#scale];
    this.#svg?.setAttribute(
      "viewBox",
      `${this.#centre.x - width / 2} ${this.#centre.y - height / 2} ${width} ${height}`,
    );
  }

  #offset({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = this.#stage.getBoundingClientRect();
    return { x: clientX - left - width / 2, y: clientY - top - height / 2 };
  }

  #drag(event: PointerEvent): void {
    const [from, to] = [this.#pointers.get(event.pointerId), this.#offset(event)];
    if (!from) return;
    const other = [...this.#pointers.values()].find((point) => point !== from);
    this.#pointers.set(event.pointerId, to);
    this.#travel += distance(from, to);
    if (other) this.zoom(Math.max(1, distance(to, other)) / Math.max(1, distance(from, other)), other);
    else if (this.#travel >= DRAG_PIXELS) this.#pan(to.x - from.x, to.y - from.y);
  }

  /** A plain wheel scrolls the page. A pinch on a touchpad comes with `ctrlKey`. */
  #wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), this.#offset(event));
  }

  #press(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.#pan(KEY_STEP, 0),
      ArrowRight: () => this.#pan(-KEY_STEP, 0),
      ArrowUp: () => this.#pan(0, KEY_STEP),
      ArrowDown: () => this.#pan(0, -KEY_STEP),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      "0": () => this.fit(),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
