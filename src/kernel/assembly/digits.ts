// Arithmetic on the digits of a decimal, which are a whole number below 10 ** 18.
import { CEILING, FLOOR, HALF_UP } from "./layout";

export const MAX_DIGITS = 18;

// prettier-ignore
const POWERS = memory.data<i64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000,
  1000000000000000000,
]);

export function powerOfTen(exponent: i32): i64 {
  return load<i64>(POWERS + (exponent << 3));
}

/** 0 for zero. */
export function digitCount(size: i64): i32 {
  // 1233 / 4096 is just above the logarithm of 2.
  const least = ((64 - i32(clz(size))) * 1233) >> 12;
  return least + i32(size >= powerOfTen(least));
}

export function dropDigits(value: i64, count: i32, rounding: i32): i64 {
  const unit = powerOfTen(count);
  const kept = value / unit;
  const rest = value - kept * unit;
  if (rounding == HALF_UP) return kept + i64(2 * rest >= unit) - i64(-2 * rest >= unit);
  return kept + i64(rounding == CEILING && rest > 0) - i64(rounding == FLOOR && rest < 0);
}

/** `dividend * 10 ** shift / divisor` for sizes, rounded half up; -1 if that has too many digits. */
export function longDivide(dividend: u64, divisor: u64, shift: i32): i64 {
  let quotient = dividend / divisor;
  let rest = dividend - quotient * divisor;
  // The rest stays below 10 ** 19, which 64 bits hold.
  const most = MAX_DIGITS + 1 - digitCount(divisor);
  for (; shift > 0; shift -= most) {
    const step = min(shift, most);
    if (quotient >= u64(powerOfTen(MAX_DIGITS - step))) return -1;
    rest *= powerOfTen(step);
    const digits = rest / divisor;
    quotient = quotient * powerOfTen(step) + digits;
    rest -= digits * divisor;
  }
  return quotient + u64(2 * rest >= divisor);
}

/** A size below 10 ** 8 as eight bytes, without a loop. Each step splits every part of the word in two. */
export function eightDigits(size: u64): u64 {
  const high = (size * 109951163) >> 40;
  const fours = high | ((size - high * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8) | 0x3030303030303030;
}

/** Writes the last `count` digits of a size so that they end at `end`, and gives the digits that are left. */
export function writeDigits(end: i32, size: u64, count: i32): u64 {
  for (const start = end - count; end > start;) {
    const tens = size >> 32 ? size / 10 : (size * 0xcccccccd) >> 35;
    store<u8>(--end, 0x30 + u32(size - tens * 10));
    size = tens;
  }
  return size;
}

// The next three serve typed values, which generated code holds as safe integers.

export function rescale(value: f64, count: i32, rounding: i32): f64 {
  return isNaN(value) ? value : f64(dropDigits(i64(value), count, rounding));
}

export function quotient(a: f64, b: f64, shift: i32): f64 {
  const size = b == 0 ? -1 : longDivide(u64(abs(a)), u64(abs(b)), shift);
  return size < 0 ? NaN : f64(a < 0 != b < 0 ? -size : size);
}

/** The digits of a double's shortest decimal, rounded half up to `places`. */
export function roundDouble(value: f64, places: i32): f64 {
  const unit = f64(powerOfTen(places));
  const below = floor(abs(value) * unit);
  if (!(below < 1e14)) return NaN;
  // The half between two results has at most 15 digits, so it compares as its nearest double does.
  const size = below + f64(abs(value) >= (below + 0.5) / unit);
  return value < 0 ? 0 - size : size;
}
