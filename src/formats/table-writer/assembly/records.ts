// The loop over a record's columns. A cell that needs no change is copied here, with no branch on whether it is
// null or quoted, because those would be mispredicted. Any other cell goes to cells.ts.
import { padded, quote } from "../../../kernel/assembly/cells";
import { controls } from "../../../kernel/assembly/escapes";
import { INPUT, NEXT_OUTPUT, OUTPUT_LIMIT, VALID_UTF8 } from "../../../kernel/assembly/layout";
import { copyBytes, lanes } from "../../../kernel/assembly/registers";
import { endOf, startOf } from "../../../kernel/assembly/spans";
import { IS_NULL, writeCell } from "./cells";
import * as layout from "./layout";

const SPACE = 0x20;

/** One bit for each byte that keeps a cell from being copied. `high` has all bits set if non-ASCII bytes do. */
function marked(table: i32, bytes: v128, converts: bool, high: i32): i32 {
  const first = i8x16.eq(bytes, v128.load(table, layout.MARKS));
  if (!converts) return i8x16.bitmask(first);
  const others = v128.or(
    v128.or(i8x16.eq(bytes, v128.load(table, layout.MARKS + 16)), controls(bytes)),
    v128.or(
      i8x16.eq(bytes, v128.load(table, layout.MARKS + 32)),
      i8x16.eq(bytes, v128.load(table, layout.MARKS + 48)),
    ),
  );
  return i8x16.bitmask(v128.or(first, others)) | (i8x16.bitmask(bytes) & high);
}

/**
 * Writes the columns from `index` up to `count`, and ends the record. It gives -1 when that is done, or else the
 * column that it leaves to JavaScript, of which it has written nothing; `count` means that the output is full.
 * A CSV record's cells are the handles from `first` up to `end`; a JSON record's are in the words from `first` on.
 */
function write(table: i32, index: i32, count: i32, first: i32, end: i32, fromJson: bool, toJson: bool): i32 {
  const converts = fromJson || toJson;
  const sourceQuote = quote;
  const unchecked = load<i32>(VALID_UTF8) - 1;
  const outputPadded = !converts && (load<i32>(table, layout.OPTIONS) & layout.PADDED) != 0;
  const hasPadding = !fromJson && (padded || outputPadded);
  let out = load<i32>(NEXT_OUTPUT);
  store<i32>(table, out, layout.RECORD_START);

  for (; index < count; index++) {
    const column = table + index * layout.COLUMN_SIZE + layout.COLUMNS;
    const position = first + load<i32>(column, layout.POSITION);
    const own = fromJson ? load<i32>(position << 2) : position & ((position - end) >> 31);
    const given = load<i32>(column, layout.HANDLE);
    if (given == layout.NO_HANDLE) break;
    const handle = select<i32>(own, given, given == layout.OWN);
    let start = startOf(handle);
    let size = endOf(handle) - start;
    const templateSize = load<i32>(column, layout.TEMPLATE_SIZE);
    if (out + templateSize + size > OUTPUT_LIMIT) break;
    v128.store(out, v128.load(column));
    if (toJson) v128.store(out, v128.load(column, 16), 16);
    if (templateSize > (toJson ? 32 : 16)) {
      const template = table + load<i32>(column, layout.TEMPLATE);
      copyBytes(out, template, template + templateSize);
    }
    const rules = table + load<i32>(column, layout.RULES);

    // How many spaces are written before the cell, and whether a new cell would get as many.
    let spaces = 0;
    let usual = true;
    if (hasPadding) {
      let lead = i32(padded) & i32(size > 0) & i32(load<u8>(start) == SPACE);
      while (i32(load<u8>(start + lead) == SPACE) & i32(lead < size) & i32(padded)) lead++;
      if (outputPadded) {
        const wanted = 1 - load<i32>(column, layout.IS_FIRST);
        const stays = i32(handle == own) & load<i32>(column, layout.STAYS) & i32(padded);
        spaces = select<i32>(lead, max(lead, i32(size > 0)) & -wanted, stays);
        usual = spaces == wanted;
        // A value that is spelled as the cell that it replaces leaves that cell as it is.
        const mayBeSame = i32(endOf(own) - startOf(own) == size) & i32(handle != own);
        if (mayBeSame & i32(spaces != lead) & i32(load<u8>(startOf(own)) == load<u8>(start))) break;
        if (spaces > 16) break;
        spaces &= -(i32(lead < size) | i32(load<i32>(rules, layout.TOKENS) == 0));
      }
      start += lead;
      size -= lead;
    }

    if (fromJson) size &= -i32(load<u8>(start) != 0x6e);
    const present = -i32(size > 0);
    const quoted = i32(i32(load<u8>(start)) == sourceQuote) & present;
    const from = converts ? start + quoted : start;
    const length = converts ? size - 2 * quoted : size;
    // The bytes of an empty cell land after the template, where the next column overwrites them.
    let at = out + select<i32>(load<i32>(column, layout.PREFIX_SIZE), templateSize, size | spaces);
    if (outputPadded) v128.store(at, i8x16.splat(i8(SPACE)));
    at += spaces;
    if (toJson) store<u8>(at, 0x22);

    const isComputed = -i32(handle < INPUT >> 2);
    const high = unchecked | isComputed;
    let bytes = v128.load(from);
    v128.store(at + i32(toJson), bytes);
    let special = inline.always(marked(table, bytes, converts, high)) & lanes(length);
    for (let done = 16; done < length; done += 16) {
      bytes = v128.load(from + done);
      v128.store(at + i32(toJson) + done, bytes);
      special |= inline.always(marked(table, bytes, converts, high)) & lanes(length - done);
    }
    if (!converts) special = select<i32>(isComputed, special, quoted);

    if (special | (load<u8>(rules + load<u8>(start + quoted)) & present)) {
      at = writeCell(table, column, handle, start, start + size, at, usual, toJson);
      if (at == 0) break;
      if (at == IS_NULL) {
        const template = table + load<i32>(column, layout.TEMPLATE);
        at = copyBytes(out, template, template + templateSize);
      }
      out = at;
    } else if (toJson) {
      store<u8>(at + length, 0x22, 1);
      out = at + ((length + 2) & present);
    } else out = at + length;
  }

  if (index == count && out <= OUTPUT_LIMIT) {
    // From CSV to CSV, a record keeps its own line end.
    const suffix = load<u64>(converts ? table + layout.SUFFIX : startOf(end) - 1);
    store<u64>(out, suffix);
    out += converts ? load<i32>(table, layout.SUFFIX_SIZE) : 1 + i32(u16(suffix) == 0x0a0d);
    index = -1;
  }
  store<i32>(NEXT_OUTPUT, out);
  return index;
}

export function csvToCsv(table: i32, index: i32, count: i32, first: i32, end: i32): i32 {
  return inline.always(write(table, index, count, first, end, false, false));
}

export function csvToJson(table: i32, index: i32, count: i32, first: i32, end: i32): i32 {
  return inline.always(write(table, index, count, first, end, false, true));
}

export function jsonToCsv(table: i32, index: i32, count: i32, first: i32, end: i32): i32 {
  return inline.always(write(table, index, count, first, end, true, false));
}
