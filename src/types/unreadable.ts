// The errors for a value that is not what it must be, each with the remedy that its spelling suggests.
import { formatFor } from "./cell-dates.js";
import { isDatetime } from "./coercion.js";
import { isComplex, isInteger, isNumeric, typeName, type DataType } from "./data-type.js";
import { Decimal, MAX_EXPONENT } from "./decimal.js";
import { dataError, shown, type NullfixError } from "./errors.js";
import { looksLikeNumber, trimBlanks } from "./parse-text.js";
import { DEFAULT_SETTINGS, type Settings } from "./settings.js";
import { stringIn } from "./untyped-parts.js";
import { looseTextOf } from "./untyped-text.js";
import type { Untyped } from "./untyped.js";

/** Where the text came from: the flags reach a column's cells, but not the program's typed strings. */
type Origin = "declared" | "cast" | "string";

const NULL_WORDS =
  /^(?:#[A-Z/0]+[!?]?|n\/?a|n\.a\.|nan|nat|null|\(null\)|nil|none|missing|unknown|\\N|[-?.–—]+)$/i;

/** The pattern by which a date or timestamp of this shape is most often read. */
function guessPattern(text: string): string | undefined {
  const match =
    /^(\d{1,4})([-/.]?)(\d{1,2}|[a-z]{3})\2(\d{1,4})(?:([ T])\d\d?:\d\d(:\d\d)?( ?[ap]m)?)?$/i.exec(text);
  if (match === null) return undefined;
  const [, first, mark, middle, last, beforeTime, seconds, half] = match;
  if (mark === "" && first.length + middle.length + last.length !== 8) return undefined;
  const padded = first.length > 1 && middle.length > 1 && last.length > 1;
  const [day, month] = [padded ? "dd" : "d", middle.length === 3 ? "MMM" : padded ? "MM" : "M"];
  const year = last.length === 2 ? "yy" : "yyyy";
  const dayFirst = Number(middle) > 12 ? [month, day, year] : [day, month, year];
  const date = (first.length === 4 ? ["yyyy", month, day] : dayFirst).join(mark);
  if (beforeTime === undefined) return date;
  const clock = `${half ? "h" : "H"}:mm${seconds ? ":ss" : ""}${half?.replace(/[ap]m/i, "a") ?? ""}`;
  return `${date}${beforeTime === " " ? " " : "'T'"}${clock}`;
}

function dateHint(text: string, type: DataType, settings: Settings, origin: Origin): string {
  const [flag, reader] =
    type.kind === "date" ? ["--date-format", "to_date"] : ["--timestamp-format", "to_timestamp"];
  const given = formatFor(type, settings);
  if (given !== undefined) return `It is no real date in the pattern of ${flag}, ${shown(given)}.`;
  const guess = guessPattern(text);
  if (guess?.startsWith("yyyy-M"))
    return "There is no such day or time. try_cast gives null for such a value.";
  const pattern = `"${guess ?? "PATTERN"}"`;
  const call = `${reader}(x, ${pattern})`;
  const order =
    guess !== undefined && /^d+.MM?\W/.test(guess) ? " Swap d and M if the month comes first." : "";
  return `Dates are read as 2024-01-31. For another form use ${origin === "string" ? call : `${flag} ${pattern}, or ${call}`}.${order}`;
}

function numberHint(text: string, settings: Settings, origin: Origin): string | undefined {
  const flag = origin === "string" ? "replace(x, ',', '.')" : "--decimal-comma";
  const undeclared = origin === "declared" ? ", leaving the column out of --schema" : "";
  if (settings.decimalComma && /^[+-]?\d[\d.,]*$/.test(text) && text.includes(".")) {
    return `With --decimal-comma a number has no point. If it groups thousands, use replace(x, '.', '')${undeclared}.`;
  }
  if (/^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/.test(text)) {
    const otherwise = /^[^,.]*,\d+$/.test(text) ? ` If it is a decimal comma, use ${flag}.` : "";
    return `If the comma groups thousands, use replace(x, ',', '')${undeclared}.${otherwise}`;
  }
  if (/^[+-]?\d*,\d+$/.test(text) && !settings.decimalComma) return `To read a decimal comma, use ${flag}.`;
  if (/^[+-]?\d{1,3}(?:\.\d{3})+,\d+$/.test(text)) {
    return `Remove the points with replace(x, '.', '')${undeclared}, and read the comma with ${flag}.`;
  }
  if (/^[+-]?(?:[$€£¥] ?\d[\d.,]*|\d[\d.,]* ?[%$€£¥]|\d{1,3}(?:[\s'’_]\d{3})+(?:[.,]\d+)?)$/.test(text)) {
    return `Remove what is not part of the number with regexp_replace(x, '[^0-9.,-]', '')${undeclared}.`;
  }
  const tooLarge = looksLikeNumber(text) && Decimal.tryParse(text) === undefined;
  return tooLarge ? `An exact number's exponent is at most ${MAX_EXPONENT}. Use double(x).` : undefined;
}

function nullHint(text: string): string | undefined {
  if (text === "") return "To count it as null, use --null ''.";
  return NULL_WORDS.test(text) ? `If it stands for a missing value, use --null '${text}'.` : undefined;
}

function typeHint(text: string, type: DataType, settings: Settings, origin: Origin): string | undefined {
  if (isDatetime(type)) return dateHint(text, type, settings, origin);
  if (isComplex(type)) return "It must be JSON of that shape. A declared struct must name every key.";
  if (type.kind === "boolean") return "A boolean is true, t, yes, y or 1, or false, f, no, n or 0.";
  if (type.kind === "binary") return "A binary column holds base64.";
  const number = isNumeric(type)
    ? Decimal.tryParse(settings.decimalComma && !text.includes(".") ? text.replace(",", ".") : text)
    : undefined;
  const spelling = numberHint(text, settings, origin);
  if (number === undefined || (spelling !== undefined && text.includes("."))) return spelling;
  if (!isInteger(type) || /^[+-]?\d+$/.test(text)) return "It is out of range. Use a wider type.";
  const remedy = origin === "declared" ? "Declare a decimal or double" : "Cast to decimal or double first";
  return `An integer has only digits. ${remedy}.`;
}

function cannotRead(padded: string, type: DataType, settings: Settings, origin: Origin): NullfixError {
  const text = trimBlanks(padded);
  const general =
    origin === "declared"
      ? "Correct --schema, name a missing value with --null, or set such records aside with --rejects."
      : "Use try_cast to get null for such a value.";
  const hint = (origin === "string" ? undefined : nullHint(text)) ?? typeHint(text, type, settings, origin);
  return dataError("CAST_INVALID_INPUT", `${shown(padded)} cannot be read as ${typeName(type)}.`, {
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
    (stringIn(value) === undefined ? undefined : nullHint(text)) ??
    numberHint(text, settings, "cast") ??
    "If it stands for a missing value, name it with --null. try_cast(x AS double) gives null for any such value.";
  return dataError("CAST_INVALID_INPUT", `${shown(padded)} is not a number.`, { hint });
}
