import type { Field } from "../types/data-type.js";

export type TimeUnit = "microsecond" | "millisecond" | "second" | "minute" | "hour" | "day" | "week";

export interface Distance {
  /** A decimal number, not negative. */
  readonly amount: string;
  readonly unit?: TimeUnit;
}

/** How records lie along an axis that does not simply rise. */
export type AxisOrder = "desc" | "unsorted";

export interface FillColumn extends Field {
  readonly slot: number;
  /** Chosen by a glob among open records: a record that lacks the key takes no part. */
  readonly optional: boolean;
}

/** The names that a lookup table has for a step's `by` and `columns`, in their order. */
export interface LookupColumns {
  readonly table: string;
  readonly keys: readonly string[];
  readonly columns: readonly string[];
  /** As in `TableSchema`. */
  readonly foreignText?: string;
}

/** A step that takes values from other records. */
export interface FillStep<Method extends string = string> {
  readonly kind: "fill";
  /** Its index in `Plan.statements`, where its one source is the method's name. */
  readonly statement: number;
  readonly method: Method;
  readonly columns: readonly FillColumn[];
  /** Which of the keys that the program does not name are filled too. */
  readonly rest?: (name: string) => boolean;
  /** Whether it works along each record, and so needs no other. */
  readonly across?: boolean;
  /** For an aggregate: whether its results were learned earlier. */
  readonly fitted?: boolean;
  readonly by: readonly FillColumn[];
  readonly along?: FillColumn;
  readonly order?: AxisOrder;
  readonly limit?: number;
  readonly maxgap?: number;
  readonly within?: Distance;
  /** The decimal places of a computed value. */
  readonly round?: number;
  readonly lookup?: LookupColumns;
}

/** For `explain`. */
export const forEachSeries = ({ by }: FillStep): string =>
  `for each ${by.length > 0 ? "group and " : ""}column`;
