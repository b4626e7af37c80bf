// From a record's cells, in any source's syntax, to the levels and the values of Parquet's columns.
import * as typed from "../../../../fills/assembly/typed-cell";
import {
  dump,
  escape,
  padded,
  pastPadding,
  quote,
  readBoolean,
  readText,
} from "../../../../kernel/assembly/cells";
import { readDate, readTimestamp } from "../../../../kernel/assembly/dates";
import { matches } from "../../../../kernel/assembly/escapes";
import { WITH_OFFSET, WITHOUT_OFFSET } from "../../../../kernel/assembly/layout";
import { readDecimal, readDouble } from "../../../../kernel/assembly/numbers";
import { copyBytes, sizeOf, TEMPORARY } from "../../../../kernel/assembly/registers";
import { endOf, startOf } from "../../../../kernel/assembly/spans";
import * as layout from "./layout";
import { codeAt, convert, converted, isFloating, isTyped, SAFE } from "./typed";

const MICROS_PER_DAY: i64 = 86400000000;
const JULIAN_EPOCH: i64 = 2440588;

/** What the intrinsic for `read` makes of a cell that is text, or NaN. */
function parse(cell: i32, code: i32): f64 {
  const kind = code >> 16;
  if (kind <= typed.DECIMAL) return readDecimal(cell, kind < typed.DECIMAL ? -1 : code & 0xff);
  if (kind == typed.DOUBLE) return readDouble(cell);
  if (kind == typed.DATE) return readDate(cell);
  if (kind == typed.BOOLEAN) return readBoolean(cell);
  if (kind == typed.FLOAT) return NaN;
  return readTimestamp(cell, kind == typed.TIMESTAMP ? WITHOUT_OFFSET | WITH_OFFSET : WITHOUT_OFFSET);
}

/** Gives where the value ends, or 0 if it is left to JavaScript. */
function storeNumber(column: i32, cell: i32, out: i32): i32 {
  const code = load<i32>(column, layout.CODE);
  const storage = load<i32>(column, layout.STORAGE);
  const width = load<i32>(column, layout.WIDTH);
  const start = startOf(cell);
  let bits = load<i64>(start, typed.VALUE);
  if (storage == layout.OTHER) return 0;
  if (!inline.always(isTyped(start, endOf(cell)))) {
    const value = load<i32>(column, layout.PARSES) ? parse(cell, code) : NaN;
    if (!(abs(value) < SAFE)) return 0;
    bits = isFloating(code) ? reinterpret<i64>(value) : i64(value);
  } else if (codeAt(start) != code) {
    if (!convert(start, code)) return 0;
    bits = converted;
  }
  if (bits < load<i64>(column, layout.LEAST) || bits > load<i64>(column, layout.GREATEST)) return 0;
  if (storage <= layout.UINT64 || storage == layout.BYTE || storage == layout.DIRECT) store<i64>(out, bits);
  else if (storage == layout.FLOAT32) store<f32>(out, f32(reinterpret<f64>(bits)));
  else if (storage == layout.NANOS) store<i64>(out, bits * 1000);
  else if (storage == layout.MILLIS) {
    if (bits % 1000) return 0;
    store<i64>(out, bits / 1000);
  } else if (storage == layout.INT96) {
    const days = bits / MICROS_PER_DAY - i64(bits % MICROS_PER_DAY < 0);
    store<i64>(out, (bits - days * MICROS_PER_DAY) * 1000);
    store<i32>(out, i32(days + JULIAN_EPOCH), 8);
  } else for (let at = out + width - 1; at >= out; at--, bits >>= 8) store<u8>(at, i32(bits));
  return out + width;
}

/** Whether a cell of CSV or JSON is its own text, in ASCII. It looks only at short ones, and null passes. */
function isPlain(start: i32, size: i32): i32 {
  const first = i32(load<u8>(start));
  const high = i8x16.bitmask(v128.load(start)) | (i8x16.bitmask(v128.load(start, 16)) << 16);
  // JSON's arrays and objects start with a bracket, and padding with a space.
  const isOdd = i32(first == quote) | i32(first == 0x20) | i32((first | 0x20) == 0x7b);
  return i32(size < 32) & i32((high & ((1 << size) - 1)) == 0) & ~(isOdd & i32(size > 0));
}

function hasEscape(start: i32, size: i32): bool {
  const found =
    i8x16.bitmask(matches(v128.load(start), escape)) |
    (i8x16.bitmask(matches(v128.load(start, 16), escape)) << 16);
  return (found & ((1 << size) - 1)) != 0;
}

/** Gives where the value ends, or 0. It is for any cell that is not null. */
function storeAny(column: i32, cell: i32, out: i32, room: i32): i32 {
  if (load<i32>(column, layout.STORAGE) != layout.TEXT) return inline.always(storeNumber(column, cell, out));
  const text = readText(TEMPORARY, cell);
  if (!text || sizeOf(text) > room) return 0;
  store<i32>(out, sizeOf(text));
  return copyBytes(out + 4, startOf(text), endOf(text));
}

/**
 * The columns whose cells are the usual ones. It makes no call, so that its variables stay in registers.
 * `isDialect` says that they may have padding or backslash escapes.
 */
function storeUsual(
  columns: i32,
  column: i32,
  stop: i32,
  isTypedSource: bool,
  bare: i32,
  isDialect: bool,
): i32 {
  for (; column < stop; column += layout.COLUMN_SIZE) {
    const cell = load<i32>(column, layout.HANDLE);
    const level = load<i32>(column, layout.NEXT_LEVEL);
    const value = load<i32>(column, layout.NEXT_VALUE);
    // Handle 0 is an empty span, so a null takes no branch of its own.
    const present = -cell >> 31;
    const room = load<i32>(column, layout.VALUES_END) - value - layout.MAX_WIDTH;
    const levelRoom = load<i32>(column, layout.LEVELS_END) - level - 1;
    if ((cell | room | levelRoom | (-load<i32>(column, layout.REQUIRED) & ~present)) < 0) break;
    let start = startOf(cell);
    if (isDialect && padded) start = inline.always(pastPadding(start, endOf(cell)));
    let size = endOf(cell) - start;
    const out = columns + value;
    const storage = load<i32>(column, layout.STORAGE);
    if (storage == layout.TEXT) {
      const isText = isTypedSource
        ? (i32(load<u8>(start) != typed.MARK) | i32(size == 0)) & i32(size <= room)
        : inline.always(isPlain(start, size)) & (bare | ~present);
      if (!isText || (isDialect && dump && inline.always(hasEscape(start, size)))) break;
      store<i32>(out, size);
      v128.store(out, v128.load(start), 4);
      v128.store(out, v128.load(start, 16), 20);
      if (isTypedSource)
        for (let done = 32; done < size; done += 16) v128.store(out + done, v128.load(start + done), 4);
      size += 4;
    } else {
      const isOther = isTypedSource
        ? (storage ^ layout.DIRECT) |
          (size ^ typed.SIZE) |
          (i32(load<u8>(start)) ^ typed.MARK) |
          (codeAt(start) ^ load<i32>(column, layout.CODE))
        : 1;
      if (isOther & present) break;
      store<i64>(out, load<i64>(start, typed.VALUE));
      size = load<i32>(column, layout.WIDTH);
    }
    store<u8>(columns + level, present & 1);
    store<i32>(column, level + 1, layout.NEXT_LEVEL);
    store<i32>(column, value, layout.LAST_VALUE);
    store<i32>(column, value + (size & present), layout.NEXT_VALUE);
  }
  return column;
}

/** Says whether it could add the cell that `storeUsual` stopped at. */
export function storeOther(columns: i32, column: i32): bool {
  const cell = load<i32>(column, layout.HANDLE);
  const level = load<i32>(column, layout.NEXT_LEVEL);
  const value = load<i32>(column, layout.NEXT_VALUE);
  const room = load<i32>(column, layout.VALUES_END) - value - layout.MAX_WIDTH;
  if (cell <= 0 || room < 0 || level == load<i32>(column, layout.LEVELS_END)) return false;
  const end = inline.always(storeAny(column, cell, columns + value, room));
  if (!end) return false;
  store<u8>(columns + level, 1);
  store<i32>(column, level + 1, layout.NEXT_LEVEL);
  store<i32>(column, value, layout.LAST_VALUE);
  store<i32>(column, end - columns, layout.NEXT_VALUE);
  return true;
}

/**
 * Adds the record to the columns from `index` up to `count`. It gives -1 when that is done, or else the column that
 * it leaves to JavaScript, to which it has added nothing: because it is full, or the cell is not a usual one.
 * `bare` is 1 if a cell without quotes is its own text.
 */
export function writeColumns(columns: i32, index: i32, count: i32, bare: i32): i32 {
  const stop = columns + count * layout.COLUMN_SIZE;
  for (let column = columns + index * layout.COLUMN_SIZE; ; column += layout.COLUMN_SIZE) {
    column =
      quote == typed.MARK
        ? inline.always(storeUsual(columns, column, stop, true, 1, false))
        : padded || dump
          ? inline.always(storeUsual(columns, column, stop, false, bare, true))
          : inline.always(storeUsual(columns, column, stop, false, bare, false));
    if (column >= stop) break;
    if (!storeOther(columns, column)) return (column - columns) / layout.COLUMN_SIZE;
  }
  return -1;
}

function storeAll(column: i32, handles: i32, end: i32, levels: i32, out: i32, limit: i32, storage: i32): i32 {
  const code = load<i32>(column, layout.CODE);
  const width = load<i32>(column, layout.WIDTH);
  let refused = 0;
  for (; handles < end; handles += 4, levels++) {
    const cell = load<i32>(handles);
    const present = -cell >> 31;
    const start = startOf(cell);
    const size = endOf(cell) - start;
    store<u8>(levels, present & 1);
    if (storage == layout.TEXT) {
      if (out + size > limit) return 0;
      refused |= i32(load<u8>(start) == typed.MARK) & (-size >> 31);
      store<i32>(out, size);
      inline.always(copyBytes(out + 4, start, start + size));
      out += (size + 4) & present;
    } else if (storage == layout.DIRECT) {
      refused |=
        ((size ^ typed.SIZE) | (i32(load<u8>(start)) ^ typed.MARK) | (codeAt(start) ^ code)) & present;
      store<i64>(out, load<i64>(start, typed.VALUE));
      out += width & present;
    } else if (cell && !(out = inline.always(storeNumber(column, cell, out)))) return 0;
  }
  return refused ? 0 : out;
}

/**
 * Writes the levels and the values of a list of cells from a source with typed cells. It gives where the values
 * end, or 0 if any cell is not a usual one. There must be room before `limit` for as many numbers.
 */
export function writeColumn(column: i32, handles: i32, count: i32, levels: i32, out: i32, limit: i32): i32 {
  const end = handles + (count << 2);
  const storage = load<i32>(column, layout.STORAGE);
  if (load<i32>(column, layout.REQUIRED))
    for (let at = handles; at < end; at += 4) if (!load<i32>(at)) return 0;
  if (storage == layout.TEXT)
    return inline.always(storeAll(column, handles, end, levels, out, limit, layout.TEXT));
  if (storage == layout.DIRECT)
    return inline.always(storeAll(column, handles, end, levels, out, limit, layout.DIRECT));
  return inline.always(storeAll(column, handles, end, levels, out, limit, layout.OTHER));
}

/** Whether two lists of handles differ. */
export function differ(first: i32, second: i32, count: i32): bool {
  for (let at = 0; at < count << 2; at += 4) if (load<i32>(first + at) != load<i32>(second + at)) return true;
  return false;
}
