// What an untyped value is, whichever of its forms it takes. No value given to these is null.
import { trimBlanks } from "../cast/parse-text.js";
import { BINARY, BOOLEAN, DOUBLE, TIMESTAMP, type Value } from "../data-type.js";
import { Decimal } from "../decimal/decimal.js";
import { isJson, jsonElements, jsonKind, jsonMembers, jsonString } from "./json-text.js";
import { Cell, Exact, Json, toUntyped, Typed, type Untyped } from "./untyped.js";

/** The text of a CSV cell, a JSON string or a JavaScript string; undefined for any other value. */
export function stringIn(value: Untyped): string | undefined {
  if (value instanceof Cell) return value.text;
  if (typeof value === "string") return value;
  return value instanceof Json && jsonKind(value.source) === "string" ? jsonString(value.source) : undefined;
}

/** A number that has no limit of size: an arithmetic result, a JSON number, a bigint or a Decimal. */
export function exactIn(value: Untyped): Decimal | undefined {
  if (value instanceof Exact) return value.value;
  if (value instanceof Json) return Decimal.tryParse(value.source);
  if (typeof value === "bigint") return new Decimal(value, 0);
  return value instanceof Decimal ? value : undefined;
}

/** A value that is not text and has one of Spark's types. */
export function typedIn(value: Untyped): Typed | undefined {
  if (value instanceof Typed) return value;
  if (typeof value === "number") return new Typed(DOUBLE, value);
  if (typeof value === "boolean") return new Typed(BOOLEAN, value);
  if (value instanceof Uint8Array) return new Typed(BINARY, value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return new Typed(TIMESTAMP, BigInt(value.getTime()) * 1000n);
  }
  if (!(value instanceof Json)) return undefined;
  const kind = jsonKind(value.source);
  if (kind === "number") return new Typed(DOUBLE, Number(value.source));
  return kind === "boolean" ? new Typed(BOOLEAN, value.source === "true") : undefined;
}

const fromSource = (source: string): Untyped => (source === "null" ? null : new Json(source));

/** The source of a JSON value of this kind, which text may hold too. */
function sourceIn(value: Untyped, kind: "array" | "object"): string | undefined {
  const text = stringIn(value);
  if (text === undefined)
    return value instanceof Json && jsonKind(value.source) === kind ? value.source : undefined;
  const source = trimBlanks(text);
  return isJson(source) && jsonKind(source) === kind ? source : undefined;
}

/** The items of anything that is an array, each untyped or null. */
export function itemsIn(value: Untyped): Untyped[] | undefined {
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, (item) => item ?? null);
  if (!(value instanceof Typed)) {
    const source = sourceIn(value, "array");
    return source === undefined ? undefined : jsonElements(source).map(fromSource);
  }
  const { type } = value;
  return type.kind === "array"
    ? (value.value as Value[]).map((item) => toUntyped(item, type.element))
    : undefined;
}

/** The keys and values of anything that is a map, a struct or an object, each untyped or null. */
export function entriesIn(value: Untyped): [Untyped, Untyped][] | undefined {
  if (value instanceof Typed) return typedEntries(value);
  if (value instanceof Map) return Array.from(value, ([key, item]) => [key ?? null, item ?? null]);
  if (value instanceof Cell || value instanceof Json || typeof value !== "object") {
    const source = sourceIn(value, "object");
    return source === undefined
      ? undefined
      : jsonMembers(source).map(([key, item]) => [key, fromSource(item)]);
  }
  if (value instanceof Date || exactIn(value) || Symbol.iterator in (value as object)) return undefined;
  return Object.entries(value as object).filter(([, item]) => item !== undefined);
}

function typedEntries({ type, value }: Typed): [Untyped, Untyped][] | undefined {
  if (type.kind === "struct") {
    return type.fields.map((field, i) => [field.name, toUntyped((value as Value[])[i], field.type)]);
  }
  if (type.kind !== "map") return undefined;
  return Array.from(value as Map<Value, Value>, ([key, item]) => [
    toUntyped(key, type.key),
    toUntyped(item, type.value),
  ]);
}
