// The errors for a value that is not what it must be.
import { dataError, type NullfixError, quoteForMessage } from "../../core/errors.js";
import { type DataType, isComplex, isInteger, isNumeric, typeName } from "../data-type.js";
import { DEFAULT_SETTINGS, type Settings } from "../settings.js";
import { stringIn } from "../untyped/accessors.js";
import { looseTextOf } from "../untyped/text.js";
import type { Untyped } from "../untyped/untyped.js";
import { isDatetime } from "./coercion.js";
import { numberRemedy } from "./number-remedy.js";
import { trimBlanks } from "./parse-text.js";
import { dateRemedy, nullRemedy, type TextOrigin, TRY_CAST } from "./remedies.js";

function typeRemedy(
  text: string,
  type: DataType,
  settings: Settings,
  origin: TextOrigin,
): string | undefined {
  if (isDatetime(type)) return dateRemedy(text, type, settings, origin);
  if (isComplex(type)) return "It must be JSON of that shape. A declared struct must name every key.";
  if (type.kind === "boolean") return "A boolean is true, t, yes, y or 1, or false, f, no, n or 0.";
  if (type.kind === "binary") return "A binary column holds base64.";
  if (!isNumeric(type)) return undefined;
  const plain = settings.decimalComma ? /^[+-]?\d+(,\d*)?$/ : /^[+-]?\d+(\.\d*)?$/;
  const match = plain.exec(text);
  if (match === null) return numberRemedy(text, settings, origin);
  if (!isInteger(type) || match[1] === undefined) {
    const sentinel =
      origin === "declared" ? " If it stands for a missing value, name it with --null-in." : "";
    return `It is out of range. Use a wider type.${sentinel}`;
  }
  const remedy = origin === "declared" ? "Declare it as" : "Cast it to";
  // A bare `decimal` has no places, and would round every fraction away.
  return `An integer has only digits. ${remedy} double, or a decimal with places for the longest fraction in the column, since a longer one is rounded.`;
}

function cannotRead(padded: string, type: DataType, settings: Settings, origin: TextOrigin): NullfixError {
  const text = trimBlanks(padded);
  const general =
    origin === "declared"
      ? "If the column holds another type, correct --schema. If this stands for a missing value, name it with --null-in."
      : TRY_CAST;
  const hint =
    (origin === "string" ? undefined : nullRemedy(text)) ?? typeRemedy(text, type, settings, origin);
  return dataError("CAST_INVALID_INPUT", `${quoteForMessage(padded)} cannot be read as ${typeName(type)}.`, {
    hint: hint ?? general,
  });
}

/** For an untyped value that a cast, a comparison or a declared column needs to be of `type`. */
export const unreadable = (
  value: Untyped,
  type: DataType,
  settings: Settings,
  origin: "declared" | "cast",
): NullfixError => cannotRead(looseTextOf(value, settings), type, settings, origin);

/** For a typed string. */
export const unreadableText = (text: string, type: DataType): NullfixError =>
  cannotRead(text, type, DEFAULT_SETTINGS, "string");

/** For an untyped value in arithmetic, or ordered against a number. */
export function notANumber(value: Untyped, settings: Settings): NullfixError {
  const padded = looseTextOf(value, settings);
  const text = trimBlanks(padded);
  const hint =
    (stringIn(value) === undefined ? undefined : nullRemedy(text)) ??
    numberRemedy(text, settings, "cast") ??
    `If it stands for a missing value, name it with --null-in. ${TRY_CAST}`;
  return dataError("CAST_INVALID_INPUT", `${quoteForMessage(padded)} is not a number.`, { hint });
}
