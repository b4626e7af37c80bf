import { asGiven } from "../../language/builder/constant.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import { type DataType, isUntyped, UNTYPED } from "../../types/data-type.js";
import { dataError } from "../../core/errors.js";
import { datetimeAsDate } from "../../types/javascript.js";
import { toCaller } from "../../types/native.js";
import { tokenMatcher } from "../../types/untyped/null-tokens.js";
import type { Settings } from "../../types/settings.js";
import { Typed, type Untyped } from "../../types/untyped/untyped.js";

/** Throws for anything but an object that holds its values under its own keys. */
export function checkRecord(record: unknown): asserts record is AnyRecord {
  const described = Object.prototype.toString.call(record);
  if (described === "[object Object]") return;
  const tag = described.slice("[object ".length, -1);
  const bytes = typeof record === "string" || ArrayBuffer.isView(record);
  throw dataError("MALFORMED_RECORD", `A record must be an object, and this is of type ${tag}.`, {
    hint: bytes
      ? "Parse text into records first, with readCsv for example, or use createTransform, which takes bytes."
      : "Give each record by itself, as an object with one key for each column.",
  });
}

/**
 * A spread is V8's quickest copy, but adding a key to it makes a new hidden class for every record, which
 * costs several times the copy. `Object.assign` does not, though it is right only where assigning is.
 */
export function growableCopy(record: AnyRecord): AnyRecord {
  try {
    if (!Object.hasOwn(record, "__proto__")) return Object.assign({}, record);
  } catch {
    // `Object.prototype` is frozen, and the record has a key such as `constructor`.
  }
  return { ...record };
}

/** Gives null for a value that is spelled as one of the tokens, and any other value as it is. */
export type TokenFilter = (value: unknown) => unknown;

export function tokenFilter(tokens: readonly string[]): TokenFilter | undefined {
  if (tokens.length === 0) return undefined;
  const isToken = tokenMatcher(tokens);
  return (value) => {
    if (typeof value === "string") return isToken(value) ? null : value;
    const spelled = typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
    return spelled && isToken(String(value)) ? null : value;
  };
}

/** A key's value as a slot holds it: `undefined` only if the key is absent. */
export function readKey(record: AnyRecord, name: string, filter: TokenFilter | undefined): Untyped {
  if (!Object.hasOwn(record, name)) return undefined;
  const value = record[name] ?? null;
  return filter ? filter(value) : value;
}

/** What the slot of a column of this type holds, as the caller gets it. */
export function outward(held: Untyped, type: DataType, settings: Settings): unknown {
  if (typeof held !== "object" || held === null) return held;
  const given = held instanceof Typed && asGiven(held.value, held.type);
  return given || toCaller(isUntyped(type) ? datetimeAsDate(held, settings) : held, UNTYPED, settings);
}

/** Defining a key, unlike assigning it, also works for `__proto__`. */
export function setKey(record: AnyRecord, name: string, value: unknown): void {
  if (name in record && !Object.hasOwn(record, name)) {
    Object.defineProperty(record, name, { value, writable: true, enumerable: true, configurable: true });
  } else record[name] = value;
}

/** `undefined` removes the key. */
export function writeKey(record: AnyRecord, name: string, value: unknown): void {
  if (value === undefined) delete record[name];
  else setKey(record, name, value);
}
