import { LENGTH_SHIFT, SPELLED } from "../../../fills/batch/cell-layout";
import { dump, padded } from "../../../kernel/assembly/cells";
import { ESCAPED_NULL } from "../../../kernel/assembly/layout";
import { endOf, startOf } from "../../../kernel/assembly/spans";

const CRLF = 0x0a0d;

/**
 * Lists some cells of each record of a window from the address `out` on, as `CellSink` would. It gives -1 unless every
 * record is plain, as the source's generated code has it. A cell that is not empty, or in a dump `\N`, is taken for a value, but if it
 * could be null its address is listed from `doubtful` on, and the result is where that list ends.
 *
 * `columns` has a flag for each byte that a null's text may start with, or in padded text end with, and then the columns' positions.
 */
export function listCells(
  record: i32,
  endRecord: i32,
  first: i32,
  cells: i32,
  longest: i32,
  quote: i32,
  columns: i32,
  width: i32,
  out: i32,
  doubtful: i32,
): i32 {
  for (; record < endRecord; record++) {
    const end = load<i32>(record << 2);
    if (end - first != cells) return -1;
    const size = startOf(end) - startOf(first);
    if (size == cells || size > longest) return -1;
    for (let column = 0; column < width; column++) {
      const handle = first + load<i32>(columns + (column << 2), 256);
      const start = startOf(handle);
      const length = endOf(handle) - start;
      const present = dump
        ? -i32(((length ^ 2) | (i32(load<u16>(start)) ^ ESCAPED_NULL)) != 0)
        : -length >> 31;
      store<i32>(out, start);
      store<i32>(out, (length << LENGTH_SHIFT) | (SPELLED & present), 4);
      const text = padded ? start + length - 1 : start + i32(i32(load<u8>(start)) == quote);
      if (i32(load<u8>(columns + load<u8>(text))) & present) {
        store<i32>(doubtful, out);
        doubtful += 4;
      }
      out += 8;
    }
    first = end + i32(load<u16>(startOf(end) - 1) == CRLF);
  }
  return doubtful;
}
