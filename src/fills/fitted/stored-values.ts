// Values as a fills file holds them. No flag changes their text, so data in another format or dialect can use them.
import { type DataType, isUntyped, typeName } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { DEFAULT_SETTINGS, type Settings } from "../../types/settings.js";
import { stringIn, typedIn } from "../../types/untyped/accessors.js";
import { columnReader } from "../../types/untyped/declared.js";
import { isJson, jsonKind } from "../../types/untyped/json-text.js";
import { numberOf } from "../../types/untyped/number.js";
import { jsonOf, looseTextOf, textOf } from "../../types/untyped/text.js";
import { Cell, Exact, Json, toUntyped, Typed, type Untyped } from "../../types/untyped/untyped.js";
import type { StoredValue } from "./format.js";

type Conversion = (value: Untyped) => Untyped;

/** Gives a typed column's values their type, whatever their spelling, and leaves an untyped one's as they are. */
export function typedAs(type: DataType, settings: Settings): Conversion {
  if (isUntyped(type) || type.kind === "void") return (value) => value;
  const read = columnReader(type, settings);
  return (value) => toUntyped(read(value), type);
}

/** `isNumber` says that text spells a number, as a median that is one of the cells does. */
export function toStored(value: Untyped, isNumber: boolean, settings: Settings): StoredValue {
  if (!(value instanceof Typed) && isNumber) return { number: numberOf(value, settings).toString() };
  if (stringIn(value) !== undefined) return textOf(value, settings);
  const typed = value instanceof Json ? undefined : typedIn(value);
  const isBare = typeof value === "boolean" || Number.isFinite(value);
  if (typed && !isBare) return { type: typeName(typed.type), text: textOf(typed, DEFAULT_SETTINGS) };
  const source = jsonOf(value, DEFAULT_SETTINGS);
  const kind = jsonKind(source);
  return kind === "boolean" ? source === "true" : kind === "number" ? { number: source } : { json: source };
}

/** Undefined if its text is not what its form says. */
export function fromStored(stored: StoredValue, parseType: (text: string) => DataType): Untyped {
  if (typeof stored !== "object") return stored;
  if ("json" in stored)
    return isJson(stored.json) && stored.json !== "null" ? new Json(stored.json) : undefined;
  if ("type" in stored) return typedAs(parseType(stored.type), DEFAULT_SETTINGS)(stored.text);
  const number = Decimal.tryParse(stored.number);
  return number && new Exact(number);
}

export const toStoredKey = (value: Untyped): string | null =>
  value === null || value === undefined ? null : looseTextOf(value, DEFAULT_SETTINGS);

export const fromStoredKey = (text: string | null): Untyped =>
  text === null || text.isWellFormed() ? text : new Cell(text, text, true);
