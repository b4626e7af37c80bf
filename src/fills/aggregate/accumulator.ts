import type { Untyped } from "../../types/untyped/untyped.js";
import type { Reading } from "../cells.js";

/** What is gathered of one column of one group. It is given at least one value. */
export interface Accumulator<T = unknown> {
  /** Takes what the statistic's `read` made of a value, and the value itself. */
  add(read: T, value: Untyped): void;
  /** The value to fill with; undefined if there is none. */
  result(): Untyped;
}

/** `mean`, `median` or `mode`, over the values of one type. */
export interface Statistic<T = unknown> extends Reading<T> {
  accumulator(): Accumulator<T>;
}
