import { Decimal } from "../../types/decimal/decimal.js";
import { MAX_SHORT_DIGITS as MAX_DIGITS } from "../batch/cell-layout.js";

/**
 * An exact number of at most 15 digits, which spares most cells the cost of a bigint. No two of them round
 * to the same double.
 */
export class Short {
  constructor(
    public units: number,
    public scale: number,
    /** Whether it was written just as a computed number would be, so that its spelling need not be kept. */
    public plain: boolean,
  ) {}

  set(units: number, scale: number): this {
    this.units = units;
    this.scale = scale;
    return this;
  }
}

export type Amount = Short | Decimal;

export const SHORT_LIMIT = 1e15;
const TOO_LONG = BigInt(SHORT_LIMIT);
const MINUS = 45;
const ZERO = 48;

export const POWERS_OF_TEN = [
  1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

/** Reads the usual spelling of a number into `into`. False says only that the general reader must decide. */
export function readShort(bytes: Uint8Array, from: number, end: number, point: number, into: Short): boolean {
  const negative = bytes[from] === MINUS;
  const start = negative ? from + 1 : from;
  let units = 0;
  let pointAt = end;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (bytes[at] === point && pointAt === end && at < end - 1) pointAt = at;
    else return false;
  }
  const scale = pointAt === end ? 0 : end - pointAt - 1;
  const whole = pointAt - start;
  if (whole <= 0 || whole + scale > MAX_DIGITS) return false;
  into.units = negative ? 0 - units : units;
  into.scale = scale;
  into.plain = !(whole > 1 && bytes[start] === ZERO) && !(negative && units === 0);
  return true;
}

/** Spells a number from `start` on, and gives where it ends. */
export function writeShort({ units, scale }: Short, point: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(units);
  const unit = scale > MAX_DIGITS ? SHORT_LIMIT * 10 : POWERS_OF_TEN[scale];
  const whole = Math.floor(size / unit);
  let digits = 1;
  while (digits <= MAX_DIGITS && whole >= POWERS_OF_TEN[digits]) digits++;
  bytes[start] = MINUS;
  const pointAt = start + Number(units < 0) + digits;
  writeDigits(whole, bytes, pointAt, digits);
  if (scale === 0) return pointAt;
  bytes[pointAt] = point;
  writeDigits(size - whole * unit, bytes, pointAt + 1 + scale, scale);
  return pointAt + 1 + scale;
}

/** Writes a whole number as the `count` digits before `end`. V8 divides small integers far quicker than doubles. */
function writeDigits(number: number, bytes: Uint8Array, end: number, count: number): void {
  if (count <= 8) return writeFewDigits(number | 0, bytes, end, count);
  const high = Math.floor(number / 1e8);
  writeFewDigits((number - high * 1e8) | 0, bytes, end, 8);
  writeFewDigits(high | 0, bytes, end - 8, count - 8);
}

function writeFewDigits(rest: number, bytes: Uint8Array, end: number, count: number): void {
  for (; count > 1; count -= 2) {
    const hundreds = (rest / 100) | 0;
    const pair = (rest - hundreds * 100) | 0;
    const tens = (pair / 10) | 0;
    bytes[--end] = ZERO + pair - tens * 10;
    bytes[--end] = ZERO + tens;
    rest = hundreds;
  }
  if (count > 0) bytes[end - 1] = ZERO + rest;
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
export function divideShort(units: number, divisor: number, scale: number, into: Short): Short {
  let digits = Math.floor(Math.abs(units) / divisor);
  let left = Math.abs(units) - digits * divisor;
  let places = scale;
  while (left > 0 && digits < SHORT_LIMIT / 10) {
    const step = digits < 1e11 && divisor < 1e11 ? 4 : 1;
    const unit = POWERS_OF_TEN[step];
    const next = Math.floor((left * unit) / divisor);
    left = left * unit - next * divisor;
    digits = digits * unit + next;
    places += step;
  }
  if (left * 2 >= divisor) digits++;
  for (; places > scale && Number.isInteger(digits / 10); places--) digits /= 10;
  return into.set(units < 0 ? 0 - digits : digits, places);
}
