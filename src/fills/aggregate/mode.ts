import { checkGrowth, reserveHeap } from "../../core/limits.js";
import { isFloating } from "../../types/data-type.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import { forEachSeries } from "../fill-step.js";
import { numbersOf } from "../numbers/arithmetic.js";
import { Groups } from "../series/groups.js";
import type { Accumulator, AggregateMethod, Statistic } from "./accumulator.js";

export const mode: AggregateMethod = {
  kind: "aggregate",
  computes: false,
  statistic(type, settings): Statistic<number> {
    // Values are compared as keys are.
    const distinct = new Groups([{ place: 0, type }], settings);
    const floats = isFloating(type) ? numbersOf(type, settings) : undefined;
    return {
      readCell: (cells, cell) => (floats?.readCell(cells, cell) === null ? null : distinct.find(cells, cell)),
      accumulator: () => new Frequencies(),
    };
  },
  holds: (step) => `every distinct value and its count, ${forEachSeries(step)}`,
};

/** About what an entry and its value take of the heap. */
const ENTRY_BYTES = 160;

class Frequencies implements Accumulator<number> {
  /** In order of first appearance, which is what breaks a tie. */
  private readonly seen = new Map<number, { count: number; readonly value: Untyped }>();

  add(key: number, cells: Cells, cell: number): void {
    const entry = this.seen.get(key);
    if (entry !== undefined) return void entry.count++;
    checkGrowth(this.seen);
    reserveHeap(ENTRY_BYTES);
    this.seen.set(key, { count: 1, value: cells.get(cell) });
  }

  result(): Untyped {
    let best = { count: 0, value: undefined as Untyped };
    for (const entry of this.seen.values()) if (entry.count > best.count) best = entry;
    return best.value;
  }
}
