// Turns a list of cells whose bytes lie anywhere in the memory into those of a batch. ../cell-list.ts has the lists.
import * as typed from "../../fills/assembly/typed-cell";
import * as cell from "../../fills/batch/cell-layout";
import { contentEnd, contentStart, hasQuotes, point, quote, readText } from "./cells";
import { hadOffset, parseByPattern, readPlainTimestamp, readTimestamp } from "./dates";
import { INPUT, WITH_OFFSET, WITHOUT_OFFSET } from "./layout";
import { canonical, parse, scale, unscaled, wholeDigits } from "./numbers";
import { TEMPORARY } from "./registers";
import { parseShortNumber } from "./short-numbers";
import { setSpan } from "./spans";

const DATE_LENGTH = 10;
const TIMESTAMP_LENGTH = 19;
const MICROS_PER_DAY: f64 = 86400000000;
const SAFE: f64 = 9007199254740992;

/** Stores a typed cell's number or time, and gives its form. */
function parseTyped(start: i32, out: i32): i32 {
  const kind = i32(load<u8>(start, typed.KIND));
  const bits = load<i64>(start, typed.VALUE);
  if (kind == typed.FLOAT || kind == typed.DOUBLE) {
    store<i64>(out, bits);
    return isNaN(reinterpret<f64>(bits)) ? cell.UNREAD : cell.FLOATING;
  }
  const value = f64(bits) * (kind == typed.DATE ? MICROS_PER_DAY : 1);
  const places = i32(load<u8>(start, typed.SCALE));
  store<f64>(out, value);
  if (kind <= typed.DECIMAL)
    return abs(value) < 1e15 && places <= cell.MAX_SHORT_DIGITS
      ? cell.SHORT | cell.PLAIN | places
      : cell.UNREAD;
  if (kind == typed.BOOLEAN || abs(value) >= SAFE) return cell.UNREAD;
  return kind == typed.DATE ? cell.DATE : kind == typed.TIMESTAMP ? cell.INSTANT : cell.LOCAL_TIME;
}

/** The same for a cell that is spelled in any way. The last three are as for `parseCells`. */
function parseSpelled(start: i32, word: i32, out: i32, times: i32, pattern: i32, handle: i32): i32 {
  setSpan(handle, start, start + (word >> cell.LENGTH_SHIFT));
  const micros = !times
    ? NaN
    : pattern
      ? parseByPattern(readText(TEMPORARY, handle), pattern)
      : readTimestamp(handle, WITH_OFFSET | WITHOUT_OFFSET);
  if (abs(micros) < SAFE) {
    const isDate = contentEnd - contentStart == DATE_LENGTH;
    store<f64>(out, micros);
    return pattern ? times : isDate ? cell.DATE : hadOffset ? cell.INSTANT : cell.LOCAL_TIME;
  }
  if (!inline.always(parse(handle)) || wholeDigits + scale > cell.MAX_SHORT_DIGITS) return cell.UNREAD;
  const isPlain = i32(canonical) & i32(hasQuotes(handle, 0)) & i32((word & cell.KIND) != cell.TEXT);
  store<f64>(out, f64(unscaled));
  return cell.SHORT | scale | (cell.PLAIN & -isPlain);
}

/** The same for the usual spelling of a timestamp, which may be quoted. */
function parsePlainTimestamp(start: i32, length: i32, out: i32): i32 {
  const quotes = i32(i32(load<u8>(start)) == quote) & i32(i32(load<u8>(start + length - 1)) == quote);
  if (length != TIMESTAMP_LENGTH + 2 * quotes) return cell.UNREAD;
  const micros = inline.always(readPlainTimestamp(start + quotes));
  store<f64>(out, micros);
  return abs(micros) < 9e15 ? cell.LOCAL_TIME : cell.UNREAD;
}

/**
 * Parses the cell that stands `place` after each of the cell numbers from `firsts` up to `end`. It is read as a
 * time if `times` is set and it is one, and else as a short number. `handle` is for its own use. Times are in ISO
 * form, unless there is a `pattern`, which gives them the form `times`.
 */
export function parseCells(
  firsts: i32,
  end: i32,
  place: i32,
  cells: i32,
  values: i32,
  forms: i32,
  times: i32,
  pattern: i32,
  handle: i32,
): void {
  for (; firsts < end; firsts += 4) {
    if (load<i32>(firsts) < 0) continue;
    const at = load<i32>(firsts) + place;
    const start = load<i32>(cells + (at << 3));
    const word = load<i32>(cells + (at << 3), 4);
    if ((word & cell.KIND) < cell.SPELLED) continue;
    const length = word >> cell.LENGTH_SHIFT;
    const out = values + (at << 3);
    let form = cell.UNREAD;
    if (quote == typed.MARK && length == typed.SIZE && load<u8>(start) == typed.MARK) {
      store<u8>(forms + at, inline.always(parseTyped(start, out)));
      continue;
    }
    if (!pattern && (word & cell.KIND) != cell.TEXT) {
      if (times && length >= TIMESTAMP_LENGTH) form = inline.always(parsePlainTimestamp(start, length, out));
      else if (point) form = inline.always(parseShortNumber(start, start + length, point, out));
    }
    store<u8>(forms + at, form ? form : parseSpelled(start, word, out, times, pattern, handle));
  }
}

/**
 * Gathers the bytes of the cells from the address `at` up to `end`, until one does not fit, and gives the address of
 * that one. A null that lies in the input has its place listed. `state` holds where the next bytes and the next place
 * go. The last three turn the addresses of gathered bytes, of cells and of the input into numbers of the batch.
 */
export function gatherCells(
  at: i32,
  end: i32,
  state: i32,
  outEnd: i32,
  byteShift: i32,
  cellShift: i32,
  inputShift: i32,
): i32 {
  let out = load<i32>(state);
  let places = load<i32>(state, 4);
  // Nulls fall at random, so there is no branch on them.
  for (; at < end; at += 8) {
    const start = load<i32>(at);
    const word = load<i32>(at, 4);
    const length = word >> cell.LENGTH_SHIFT;
    const hasBytes = -i32((word & cell.KIND) >= cell.SPELLED);
    const size = length & hasBytes;
    if (out + size > outEnd) break;
    const from = start & hasBytes;
    let done = 0;
    do {
      v128.store(out + done, v128.load(from + done));
      v128.store(out + done, v128.load(from + done, 16), 16);
      done += 32;
    } while (done < size);
    store<i32>(places, (at >> 3) + cellShift);
    store<i32>(places, start + inputShift, 4);
    store<i32>(places, start + inputShift + length, 8);
    places += 12 & -(i32((word & cell.KIND) == cell.NULL) & i32(start >= INPUT));
    store<i32>(at, start ^ ((start ^ (out + byteShift)) & hasBytes));
    out += size;
  }
  store<i32>(state, out);
  store<i32>(state, places, 4);
  return at;
}
