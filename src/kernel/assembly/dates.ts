// Dates of the years 0 to 9999, as days since 1970, and wall-clock times as microseconds since then.
import { contentEnd, contentStart, hasQuotes, json, open, writeText } from "./cells";
import { powerOfTen, writeDigits } from "./digits";
import { WITH_OFFSET, WITHOUT_OFFSET } from "./layout";
import { bufferOf, TEMPORARY } from "./registers";
import { endOf, setSpan, startOf } from "./spans";

const MICROS_PER_DAY: i64 = 86400000000;
/** The days from 1 March of the year -400 to 1970. Years that start in March end with their leap day. */
const EPOCH = 865565;
const FIRST_DAY = -719528;
const LAST_DAY = 2932896;

// The fields of one moment, in the order in which patterns number them.
const FIELDS = memory.data(32);
const YEAR = 0;
const MONTH = 1;
const DAY = 2;
const HOUR = 3;
const MINUTE = 4;
const SECOND = 5;
const MILLISECOND = 6;
/** In a pattern, what stands in place of a field before a byte of plain text. */
const LITERAL = 7;
const MONTH_NAME = 8;

function field(index: i32): u32 {
  return load<u32>(FIELDS + (index << 2));
}

function setField(index: i32, value: u32): void {
  store<u32>(FIELDS + (index << 2), value);
}

/** Whether the day is in the month, unless it is a leap day. */
function isCommonDay(month: u32, day: u32): i32 {
  return i32(month - 1 < 12) & i32(day - 1 < 30 + ((month + (month >> 3)) & 1) - 2 * u32(month == 2));
}

function daysOf(year: u32, month: u32, day: u32): f64 {
  if (!isCommonDay(month, day) && !(month == 2 && day == 29 && year % (year % 100 ? 4 : 400) == 0))
    return NaN;
  const years = year + 400 - u32(month < 3);
  const ofYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return i32(years * 365 + years / 4 - years / 100 + years / 400 + ofYear) - EPOCH;
}

function microsOf(days: f64, hour: u32, minute: u32, second: u32, micro: u32): f64 {
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return (days * 86400 + f64((hour * 60 + minute) * 60 + second)) * 1e6 + f64(micro);
}

function setDate(days: i32): bool {
  const quarters = 4 * u32(days + EPOCH) + 3;
  const ofCentury = (quarters % 146097) | 3;
  const ofYear = (ofCentury % 1461) / 4;
  const months = (5 * ofYear + 2) / 153;
  setField(YEAR, (quarters / 146097) * 100 + ofCentury / 1461 + u32(months >= 10) - 400);
  setField(MONTH, ((months + 2) % 12) + 1);
  setField(DAY, ofYear - (153 * months + 2) / 5 + 1);
  return days >= FIRST_DAY && days <= LAST_DAY;
}

/** Sets every field, and gives the microseconds past the second. */
function setMoment(micros: f64): u32 {
  const elapsed = u64(i64(micros) - FIRST_DAY * MICROS_PER_DAY);
  const seconds = u32((elapsed / 1000000) % 86400);
  setDate(i32(elapsed / MICROS_PER_DAY) + FIRST_DAY);
  setField(HOUR, seconds / 3600);
  setField(MINUTE, (seconds / 60) % 60);
  setField(SECOND, seconds % 60);
  setField(MILLISECOND, u32(elapsed % 1000000) / 1000);
  return u32(elapsed % 1000000);
}

function twoDigits(at: i32): u32 {
  return u32(load<u8>(at) & 15) * 10 + u32(load<u8>(at, 1) & 15);
}

/** Whether `word` has digits where `form` has a `0`, and is as `form` at the bytes that `marks` covers. */
function hasForm(word: u64, form: u64, marks: u64): i32 {
  const rest = word ^ form;
  return i32((((rest + (0x0606060606060606 & ~marks)) | rest) & (0xf0f0f0f0f0f0f0f0 | marks)) == 0);
}

/** Whether ten bytes look like `2024-01-31`. */
function looksLikeDate(at: i32): i32 {
  return (
    hasForm(load<u64>(at), 0x2d30302d30303030, 0xff0000ff00000000) & hasForm(load<u16>(at, 8), 0x3030, 0)
  );
}

/** Whether five bytes look like `09:30`. */
function isClock(at: i32): i32 {
  return hasForm(load<u64>(at) & 0xffffffffff, 0x30303a3030, 0xff0000);
}

/** Whether the cell surely is a date, spelled `2024-01-31`, without quotes and without a branch. Leap days are not. */
export function isDate(cell: i32): bool {
  const at = startOf(cell);
  return (
    (i32(endOf(cell) - at == 10) & looksLikeDate(at) & isCommonDay(twoDigits(at + 5), twoDigits(at + 8))) != 0
  );
}

/** Reads a cell or a register. As in Spark, whatever follows a space or a `T` is ignored. */
export function readDate(handle: i32): f64 {
  if (!inline.always(open(handle))) return NaN;
  const at = contentStart;
  const size = contentEnd - at;
  const ends = size == 10 || (size > 10 && (load<u8>(at, 10) == 0x20 || load<u8>(at, 10) == 0x54));
  if (!ends || !inline.always(looksLikeDate(at))) return NaN;
  return daysOf(twoDigits(at) * 100 + twoDigits(at + 2), twoDigits(at + 5), twoDigits(at + 8));
}

/** Whether the timestamp that was read last had an offset or a `Z`. */
export let hadOffset = false;

/** Reads a date, alone or with `09:30` or `09:30:00`. Seconds may go on with up to six places, and `Z` or `+01:00`. */
export function readTimestamp(handle: i32, forms: i32): f64 {
  const days = readDate(handle);
  const at = contentStart + 11;
  let end = contentEnd;
  let offset = 0;
  const sign = 0x2c - i32(load<u8>(end - 6));
  if (isNaN(days)) return NaN;
  if (end - at > 8 && load<u8>(end - 1) == 0x5a) end--;
  else if (end - at > 13 && abs(sign) == 1) {
    end -= 6;
    if (!isClock(end + 1) || twoDigits(end + 1) > 17 || twoDigits(end + 4) > 59) return NaN;
    offset = sign * i32(twoDigits(end + 1) * 60 + twoDigits(end + 4));
  }
  hadOffset = end < contentEnd;
  if (!(forms & (hadOffset ? WITH_OFFSET : WITHOUT_OFFSET))) return NaN;
  if (end < at) return microsOf(days, 0, 0, 0, 0);
  const size = end - at;
  if (!isClock(at) || (size != 5 && (size < 8 || size > 15 || !isClock(at + 3)))) return NaN;
  if (size > 8 && load<u8>(at, 8) != 0x2e) return NaN;
  let micro: u32 = 0;
  for (let next = at + 9; next < end; next++) {
    const digit = u32(load<u8>(next)) - 0x30;
    if (digit > 9) return NaN;
    micro += digit * u32(powerOfTen(at + 14 - next));
  }
  const local = microsOf(days, twoDigits(at), twoDigits(at + 3), size == 5 ? 0 : twoDigits(at + 6), micro);
  // Beyond this the sum was rounded, and an offset could bring it back among the exact numbers.
  return abs(local) < 9e15 ? local - f64(offset) * 6e7 : NaN;
}

/** The eight bytes that end the date that `readPlainTimestamp` read last, the two before them, and its days. */
let lastDate: u64 = 0;
let lastCentury = -1;
let lastDays: f64 = 0;

/** Reads nineteen bytes that are spelled `2024-01-31T09:30:00`, or with a space. Most have the date of the ones before. */
export function readPlainTimestamp(at: i32): f64 {
  const divider = load<u8>(at, 10);
  const clock = load<u64>(at, 11);
  if (
    !(
      (i32(divider == 0x54) | i32(divider == 0x20)) &
      inline.always(hasForm(clock, 0x30303a30303a3030, 0xff0000ff0000))
    )
  )
    return NaN;
  if (load<u64>(at, 2) != lastDate || i32(load<u16>(at)) != lastCentury) {
    if (!looksLikeDate(at)) return NaN;
    lastDate = load<u64>(at, 2);
    lastCentury = load<u16>(at);
    lastDays = daysOf(twoDigits(at) * 100 + twoDigits(at + 2), twoDigits(at + 5), twoDigits(at + 8));
  }
  const digits = clock & 0x0f0f000f0f000f0f;
  const pairs = digits * 10 + (digits >> 8);
  return inline.always(microsOf(lastDays, u8(pairs), u8(pairs >> 24), u8(pairs >> 48), 0));
}

/** Writes a field of two digits and the byte after it. */
function writePair(at: i32, value: u32, after: u32): void {
  store<u32>(at, 0x3030 | (value / 10) | ((value % 10) << 8) | (after << 16));
}

/** Ends the text in a register. For register 0 it lies in TEMPORARY, and a scratch cell is made of it. */
function finish(register: i32, start: i32, end: i32): i32 {
  return register ? setSpan(register, start, end) : writeText(setSpan(TEMPORARY, start, end));
}

function writeDateFields(register: i32): i32 {
  const at = bufferOf(register ? register : TEMPORARY);
  writePair(at, field(YEAR) / 100, 0);
  writePair(at + 2, field(YEAR) % 100, 0x2d);
  writePair(at + 5, field(MONTH), 0x2d);
  writePair(at + 8, field(DAY), 0x20);
  return at;
}

export function writeDate(register: i32, days: i32): i32 {
  if (!setDate(days)) return 0;
  const at = writeDateFields(register);
  return finish(register, at, at + 10);
}

export function writeTimestamp(register: i32, micros: f64): i32 {
  if (isNaN(micros)) return 0;
  const micro = setMoment(micros);
  const at = writeDateFields(register);
  writePair(at + 11, field(HOUR), 0x3a);
  writePair(at + 14, field(MINUTE), 0x3a);
  writePair(at + 17, field(SECOND), 0x2e);
  let end = at + 19;
  if (micro) for (writeDigits((end += 7), micro, 6); load<u8>(end - 1) == 0x30;) end--;
  return finish(register, at, end);
}

/** The cell's date as a date is written, which is nearly always the cell itself. */
export function respellDate(cell: i32): i32 {
  const days = readDate(cell);
  if (isNaN(days)) return 0;
  return contentEnd - contentStart == 10 && hasQuotes(cell, i32(json)) ? cell : writeDate(0, i32(days));
}

/** The year, month or day, by its number. */
export function datePart(days: i32, index: i32): f64 {
  return setDate(days) ? field(index) : NaN;
}

// A pattern is pairs of bytes: a field and its width, or LITERAL and a byte. A width of 1 allows two digits.
// For writing, MONTH_NAME and a width are followed by twelve names of that width, whose first byte is their length.

/** Gives microseconds, which may be too many to be exact. */
export function parseByPattern(text: i32, pattern: i32): f64 {
  const end = endOf(text);
  let at = startOf(text);
  v128.store(FIELDS, i32x4(1970, 1, 1, 0));
  v128.store(FIELDS, i32x4(0, 0, 0, 0), 16);
  for (let part = startOf(pattern); part < endOf(pattern); part += 2) {
    const width = i32(load<u8>(part, 1));
    if (load<u8>(part) == LITERAL) {
      if (at == end || i32(load<u8>(at++)) != width) return NaN;
      continue;
    }
    const fewest = at + width;
    let value: u32 = 0;
    for (const stop = min(at + max(width, 2), end); at < stop && u32(load<u8>(at)) - 0x30 < 10; at++)
      value = value * 10 + u32(load<u8>(at) & 15);
    if (at < fewest) return NaN;
    setField(load<u8>(part), value);
  }
  const days = text && at == end ? daysOf(field(YEAR), field(MONTH), field(DAY)) : NaN;
  return microsOf(days, field(HOUR), field(MINUTE), field(SECOND), field(MILLISECOND) * 1000);
}

export function formatByPattern(register: i32, micros: f64, pattern: i32): i32 {
  if (isNaN(micros)) return 0;
  let out = bufferOf(register);
  setMoment(micros);
  for (let part = startOf(pattern); part < endOf(pattern); part += 2) {
    const width = i32(load<u8>(part, 1));
    if (load<u8>(part) == LITERAL) store<u8>(out++, width);
    else if (load<u8>(part) == MONTH_NAME) {
      const name = part + 2 + (field(MONTH) - 1) * width;
      v128.store(out, v128.load(name, 1));
      out += load<u8>(name);
      part += 12 * width;
    } else {
      const value = field(load<u8>(part));
      const count = max(width, 1 + i32(value > 9));
      inline.always(writeDigits((out += count), value, count));
    }
  }
  return setSpan(register, bufferOf(register), out);
}
