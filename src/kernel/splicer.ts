import { Cells, KIND, LENGTH_SHIFT, SPELLED, WRITTEN } from "../fills/batch/cells.js";
import { INPUT, SLACK } from "./assembly/layout.js";
import { copyBytes } from "./byte-list.js";
import { kernelModule } from "./kernel.js";
import { SpanMemory } from "./span-memory.js";

/** The words of a replacement: where the null starts, where the value starts and ends, and where the null ends. */
const EDIT = 4;
/** Places come nearly in order. One that is further than this from its own is not worth sorting. */
const MAX_DISORDER = 256 * EDIT;

/** Writes a block with its filled cells in the places of their nulls, and without reading its records again. */
export class Splicer {
  private spans?: SpanMemory;

  /** Undefined if some cell that was set has no place or no spelling. `places` are as in `CellBatch`. */
  splice(
    block: Uint8Array,
    cells: Cells,
    places: Int32Array,
    room: Uint8Array | undefined,
  ): Uint8Array | undefined {
    const spans = (this.spans ??= new SpanMemory(kernelModule("csv"), cells.syntax));
    const values = INPUT + block.length;
    const list = (values + cells.size + SLACK) >> 2;
    spans.reserve(list * 4 - INPUT + (cells.writes * EDIT + 2) * 4);
    const { words, bytes } = spans;
    const end = listEdits(cells.words, places, values, words, list + 1);
    if (end !== list + 1 + cells.writes * EDIT || !sortEdits(words, list + 1, end)) return undefined;
    // With these two, the list alternates between spans of the block and values.
    words[list] = INPUT;
    words[end] = values;
    copyBytes(block, bytes, INPUT);
    copyBytes(cells.bytes.subarray(0, cells.size), bytes, values);
    spans.output.reset(room);
    spans.gatherList(list, end + 1);
    spans.flush();
    return spans.output.bytes();
  }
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
