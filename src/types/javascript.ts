// Values as the library's callers and user functions see them.
import { dataError, quoteForMessage } from "../core/errors.js";
import { caster } from "./cast/cast.js";
import { isDatetime } from "./cast/coercion.js";
import { type DataType, TIMESTAMP, typeName, type Value } from "./data-type.js";
import { fitDecimal, isWhole, shortestDecimal, truncate } from "./decimal/decimal-math.js";
import { Decimal } from "./decimal/decimal.js";
import { fitInteger } from "./integers.js";
import { DEFAULT_SETTINGS, type Settings } from "./settings.js";
import { entriesIn, exactIn, itemsIn } from "./untyped/accessors.js";
import { jsonKind } from "./untyped/json-text.js";
import { looseTextOf, textOf } from "./untyped/text.js";
import { Cell, Exact, Json, Typed, type Untyped } from "./untyped/untyped.js";

/** A struct becomes an object. An untyped value that came from JavaScript is given back untouched. */
export function toJavaScript(value: Value, type: DataType): unknown {
  if (value === null || value === undefined) return value;
  switch (type.kind) {
    case "untyped":
      return fromUntyped(value);
    case "array":
      return (value as Value[]).map((item) => toJavaScript(item, type.element));
    case "map":
      return new Map(
        Array.from(value as Map<Value, Value>, ([key, item]) => [
          toJavaScript(key, type.key),
          toJavaScript(item, type.value),
        ]),
      );
    case "struct":
      return Object.fromEntries(
        type.fields.map((field, i) => [field.name, toJavaScript((value as Value[])[i], field.type)]),
      );
    default:
      return value;
  }
}

function fromUntyped(value: Untyped): unknown {
  if (typeof value !== "object") return value;
  if (value instanceof Typed) {
    return value.type.kind === "decimal"
      ? plainNumber(value.value as Decimal)
      : toJavaScript(value.value, value.type);
  }
  if (value instanceof Exact) return plainNumber(value.value);
  if (value instanceof Cell) return textOf(value, DEFAULT_SETTINGS);
  return value instanceof Json ? fromJson(value) : value;
}

/** A `number` where that loses nothing; otherwise a bigint or the Decimal. */
export function plainNumber(value: Decimal): number | bigint | Decimal {
  const number = value.toNumber();
  if (isWhole(value)) return Number.isSafeInteger(number) ? number : truncate(value);
  return shortestDecimal(number)?.compare(value) === 0 ? number : value;
}

function fromJson(value: Json): unknown {
  // JSON.parse rounds a number with many digits, and in Node 24 can mistake an escaped key for an earlier one.
  if (!/[\d.]{16}|\\/.test(value.source)) return JSON.parse(value.source);
  switch (jsonKind(value.source)) {
    case "array":
      return itemsIn(value)?.map(fromUntyped);
    case "object":
      return Object.fromEntries(entriesIn(value)?.map(([key, item]) => [key, fromUntyped(item)]) ?? []);
    default: {
      const number = exactIn(value);
      return number === undefined ? JSON.parse(value.source) : plainNumber(number);
    }
  }
}

/** Checks a caller's value against a type. `undefined` is null, and a number may be of any kind that fits. */
export function fromJavaScript(value: unknown, type: DataType): Value {
  if (value === null || value === undefined) return null;
  const result = convert(value, type);
  if (result !== null) return result;
  const kind = typeof value === "object" ? (value.constructor?.name ?? "object") : typeof value;
  const text = quoteForMessage(looseTextOf(value, DEFAULT_SETTINGS));
  throw dataError("CAST_INVALID_INPUT", `The ${kind} ${text} is not a value of type ${typeName(type)}.`, {
    hint: `In JavaScript, ${typeName(type)} is ${FORMS[type.kind] ?? "a whole number within its range"}.`,
  });
}

const FORMS: Partial<Record<DataType["kind"], string>> = {
  void: "null",
  boolean: "true or false",
  string: "a string",
  float: "a number",
  double: "a number",
  decimal: "a Decimal that fits its precision",
  date: "a whole number of days since 1970",
  timestamp: "a bigint of microseconds since 1970",
  timestamp_ntz: "a bigint of microseconds since 1970",
  binary: "a Uint8Array",
  array: "an array",
  map: "a Map with no null key",
  struct: "an object",
};

function wholeNumber(value: unknown, type: DataType): Value {
  if (typeof value === "bigint") return fitInteger(value, type);
  if (typeof value !== "number" || !Number.isSafeInteger(value)) return null;
  return type.kind === "int" && (value | 0) === value ? value | 0 : fitInteger(BigInt(value), type);
}

function convert(value: NonNullable<unknown>, type: DataType): Value {
  switch (type.kind) {
    case "untyped":
      return value;
    case "void":
      return null;
    case "boolean":
    case "string":
      return typeof value === type.kind ? value : null;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return wholeNumber(value, type);
    case "float":
      return typeof value === "number" ? Math.fround(value) : null;
    case "double":
      return typeof value === "number" ? value : null;
    case "decimal": {
      const number = typeof value === "number" ? shortestDecimal(value) : exactIn(value);
      return number === undefined ? null : fitDecimal(new Decimal(number.unscaled, number.scale), type);
    }
    case "date":
      return typeof value === "number" ? wholeNumber(value, { kind: "int" }) : null;
    case "timestamp":
    case "timestamp_ntz":
      return typeof value === "bigint" ? fitInteger(value, { kind: "bigint" }) : null;
    case "binary":
      return value instanceof Uint8Array ? value : null;
    case "array":
      return Array.isArray(value) ? Array.from(value, (item) => fromJavaScript(item, type.element)) : null;
    case "map":
      if (!(value instanceof Map) || value.has(null) || value.has(undefined)) return null;
      return new Map(
        Array.from(value, ([key, item]) => [fromJavaScript(key, type.key), fromJavaScript(item, type.value)]),
      );
    case "struct": {
      const entries = typeof value === "object" && !(value instanceof Promise) ? entriesIn(value) : undefined;
      if (entries === undefined) return null;
      const members = new Map(entries);
      return type.fields.map((field) => fromJavaScript(members.get(field.name), field.type));
    }
  }
}

/** A date or timestamp as the `Date` that would stand beside it among a caller's values. Anything else is given back. */
export function datetimeAsDate(value: Untyped, settings: Settings): Untyped {
  if (!(value instanceof Typed) || !isDatetime(value.type)) return value;
  const micros = caster(value.type, TIMESTAMP, settings, "try")?.(value.value);
  if (typeof micros !== "bigint") return value;
  const date = new Date(Number(micros / 1000n) - Number(micros % 1000n < 0n));
  return Number.isNaN(date.getTime()) ? value : date;
}
