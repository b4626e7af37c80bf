import { Decimal } from "../types/decimal/decimal.js";
import { Cell, Json, type Untyped } from "../types/untyped/untyped.js";

/**
 * An exact number of at most 15 digits, which spares most cells the cost of a bigint. No two of them round
 * to the same double.
 */
export class Short {
  constructor(
    readonly units: number,
    readonly scale: number,
    /** Whether it was written just as a computed number would be, so that its spelling need not be kept. */
    readonly plain: boolean,
  ) {}
}

export type Amount = Short | Decimal;

const MAX_DIGITS = 15;
export const SHORT_LIMIT = 1e15;
const TOO_LONG = BigInt(SHORT_LIMIT);
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

export const POWERS_OF_TEN = [
  1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/** Reads the usual spelling of a number. Undefined says only that the general reader must decide. */
export function shortOf(value: Untyped, decimalComma: boolean): Short | undefined {
  if (value instanceof Cell)
    return scan(value.text, decimalComma ? COMMA : POINT, value.spelling === value.text);
  if (value instanceof Json) return scan(value.source, POINT, true);
  if (typeof value !== "number") return undefined;
  if (Number.isInteger(value) && Math.abs(value) < SHORT_LIMIT) return new Short(value + 0, 0, true);
  return scan(String(value), POINT, true);
}

function scan(text: string, point: number, bare: boolean): Short | undefined {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const end = text.length;
  let units = 0;
  let pointAt = end;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) units = units * 10 + (code - ZERO);
    else if (code === point && pointAt === end && at < end - 1) pointAt = at;
    else return undefined;
  }
  const scale = pointAt === end ? 0 : end - pointAt - 1;
  const whole = pointAt - start;
  if (whole === 0 || whole + scale > MAX_DIGITS) return undefined;
  const padded = whole > 1 && text.charCodeAt(start) === ZERO;
  return new Short(start === 0 ? units : 0 - units, scale, bare && !padded && (start === 0 || units !== 0));
}

export function shorten(value: Decimal, plain: boolean): Amount {
  const fits = value.scale <= MAX_DIGITS && value.unscaled < TOO_LONG && value.unscaled > -TOO_LONG;
  return fits ? new Short(Number(value.unscaled), value.scale, plain) : value;
}

export const decimalOf = (amount: Amount): Decimal =>
  amount instanceof Short ? new Decimal(BigInt(amount.units), amount.scale) : amount;

/** The nearest double. It never reverses the order of two amounts, though it may tie them. */
export const doubleOf = (amount: Amount): number =>
  amount instanceof Short ? amount.units / POWERS_OF_TEN[amount.scale] : amount.toNumber();

/**
 * `divideExactly` by long division in doubles, which is several times quicker. `units` and ten times the
 * divisor must be whole and below `SHORT_LIMIT`, and the divisor positive.
 */
export function divideShort(units: number, divisor: number, scale: number): Decimal {
  let digits = Math.floor(Math.abs(units) / divisor);
  let left = Math.abs(units) - digits * divisor;
  let places = scale;
  for (; left > 0 && digits < SHORT_LIMIT / 10; places++) {
    const digit = Math.floor((left * 10) / divisor);
    left = left * 10 - digit * divisor;
    digits = digits * 10 + digit;
  }
  if (left * 2 >= divisor) digits++;
  for (; places > scale && Number.isInteger(digits / 10); places--) digits /= 10;
  return new Decimal(BigInt(units < 0 ? -digits : digits), places);
}
