import { fromBase64 } from "../bytes.js";
import { canCast, type CastMode } from "../cast/cast-rules.js";
import { isDatetime } from "../cast/coercion.js";
import { textParser, type TextParser } from "../cast/parse-text.js";
import { scalarCaster } from "../cast/scalar-cast.js";
import {
  type DataType,
  decimalType,
  type Field,
  isComplex,
  isInteger,
  isNumeric,
  MAX_PRECISION,
  sameType,
  type Value,
} from "../data-type.js";
import { datetimeParser, formatFor } from "../datetime/cell-dates.js";
import { isWhole } from "../decimal/decimal-math.js";
import type { Settings } from "../settings.js";
import { entriesIn, exactIn, itemsIn, stringIn, typedIn } from "./accessors.js";
import { tryNumberOf, withPoint } from "./number.js";
import { isUndecodable, looseTextOf, textOf } from "./text.js";
import type { Untyped } from "./untyped.js";

/**
 * Why a value is read. A cast converts as Spark does, so the JSON number 1.5 gives the int 1. A `declared`
 * column or a value to be `compared` must already be of the type, so there it is no int at all.
 */
export type ReadMode = CastMode | "declared" | "compared";

/** Reads a value that is not null, and gives null if it cannot. */
export type UntypedReader = (value: Untyped) => Value;

/** A cast from a decimal looks only at the value, so this type can stand for a number of any size. */
const ANY_DECIMAL = decimalType(MAX_PRECISION, 0);

export function untypedReader(to: DataType, settings: Settings, mode: ReadMode): UntypedReader {
  if (to.kind === "untyped") return (value) => value;
  if (to.kind === "void") return () => null;
  if (to.kind === "string") return (value) => (mode === "compared" ? looseTextOf : textOf)(value, settings);
  const read = (isComplex(to) ? complexReader : scalarReader)(to, settings, mode);
  if (!isComplex(to) && to.kind !== "binary") return read;
  // These take in the value's text, so it must have one: `textOf` says why not.
  return (value) =>
    !isUndecodable(value) ? read(value) : mode === "compared" ? null : textOf(value, settings);
}

function cellParser(to: DataType, settings: Settings, mode: ReadMode): TextParser {
  if (isDatetime(to)) return datetimeParser(to, settings, mode === "declared");
  if (to.kind === "binary" && mode === "declared") return fromBase64;
  const parse = textParser(to, settings.timeZone, mode === "legacy") as TextParser;
  return settings.decimalComma && isNumeric(to) ? (text) => parse(withPoint(text, settings)) : parse;
}

function scalarReader(to: DataType, settings: Settings, mode: ReadMode): UntypedReader {
  const parse = cellParser(to, settings, mode);
  const strict = mode === "declared" || mode === "compared";
  const castMode = mode === "legacy" ? "legacy" : "try";
  // The number 20240131 can be a date under --date-format, but 19753 must not pass for a year.
  const spelledByNumbers = !isDatetime(to) || formatFor(to, settings) !== undefined;
  const readers = new Map<DataType["kind"], UntypedReader | undefined>();

  function converterFrom(from: DataType): UntypedReader | undefined {
    const related = (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
    if (from.kind !== "decimal" && sameType(from, to)) return (value) => value;
    if (isComplex(from) || (strict ? !related : !canCast(from, to, mode))) return undefined;
    return scalarCaster(from, to, settings.timeZone, castMode) as UntypedReader;
  }

  return (value) => {
    const text = stringIn(value);
    if (text !== undefined) return parse(text);
    if (strict && isInteger(to)) {
      const number = tryNumberOf(value, settings);
      if (number === undefined || !isWhole(number)) return null;
    }
    const exact = exactIn(value);
    const source = exact === undefined ? typedIn(value) : { type: ANY_DECIMAL, value: exact };
    if (source === undefined) return null;
    const { kind } = source.type;
    if (!readers.has(kind)) readers.set(kind, converterFrom(source.type));
    const convert = readers.get(kind);
    if (convert !== undefined) return convert(source.value);
    return spelledByNumbers ? parse(looseTextOf(value, settings)) : null;
  };
}

/** Reads a part of a complex value, and gives undefined if that makes the whole unreadable. */
function partReader(to: DataType, settings: Settings, mode: ReadMode): UntypedReader {
  const read = untypedReader(to, settings, mode);
  const failure = mode === "legacy" || mode === "try" ? null : undefined;
  return (value) => (value === null ? null : (read(value) ?? failure));
}

const complete = (parts: Value[] | undefined): Value[] | null =>
  parts === undefined || parts.includes(undefined) ? null : parts;

function complexReader(to: DataType, settings: Settings, mode: ReadMode): UntypedReader {
  const part = (type: DataType): UntypedReader => partReader(type, settings, mode);
  if (to.kind === "array") {
    const read = part(to.element);
    return (value) => complete(itemsIn(value)?.map(read));
  }
  if (to.kind === "map") {
    const readKey = part(to.key);
    const readItem = part(to.value);
    return (value) => {
      const entries = entriesIn(value)?.map(([key, item]): [Value, Value] => [
        readKey(key) ?? undefined,
        readItem(item),
      ]);
      return entries?.every(complete) ? new Map(entries) : null;
    };
  }
  const { fields } = to as { fields: readonly Field[] };
  const readers = fields.map((field) => part(field.type));
  const names = new Set<Untyped>(fields.map((field) => field.name));
  // A key that the struct does not name would be lost when a declared column is written again.
  const closed = mode === "declared" || mode === "compared";
  return (value) => {
    const entries = entriesIn(value);
    if (entries === undefined || (closed && entries.some(([key]) => !names.has(key)))) return null;
    const members = new Map(entries);
    return complete(fields.map((field, i) => readers[i](members.get(field.name) ?? null)));
  };
}
