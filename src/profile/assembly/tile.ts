// The 32 records that are being counted. A cell is found by its record and by `offset`, which is four times
// its place in the record: that far past the record's first bound lie the bounds before and after it.
import { TILE } from "./figures";

/** For each record: the address of the bound before its first cell, and how many cells it has. */
const FIRSTS = memory.data(TILE * 4);
const WIDTHS = memory.data(TILE * 4);

export function setRecord(record: i32, first: usize, cells: i32): void {
  store<u32>(record << 2, first, FIRSTS);
  store<i32>(record << 2, cells, WIDTHS);
}

/** The address of the bound before the cell of the lowest record in `records`. */
export function boundOf(records: u32, offset: usize): usize {
  return load<usize>(ctz(records) << 2, FIRSTS) + offset;
}

function isFilled(entry: usize, offset: usize): u32 {
  const bound = load<usize>(entry, FIRSTS) + offset;
  return u32(load<u32>(bound, 4) - load<u32>(bound) > 1);
}

/** A bit for each of the first `size` records whose cell is not empty. */
export function filledCells(offset: usize, size: i32): u32 {
  let filled: u32 = 0;
  for (let record = 0; record < size; record += 4) {
    const entry = usize(record) << 2;
    const four =
      inline.always(isFilled(entry, offset)) |
      (inline.always(isFilled(entry + 4, offset)) << 1) |
      (inline.always(isFilled(entry + 8, offset)) << 2) |
      (inline.always(isFilled(entry + 12, offset)) << 3);
    filled |= four << record;
  }
  return filled & (u32(-1) >> (TILE - size));
}

/** A bit for each record that has a cell at `position` at all. */
export function reaching(position: i32): u32 {
  let records: u32 = 0;
  for (let record = 0; record < TILE; record++)
    records |= u32(load<i32>(record << 2, WIDTHS) > position) << record;
  return records;
}
