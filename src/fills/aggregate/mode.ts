import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import { forEachSeries } from "../fill-step.js";
import { Dictionary } from "../series/dictionary.js";
import { Vectors } from "../series/vectors.js";
import type { Accumulator, AggregateMethod } from "./accumulator.js";

export const mode: AggregateMethod = {
  kind: "aggregate",
  computes: false,
  statistic({ type }, settings) {
    // Values are compared as keys are.
    const dictionary = new Dictionary(type, settings);
    const keys = { numbers: new Int32Array(0) };
    return {
      prepare(vectors, from, to, cells) {
        keys.numbers = withRoom(keys.numbers, to);
        dictionary.encode(cells, vectors.cells, 0, from, to, keys.numbers);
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

  add(vectors: Vectors, item: number, cells: Cells): void {
    const key = this.keys.numbers[item];
    const entry = this.seen.get(key);
    if (entry !== undefined) return void entry.count++;
    checkGrowth(this.seen);
    reserveHeap(ENTRY_BYTES);
    this.seen.set(key, { count: 1, value: cells.get(vectors.cells[item]) });
  }

  result(): Untyped {
    let best = { count: 0, value: undefined as Untyped };
    for (const entry of this.seen.values()) if (entry.count > best.count) best = entry;
    return best.value;
  }
}
