// Crossing into wasm; see `src/wire.rs`. Arguments are checked here, since the generated glue would trap on them.

import { OmnigraphError } from "./error.js";
import type { AttributeChanges, Content, ElementChanges, ElementSpec, EndChanges } from "./types.js";

/** Turns what wasm throws into our errors. */
export function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (cause) {
    if (typeof cause === "string") {
      const { code, message, diagnostics } = JSON.parse(cause);
      throw new OmnigraphError(code, message, { diagnostics });
    }
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    throw new OmnigraphError("internal", "the engine has run out of memory, or into a bug", { cause });
  }
}

export function invalid(message: string): never {
  throw new OmnigraphError("invalid-argument", message);
}

export function text(value: unknown, what = "an id"): string {
  return typeof value === "string" ? value : invalid(`${what} must be a string, not ${typeof value}`);
}

export function bytes(content: Content): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  const isBuffer = Object.prototype.toString.call(content) === "[object ArrayBuffer]";
  return isBuffer ? new Uint8Array(content) : invalid("a file's content must be a string or bytes");
}

export function object<T extends object>(value: T, what = "options"): T {
  const isPlain = typeof value === "object" && value !== null && !(Symbol.iterator in value);
  return isPlain ? value : invalid(`${what} must be a plain object`);
}

/** For the options that wasm never sees. */
export function only<T extends object>(options: T, ...known: (keyof T & string)[]): T {
  const stray = Object.keys(object(options)).find((key) => !known.some((it) => it === key));
  return stray === undefined ? options : invalid(`\`${stray}\` is none of the options ${known.join(", ")}`);
}

/** `Infinity` is a fair way to say "no limit". */
export function encode(value: unknown): string {
  const plain = (key: string, item: unknown) => {
    if (typeof item === "bigint" || Number.isNaN(item) || (key === "level" && item === Number.POSITIVE_INFINITY))
      invalid(`\`${key}\` cannot be ${item}`);
    if (key === "seed" && item !== undefined && !(Number.isSafeInteger(item) && Number(item) >= 0))
      invalid("`seed` must be a whole number, 0 or more");
    return item === Number.POSITIVE_INFINITY ? 2 ** 32 - 1 : item;
  };
  return JSON.stringify(value, plain) ?? invalid("an argument is missing");
}

export function decode<T>(json: string): T {
  if (!json.includes('{"$bigint":{')) return JSON.parse(json);
  return JSON.parse(json, (_, value) => (value?.$bigint?.digits ? BigInt(value.$bigint.digits) : value));
}

const MAX_NESTING = 256;

function valueText(name: string, value: unknown, depth = 0): string {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return String(value);
  // Its digits would be taken for an exact integer.
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return Number(value).toExponential();
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return JSON.stringify(value);
  if (Array.isArray(value) && depth < MAX_NESTING) return `[${value.map((it) => valueText(name, it, depth + 1))}]`;
  throw new OmnigraphError(
    "wrong-value",
    `\`${name}\` must be a boolean, a finite number, a 64-bit bigint, a string or an array of those`,
  );
}

function attributes(attrs: AttributeChanges = {}): [string, string | null][] {
  const given = Object.entries(object(attrs, "`attrs`")).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => [name, value === null ? null : valueText(name, value)]);
}

export function endSpec(spec: EndChanges): object {
  return { ...object(spec, "an end"), attrs: attributes(spec.attrs) };
}

export function elementSpec(spec: ElementChanges & Pick<ElementSpec, "ends">): object {
  const { attrs, ends = [] } = object(spec, "an element");
  if (!Array.isArray(ends)) invalid("`ends` must be an array");
  return { ...spec, attrs: attributes(attrs), ends: ends.map(endSpec) };
}

export function list<T>(items: Iterable<T>, what: string): T[] {
  return typeof items === "object" && items?.[Symbol.iterator] ? [...items] : invalid(`${what} must be iterable`);
}
