// A column nearly always goes on as it began. Each sweep takes a tile's cells to be of one kind, proves it
// without a branch for as many as it can, and gives back the bits of the others. That is where a profile
// spends its time, so the code is dense. Loads may run 16 bytes past a cell, or start 16 before its end.
import {
  DATES,
  DECIMALS,
  HIGHEST,
  INTEGERS,
  MINUS_FIRST_YEAR,
  MINUS_LOWEST,
  PADDED,
  SCALE,
  TEXTS,
  WHOLE_DIGITS,
} from "./figures";
import { add, monthLength, power, raise } from "./measure";
import { boundOf } from "./tile";
import { mayBeWatched } from "./watchlist";

const SPACE: u32 = 0x20;
const MINUS: u32 = 0x2d;
const ZERO: u8 = 0x30;

/** For each byte, a bit for each count of leading digits after which it does not prove the cell to be text. */
const MAYBE_NOT_TEXT = memory.data(256 * 4);
/** For each count of digits and each scale, the shuffle that lines the digits up at the end, without the point. */
const SHUFFLES = memory.data(16 * 16 * 16, 16);

export function prepareSweeps(quote: u32, point: u32): void {
  store<u32>(SPACE << 2, -1, MAYBE_NOT_TEXT);
  store<u32>(point << 2, -1, MAYBE_NOT_TEXT);
  store<u32>(0x45 << 2, -2, MAYBE_NOT_TEXT);
  store<u32>(0x65 << 2, -2, MAYBE_NOT_TEXT);
  store<u32>(0x2b << 2, 1, MAYBE_NOT_TEXT);
  store<u32>(quote << 2, 1, MAYBE_NOT_TEXT);
  store<u32>(MINUS << 2, 1 | (1 << 4), MAYBE_NOT_TEXT);
  for (let digit: u32 = ZERO; digit <= 0x39; digit++) store<u32>(digit << 2, -1, MAYBE_NOT_TEXT);
  for (let entry = 0; entry < 16 * 16 * 16; entry++) {
    const fromEnd = 15 - (entry & 15);
    const scale = (entry >> 4) & 15;
    const lane = (entry & 15) - i32(scale > 0 && fromEnd >= scale);
    store<u8>(entry, fromEnd < entry >> 8 ? lane : 0x80, SHUFFLES);
  }
}

function digitLanes(values: v128): u32 {
  return i8x16.bitmask(i8x16.le_u(values, i8x16.splat(9)));
}

function valuesAt(at: usize): v128 {
  return i8x16.sub(v128.load(at), i8x16.splat(ZERO));
}

export function sweepTexts(row: usize, cells: u32, offset: usize, quote: u32): u32 {
  let others: u32 = 0;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const quoted = usize(load<u8>(load<usize>(bound), 1) == quote);
    const start = load<usize>(bound) + 1 + quoted;
    const end = load<usize>(bound, 4) - quoted;
    const digits = ctz(~inline.always(digitLanes(inline.always(valuesAt(start)))));
    const markInvalid =
      (load<u32>(usize(load<u8>(start + digits)) << 2, MAYBE_NOT_TEXT) >> digits) |
      u32(end - start <= max<u32>(digits, 2)) |
      u32(load<u8>(end - 1) == SPACE) |
      inline.always(mayBeWatched(start, end));
    others |= left & -left & -(markInvalid & 1);
  }
  add(row, TEXTS, popcnt(cells ^ others));
  return others;
}

/** Takes numbers of up to 15 characters after an optional minus, with no exponent. */
export function sweepNumbers(row: usize, cells: u32, offset: usize, quote: u32, point: u32): u32 {
  const points = i8x16.splat(u8(point) - ZERO);
  let highest = load<f64>(row, HIGHEST * 8);
  let lowest = -load<f64>(row, MINUS_LOWEST * 8);
  // A bit for each count of whole digits that is seen, and from bit 16 on, for each scale.
  let sizes: u32 = 0;
  let others: u32 = 0;
  // How many are padded, and from bit 8 on, how many of the others have a point.
  let kinds: u32 = 0;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const quoted = usize(load<u8>(load<usize>(bound), 1) == quote);
    const start = load<usize>(bound) + 1 + quoted;
    const end = load<usize>(bound, 4) - quoted;
    const negative = u32(load<u8>(start) == MINUS);
    const length = u32(end - start) - negative;
    const values = inline.always(valuesAt(end - 16));
    const inside = (u32(0xffff0000) >> length) & 0xffff;
    const marks = inside & ~inline.always(digitLanes(values));
    const pointed = u32(marks != 0);
    const scale = (15 - ctz(marks | 0x8000)) & 15;
    const whole = length - scale - pointed;
    // The one mark, if any, must be a point with digits after it.
    const markInvalid =
      (marks & (~i8x16.bitmask(i8x16.eq(values, points)) | (marks - 1) | 0x8000)) |
      u32(length - 1 > 14) |
      inline.always(mayBeWatched(start, end));
    if (markInvalid) {
      others |= left & -left;
      continue;
    }
    const digits = i8x16.swizzle(values, v128.load(((whole + scale) << 8) | (scale << 4), SHUFFLES));
    const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
    const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
    const unscaled = i64(i32x4.extract_lane(eights, 0)) * 100000000 + i32x4.extract_lane(eights, 1);
    const value = f64((unscaled ^ -i64(negative)) + negative) / inline.always(power(scale));
    if (value > highest) highest = value;
    if (value < lowest) lowest = value;
    sizes |= (1 << whole) | (0x10000 << scale);
    const padded = u32(whole > 1) & u32(load<u8>(start + negative) == ZERO);
    kinds += padded | ((pointed & ~padded) << 8);
  }
  if (sizes == 0) return others;
  store<f64>(row, highest, HIGHEST * 8);
  store<f64>(row, -lowest, MINUS_LOWEST * 8);
  raise(row, WHOLE_DIGITS, 31 - clz(sizes & 0xffff));
  raise(row, SCALE, 15 - clz(sizes));
  add(row, PADDED, kinds & 0xff);
  add(row, DECIMALS, kinds >> 8);
  add(row, INTEGERS, popcnt(cells ^ others) - (kinds & 0xff) - (kinds >> 8));
  return others;
}

export function sweepDates(row: usize, cells: u32, offset: usize, quote: u32): u32 {
  const lowest = i8x16(0x30, 0x30, 0x30, 0x30, 0x2d, 0x30, 0x30, 0x2d, 0x30, 0x30, 0, 0, 0, 0, 0, 0);
  const spans = i8x16(9, 9, 9, 9, 0, 9, 9, 0, 9, 9, -1, -1, -1, -1, -1, -1);
  let firstYear: u32 = 10000;
  let others: u32 = 0;
  for (let left = cells; left; left &= left - 1) {
    const bound = inline.always(boundOf(left, offset));
    const quoted = usize(load<u8>(load<usize>(bound), 1) == quote);
    const start = load<usize>(bound) + 1 + quoted;
    const values = i8x16.sub(v128.load(start), lowest);
    const digits = i8x16.shuffle(values, values, 0, 1, 2, 3, 5, 6, 8, 9, 0, 0, 0, 0, 0, 0, 0, 0);
    const pairs = u64(i64x2.extract_lane(i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8), 0));
    const year = (u32(pairs) & 0xff) * 100 + (u32(pairs) >> 16);
    const month = (u32(pairs >> 32) & 0xff) - 1;
    const markInvalid =
      u32(v128.any_true(i8x16.sub_sat_u(values, spans))) |
      u32(load<usize>(bound, 4) - quoted - start != 10) |
      u32(year == 0) |
      u32(month > 11) |
      u32(u32(pairs >> 48) - 1 >= inline.always(monthLength(month & 15))) |
      inline.always(mayBeWatched(start, start + 10));
    others |= left & -left & -markInvalid;
    firstYear = min(firstYear, year | -markInvalid);
  }
  if (others != cells) raise(row, MINUS_FIRST_YEAR, -f64(firstYear));
  add(row, DATES, popcnt(cells ^ others));
  return others;
}
