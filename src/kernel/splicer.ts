import type { CellBatch } from "../fills/batch/cell-batch.js";
import { NO_SYNTAX } from "../fills/batch/cell-syntax.js";
import { KIND, LENGTH_SHIFT, SPELLED, WRITTEN } from "../fills/batch/cells.js";
import { byteRangeOf, type Expansion, insertedCountOf } from "../fills/batch/expansion.js";
import { INPUT, NEXT_OUTPUT, OUTPUT, SLACK } from "./assembly/layout.js";
import { copyBytes } from "./byte-list.js";
import { kernelModule } from "./kernel.js";
import { SpanMemory } from "./span-memory.js";

/** The words of a replacement: where the null starts, where the value starts and ends, and where the null ends. */
const EDIT = 4;
/** Places come nearly in order. One that is further than this from its own is not worth sorting. */
const MAX_DISORDER = 256 * EDIT;

/** A record of nulls, and where some of a batch's cells lie in it, in that order. `place` is among a record's cells. */
export interface BlankRecord {
  readonly bytes: Uint8Array;
  readonly cells: readonly { readonly place: number; readonly start: number; readonly end: number }[];
}

/** A block needs nothing of the one before, so all the jobs of a thread share one, for as long as any has it. */
let sharedMemory: WeakRef<SpanMemory> | undefined;

function spanMemory(): SpanMemory {
  const spans = sharedMemory?.deref() ?? new SpanMemory(kernelModule("csv"), NO_SYNTAX);
  sharedMemory = new WeakRef(spans);
  return spans;
}

/**
 * Writes a block with its filled cells in the places of their nulls, and its inserted records in theirs, without
 * reading its records again.
 */
export class Splicer {
  private spans?: SpanMemory;

  /** Without a `blank`, it takes no batch that has inserted records. */
  constructor(private readonly blank?: BlankRecord) {}

  /** Undefined if some cell that was set has no place or no spelling. */
  splice(block: Uint8Array, batch: CellBatch, room: Uint8Array | undefined): Uint8Array | undefined {
    const { cells, places, expansion } = batch;
    const blank = expansion && this.blank;
    if (places === undefined || (expansion && !(blank && expansion.starts))) return undefined;
    const spans = (this.spans ??= spanMemory());
    const values = INPUT + block.length;
    const blankAt = values + cells.size;
    const edits = ((blankAt + (blank?.bytes.length ?? 0) + SLACK) >> 2) + 1;
    const inserted = expansion ? insertedCountOf(expansion) : 0;
    spans.reserve(edits * 4 - INPUT + (cells.writes * (expansion ? 2 : 1) + inserted + 1) * EDIT * 4);
    const { words, bytes } = spans;
    const editsEnd = listEdits(cells.words, places, values, words, edits);
    if (!sortEdits(words, edits, editsEnd)) return undefined;
    const end = blank ? addInserted(batch, blank, { words, values, blankAt, edits, editsEnd }) : editsEnd;
    const start = blank ? editsEnd + 1 : edits;
    // Each cell that was set is one edit, and so is the rest of each inserted record.
    if (end !== start + (cells.writes + inserted) * EDIT) return undefined;
    // With these two, the list alternates between spans of the block and values.
    const [from, to] = expansion?.starts
      ? byteRangeOf(expansion, expansion.starts, block.length)
      : [0, block.length];
    words[start - 1] = INPUT + from;
    words[end] = INPUT + to;
    copyBytes(block, bytes, INPUT);
    // Computed values lie at the end of the cells' bytes, and then the rest is not needed.
    const firstValue = blank ? values : leastValue(words, edits, editsEnd, blankAt);
    copyBytes(cells.bytes.subarray(firstValue - values, cells.size), bytes, firstValue);
    if (blank) bytes.set(blank.bytes, blankAt);
    // A job that failed here may have left bytes waiting.
    words[NEXT_OUTPUT >> 2] = OUTPUT;
    spans.output.reset(room);
    spans.gatherList(start - 1, end + 1);
    spans.flush();
    return spans.output.bytes();
  }
}

/** Where the cells' bytes and the blank record lie in the span memory, and between which words the edits do. */
interface Places {
  readonly words: Int32Array;
  readonly values: number;
  readonly blankAt: number;
  readonly edits: number;
  readonly editsEnd: number;
}

/**
 * Lists the edits again, a word after their end, with those that make the inserted records among them, and gives
 * where that list ends. Between the cells of such a record, the list's other spans are the blank's.
 */
function addInserted(
  { cells, offsets, expansion }: CellBatch,
  blank: BlankRecord,
  { words, values, blankAt, edits, editsEnd }: Places,
): number {
  const { records, starts } = expansion as Expansion & { starts: Int32Array };
  let edit = edits;
  let next = editsEnd + 1;
  for (let index = 0; index < records.length; index++) {
    if (records[index] >= 0) continue;
    const at = INPUT + starts[~records[index]];
    for (; edit < editsEnd && words[edit] < at; edit += EDIT, next += EDIT) copyEdit(words, edit, next);
    words[next++] = at;
    words[next++] = blankAt;
    for (let part = 0; part < blank.cells.length; part++) {
      const { place, start, end } = blank.cells[part];
      const cell = offsets[index] + place;
      if (cells.kind(cell) < SPELLED) continue;
      words[next++] = blankAt + start;
      words[next++] = values + cells.start(cell);
      words[next++] = values + cells.end(cell);
      words[next++] = blankAt + end;
    }
    words[next++] = blankAt + blank.bytes.length;
    words[next++] = at;
  }
  for (; edit < editsEnd; edit += EDIT, next += EDIT) copyEdit(words, edit, next);
  return next;
}

function copyEdit(words: Int32Array, from: number, to: number): void {
  words[to] = words[from];
  words[to + 1] = words[from + 1];
  words[to + 2] = words[from + 2];
  words[to + 3] = words[from + 3];
}

function listEdits(
  cells: Int32Array,
  places: Int32Array,
  values: number,
  words: Int32Array,
  next: number,
): number {
  for (let at = 0; at < places.length; at += 3) {
    const cell = places[at] * 2;
    const word = cells[cell + 1];
    if ((word & WRITTEN) === 0 || (word & KIND) < SPELLED) continue;
    words[next] = INPUT + places[at + 1];
    words[next + 1] = values + cells[cell];
    words[next + 2] = values + cells[cell] + (word >> LENGTH_SHIFT);
    words[next + 3] = INPUT + places[at + 2];
    next += EDIT;
  }
  return next;
}

function leastValue(words: Int32Array, start: number, end: number, least: number): number {
  for (let edit = start; edit < end; edit += EDIT) least = Math.min(least, words[edit + 1]);
  return least;
}

/** A record's nulls are listed in the order of the stage's slots, which need not be that of its bytes. */
function sortEdits(words: Int32Array, start: number, end: number): boolean {
  for (let edit = start + EDIT; edit < end; edit += EDIT) {
    for (let at = edit; at > start && words[at - EDIT] > words[at]; at -= EDIT) {
      if (edit - at > MAX_DISORDER) return false;
      for (let word = at; word < at + EDIT; word++) {
        const moved = words[word];
        words[word] = words[word - EDIT];
        words[word - EDIT] = moved;
      }
    }
  }
  return true;
}
