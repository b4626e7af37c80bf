import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import { forEachSeries } from "../fill-step.js";
import { ColumnCells } from "../series/column-cells.js";
import { Dictionary } from "../series/dictionary.js";
import type { Accumulator, AggregateMethod } from "./accumulator.js";

export const mode: AggregateMethod = {
  kind: "aggregate",
  computes: false,
  statistic(column, settings) {
    // Values are compared as keys are.
    const dictionary = new Dictionary(column.type, settings);
    const keys = { numbers: new Int32Array(0) };
    return {
      prepare(cells) {
        keys.numbers = withRoom(keys.numbers, column.count);
        dictionary.encode(cells, column.firsts, column.place, column.count, keys.numbers);
      },
      accumulator: () => new Frequencies(keys),
    };
  },
  holds: (step) => `every distinct value and its count, ${forEachSeries(step)}`,
};

/** About what an entry and its value take of the heap. */
const ENTRY_BYTES = 160;

class Frequencies implements Accumulator {
  /** In order of first appearance, which is what breaks a tie. */
  private readonly seen = new Map<number, { count: number; readonly value: Untyped }>();

  /** `keys` has the number of each item's value. */
  constructor(private readonly keys: { readonly numbers: Int32Array }) {}

  add(column: ColumnCells, item: number, cells: Cells): void {
    const key = this.keys.numbers[item];
    const entry = this.seen.get(key);
    if (entry !== undefined) return void entry.count++;
    checkGrowth(this.seen);
    reserveHeap(ENTRY_BYTES);
    this.seen.set(key, { count: 1, value: cells.get(column.cellOf(item)) });
  }

  result(): Untyped {
    let best = { count: 0, value: undefined as Untyped };
    for (const entry of this.seen.values()) if (entry.count > best.count) best = entry;
    return best.value;
  }
}
