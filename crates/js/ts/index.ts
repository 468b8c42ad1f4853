export { type ErrorCode, OmnigraphError } from "./error.js";
export { init, type WasmSource } from "./init.js";
export { Model } from "./model.js";
export type * from "./types.js";
export type { View } from "./view.js";
