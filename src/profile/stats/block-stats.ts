import type { NoteCounts } from "../../codegen/spans/span-parts.js";
import type { WithBytes } from "../../exec/threads/messages.js";
import type { BadRecord } from "../../formats/format.js";
import type { Figures } from "./measure.js";

/** How often one column holds one spelling that is counted by name. */
export interface TokenCount {
  readonly column: number;
  /** A way of writing null; a listed disguise; one of the column's few other texts; or the news that those are many. */
  readonly kind: "null" | "candidate" | "nonNumber" | "manyTexts";
  readonly text: string;
  readonly count: number;
}

/** What one block holds. Nothing in it depends on the blocks before, so any thread can make it. */
export interface BlockStats {
  readonly records: number;
  /** For open records, the keys that the column numbers below stand for, in order of first appearance. */
  readonly keys?: readonly string[];
  /** A row for each column, without its candidates. */
  readonly figures: Figures;
  readonly tokenCounts: readonly TokenCount[];
  /**
   * Triples of a tile, a column, and a word with a bit set for each of the tile's records that has a value
   * there. Tiles rise. Words of 0 are left out, so keys that few records have take little room.
   */
  readonly presence: Int32Array;
}

/** A block's statistics, and what places the block's bad records in the input. */
export interface BlockProfile extends WithBytes {
  readonly stats: BlockStats;
  readonly lines: number;
  readonly noteCounts: NoteCounts;
  readonly bad: readonly BadRecord[];
}
