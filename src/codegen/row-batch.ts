import type { NullfixError } from "../core/errors.js";
import type { Change, Fault } from "../fills/batch/cell-batch.js";
import type { Row } from "../plan/logical/plan.js";

/**
 * Consecutive records as arrays of values. Steps change it in place. A step notes a bad record and goes on;
 * whoever takes the batch at the end stops or skips there.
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
