import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import type { ValueReader } from "../series/targets.js";
import { ValueLog } from "./value-log.js";

/** What is gathered of one series. It is given at least one value. */
export interface Accumulator<T = unknown> {
  /** Takes what the statistic's `readCell` made of a cell, and the cell itself. */
  add(read: T, cells: Cells, cell: number): void;
  /** The value to fill with; undefined if there is none. */
  result(): Untyped;
}

/** An aggregate over the values of one column. */
export interface Statistic<T = unknown> extends ValueReader<T> {
  accumulator(): Accumulator<T>;
}

/** A method that fills every missing cell of a series with one value, which it works out from all the others. */
export interface AggregateMethod {
  readonly kind: "aggregate";
  /** Whether it makes new numbers, and so takes only columns of numbers. */
  readonly computes: boolean;
  /** `log` keeps values that the statistic may want back, on disk if they are many. */
  statistic(type: DataType, settings: Settings, log: ValueLog): Statistic;
  /** What it keeps in memory, as a phrase that follows "holds". */
  holds(step: FillStep): string;
}
