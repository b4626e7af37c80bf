// How Spark's casts read a string. Nothing here throws: text that cannot be read gives null.
import { encodeUtf8 } from "../bytes.js";
import type { DataType, DecimalType, Value } from "../data-type.js";
import { parseDate, parseTimestamp } from "../datetime/index.js";
import { fitDecimal } from "../decimal/decimal-math.js";
import { Decimal } from "../decimal/decimal.js";
import { bitsOf, fitInteger } from "../integers.js";

import { shortNumber } from "../decimal/short-number.js";

export type TextParser = (text: string) => Value;

const isBlank = (code: number): boolean => code <= 0x20 || code === 0x7f;

/** Without the spaces and control characters around it. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

/** With `legacy`, an integer may have a fraction, which is dropped. Undefined for a type with no text form. */
export function textParser(type: DataType, timeZone: string, legacy: boolean): TextParser | undefined {
  switch (type.kind) {
    case "string":
      return (text) => text;
    case "binary":
      return encodeUtf8;
    case "boolean":
      return parseBoolean;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return integerParser(type, legacy);
    case "float":
      return parseFloat32;
    case "double":
      return parseDouble;
    case "decimal":
      return (text) => parseDecimal(text, type);
    case "date":
      return (text) => parseDate(text) ?? null;
    case "timestamp":
      return (text) => parseTimestamp(text, timeZone) ?? null;
    case "timestamp_ntz":
      return (text) => parseTimestamp(text, null) ?? null;
    default:
      return undefined;
  }
}

function parseBoolean(text: string): boolean | null {
  const word = trimBlanks(text).toLowerCase();
  if (word === "true" || word === "t" || word === "yes" || word === "y" || word === "1") return true;
  return word === "false" || word === "f" || word === "no" || word === "n" || word === "0" ? false : null;
}

function integerParser(type: DataType, legacy: boolean): TextParser {
  const limit = 2 ** (bitsOf(type) - 1);
  const long = type.kind === "bigint";
  return (padded) => {
    const text = trimBlanks(padded);
    const first = text.charCodeAt(0);
    const start = first === 0x2d || first === 0x2b ? 1 : 0;
    let size = 0;
    let end = start;
    for (; end < text.length; end++) {
      const digit = text.charCodeAt(end) - 0x30;
      if (digit < 0 || digit > 9) break;
      size = size * 10 + digit;
    }
    if (start === text.length) return null;
    if (end < text.length && !(legacy && /^\.\d*$/.test(text.slice(end)))) return null;
    if (size > Number.MAX_SAFE_INTEGER)
      return size > 2 * limit ? null : fitInteger(BigInt(text.slice(0, end)), type);
    const value = first === 0x2d ? 0 - size : size;
    if (long) return BigInt(value);
    return value >= -limit && value < limit ? value : null;
  };
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;

/** Whether it is written as a number, however large. */
export const looksLikeNumber = (text: string): boolean => DECIMAL.test(text);

/** Java's own readers of fractions do not count DEL as a blank. */
export const trimFraction = (text: string): string => (text.includes("\x7f") ? text : trimBlanks(text));

function parseDouble(padded: string): number | null {
  const short = shortNumber(padded);
  if (!Number.isNaN(short)) return short;
  const text = trimFraction(padded);
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (/^nan$/i.test(text) || /^[+-]NaN$/.test(text)) return NaN;
  // Java also reads its own literals: 1.5d, 1.5f and 0x1.8p0.
  const bare = text.replace(/[df]$/i, "");
  if (DECIMAL.test(bare)) return Number(bare);
  const match = HEXADECIMAL.exec(bare);
  if (match === null) return null;
  const [, sign, whole, fraction = "", exponent] = match;
  const digits = Number(`0x${whole}${fraction}`);
  const size = digits === 0 ? 0 : digits * 2 ** (Number(exponent) - 4 * fraction.length);
  return sign === "-" ? -size : size;
}

function parseFloat32(text: string): number | null {
  const double = parseDouble(text);
  return double === null ? null : nearestFloat(double, () => Decimal.tryParse(trimBlanks(text)));
}

/**
 * Rounds to a float. A number that was rounded to `double` first may have landed exactly between two floats,
 * and then only its `exact` value can say which is nearer.
 */
export function nearestFloat(double: number, exact: () => Decimal | undefined): number {
  const float = Math.fround(double);
  const other = 2 * double - float;
  if (float === double || !Number.isFinite(other) || Math.fround(other) !== other) return float;
  const side = exact()?.compare(Decimal.parse(double.toExponential(100))) ?? 0;
  return side === 0 ? float : side > 0 ? Math.max(float, other) : Math.min(float, other);
}

function parseDecimal(padded: string, type: DecimalType): Decimal | null {
  const text = trimFraction(padded);
  const value = Decimal.tryParse(text);
  if (value !== undefined) return fitDecimal(value, type);
  const vanishes = DECIMAL.test(text) && Number(text) === 0;
  return vanishes ? new Decimal(0n, type.scale) : null;
}
