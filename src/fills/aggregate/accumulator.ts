import type { Settings } from "../../types/settings.js";
import { Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { ColumnCells, type Filling } from "../series/column-cells.js";
import { ValueLog } from "./value-log.js";

/** The cells of one column in one batch that are not missing. */
export interface ColumnValues {
  readonly cells: Cells;
  readonly column: ColumnCells;
  /** For the first `count`: the column's item, and its series. */
  readonly count: number;
  readonly items: Int32Array;
  readonly series: Int32Array;
  /** Every series so far has a number below this. */
  readonly seriesCount: number;
}

/** What is gathered of every series of a partition. Its state is in typed arrays, so a series costs no object. */
export interface Accumulator {
  update(values: ColumnValues): void;
  /** The value to fill with; undefined if there is none. It is asked once, of each series that has had a value. */
  result(series: number, column: ColumnCells): Filling;
}

/** A method that fills every missing cell of a series with one value, which it works out from all the others. */
export interface AggregateMethod<Computes extends boolean = boolean> {
  readonly kind: "aggregate";
  /** Whether it makes new numbers, and so takes only columns of numbers, which then have their `numbers`. */
  readonly computes: Computes;
  /** `log` keeps values that the accumulator may want back, on disk if they are many. */
  accumulator(settings: Settings, log: ValueLog): Accumulator;
  /** What it keeps in memory, as a phrase that follows "holds". */
  holds(step: FillStep): string;
}
