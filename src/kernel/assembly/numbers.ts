// Exact decimals of up to 18 digits, read from spans and written to them. Each function gives up on
// anything else, and JavaScript then takes the general way, which also words the errors.
import { contentEnd, contentStart, hasQuotes, json, open, point, readText } from "./cells";
import {
  digitCount,
  dropDigits,
  eightDigits,
  longDivide,
  MAX_DIGITS,
  powerOfTen,
  writeDigits,
} from "./digits";
import { HALF_UP, NEXT_BYTE, NUMBER } from "./layout";
import { bufferOf, isRegister, lanes, sizeOf, TEMPORARY } from "./registers";
import { claim, hasRoom, setSpan, startOf } from "./spans";
import { compareText } from "./text";

const MAX_PLACES = 24;
const SIGNIFICANT_DIGITS = 15;
const MINUS = 0x2d;
const FULL_STOP = 0x2e;

/** How many digits `lastDigits` found after the mark. */
let markPlace = 0;

// What `parse` read.
export let unscaled: i64 = 0;
export let scale = 0;
export let wholeDigits = 0;
/** Whether writing the number would give the same digits: it has no leading zero, and is not `-0`. */
export let canonical = false;

/** The value of the last `size` bytes before `end`, of at most 16, which are digits and at most one `mark`; or -1. */
function lastDigits(end: i32, size: i32, mark: i32): i64 {
  // Lengths vary at random, so a loop over the bytes would be mispredicted.
  const places = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  const inside = i8x16.lt_s(places, i8x16.splat(i8(size)));
  const bytes = v128.load(end - 16);
  const digits = v128.and(i8x16.sub(bytes, i8x16.splat(0x30)), inside);
  const others = i8x16.bitmask(i8x16.gt_u(digits, i8x16.splat(9)));
  const marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(mark))));
  // It is 16 without a mark.
  markPlace = clz(others) - 16;
  const moved = i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(i8(markPlace))));
  const packed = i8x16.swizzle(digits, i8x16.sub(i8x16.splat(15), moved));
  const pairs = i16x8.add(
    i16x8.mul(v128.and(packed, i16x8.splat(0xff)), i16x8.splat(10)),
    i16x8.shr_u(packed, 8),
  );
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x12710));
  const value = i64(i32x4.extract_lane(eights, 0)) * 100000000 + i64(i32x4.extract_lane(eights, 1));
  return select<i64>(-1, value, ((others & (others - 1)) | (others & ~marks)) != 0);
}

/** Reads a cell, or the text in a register. */
export function parse(handle: i32): bool {
  const mark = isRegister(handle) ? FULL_STOP : point;
  if (!inline.always(open(handle)) || !mark) return false;
  const negative = load<u8>(contentStart) == MINUS;
  const first = contentStart + i32(negative);
  const size = contentEnd - first;
  if (size > MAX_DIGITS || size <= 0) return false;
  let value = inline.always(lastDigits(contentEnd, size, mark));
  let places = markPlace < 16 ? markPlace : -1;
  if (size > 16 && value >= 0) {
    const head = lastDigits(contentEnd - 16, size - 16, mark);
    if (head < 0 || (markPlace < 16 && places >= 0)) return false;
    value += head * powerOfTen(places < 0 ? 16 : 15);
    if (markPlace < 16) places = markPlace + 16;
  }
  scale = max(places, 0);
  wholeDigits = size - places - 1;
  unscaled = select(-value, value, negative);
  canonical =
    ((i32(wholeDigits == 1) | i32(load<u8>(first) != 0x30)) & ~(i32(negative) & i32(value == 0))) != 0;
  return value >= 0 && places != 0 && wholeDigits > 0;
}

/** Writes to a register, or to a scratch cell if that is 0. */
function write(register: i32, value: i64, places: i32): i32 {
  if (places > MAX_PLACES || (!register && !(point && hasRoom(MAX_PLACES + 3)))) return 0;
  const start = register ? bufferOf(register) : load<i32>(NEXT_BYTE);
  const whole = max(digitCount(abs(value)) - places, 1);
  const pointAt = start + i32(value < 0) + whole;
  const end = pointAt + places + i32(places > 0);
  store<u8>(start, MINUS);
  if (whole + places <= 8) {
    const digits = inline.always(eightDigits(abs(value)));
    store<u64>(pointAt - whole, digits >> (64 - 8 * (whole + places)));
    store<u64>(pointAt + 1, digits >> (64 - 8 * places));
  } else writeDigits(pointAt, writeDigits(end, abs(value), places), whole);
  store<u8>(pointAt, register ? FULL_STOP : point);
  return register ? setSpan(register, start, end) : claim(start, end, NUMBER);
}

export function writeDecimal(register: i32, digits: f64, places: i32): i32 {
  return write(register, i64(digits), places);
}

/** Writes the fewest digits that read back as the value, if Spark writes it without an exponent. */
export function writeDouble(register: i32, value: f64): i32 {
  const bits = reinterpret<u64>(value);
  if (!(abs(value) >= 1e-3 && abs(value) < 1e7)) return bits ? 0 : write(register, 0, 1);
  // The fraction is `rest / 2 ** shift`, and anything within `margin` of it reads back the same.
  let shift = 1076 - ((bits >> 52) & 0x7ff);
  let rest = ((bits & 0xfffffffffffff) | 0x10000000000000) << 1;
  let digits = rest >> shift;
  let unit = u64(1) << shift;
  let margin: u64 = 1;
  let places = 0;
  rest &= unit - 1;
  do {
    // Five times the rest in half the unit is ten times the fraction.
    rest *= 5;
    margin *= 5;
    unit >>= 1;
    digits = digits * 10 + (rest >> --shift);
    rest &= unit - 1;
    places++;
  } while (rest >= margin && rest + margin <= unit);
  digits += u64(2 * rest > unit);
  return 2 * rest == unit ? 0 : write(register, value < 0 ? -i64(digits) : i64(digits), places);
}

/** The digits at `places`. A negative `places` asks for an integer, which must be written without a point. */
export function readDecimal(handle: i32, places: i32): f64 {
  if (!inline.always(parse(handle)) || wholeDigits + max(places, 0) > MAX_DIGITS) return NaN;
  if (places < 0) return scale ? NaN : f64(unscaled);
  return f64(
    scale > places ? dropDigits(unscaled, scale - places, HALF_UP) : unscaled * powerOfTen(places - scale),
  );
}

export function readDouble(handle: i32): f64 {
  if (!inline.always(parse(handle)) || abs(unscaled) >> 53 || (unscaled == 0 && !canonical)) return NaN;
  // Both sides of the division are exact, so it gives the nearest double.
  return f64(unscaled) / f64(powerOfTen(scale));
}

/** Whether the cell surely is a number of at most these many digits before and after the point. */
export function fits(cell: i32, digits: i32, places: i32): bool {
  return inline.always(parse(cell)) && wholeDigits <= digits && scale <= places;
}

/** A number that `fits`, as a decimal with these many places is written. With `reuse` that may be the cell itself. */
export function respell(cell: i32, digits: i32, places: i32, reuse: bool): i32 {
  if (!fits(cell, digits, places) || wholeDigits + places > MAX_DIGITS) return 0;
  if ((reuse || json) && canonical && scale == places && hasQuotes(cell, 0)) return cell;
  return write(0, unscaled * powerOfTen(places - scale), places);
}

// The number that `parse` read before the last one.
let left: i64 = 0;
let leftScale = 0;
let leftDigits = 0;
let leftCanonical = false;

function parseBoth(a: i32, b: i32): bool {
  if (!inline.always(parse(a))) return false;
  left = unscaled;
  leftScale = scale;
  leftDigits = wholeDigits;
  leftCanonical = canonical;
  return inline.always(parse(b));
}

/** Brings `left` and `unscaled` to the larger scale. */
function align(): bool {
  const common = max(leftScale, scale);
  if (max(leftDigits, wholeDigits) + common > MAX_DIGITS) return false;
  left *= powerOfTen(common - leftScale);
  unscaled *= powerOfTen(common - scale);
  scale = common;
  return true;
}

/** `a + b * sign`. */
export function add(a: i32, b: i32, sign: i32): i32 {
  return parseBoth(a, b) && align() ? write(0, left + unscaled * i64(sign), scale) : 0;
}

export function multiply(a: i32, b: i32): i32 {
  if (!parseBoth(a, b) || leftDigits + leftScale + wholeDigits + scale > MAX_DIGITS) return 0;
  return write(0, left * unscaled, leftScale + scale);
}

/** As `divideExactly` does. */
export function divide(a: i32, b: i32): i32 {
  if (!parseBoth(a, b) || unscaled == 0) return 0;
  const fewest = max(leftScale, scale);
  if (left == 0) return write(0, 0, fewest);
  const dividend = abs(left);
  const divisor = abs(unscaled);
  const longer = digitCount(dividend) - digitCount(divisor);
  const reaches = dividend * powerOfTen(max(-longer, 0)) >= divisor * powerOfTen(max(longer, 0));
  let places = max(SIGNIFICANT_DIGITS - (longer - leftScale + scale + i32(reaches)), fewest);
  let size = longDivide(dividend, divisor, scale + places - leftScale);
  if (size < 0) return 0;
  for (; places - 4 >= fewest && size % 10000 == 0; places -= 4) size /= 10000;
  for (; places > fewest && size % 10 == 0; places--) size /= 10;
  return write(0, left < 0 != unscaled < 0 ? -size : size, places);
}

/** `a div b`, or with `rest`, `a % b`. */
export function divideWhole(a: i32, b: i32, rest: bool): i32 {
  if (!parseBoth(a, b) || !align() || unscaled == 0) return 0;
  return rest ? write(0, left % unscaled, scale) : write(0, left / unscaled, 0);
}

/** The number, times one sign if it is positive and times the other if it is negative. */
export function withSign(cell: i32, ifPositive: i32, ifNegative: i32): i32 {
  return parse(cell) ? write(0, unscaled * i64(unscaled < 0 ? ifNegative : ifPositive), scale) : 0;
}

export function round(cell: i32, places: i32, rounding: i32): i32 {
  if (!parse(cell) || places < scale - MAX_DIGITS) return 0;
  if (places >= scale) return write(0, unscaled, scale);
  return write(
    0,
    dropDigits(unscaled, scale - places, rounding) * powerOfTen(max(-places, 0)),
    max(places, 0),
  );
}

function order(): f64 {
  return align() ? i32(left > unscaled) - i32(left < unscaled) : NaN;
}

/** Whether the text has a byte that no number has, or a dash after a digit, as a date has. */
function isNoNumber(text: i32): bool {
  const bytes = v128.load(startOf(text));
  const digits = i8x16.bitmask(i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10)));
  const dashes = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(MINUS))));
  const exponents = i8x16.eq(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x65));
  const letters = v128.and(i8x16.gt_u(bytes, i8x16.splat(0x39)), i8x16.ne(bytes, i8x16.splat(0x7f)));
  return (
    ((i8x16.bitmask(v128.andnot(letters, exponents)) | (dashes & (digits << 1))) & lanes(sizeOf(text))) != 0
  );
}

/** Negative, zero or positive, for a cell and a typed number. For `equality`, other text is just unequal. */
export function compareNumber(cell: i32, digits: f64, places: i32, equality: bool): f64 {
  if (!inline.always(parse(cell)))
    return equality && readText(TEMPORARY, cell) && isNoNumber(TEMPORARY) ? 1 : NaN;
  // `digits` is a safe integer, so rounding the other cannot change the sign.
  if (scale == places) return f64(unscaled) - digits;
  left = unscaled;
  leftScale = scale;
  leftDigits = wholeDigits;
  unscaled = i64(digits);
  scale = places;
  wholeDigits = max(digitCount(abs(unscaled)) - places, 0);
  return order();
}

/** Compares two cells as numbers if both are, and as text if one surely is not. `register` is for its own use. */
export function compareCells(register: i32, a: i32, b: i32, equality: bool): f64 {
  if (parseBoth(a, b)) {
    const result = order();
    // `007` is a code, which equals only the same text.
    if (!equality || result != 0 || (leftCanonical && canonical)) return result;
  }
  const result = compareText(readText(TEMPORARY, a), readText(register, b));
  return result == 0 || (!isNaN(result) && (isNoNumber(TEMPORARY) || isNoNumber(register))) ? result : NaN;
}

/** The later of two cells if it is beyond the earlier in the direction of `sign`. Null is 0, and -1 gives up. */
export function extreme(register: i32, best: i32, next: i32, sign: i32): i32 {
  if (best <= 0 || !next) return best ? best : next;
  // Without a register only numbers are compared.
  const result = register ? compareCells(register, next, best, false) : parseBoth(next, best) ? order() : NaN;
  return isNaN(result) ? -1 : result * sign > 0 ? next : best;
}
