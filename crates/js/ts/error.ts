import type { Diagnostic } from "./types.js";

/** What went wrong. Later versions may add codes. */
export type ErrorCode =
  | "not-initialized"
  | "disposed"
  | "invalid-argument"
  | "invalid-model"
  | "invalid-sequence"
  | "unreadable"
  | "unreachable"
  | "unknown-element"
  | "unknown-end"
  | "unknown-graph"
  | "unknown-part"
  | "unknown-rule"
  | "unknown-type"
  | "unknown-attribute"
  | "wrong-type"
  | "wrong-value"
  | "name-taken"
  | "refused"
  | "inexpressible"
  | "rule-failed"
  | "limit"
  | "busy"
  | "internal";

/** All that this package throws. Unless the code is `internal`, the model is as it was. */
export class OmnigraphError extends Error {
  override readonly name = "OmnigraphError";
  readonly code: ErrorCode;
  /** The places in a text that are at fault. */
  readonly diagnostics: Diagnostic[];

  constructor(code: ErrorCode, message: string, details: { diagnostics?: Diagnostic[]; cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    this.code = code;
    this.diagnostics = details.diagnostics ?? [];
  }
}
