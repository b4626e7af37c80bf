// The loop over the cells that need no change. It has no branch on whether one is null or quoted, since that would
// be mispredicted, and makes no call, so that its variables stay in registers.
import { padded, pastPadding, quote } from "../../../kernel/assembly/cells";
import { ESCAPED_NULL, INPUT, NEXT_OUTPUT, OUTPUT_LIMIT, VALID_UTF8 } from "../../../kernel/assembly/layout";
import { lanes } from "../../../kernel/assembly/registers";
import { endOf, startOf } from "../../../kernel/assembly/spans";
import * as layout from "./layout";

const LF: i8 = 0x0a;
const SPACE = 0x20;
const JSON_QUOTE = 0x22;
const LETTER_N = 0x6e;

/** The handle of the record's own cell in a column, or 0. */
export function ownCell(column: i32, first: i32, end: i32, fromJson: bool): i32 {
  const position = first + load<i32>(column, layout.POSITION);
  return fromJson ? load<i32>(position << 2) : position & ((position - end) >> 31);
}

/** How many of the bytes come before one that keeps a cell from being copied. With `high`, any beyond ASCII does. */
function unmarked(table: i32, bytes: v128, converts: bool, high: i32): i32 {
  const first = i8x16.eq(bytes, v128.load(table, layout.MARKS));
  if (!converts) return ctz(i8x16.bitmask(first) | 0x10000);
  const controls = i8x16.eq(i8x16.min_u(bytes, v128.load(table, layout.LAST_CONTROL)), bytes);
  const others = v128.or(
    v128.or(i8x16.eq(bytes, v128.load(table, layout.MARKS + 16)), controls),
    v128.or(
      i8x16.eq(bytes, v128.load(table, layout.MARKS + 32)),
      i8x16.eq(bytes, v128.load(table, layout.MARKS + 48)),
    ),
  );
  return ctz(i8x16.bitmask(v128.or(first, others)) | (i8x16.bitmask(bytes) & high) | 0x10000);
}

/** Writes columns from the address `column` on, and gives that of the first which it does not write. */
function copy(
  table: i32,
  column: i32,
  stop: i32,
  first: i32,
  end: i32,
  fromJson: bool,
  toJson: bool,
  hasPadding: bool,
  fromDump: bool,
): i32 {
  const converts = fromJson || toJson;
  const sourceQuote = fromJson ? JSON_QUOTE : quote;
  let out = load<i32>(NEXT_OUTPUT);
  for (; column < stop; column += layout.COLUMN_SIZE) {
    const own = inline.always(ownCell(column, first, end, fromJson));
    let handle = load<i32>(column, layout.HANDLE);
    handle = select<i32>(own, handle, handle == layout.OWN);
    if (handle < 0) break;
    let start = startOf(handle);
    let size = endOf(handle) - start;
    const templateSize = load<i32>(column, layout.TEMPLATE_SIZE);
    if (out + templateSize + size > OUTPUT_LIMIT) break;
    v128.store(out, v128.load(column));
    if (toJson) v128.store(out, v128.load(column, 16), 16);
    for (let done = toJson ? 32 : 16; done < templateSize; done += 16)
      v128.store(out + done, v128.load(table + load<i32>(column, layout.TEMPLATE) + done));
    const rules = table + load<i32>(column, layout.RULES);

    // Where the output is padded, one space is dealt with here, as records.ts would. The rules stop a cell that has more.
    let space = 0;
    if (hasPadding) {
      let lead: i32;
      if (!toJson && load<i32>(table, layout.OPTIONS) & layout.PADDED) {
        lead = i32(padded) & i32(size > 0) & i32(load<u8>(start) == SPACE);
        space = i32(size > 0) & ~load<i32>(column, layout.IS_FIRST);
        if (space != lead && padded && load<u8>(startOf(own)) == load<u8>(start)) break;
        space &= i32(lead < size) | i32(load<i32>(rules, layout.TOKENS) == 0);
      } else lead = inline.always(pastPadding(start, start + size)) - start;
      start += lead;
      size -= lead;
    }

    if (fromJson) size &= -i32(load<u8>(start) != LETTER_N);
    if (fromDump) {
      // An empty cell is a value.
      if (i32(size == 0) & i32(handle > 0)) break;
      size &= -i32(((size ^ 2) | (i32(load<u16>(start)) ^ ESCAPED_NULL)) != 0);
    }
    const present = -size >> 31;
    const quoted = i32(i32(load<u8>(start)) == sourceQuote) & present;
    if (load<u8>(rules + load<u8>(start + quoted)) & present) break;
    // The bytes of an empty cell land after the template, where the next column overwrites them.
    let at = out + select<i32>(load<i32>(column, layout.PREFIX_SIZE), templateSize, size | space);
    if (toJson || hasPadding) store<u8>(at, toJson ? JSON_QUOTE : SPACE);
    at += toJson ? 1 : space;
    if (converts) {
      start += quoted;
      size -= 2 * quoted;
    }

    const isComputed = (handle - (INPUT >> 2)) >> 31;
    const high = (load<i32>(VALID_UTF8) - 1) | isComputed;
    // From CSV to CSV, a quoted cell of the input stays as it is, whatever it holds.
    if (!converts && quoted & isComputed) break;
    const exempt = converts ? 0 : quoted << 4;
    let done = 0;
    let plain: i32;
    do {
      const bytes = v128.load(start + done);
      v128.store(at + done, bytes);
      plain = inline.always(unmarked(table, bytes, converts, high)) | exempt;
      done += 16;
    } while (done < size && plain >= 16);
    if (done - 16 + plain < size) break;
    if (toJson) store<u8>(at + size, JSON_QUOTE);
    out = at + size + (toJson ? (present & 2) - 1 : 0);
  }
  store<i32>(NEXT_OUTPUT, out);
  return column;
}

// A copy of the loop for each case, in which the compiler removes what only the others need.

export function copyCsv(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, false, false, false));
}

export function copyPaddedCsv(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, false, true, false));
}

export function copyToJson(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, true, false, false));
}

export function copyPaddedToJson(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, true, true, false));
}

export function copyDump(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, false, false, true));
}

export function copyDumpToJson(table: i32, column: i32, stop: i32, first: i32, end: i32): i32 {
  return inline.always(copy(table, column, stop, first, end, false, true, false, true));
}

export function copyFromJson(table: i32, column: i32, stop: i32, first: i32): i32 {
  return inline.always(copy(table, column, stop, first, 0, true, false, false, false));
}

/** From JSON to JSON, an untyped value is copied as it is spelled, unless it could be a null token or has several lines. */
export function copyJson(table: i32, column: i32, stop: i32, first: i32): i32 {
  let out = load<i32>(NEXT_OUTPUT);
  const high = load<i32>(VALID_UTF8) - 1;
  for (; column < stop; column += layout.COLUMN_SIZE) {
    let handle = load<i32>(column, layout.HANDLE);
    handle = select<i32>(inline.always(ownCell(column, first, 0, true)), handle, handle == layout.OWN);
    if (handle < 0) break;
    const start = startOf(handle);
    const size = (endOf(handle) - start) & -i32(load<u8>(start) != LETTER_N);
    const templateSize = load<i32>(column, layout.TEMPLATE_SIZE);
    if (out + templateSize + size > OUTPUT_LIMIT) break;
    const template = table + load<i32>(column, layout.TEMPLATE);
    for (let done = 0; done < templateSize; done += 16) v128.store(out + done, v128.load(template + done));
    const rules = table + load<i32>(column, layout.RULES);
    const tokens = load<i32>(rules, layout.TOKENS);
    const isPlain =
      load<i32>(rules, layout.FORM) == layout.UNTYPED && (!tokens || load<i32>(table + tokens) < 0);
    if (!isPlain && size) break;
    const at = out + select<i32>(load<i32>(column, layout.PREFIX_SIZE), templateSize, size);
    let marked = 0;
    let done = 0;
    do {
      const bytes = v128.load(start + done);
      v128.store(at + done, bytes);
      marked |=
        (i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(LF))) | (i8x16.bitmask(bytes) & high)) &
        lanes(size - done);
      done += 16;
    } while (done < size);
    if (marked) break;
    out = at + size;
  }
  store<i32>(NEXT_OUTPUT, out);
  return column;
}
