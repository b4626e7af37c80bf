// An untyped value as a CSV cell holds it, and as JSON. No value given to these is null.
import { dataError, quoteForMessage } from "../../core/errors.js";
import { joinParts } from "../../core/limits.js";
import { toBase64 } from "../bytes.js";
import { isDatetime } from "../cast/coercion.js";
import { scalarText } from "../cast/scalar-text.js";
import { isComplex, isNumeric } from "../data-type.js";
import { writeDatetime } from "../datetime/cell-dates.js";
import { Decimal } from "../decimal/decimal.js";
import type { Settings } from "../settings.js";
import { entriesIn, itemsIn, stringIn, typedIn } from "./accessors.js";
import { jsonKind, jsonString } from "./json-text.js";
import { Cell, Exact, Json, Typed, type Untyped } from "./untyped.js";

/** Deeper than any record, and well within the stack. An object that holds itself ends here. */
const MAX_DEPTH = 500;

/** Whether the value has no text: it holds bytes that are not UTF-8, or a JSON escape for half a character. */
export function isUndecodable(value: Untyped): boolean {
  if (value instanceof Cell) return value.undecodable;
  if (!(value instanceof Json)) return false;
  const { source } = value;
  return !(source.includes("\\u") ? (stringIn(value) ?? source) : source).isWellFormed();
}

/** The content of the cell that would hold the value. Complex values are JSON, and binary is base64. */
export function textOf(value: Untyped, settings: Settings): string {
  const text = looseTextOf(value, settings);
  if (!isUndecodable(value)) return text;
  if (value instanceof Json && value.source.isWellFormed()) {
    throw dataError("UNDECODABLE_TEXT", `${quoteForMessage(text)} holds half of a surrogate pair.`, {
      hint: "It can only be carried from JSON to JSON. Set such records aside with --rejects.",
    });
  }
  throw dataError("UNDECODABLE_TEXT", `${quoteForMessage(text)} holds bytes that are not UTF-8.`, {
    hint: "Name the input's encoding with --encoding, such as --encoding windows-1252.",
  });
}

/** Like `textOf`, but a cell's bytes that are not UTF-8 are left as lone surrogates. It serves for matching. */
export function looseTextOf(value: Untyped, settings: Settings): string {
  if (value instanceof Cell) return value.text;
  if (typeof value === "string") return value;
  const number = numberText(value);
  if (number !== undefined) return settings.decimalComma ? number.replace(".", ",") : number;
  if (value instanceof Json)
    return jsonKind(value.source) === "string" ? jsonString(value.source) : value.source;
  const simple = simpleText(value, settings);
  if (simple !== undefined) return simple;
  const source = jsonOf(value, settings);
  return jsonKind(source) === "string" ? jsonString(source) : source;
}

/** The value as JSON text. A cell is a string, an arithmetic result a number, and JSON stays as written. */
export const jsonOf = (value: Untyped, settings: Settings): string => jsonAt(value, settings, 0);

function jsonAt(value: Untyped, settings: Settings, depth: number): string {
  if (value === null) return "null";
  if (value instanceof Json) return value.source;
  if (value instanceof Cell || typeof value === "string") return JSON.stringify(textOf(value, settings));
  if (typeof value === "boolean") return String(value);
  const number = numberText(value);
  // JSON has no NaN or Infinity, so they are strings, as Spark writes them.
  if (number !== undefined) return /\d$/.test(number) ? number : `"${number}"`;
  const simple = simpleText(value, settings);
  if (simple !== undefined) return JSON.stringify(simple);
  if (depth > MAX_DEPTH) {
    throw dataError("CAST_INVALID_INPUT", "An object holds itself, or is nested too deeply to be written.");
  }
  const nested = (item: Untyped): string => jsonAt(item, settings, depth + 1);
  const { toJSON } = value as { toJSON?: () => Untyped };
  if (typeof toJSON === "function") return nested(toJSON.call(value) ?? null);
  const items = itemsIn(value);
  if (items !== undefined) return `[${joinParts(items.map(nested))}]`;
  const members = entriesIn(value)?.map(([key, item]) => `${keyJson(nested(key))}:${nested(item)}`);
  return members === undefined ? JSON.stringify(String(value)) : `{${joinParts(members)}}`;
}

const keyJson = (source: string): string => (source.startsWith('"') ? source : JSON.stringify(source));

/** Any kind of number, written with a decimal point. */
function numberText(value: Untyped): string | undefined {
  if (value instanceof Exact) return value.value.toString();
  if (value instanceof Typed)
    return isNumeric(value.type) ? scalarText(value.value, value.type, "UTC") : undefined;
  if (value instanceof Json) return jsonKind(value.source) === "number" ? value.source : undefined;
  const isNumber = typeof value === "number" || typeof value === "bigint" || value instanceof Decimal;
  return isNumber ? String(value) : undefined;
}

/** A boolean, a date, a timestamp or bytes. */
function simpleText(value: Untyped, settings: Settings): string | undefined {
  const typed = typedIn(value);
  if (typed === undefined || isComplex(typed.type)) return value instanceof Date ? String(value) : undefined;
  if (value instanceof Date && settings.timestampFormat === undefined) return value.toISOString();
  if (isDatetime(typed.type)) return writeDatetime(typed.value, typed.type, settings);
  return typed.type.kind === "binary" ? toBase64(typed.value as Uint8Array) : String(typed.value);
}
