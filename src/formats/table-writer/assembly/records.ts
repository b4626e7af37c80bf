import { dump, json, padded, pastPadding, style } from "../../../kernel/assembly/cells";
import { ALIGNED, NEXT_OUTPUT, OUTPUT_LIMIT } from "../../../kernel/assembly/layout";
import { copyBytes } from "../../../kernel/assembly/registers";
import { endOf, startOf } from "../../../kernel/assembly/spans";
import { writeAlignedColumn } from "./aligned";
import { IS_NULL, writeCell } from "./cells";
import {
  copyCsv,
  copyDump,
  copyDumpToJson,
  copyFromJson,
  copyJson,
  copyPaddedCsv,
  copyPaddedToJson,
  copyToJson,
  ownCell,
} from "./copy";
import * as layout from "./layout";

const SPACE = 0x20;

/** Writes a column that copy.ts stopped at, unless it is for JavaScript. */
function writeColumn(table: i32, column: i32, own: i32, options: i32): bool {
  const given = load<i32>(column, layout.HANDLE);
  if (given == layout.NO_HANDLE) return false;
  const handle = given == layout.OWN ? own : given;
  const start = startOf(handle);
  const end = endOf(handle);
  const out = load<i32>(NEXT_OUTPUT);
  const templateSize = load<i32>(column, layout.TEMPLATE_SIZE);
  // Otherwise the template has been written.
  if (out + templateSize + end - start > OUTPUT_LIMIT) return false;
  let at = out + load<i32>(column, layout.PREFIX_SIZE);
  const lead = padded ? pastPadding(start, end) - start : 0;

  let usual = true;
  if (options & layout.PADDED) {
    const wanted = 1 - load<i32>(column, layout.IS_FIRST);
    const stays = handle == own && padded && load<i32>(column, layout.STAYS) != 0;
    const spaces = stays ? lead : max(lead, 1) & -wanted;
    // A value that is spelled as the cell that it replaces leaves that cell as it is.
    const mayBeSame = handle != own && endOf(own) - startOf(own) == end - start;
    if (mayBeSame && spaces != lead) return false;
    memory.fill(at, u8(SPACE), spaces);
    at += spaces;
    usual = spaces == wanted;
  }

  if (start + lead < end || (dump && handle)) {
    at = writeCell(table, column, handle, start + lead, end, at, usual, (options & layout.TO_JSON) != 0);
  } else if (load<i32>(table + load<i32>(column, layout.RULES), layout.TOKENS)) at = IS_NULL;
  if (at == IS_NULL) {
    const template = table + load<i32>(column, layout.TEMPLATE);
    at = copyBytes(out, template, template + templateSize);
  }
  if (at) store<i32>(NEXT_OUTPUT, at);
  return at != 0;
}

/**
 * Writes the columns from `index` up to `count`, and ends the record. It gives -1 when that is done, or else the
 * column that it leaves to JavaScript, of which it has written nothing; `count` means that the output is full.
 * A CSV record's cells are the handles from `first` up to `end`; a JSON record's are in the words from `first` on.
 */
export function writeRecord(table: i32, index: i32, count: i32, first: i32, end: i32): i32 {
  const options = load<i32>(table, layout.OPTIONS);
  const columns = table + layout.COLUMNS;
  const stop = columns + count * layout.COLUMN_SIZE;
  store<i32>(table, load<i32>(NEXT_OUTPUT), layout.RECORD_START);
  for (let column = columns + index * layout.COLUMN_SIZE; ; column += layout.COLUMN_SIZE) {
    if (json && options & layout.TO_JSON) column = copyJson(table, column, stop, first);
    else if (json) column = copyFromJson(table, column, stop, first);
    else if (dump && options & layout.TO_JSON) column = copyDumpToJson(table, column, stop, first, end);
    else if (dump) column = copyDump(table, column, stop, first, end);
    else if (style == ALIGNED && load<i32>(table, layout.STYLE) == ALIGNED) {
      for (; column < stop; column += layout.COLUMN_SIZE) {
        if (!writeAlignedColumn(table, column, ownCell(column, first, end, false)))
          return (column - columns) / layout.COLUMN_SIZE;
      }
    } else if (options & layout.TO_JSON)
      column = padded
        ? copyPaddedToJson(table, column, stop, first, end)
        : copyToJson(table, column, stop, first, end);
    else if (padded || options & layout.PADDED) column = copyPaddedCsv(table, column, stop, first, end);
    else column = copyCsv(table, column, stop, first, end);
    if (column == stop) break;
    if (!writeColumn(table, column, ownCell(column, first, end, json), options))
      return (column - columns) / layout.COLUMN_SIZE;
  }

  const out = load<i32>(NEXT_OUTPUT);
  if (out > OUTPUT_LIMIT) return count;
  // From CSV to CSV, a record keeps its own line end.
  const converts = json || (options & layout.TO_JSON) != 0;
  const suffix = load<u64>(converts ? table + layout.SUFFIX : startOf(end) - 1);
  store<u64>(out, suffix);
  store<i32>(
    NEXT_OUTPUT,
    out + (converts ? load<i32>(table, layout.SUFFIX_SIZE) : 1 + i32(u16(suffix) == 0x0a0d)),
  );
  return -1;
}
