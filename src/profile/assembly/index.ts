// Collects the statistics of a block of CSV. It goes through 32 records one column at a time, so that cells of a kind
// follow each other. A sweep takes the plain ones, `measure` most of the rest, and JavaScript what is left.
import { countInJavaScript, flushCounts } from "./fallback";
import { DATES, FIGURES, FLOATS, PADDED, TEXTS, TILE } from "./figures";
import { countText, flushKnownTexts, placeKnownTexts, sweepKnownTexts } from "./known-texts";
import { add, measure, UNSURE } from "./measure";
import { exceptWord, prepareWords, sweepShortNumbers, sweepWords } from "./quick-sweeps";
import { prepareSweeps, sweepDates, sweepNumbers, sweepTexts } from "./sweeps";
import { boundOf, filledCells, reaching, setRecord } from "./tile";
import { addToWatchlist, isWatched } from "./watchlist";

export { countLines, index, sawQuotedBreak } from "../../formats/csv/assembly/indexer";

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 0x20;
const NINE: u32 = 0x39;

// What is kept for each column of the profile. JavaScript sets the first three.
const COLUMN_SIZE = 16;
/** Its place in this input, or -1. */
const POSITION = 0;
/** 1 if JavaScript must see its every cell. */
const ALWAYS_FALLS_BACK = 4;
/** 1 while its texts are counted by name. */
const NAMES_TEXTS = 8;
/** The kind that the next tile is expected to hold. */
const EXPECTED = 12;

let width = 0;
let quote: u32 = 0;
let point: u32 = 0;
let figures: usize = 0;
let columns: usize = 0;
let columnCount = 0;

// What the last `count` found, besides the figures.
export let presenceEnd: usize = 0;
export let shortRecords = 0;
export let bareRecords = 0;

/** Where the memory that JavaScript may lay out begins. */
export function freeMemory(): usize {
  return __heap_base;
}

/** `cells` is the width of this input. */
export function setDialect(cells: i32, quoteByte: u32, pointByte: u32): void {
  width = cells;
  quote = quoteByte;
  point = pointByte;
  prepareSweeps(quote, point);
  prepareWords();
}

/** Has JavaScript see every cell with this text. It comes after `setDialect`. */
export function watch(start: usize, end: usize): void {
  addToWatchlist(start, end);
  exceptWord(start, end);
}

export function setColumns(count: i32, columnsAt: usize, figuresAt: usize, textsAt: usize): void {
  placeKnownTexts(textsAt);
  columnCount = count;
  columns = columnsAt;
  figures = figuresAt;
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
  if (isWatched(start, end)) return UNSURE;
  if (first > NINE) return select(TEXTS, UNSURE, end - start > 2);
  return measure(row, start, end, point);
}

function sweep(kind: i32, row: usize, cells: u32, offset: usize): u32 {
  if (kind == TEXTS) return sweepTexts(row, sweepWords(row, cells, offset), offset, quote);
  if (kind == DATES) return sweepDates(row, cells, offset, quote);
  if (kind > PADDED || kind == FLOATS) return cells;
  return sweepNumbers(row, sweepShortNumbers(row, cells, offset, point), offset, quote, point);
}

/** Counts one column of the tile, and gives a bit for each record that has a value there. */
function countColumn(column: i32, size: i32, ragged: bool): u32 {
  const state = columns + column * COLUMN_SIZE;
  const position = load<i32>(state, POSITION);
  if (position < 0) return 0;
  const offset = usize(position) << 2;
  const row = figures + usize(column) * FIGURES * 8;
  const alwaysFallsBack = load<i32>(state, ALWAYS_FALLS_BACK);
  let present = filledCells(offset, size) & (ragged ? reaching(position) : -1);
  const namesTexts = load<i32>(state, NAMES_TEXTS) != 0;
  const expected = load<i32>(state, EXPECTED);
  let left = present;
  if (namesTexts && expected == TEXTS) left = sweepKnownTexts(column, present, offset);
  else if (!alwaysFallsBack) left = sweep(expected, row, present, offset);
  const mistaken = popcnt(left) > popcnt(present) >> 1;
  for (; left; left &= left - 1) {
    const bound = boundOf(left, offset);
    const start = load<usize>(bound) + 1;
    const end = load<usize>(bound, 4);
    const kind = alwaysFallsBack ? UNSURE : kindOf(row, start, end);
    if (kind == UNSURE) present ^= (left & -left) * u32(!countInJavaScript(column, start, end));
    else if (kind != TEXTS || !namesTexts) add(row, kind, 1);
    else if (!countText(column, start, end)) countInJavaScript(column, start, end);
    if (mistaken && kind != UNSURE) store<i32>(state, kind, EXPECTED);
  }
  return present;
}

function countTile(tile: i32, size: i32, ragged: bool): void {
  for (let column = 0; column < columnCount; column++) {
    const present = countColumn(column, size, ragged);
    store<i32>(presenceEnd, tile);
    store<i32>(presenceEnd, column, 4);
    store<u32>(presenceEnd, present, 8);
    presenceEnd += select(12, 0, present != 0);
  }
}

function flush(): void {
  flushCounts();
  for (let column = 0; column < columnCount; column++) flushKnownTexts(column);
}

/**
 * Counts the `lines` lines that `index` listed at `ends`. The word at `before` is the offset just before the
 * first cell, and the bounds follow it. It writes presence triples from `presence` on. It gives the number
 * of records, or -1 for a line that only the decoder can judge, and then all that it counted is void.
 */
export function count(before: usize, ends: usize, lines: i32, presence: usize): i32 {
  presenceEnd = presence;
  shortRecords = bareRecords = 0;
  let records = 0;
  let ragged = false;
  for (let line = 0; line < lines; line++) {
    const first = before;
    const last = load<usize>(ends + (line << 2)) << 2;
    const end = load<u32>(last);
    before = last + select(4, 0, load<u16>(end) == (CR | (LF << 8)));
    const cells = i32(last - first) >> 2;
    if (cells != width) {
      if (cells == 1 && end - load<u32>(first) == 1) continue;
      const maybeBlank = cells == 1 && load<i8>(load<u32>(first) + 1) <= i32(SPACE);
      if (maybeBlank || (cells > width && end - load<u32>(first + (width << 2)) != u32(cells - width))) {
        flush();
        return -1;
      }
      ragged = true;
      shortRecords += i32(cells < width);
    }
    if (end - load<u32>(first) == u32(cells) && cells > 1) bareRecords++;
    const record = records++ % TILE;
    setRecord(record, first, cells);
    if (record < TILE - 1) continue;
    countTile((records - 1) / TILE, TILE, ragged);
    ragged = false;
  }
  if (records % TILE) countTile(records / TILE, records % TILE, ragged);
  flush();
  return records;
}
