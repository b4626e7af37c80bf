// Takes the census of a block of CSV. It goes through 32 records one column at a time: cells of a kind then
// follow each other, so that branches are foreseen, and empty cells cost no branch at all.
import { refer, settle } from "./answers";
import { FIGURES, TEXTS, TILE } from "./figures";
import { measure, UNSURE } from "./measure";
import { isWatched } from "./watchlist";

export { countLines, index, sawQuotedBreak } from "../../formats/csv/assembly/indexer";
export { watch } from "./watchlist";

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 0x20;
const NINE: u32 = 0x39;

/** For each record of the tile: the address of the bound before its first cell, and how many cells it has. */
const FIRSTS = memory.data(TILE * 4);
const WIDTHS = memory.data(TILE * 4);

let width = 0;
let quote: u32 = 0;
let point: u32 = 0;
let figures: usize = 0;
let columns: usize = 0;
let columnCount = 0;
let presenceAt: usize = 0;

/** Where the memory that JavaScript may lay out begins. */
export function freeMemory(): usize {
  return __heap_base;
}

/** `cells` is the width of this input. */
export function setDialect(cells: i32, quoteByte: u32, pointByte: u32): void {
  width = cells;
  quote = quoteByte;
  point = pointByte;
}

/**
 * From `columnsAt` on, each column of the profile has two words: its place in this input or -1, and 1 if
 * JavaScript must see its every cell.
 */
export function setColumns(count: i32, columnsAt: usize, figuresAt: usize): void {
  columnCount = count;
  columns = columnsAt;
  figures = figuresAt;
}

export function presenceEnd(): usize {
  return presenceAt;
}

function add(row: usize, kind: i32, count: i32): void {
  store<f64>(row + kind * 8, load<f64>(row + kind * 8) + count);
}

/** The kind of a cell that is not empty. */
function kindOf(row: usize, start: usize, end: usize): i32 {
  let first = u32(load<u8>(start));
  if (i32(first == quote) | i32(first == SPACE) | i32(load<u8>(end - 1) == SPACE)) {
    if (first == quote) {
      start++;
      end--;
    }
    while (start < end && load<u8>(start) == SPACE) start++;
    while (start < end && load<u8>(end - 1) == SPACE) end--;
    if (start == end) return UNSURE;
    first = load<u8>(start);
    // A doubled quote stands for one character, which alone is a symbol.
    if (first == quote && end - start == 2) return UNSURE;
  }
  if (inline.always(isWatched(start, end))) return UNSURE;
  if (first > NINE) return select(TEXTS, UNSURE, end - start > 2);
  return inline.always(measure(row, start, end, point));
}

/** Counts one column of the tile, and gives a bit for each record that has a value there. */
function countColumn(column: i32, size: i32, ragged: bool): u32 {
  const position = load<i32>(columns + (column << 3));
  if (position < 0) return 0;
  const offset = usize(position) << 2;
  let filled: u32 = 0;
  for (let record = size - 1; record >= 0; record--) {
    const bound = load<u32>(FIRSTS + (record << 2)) + offset;
    filled = (filled << 1) | u32(load<u32>(bound, 4) - load<u32>(bound) > 1);
  }
  if (ragged) {
    for (let record = 0; record < size; record++) {
      filled &= ~(u32(load<i32>(WIDTHS + (record << 2)) <= position) << record);
    }
  }

  const row = figures + usize(column) * FIGURES * 8;
  const always = load<i32>(columns + (column << 3), 4);
  let present = filled;
  let texts = 0;
  for (; filled; filled &= filled - 1) {
    const bound = load<u32>(FIRSTS + (ctz(filled) << 2)) + offset;
    const start = load<u32>(bound) + 1;
    const end = load<u32>(bound, 4);
    const kind = always ? UNSURE : inline.always(kindOf(row, start, end));
    if (kind == TEXTS) texts++;
    else if (kind != UNSURE) add(row, kind, 1);
    else present ^= (filled & -filled) * u32(!refer(column, start, end));
  }
  add(row, TEXTS, texts);
  return present;
}

function countTile(tile: i32, size: i32, ragged: bool): void {
  for (let column = 0; column < columnCount; column++) {
    const present = countColumn(column, size, ragged);
    store<i32>(presenceAt, tile);
    store<i32>(presenceAt, column, 4);
    store<u32>(presenceAt, present, 8);
    presenceAt += select(12, 0, present != 0);
  }
}

/**
 * Counts the `lines` lines that `index` listed at `ends`. The word at `before` is the offset just before the
 * first cell, and the bounds follow it. It writes presence triples from `presence` on. It gives the number
 * of records, or -1 for a line that only the decoder can judge, and then all that it counted is void.
 */
export function count(before: usize, ends: usize, lines: i32, presence: usize): i32 {
  presenceAt = presence;
  let records = 0;
  let ragged = false;
  for (let line = 0; line < lines; line++) {
    const first = before;
    const last = load<u32>(ends + (line << 2)) << 2;
    const end = load<u32>(last);
    before = last + select(4, 0, load<u16>(end) == (CR | (LF << 8)));
    const cells = i32(last - first) >> 2;
    if (cells != width) {
      if (cells == 1 && end - load<u32>(first) == 1) continue;
      const maybeBlank = cells == 1 && load<i8>(load<u32>(first) + 1) <= i32(SPACE);
      if (maybeBlank || (cells > width && end - load<u32>(first + (width << 2)) != u32(cells - width))) {
        settle();
        return -1;
      }
      ragged = true;
    }
    const record = records++ % TILE;
    store<u32>(FIRSTS + (record << 2), first);
    store<i32>(WIDTHS + (record << 2), cells);
    if (record < TILE - 1) continue;
    countTile((records - 1) / TILE, TILE, ragged);
    ragged = false;
  }
  if (records % TILE) countTile(records / TILE, records % TILE, ragged);
  settle();
  return records;
}
