// The commonest kinds of value, measured without leaving the kernel. Each function gives the answer that
// ../stats/measure.ts would, or UNSURE to have it asked.
import {
  DATES,
  DECIMALS,
  FLOATS,
  HIGHEST,
  INTEGERS,
  MINUS_FIRST_YEAR,
  MINUS_LOWEST,
  PADDED,
  SCALE,
  SIGNIFICANT_DIGITS,
  TEXTS,
  TIMESTAMPS,
  WHOLE_DIGITS,
} from "./figures";

export const UNSURE = -1;

const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const COLON: u32 = 0x3a;

/** The powers of ten that a double holds exactly, so that one multiplication or division rounds right. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
const LAST_POWER = 22;
const MONTH_LENGTHS = memory.data<u8>([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** Above 9 for anything but a digit. */
function digitAt(at: usize): u32 {
  return byteAt(at) - ZERO;
}

/** 100 or more for anything but two digits. */
function pairAt(at: usize): u32 {
  const tens = digitAt(at);
  const ones = digitAt(at + 1);
  return select<u32>(tens * 10 + ones, 100, max(tens, ones) < 10);
}

export function power(exponent: u32): f64 {
  return load<f64>(exponent << 3, POWERS);
}

/** `month` counts from 0. Whether February has a 29th is left to JavaScript. */
export function monthLength(month: u32): u32 {
  return load<u8>(month, MONTH_LENGTHS);
}

export function add(figures: usize, kind: i32, count: i32): void {
  store<f64>(figures + kind * 8, load<f64>(figures + kind * 8) + count);
}

export function raise(figures: usize, place: i32, value: f64): void {
  if (value > load<f64>(figures + place * 8)) store<f64>(figures + place * 8, value);
}

function skipDigits(at: usize, end: usize): usize {
  while (at < end && digitAt(at) < 10) at++;
  return at;
}

/** The kind of a value that starts with a digit or a mark. `point` is the decimal mark. */
export function measure(figures: usize, start: usize, end: usize, point: u32): i32 {
  const sign = byteAt(start);
  const first = start + usize(sign == MINUS) + usize(sign == PLUS);
  let digits: i64 = 0;
  let at = first;
  for (; at < end && digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
  const whole = i32(at - first);
  let scale = 0;
  if (at < end && byteAt(at) == point) {
    const fraction = ++at;
    for (; at < end && digitAt(at) < 10; at++) digits = digits * 10 + digitAt(at);
    scale = i32(at - fraction);
    if (scale == 0) return end - start == 1 ? UNSURE : TEXTS;
  }
  if (whole + scale == 0) return end - start == 1 ? UNSURE : TEXTS;

  let kind = select(DECIMALS, INTEGERS, scale > 0);
  let tens = -scale;
  const last = at;
  if (at < end) {
    if (at == start + 4 && byteAt(at) == MINUS) return measureMoment(figures, start, end);
    if ((byteAt(at) | 0x20) != 0x65) return TEXTS;
    const mark = byteAt(++at);
    const exponent = at + usize(mark == MINUS) + usize(mark == PLUS);
    if (exponent >= end || end - exponent > 3 || skipDigits(exponent, end) < end) return TEXTS;
    let shift = 0;
    for (at = exponent; at < end; at++) shift = shift * 10 + digitAt(at);
    tens += mark == MINUS ? -shift : shift;
    kind = FLOATS;
  }
  if (whole + scale > SIGNIFICANT_DIGITS) {
    let kept = 0;
    for (digits = 0, at = first; at < last; at++) {
      if (digitAt(at) > 9) continue;
      if (kept == SIGNIFICANT_DIGITS) tens++;
      else if ((digits = digits * 10 + digitAt(at)) > 0) kept++;
    }
  }
  if (abs(tens) > LAST_POWER) return UNSURE;
  let value = f64(digits);
  if (tens < 0) value /= power(-tens);
  else if (tens > 0) value *= power(tens);
  value = select(-value, value, sign == MINUS);
  raise(figures, HIGHEST, value);
  raise(figures, MINUS_LOWEST, -value);
  raise(figures, WHOLE_DIGITS, whole);
  raise(figures, SCALE, scale);
  return select(PADDED, kind, i32(sign == PLUS) | (i32(whole > 1) & i32(byteAt(first) == ZERO)));
}

function measureMoment(figures: usize, start: usize, end: usize): i32 {
  if (end - start < 10 || byteAt(start + 7) != MINUS) return TEXTS;
  const century = pairAt(start);
  const decades = pairAt(start + 2);
  const month = pairAt(start + 5) - 1;
  if (max(century, decades) > 99 || month > 11) return TEXTS;
  const year = century * 100 + decades;
  if (year == 0 || pairAt(start + 8) - 1 >= monthLength(month)) return UNSURE;
  const timed = end - start > 10;
  if (timed && !isTime(start + 10, end)) return TEXTS;
  raise(figures, MINUS_FIRST_YEAR, -f64(year));
  return timed ? TIMESTAMPS : DATES;
}

function isClock(at: usize, lastHour: u32): bool {
  return pairAt(at) <= lastHour && byteAt(at + 2) == COLON && pairAt(at + 3) < 60;
}

/** Whether what follows a date is `Thh:mm`, perhaps with seconds, and then a fraction and a zone. */
function isTime(at: usize, end: usize): bool {
  if (end - at < 6 || (byteAt(at) != 0x54 && byteAt(at) != 0x20) || !isClock(at + 1, 23)) return false;
  if ((at += 6) == end) return true;
  if (end - at < 3 || byteAt(at) != COLON || pairAt(at + 1) > 59) return false;
  if ((at += 3) < end && byteAt(at) == 0x2e) {
    const fraction = at + 1;
    at = skipDigits(fraction, end);
    if (at == fraction || at - fraction > 9) return false;
  }
  if (at == end) return true;
  if (end - at == 1) return byteAt(at) == 0x5a;
  return end - at == 6 && (byteAt(at) == PLUS || byteAt(at) == MINUS) && isClock(at + 1, 14);
}
