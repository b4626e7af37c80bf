// Spark prints floating-point numbers as Java does: plainly from 0.001 up to ten million, and otherwise
// as 1.0E7, always with a digit after the point.
import { type Digits, DOUBLE_FORMAT, FLOAT_FORMAT, type FloatFormat, javaDigits } from "./java-digits.js";

const MAX_FLOAT_DIGITS = 9;

export const formatDouble = (value: number): string => formatFloating(value, DOUBLE_FORMAT, (same) => same);

export const formatFloat = (value: number): string => formatFloating(value, FLOAT_FORMAT, shortestFloat);

/** The double that is written with the same few digits as the float: 0.1, not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  // Six digits always survive a trip through a normal float, so fewer need not be tried.
  let digits = Math.abs(value) < 2 ** FLOAT_FORMAT.minExponent ? 2 : 6;
  let nearest = Number(value.toPrecision(digits));
  while (digits < MAX_FLOAT_DIGITS && Math.fround(nearest) !== value)
    nearest = Number(value.toPrecision(++digits));
  if (digits <= 6) return nearest;
  // JavaScript rounds an exact half up, and Java to the even digit.
  const longer = value.toExponential(digits);
  const roundsDown = Number(longer) === value && /[02468]5e/.test(longer);
  return roundsDown ? Number(longer.replace("5e", "e")) : nearest;
}

function formatFloating(value: number, bits: FloatFormat, shortest: (value: number) => number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(shortest(value));
  const [digits, exponent] = javaDigits(size, bits) ?? digitsOf(shortest(size));
  return `${value < 0 ? "-" : ""}${digits[0]}.${digits.slice(1).replace(/0+$/, "") || "0"}E${exponent}`;
}

function digitsOf(size: number): Digits {
  const [mantissa, exponent] = size.toExponential().split("e");
  return [mantissa.replace(".", ""), Number(exponent)];
}
