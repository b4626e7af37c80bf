// Spark's string functions on registers. Positions and lengths count code points.
import { readText } from "./cells";
import { CASES } from "./layout";
import { bufferOf, CAPACITY, copyBytes, isAscii, lanes, sizeOf, TEMPORARY } from "./registers";
import { endOf, setSpan, startOf } from "./spans";

function continues(at: i32): bool {
  return (load<u8>(at) & 0xc0) == 0x80;
}

export function length(text: i32): i32 {
  const end = endOf(text);
  let count = 0;
  for (let at = startOf(text); at < end; at += 16)
    count += popcnt(i8x16.bitmask(i8x16.gt_s(v128.load(at), i8x16.splat(-65))) & lanes(end - at));
  return count;
}

/** The address `count` characters after `at`, or `end`. */
function skip(at: i32, end: i32, count: i32): i32 {
  for (; count > 0 && at < end; count--) {
    at++;
    while (at < end && continues(at)) at++;
  }
  return at;
}

export function substring(register: i32, text: i32, position: i32, count: i32): i32 {
  const start = startOf(text);
  const end = endOf(text);
  const characters = i64(length(text));
  const first = position > 0 ? i64(position) - 1 : position < 0 ? characters + position : 0;
  const from = i32(min(max(first, 0), characters));
  const to = i32(min(max(first + count, i64(from)), characters));
  if (characters == end - start) return setSpan(register, start + from, start + to);
  return setSpan(register, skip(start, end, from), skip(start, end, to));
}

/** Whether the character at `at`, of three bytes, is punctuation, a currency sign or East Asian, which have no case. */
function isCaseless(at: i32): bool {
  const lead = load<u8>(at);
  return lead == 0xe2 ? load<u8>(at, 1) < 0x84 : lead > 0xe2 && lead < 0xee && lead != 0xea;
}

function changeCaseByTable(register: i32, text: i32, toLower: bool): i32 {
  const start = bufferOf(register);
  const end = copyBytes(start, startOf(text), endOf(text));
  for (let at = start; at < end; at++) {
    const lead = i32(load<u8>(at));
    if (lead >= 0xe0) {
      if (!isCaseless(at)) return 0;
      at += 2;
      continue;
    }
    const code = lead < 0x80 ? lead : ((lead & 0x1f) << 6) | (load<u8>(at, 1) & 0x3f);
    const changed = i32(load<u16>(4 * code + 2 * i32(toLower), CASES));
    if (!changed) return 0;
    if (lead >= 0x80) store<u8>(at++, 0xc0 | (changed >> 6));
    store<u8>(at, lead < 0x80 ? changed : 0x80 | (changed & 0x3f));
  }
  return setSpan(register, start, end);
}

export function changeCase(register: i32, text: i32, toLower: bool): i32 {
  const start = startOf(text);
  const size = sizeOf(text);
  const out = bufferOf(register);
  if (size > CAPACITY) return 0;
  for (let done = 0; done < size; done += 16) {
    const bytes = v128.load(start + done);
    if (i8x16.bitmask(bytes) & lanes(size - done)) return changeCaseByTable(register, text, toLower);
    const letters = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(i8(toLower ? 0x41 : 0x61))), i8x16.splat(26));
    v128.store(out + done, v128.xor(bytes, v128.and(letters, i8x16.splat(0x20))));
  }
  return setSpan(register, out, out + size);
}

/** `characters` are ASCII, and fit in one vector. */
function isAmong(at: i32, characters: i32): bool {
  const found = i8x16.eq(v128.load(startOf(characters)), v128.load8_splat(at));
  return (i8x16.bitmask(found) & lanes(sizeOf(characters))) != 0;
}

export function trim(register: i32, text: i32, characters: i32, atStart: bool, atEnd: bool): i32 {
  let start = startOf(text);
  let end = endOf(text);
  if (atStart) while (start < end && inline.always(isAmong(start, characters))) start++;
  if (atEnd) while (start < end && inline.always(isAmong(end - 1, characters))) end--;
  return setSpan(register, start, end);
}

export function pad(register: i32, text: i32, count: i32, filler: i32, atStart: bool): i32 {
  const lacking = max(count, 0) - length(text);
  const size = sizeOf(text);
  if (lacking <= 0 || sizeOf(filler) == 0) return substring(register, text, 1, count);
  if (lacking > CAPACITY - size || !isAscii(filler)) return 0;
  const start = bufferOf(register);
  const out = atStart ? start : copyBytes(start, startOf(text), endOf(text));
  for (let done = 0; done < lacking; done += sizeOf(filler))
    copyBytes(out + done, startOf(filler), startOf(filler) + min(sizeOf(filler), lacking - done));
  if (atStart) copyBytes(out + lacking, startOf(text), endOf(text));
  return setSpan(register, start, start + size + lacking);
}

/** The difference of the first bytes that differ, or 0. */
function compareBytes(a: i32, b: i32, size: i32): i32 {
  for (let done = 0; done < size; done += 16) {
    const differ = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done))) & lanes(size - done);
    if (differ) return i32(load<u8>(a + done + ctz(differ))) - i32(load<u8>(b + done + ctz(differ)));
  }
  return 0;
}

/** Negative, zero or positive. */
export function compareText(a: i32, b: i32): f64 {
  if (!a || !b) return NaN;
  const order = inline.always(compareBytes(startOf(a), startOf(b), min(sizeOf(a), sizeOf(b))));
  return select(order, sizeOf(a) - sizeOf(b), order != 0);
}

/** 0 if a cell's text is the constant, which has at most 16 bytes, and else 1. No branch depends on which. */
export function differsFromText(register: i32, cell: i32, constant: i32): f64 {
  const text = inline.always(readText(register, cell));
  if (!text) return NaN;
  const size = sizeOf(constant);
  const unequal = i8x16.bitmask(i8x16.ne(v128.load(startOf(text)), v128.load(startOf(constant))));
  return f64(((unequal & lanes(size)) | (sizeOf(text) ^ size)) != 0);
}

/** A number that is the same for equal texts, from the size and the bytes at both ends. */
export function fingerprint(text: i32): f64 {
  const size = min(sizeOf(text), 8);
  const mask = size ? u64.MAX_VALUE >> (64 - 8 * size) : 0;
  const ends = (load<u64>(startOf(text)) & mask) + 31 * (load<u64>(endOf(text) - size) & mask) + sizeOf(text);
  return text ? f64(i32((ends * 0x9e3779b97f4a7c15) >> 34)) : NaN;
}

/** Where `part`, which is not empty, first stands from `at` on; or `end`. */
function find(at: i32, end: i32, part: i32): i32 {
  const size = sizeOf(part);
  const first = v128.load8_splat(startOf(part));
  for (const stop = end - size + 1; at < stop; at += 16) {
    let places = i8x16.bitmask(i8x16.eq(v128.load(at), first)) & lanes(stop - at);
    for (; places; places &= places - 1)
      if (size == 1 || compareBytes(at + ctz(places), startOf(part), size) == 0) return at + ctz(places);
  }
  return end;
}

export function contains(text: i32, part: i32): bool {
  return sizeOf(part) == 0 || find(startOf(text), endOf(text), part) < endOf(text);
}

export function hasAffix(text: i32, part: i32, atEnd: bool): bool {
  const size = sizeOf(part);
  return (
    size <= sizeOf(text) && !compareBytes(atEnd ? endOf(text) - size : startOf(text), startOf(part), size)
  );
}

export function replace(register: i32, text: i32, search: i32, replacement: i32): i32 {
  const end = endOf(text);
  const start = bufferOf(register);
  if (sizeOf(search) == 0) return setSpan(register, startOf(text), end);
  let out = start;
  for (let at = startOf(text); at < end;) {
    const found = find(at, end, search);
    if (out - start + found - at + sizeOf(replacement) > CAPACITY) return 0;
    out = copyBytes(out, at, found);
    if (found < end) out = copyBytes(out, startOf(replacement), endOf(replacement));
    at = found + sizeOf(search);
  }
  return setSpan(register, start, out);
}

export function splitPart(register: i32, text: i32, delimiter: i32, place: i32): i32 {
  const end = endOf(text);
  const size = sizeOf(delimiter);
  let at = startOf(text);
  if (place == 0 || size == 0) return 0;
  if (place < 0) {
    for (let next = at; next <= end; next = find(next, end, delimiter) + size) place++;
    place++;
  }
  for (; place > 1 && at <= end; place--) at = find(at, end, delimiter) + size;
  return place < 1 || at > end
    ? setSpan(register, end, end)
    : setSpan(register, at, find(at, end, delimiter));
}

/** `pattern` holds no escape. Only the last `%` is ever tried again, so the time is at most the product of the sizes. */
export function like(text: i32, pattern: i32): bool {
  const end = endOf(text);
  const patternEnd = endOf(pattern);
  let next = startOf(pattern);
  let resumeNext = 0;
  let resumeAt = 0;
  for (let at = startOf(text); at < end;) {
    const wanted = next < patternEnd ? i32(load<u8>(next++)) : -1;
    if (wanted == 0x25) {
      if (next == patternEnd) return true;
      resumeNext = next;
      resumeAt = at;
    } else if (wanted == 0x5f) at = skip(at, end, 1);
    else if (wanted == i32(load<u8>(at))) at++;
    else if (!resumeNext) return false;
    else {
      next = resumeNext;
      at = resumeAt = skip(resumeAt, end, 1);
    }
  }
  while (next < patternEnd && load<u8>(next) == 0x25) next++;
  return next == patternEnd;
}

/** The separator that goes before the next piece; 0, the empty span, until there has been a piece. */
let pending = 0;

function append(out: i32, limit: i32, separator: i32, piece: i32): i32 {
  if (!piece || !out) return out;
  if (out + sizeOf(pending) + sizeOf(piece) > limit) return 0;
  out = copyBytes(out, startOf(pending), endOf(pending));
  pending = separator;
  return copyBytes(out, startOf(piece), endOf(piece));
}

/** Joins the pieces that are not 0. With `more`, it adds them to what the last call made. */
export function join(register: i32, more: bool, separator: i32, a: i32, b: i32, c: i32): i32 {
  if (!register) return 0;
  if (!more) pending = 0;
  const start = bufferOf(register);
  let out = inline.always(append(more ? endOf(register) : start, start + CAPACITY, separator, a));
  out = inline.always(append(out, start + CAPACITY, separator, b));
  out = inline.always(append(out, start + CAPACITY, separator, c));
  return out ? setSpan(register, start, out) : 0;
}

/** Joins a list of words, each a cell's handle or a text's handle negated. */
export function joinList(register: i32, separator: i32, list: i32, listEnd: i32): i32 {
  const start = bufferOf(register);
  let out = start;
  for (pending = 0; list < listEnd; list += 4) {
    const word = load<i32>(list);
    const piece = word < 0 ? -word : inline.always(readText(TEMPORARY, word));
    if (!piece || !(out = inline.always(append(out, start + CAPACITY, separator, piece)))) return 0;
  }
  return setSpan(register, start, out);
}
