import type { Settings } from "../../types/settings.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { ColumnCells } from "../series/column-cells.js";
import { ValueLog } from "./value-log.js";

/** What is gathered of one series. It is given at least one value. */
export interface Accumulator {
  /** Takes an item of the column, which is not missing. */
  add(column: ColumnCells, item: number, cells: Cells): void;
  /** The value to fill with; undefined if there is none. */
  result(): Untyped;
}

/** An aggregate over the values of one column. */
export interface Statistic {
  /** Told of each batch, before any accumulator is given its items. */
  prepare?(cells: Cells): void;
  accumulator(): Accumulator;
}

/** A method that fills every missing cell of a series with one value, which it works out from all the others. */
export interface AggregateMethod {
  readonly kind: "aggregate";
  /** Whether it makes new numbers, and so takes only columns of numbers. */
  readonly computes: boolean;
  /** The column has its `numbers` if the method computes. `log` keeps values that the statistic may want back, on disk if they are many. */
  statistic(column: ColumnCells, settings: Settings, log: ValueLog): Statistic;
  /** What it keeps in memory, as a phrase that follows "holds". */
  holds(step: FillStep): string;
}
