import type { Distance, FillColumn, TimeUnit } from "../fill-step.js";

export type IntervalUnit = TimeUnit | "month" | "year";

/** The distance from one record of a series to the next. */
export interface Interval extends Omit<Distance, "unit"> {
  readonly unit?: IntervalUnit;
}

/** A step that inserts the records that a series lacks. */
export interface CompleteStep {
  readonly kind: "complete";
  /** Its index in `Plan.statements`. Its counts are the gaps that it left, and then the records that it inserted. */
  readonly statement: number;
  readonly along: FillColumn;
  readonly order?: "desc";
  readonly every: Interval;
  readonly by: readonly FillColumn[];
  readonly maxgap?: number;
}

/** How such a step is run. */
export interface CompletePlan {
  /** A batch that would gain more records than this, and more than it has, is cut into pieces. */
  readonly maxInserted: number;
  /** Whether the next operator is a fill of the same series, which takes their groups and positions from this one. */
  readonly sharesSeries: boolean;
}

/** Without `maxgap`, a longer gap is more likely a mistyped position than one to be completed. */
export const MAX_GAP = 1_000_000;

/** The columns that have a value in an inserted record. */
export const insertedColumns = ({ by, along }: CompleteStep): FillColumn[] => [...by, along];

export const printInterval = ({ amount, unit }: Interval): string =>
  unit === undefined ? amount : `${amount} ${unit}${amount === "1" ? "" : "s"}`;
