// From a cell, as the source spells it, to its text and back.
import { escapeDump, matches, quoteCsv, quoteJson, unescapeCsv, unescapeDump, unescapeJson } from "./escapes";
import { ALIGNED, INPUT, NEXT_BYTE, POSTGRES, SPELLED, TEXT, VALID_UTF8 } from "./layout";
import { bufferOf, CAPACITY, isAscii, isRegister, lanes } from "./registers";
import { claim, endOf, hasRoom, isOpaque, setSpan, startOf } from "./spans";

const BACKSLASH = 0x5c;
const SPACE = 0x20;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;

export let json = false;
/** The decimal mark in cells; 0 if numbers are not their bare digits. */
export let point = 0;
export let delimiter = 0;
export let quote = 0;
export let escape = 0;
export let padded = false;
export let style = 0;
/** Whether backslashes escape, as in a database's dump. */
export let dump = false;
/** What pads and divides cells as a space does: a tab in aligned text, and elsewhere nothing but a space. */
let blank = SPACE;

/** Describes the source. A mark that it lacks is -1, and only JSON lacks a delimiter. */
export function setSyntax(
  delimiterByte: i32,
  quoteByte: i32,
  escapeByte: i32,
  pointByte: i32,
  isPadded: bool,
  cellStyle: i32,
): void {
  json = delimiterByte < 0;
  delimiter = delimiterByte;
  quote = quoteByte;
  escape = escapeByte;
  point = pointByte;
  padded = isPadded;
  style = cellStyle;
  dump = cellStyle >= POSTGRES;
  blank = cellStyle == ALIGNED ? TAB : SPACE;
}

/** Where a cell's padding ends. Its width varies at random, so a loop over the bytes would be mispredicted. */
export function pastPadding(at: i32, end: i32): i32 {
  let width: i32;
  do {
    const bytes = v128.load(at);
    width = ctz(~i8x16.bitmask(v128.or(matches(bytes, SPACE), matches(bytes, blank))));
    at += width;
  } while (width == 16 && at < end);
  return min(at, end);
}

// What `open` found: where the content lies, and 1 if it stands between quotes.
export let contentStart = 0;
export let contentEnd = 0;
export let quotes = 0;

/** Finds what is inside a cell's padding and quotes, or a register's text. False if that does not tell its value. */
export function open(handle: i32): bool {
  let start = startOf(handle);
  const end = endOf(handle);
  const isCell = !isRegister(handle);
  if (padded && isCell) start = pastPadding(start, end);
  const opens = i32(isCell) & i32(i32(load<u8>(start)) == quote);
  quotes = opens;
  contentStart = start + opens;
  contentEnd = end - opens;
  return !isCell || (!isOpaque(handle) && opens <= i32(i32(load<u8>(end - 1)) == quote));
}

/** Whether the cell that was opened last has just these quotes around its content, and no padding. */
export function hasQuotes(cell: i32, count: i32): bool {
  return quotes == count && contentStart - count == startOf(cell);
}

/** A value that a fill copied may come from another block, of which nothing is known. */
export function isValidUtf8(cell: i32): bool {
  return load<i32>(VALID_UTF8) != 0 && (cell >= INPUT >> 2 || load<i32>(cell << 2, 8) != SPELLED);
}

function unescape(register: i32, at: i32, end: i32): i32 {
  if (end - at > CAPACITY) return 0;
  const start = bufferOf(register);
  const out = json
    ? unescapeJson(start, at, end)
    : dump
      ? unescapeDump(start, at, end)
      : unescapeCsv(start, at, end, quote, escape);
  return out ? setSpan(register, start, out) : 0;
}

/** The cell's text. */
export function readText(register: i32, cell: i32): i32 {
  if (!inline.always(open(cell))) return 0;
  const start = contentStart;
  const end = contentEnd;
  // With the bit 0x20 set, the bracket that opens a JSON array is the one that opens an object.
  if (json && !quotes && ((load<u8>(start) | 0x20) == 0x7b || !point)) return 0;
  let high = 0;
  let escapes = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    high |= i8x16.bitmask(bytes) & lanes(end - at);
    escapes |= i8x16.bitmask(matches(bytes, escape)) & lanes(end - at);
  }
  if (high && !isValidUtf8(cell)) return 0;
  return escapes && (quotes || (dump && !isRegister(cell)))
    ? unescape(register, start, end)
    : setSpan(register, start, end);
}

function writeQuoted(at: i32, end: i32): i32 {
  const start = load<i32>(NEXT_BYTE);
  if (json && !hasRoom(6 * (end - at) + 2)) return 0;
  return claim(start, json ? quoteJson(start, at, end) : quoteCsv(start, at, end, quote, escape), TEXT);
}

function writeEscaped(text: i32): i32 {
  if (!load<i32>(VALID_UTF8) && !isAscii(text)) return 0;
  const start = load<i32>(NEXT_BYTE);
  const end = escapeDump(start, startOf(text), endOf(text), delimiter, style);
  return end ? claim(start, end, TEXT) : 0;
}

/** A scratch cell that holds the text. */
export function writeText(text: i32): i32 {
  const from = startOf(text);
  const size = endOf(text) - from;
  if (!text || !hasRoom(2 * size + 2)) return 0;
  if (dump) return writeEscaped(text);
  const start = load<i32>(NEXT_BYTE);
  let high = 0;
  let special = i32(size == 0 || (padded && load<u8>(from) == SPACE));
  for (let done = 0; done < size; done += 16) {
    const bytes = v128.load(from + done);
    v128.store(start + i32(json) + done, bytes);
    const others = json
      ? v128.or(matches(bytes, BACKSLASH), i8x16.lt_u(bytes, i8x16.splat(0x20)))
      : v128.or(matches(bytes, delimiter), v128.or(matches(bytes, LF), matches(bytes, CR)));
    high |= i8x16.bitmask(bytes) & lanes(size - done);
    special |= i8x16.bitmask(v128.or(others, matches(bytes, quote))) & lanes(size - done);
  }
  // Such text must not be mixed into a record in another encoding.
  if (high && !load<i32>(VALID_UTF8)) return 0;
  if (style == ALIGNED) for (let at = from; at < from + size; at++) special |= i32(load<u8>(at) == TAB);
  if (special) return quote < 0 ? 0 : writeQuoted(from, from + size);
  if (json) {
    store<u8>(start, quote);
    store<u8>(start + size + 1, quote);
  }
  return claim(start, start + size + 2 * i32(json), TEXT);
}

/** 1 for `true` and 0 for `false`. */
export function readBoolean(cell: i32): f64 {
  if (!open(cell)) return NaN;
  const start = contentStart;
  const size = contentEnd - start;
  if (size == 4 && load<u32>(start) == 0x65757274) return 1;
  return size == 5 && load<u32>(start) == 0x736c6166 && load<u8>(start, 4) == 0x65 ? 0 : NaN;
}
