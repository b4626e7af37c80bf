import type { Row } from "../plan/logical/plan.js";
import type { NullfixError } from "../core/errors.js";

/** A bad record. */
export interface Fault {
  readonly index: number;
  readonly error: NullfixError;
}

/** A changed cell. */
export interface Change {
  readonly index: number;
  readonly statement: number;
  readonly source: number;
  readonly column: string;
  readonly before: string | null;
  readonly after: string | null;
}

/**
 * Consecutive records on their way through a program. Steps change it in place, and it is never split or
 * merged. A step notes a bad record and goes on; whoever takes the batch at the end stops or skips there.
 */
export interface RowBatch<Origin = unknown> {
  /** Null for a record that was dropped or is bad. */
  readonly rows: (Row | null)[];
  /** In the order found, which over several steps is not the order of the records. So too `changes`. */
  readonly faults: Fault[];
  readonly changes: Change[];
  /** What the rows were read from. Steps never look at it. */
  readonly origin: Origin;
}

export const createBatch = <Origin>(rows: (Row | null)[], origin: Origin): RowBatch<Origin> => ({
  rows,
  faults: [],
  changes: [],
  origin,
});

export function reject(batch: RowBatch, index: number, error: NullfixError): void {
  batch.rows[index] = null;
  batch.faults.push({ index, error });
}
