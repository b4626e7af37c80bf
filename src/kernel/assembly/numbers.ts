// Exact decimals of up to 18 digits, read from spans and written to them. Each function gives up on
// anything else, and JavaScript then takes the general way, which also words the errors.
import { NEXT_BYTE, NUMBER } from "./layout";
import { claim, endOf, hasRoom, isOpaque, startOf } from "./spans";

const MAX_DIGITS = 18;
const MAX_NUMBER_LENGTH = 24;

// What `parse` read.
let unscaled: i64 = 0;
let scale = 0;
let wholeDigits = 0;
/** Whether writing the number would give the same bytes. */
let canonical = false;

function parse(handle: i32, point: i32): bool {
  let at = startOf(handle);
  let end = endOf(handle);
  const quoted = load<u8>(at) == 0x22 && load<u8>(end - 1) == 0x22;
  at += i32(quoted);
  end -= i32(quoted);
  const negative = load<u8>(at) == 0x2d;
  at += i32(negative);
  if (end - at > MAX_DIGITS || end <= at || isOpaque(handle)) return false;
  const first = at;
  let value: i64 = 0;
  let pointAt = end;
  for (; at < end; at++) {
    const digit = u32(load<u8>(at)) - 0x30;
    if (digit < 10) value = value * 10 + i64(digit);
    else if (i32(load<u8>(at)) == point && pointAt == end) pointAt = at;
    else return false;
  }
  if (pointAt == first || pointAt == end - 1) return false;
  unscaled = negative ? -value : value;
  scale = max(end - pointAt - 1, 0);
  wholeDigits = pointAt - first;
  canonical = !quoted && (wholeDigits == 1 || load<u8>(first) != 0x30) && !(negative && value == 0);
  return true;
}

function shifted(value: i64, places: i32): i64 {
  for (; places > 0; places--) value *= 10;
  return value;
}

function write(value: i64, places: i32, point: i32): i32 {
  if (!hasRoom(MAX_NUMBER_LENGTH)) return 0;
  const end = load<i32>(NEXT_BYTE) + MAX_NUMBER_LENGTH;
  let at = end;
  let rest = u64(value < 0 ? -value : value);
  for (let digits = 0; rest != 0 || digits <= places; digits++) {
    if (digits == places && places > 0) store<u8>(--at, point);
    const tens = rest / 10;
    store<u8>(--at, 0x30 + u32(rest - tens * 10));
    rest = tens;
  }
  if (value < 0) store<u8>(--at, 0x2d);
  return claim(at, end, NUMBER);
}

// What `align` read: two numbers at the scale `scale`.
let left: i64 = 0;
let right: i64 = 0;

function align(a: i32, b: i32, point: i32): bool {
  if (!inline.always(parse(a, point))) return false;
  const first = unscaled;
  const firstScale = scale;
  const firstDigits = wholeDigits;
  if (!inline.always(parse(b, point))) return false;
  const common = max(firstScale, scale);
  if (max(firstDigits, wholeDigits) + common > MAX_DIGITS) return false;
  left = shifted(first, common - firstScale);
  right = shifted(unscaled, common - scale);
  scale = common;
  return true;
}

/** `a + b * sign`, or 0. */
export function add(a: i32, b: i32, sign: i32, point: i32): i32 {
  return align(a, b, point) ? write(left + right * i64(sign), scale, point) : 0;
}

/** `a * b`, or 0. */
export function multiply(a: i32, b: i32, point: i32): i32 {
  if (!parse(a, point)) return 0;
  const first = unscaled;
  const firstScale = scale;
  const firstDigits = wholeDigits + scale;
  if (!parse(b, point) || firstDigits + wholeDigits + scale > MAX_DIGITS) return 0;
  return write(first * unscaled, firstScale + scale, point);
}

/** -1, 0 or 1 as `a` is below, at or above `b`; 2 when it gives up. */
export function compare(a: i32, b: i32, point: i32): i32 {
  return align(a, b, point) ? i32(left > right) - i32(left < right) : 2;
}

/** Whether the span surely is a number of at most these many digits before and after the point. */
export function fits(handle: i32, digits: i32, places: i32, point: i32): bool {
  return inline.always(parse(handle, point)) && wholeDigits <= digits && scale <= places;
}

/** A number that `fits`, as a decimal with these many places is written; or 0. */
export function respell(handle: i32, digits: i32, places: i32, point: i32): i32 {
  if (!fits(handle, digits, places, point) || wholeDigits + places > MAX_DIGITS) return 0;
  return canonical && scale == places ? handle : write(shifted(unscaled, places - scale), places, point);
}

/** Whether the span surely is a date, spelled `2024-01-31`. Leap days are left to JavaScript. */
export function isDate(handle: i32): bool {
  const at = startOf(handle);
  const head = load<u64>(at) ^ 0x2d30302d30303030;
  const tail = u32(load<u16>(at, 8)) ^ 0x3030;
  // Now the digits are bytes of 0 to 9, and the dashes are 0.
  const others =
    (((head + 0x0006060006060606) | head) & 0xfff0f0fff0f0f0f0) | u64(((tail + 0x0606) | tail) & 0xf0f0);
  const month = u32((head >> 40) & 15) * 10 + u32((head >> 48) & 15);
  const day = (tail & 15) * 10 + (tail >> 8);
  const days: u32 = 30 + ((month + (month >> 3)) & 1) - 2 * u32(month == 2);
  return (i32(endOf(handle) - at == 10) & i32(others == 0) & i32(month - 1 < 12) & i32(day - 1 < days)) != 0;
}
