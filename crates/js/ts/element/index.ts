import { OmnigraphView, type OmnigraphViewEvents } from "./view.js";

export { OmnigraphView, type OmnigraphViewEvents };

declare global {
  interface HTMLElementTagNameMap {
    "omnigraph-view": OmnigraphView;
  }
  interface HTMLElementEventMap extends OmnigraphViewEvents {}
}

if (globalThis.customElements && !customElements.get("omnigraph-view"))
  customElements.define("omnigraph-view", OmnigraphView);
