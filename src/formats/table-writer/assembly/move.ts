import { NEXT_OUTPUT, OUTPUT_LIMIT } from "../../../kernel/assembly/layout";
import { endOf, startOf } from "../../../kernel/assembly/spans";
import * as layout from "./layout";

/**
 * Writes a CSV record that has all its cells, in its own dialect, where a cell means the same in any place and so
 * needs no look. It writes nothing, and says so, if a value has no handle or the output is full.
 */
export function moveCells(table: i32, count: i32, first: i32, end: i32): bool {
  const delimiter = load<u8>(table, layout.DELIMITER);
  const stop = table + layout.COLUMNS + count * layout.COLUMN_SIZE;
  let out = load<i32>(NEXT_OUTPUT);
  for (let column = table + layout.COLUMNS; column < stop; column += layout.COLUMN_SIZE) {
    let handle = load<i32>(column, layout.HANDLE);
    handle = select<i32>(first + load<i32>(column, layout.POSITION), handle, handle == layout.OWN);
    if (handle < 0) return false;
    const start = startOf(handle);
    const size = endOf(handle) - start;
    if (out + size >= OUTPUT_LIMIT) return false;
    v128.store(out, v128.load(start));
    for (let done = 16; done < size; done += 16) v128.store(out + done, v128.load(start + done));
    store<u8>(out + size, delimiter);
    out += size + 1;
  }
  const lineEnd = load<u16>(startOf(end) - 1);
  store<u16>(out - 1, lineEnd);
  store<i32>(NEXT_OUTPUT, out + i32(lineEnd == 0x0a0d));
  return true;
}
