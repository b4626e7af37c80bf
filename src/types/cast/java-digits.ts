// JavaScript prints the fewest digits that read back as a number. Java 17, and so Spark, prints others for
// large numbers, powers of two and subnormal numbers: 2e23 is 1.9999999999999998E23.
import { digitCount, powerOfTen } from "../decimal/decimal.js";

/** Significant digits, and the power of ten of the first. */
export type Digits = [digits: string, exponent: number];

export interface FloatFormat {
  readonly precision: number;
  /** The power of two below which numbers are subnormal. */
  readonly minExponent: number;
}

export const FLOAT_FORMAT: FloatFormat = { precision: 24, minExponent: -126 };
export const DOUBLE_FORMAT: FloatFormat = { precision: 53, minExponent: -1022 };

/** Java's digits for a positive number; undefined where they are the fewest, as they nearly always are. */
export function javaDigits(size: number, { precision, minExponent }: FloatFormat): Digits | undefined {
  let power = Math.min(Math.floor(Math.log2(size)), 1023);
  if (2 ** power > size) power--;
  if (power >= precision && power < 63) return wholeDigits(BigInt(size), power - precision);
  const isPowerOfTwo = size === 2 ** power;
  if (power >= minExponent && power < 63 && !isPowerOfTwo) return undefined;
  const lastBit = Math.max(power, minExponent) - precision + 1;
  // In quarters of the last bit. The gap below a power of two is half as wide, and Java uses it on both sides.
  return digitsWithin(BigInt(size / 2 ** lastBit) * 4n, isPowerOfTwo ? 1n : 2n, lastBit - 2);
}

/** A whole number that fits a long is written in full, less the digits well below its precision. */
function wholeDigits(whole: bigint, lostBits: number): Digits {
  const dropped = Math.max(0, Math.floor((lostBits - 1) * Math.log10(2)));
  const unit = powerOfTen(dropped);
  const digits = String((whole + unit / 2n) / unit);
  return [digits, digits.length + dropped - 1];
}

/** The fewest digits, but two at least, that lie strictly within `margin` of `value`; both count in 2 ** power. */
function digitsWithin(value: bigint, margin: bigint, power: number): Digits {
  // Multiplying by a power of five makes a fraction of two a whole number of decimal places.
  const factor = power < 0 ? 5n ** BigInt(-power) : 2n ** BigInt(power);
  const exact = value * factor;
  const reach = margin * factor;
  for (let dropped = digitCount(exact) - 2; ; dropped--) {
    const unit = powerOfTen(dropped);
    const kept = exact / unit;
    const below = exact % unit;
    const above = unit - below;
    if (below >= reach && above >= reach) continue;
    const roundsUp = above < below || (above === below && kept % 2n === 1n);
    const digits = String(roundsUp ? kept + 1n : kept);
    return [digits, digits.length + dropped + Math.min(power, 0) - 1];
  }
}
