// An untyped value as an exact number. No value given to these is null.
import { shortestFloat } from "../cast/float-text.js";
import { trimBlanks } from "../cast/parse-text.js";
import { notANumber } from "../cast/unreadable.js";
import { isInteger } from "../data-type.js";
import { divideAt, shortestDecimal, wholeDecimal } from "../decimal/decimal-math.js";
import { Decimal, digitCount, magnitude, powerOfTen } from "../decimal/decimal.js";
import { shortNumber } from "../decimal/short-number.js";
import type { Settings } from "../settings.js";
import { exactIn, stringIn } from "./accessors.js";
import { Cell, Json, Typed, type Untyped } from "./untyped.js";

const SIGNIFICANT_DIGITS = 15;

/**
 * A cell's number, spelled with a decimal point. Under --decimal-comma a point may group thousands, so text
 * that has one is left unreadable.
 */
export function withPoint(text: string, settings: Settings): string {
  if (!settings.decimalComma) return text;
  return text.includes(".") ? "" : text.replace(",", ".");
}

/** A double that orders exactly as the value does among others of its kind, or NaN if it has none. */
export function shortNumberOf(value: Untyped, settings: Settings): number {
  if (value instanceof Cell) return shortNumber(value.text, settings.decimalComma);
  if (value instanceof Json) return shortNumber(value.source);
  // A JavaScript number stands for the shortest decimal that reads back as it, which keeps the order too.
  return typeof value === "number" ? value : NaN;
}

export function tryNumberOf(value: Untyped, settings: Settings): Decimal | undefined {
  const text = stringIn(value);
  if (text !== undefined) return Decimal.tryParse(withPoint(trimBlanks(text), settings));
  if (typeof value === "number") return shortestDecimal(value);
  if (!(value instanceof Typed)) return exactIn(value);
  const { type } = value;
  if (type.kind === "decimal") return value.value as Decimal;
  if (isInteger(type)) return wholeDecimal(value.value as number | bigint);
  if (type.kind === "float") return shortestDecimal(shortestFloat(value.value as number));
  return type.kind === "double" ? shortestDecimal(value.value as number) : undefined;
}

export function numberOf(value: Untyped, settings: Settings): Decimal {
  const number = tryNumberOf(value, settings);
  if (number === undefined) throw notANumber(value, settings);
  return number;
}

/**
 * The quotient rounded half up to 15 significant digits, without trailing zeros, but never with fewer than
 * `minScale` places. The divisor must not be zero.
 */
export function divideExactly(a: Decimal, b: Decimal, minScale: number): Decimal {
  if (a.unscaled === 0n) return new Decimal(0n, minScale);
  const places = Math.max(SIGNIFICANT_DIGITS - wholeDigitsOfQuotient(a, b), minScale);
  const quotient = divideAt(a, b, places);
  const digits = quotient.unscaled.toString();
  let zeros = 0;
  while (zeros < places - minScale && digits[digits.length - 1 - zeros] === "0") zeros++;
  return zeros === 0 ? quotient : new Decimal(quotient.unscaled / powerOfTen(zeros), places - zeros);
}

/** How many digits stand before the point: 1 for 2.5, 0 for 0.25 and -1 for 0.025. */
function wholeDigitsOfQuotient(a: Decimal, b: Decimal): number {
  const longer = digitCount(a.unscaled) - digitCount(b.unscaled);
  const dividend = magnitude(a.unscaled) * powerOfTen(Math.max(0, -longer));
  const divisor = magnitude(b.unscaled) * powerOfTen(Math.max(0, longer));
  return longer - a.scale + b.scale + (dividend >= divisor ? 1 : 0);
}
