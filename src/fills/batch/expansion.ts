import { dataError, type NullfixError } from "../../core/errors.js";

/**
 * Which records of its block a batch has, once some have been inserted. A batch that would grow too large is cut
 * into pieces, each with a run of the block's records and a copy of the block.
 */
export interface Expansion {
  /** For each record: its index in the block, or if it is inserted the complement of that of the next one there. */
  readonly records: Int32Array;
  /** How many records earlier pieces inserted at the place where this one starts. */
  readonly passed: number;
  /** Whether it reaches to the end of its block. */
  readonly isLast: boolean;
  /** Where each of the block's own records starts in it, if that is known. */
  readonly starts: Int32Array | undefined;
}

/** Takes an item of `Expansion.records`, and gives the block's record that it is or stands before. */
export const blockIndexOf = (item: number): number => item ^ (item >> 31);

/** The block's records that a piece has: from the first of these up to the second. */
export function blockRangeOf({ records }: Expansion): [start: number, end: number] {
  const last = records[records.length - 1];
  return [blockIndexOf(records[0]), last < 0 ? ~last : last + 1];
}

/** The same as offsets in a block of `size` bytes. What stands between two records goes with the first. */
export function byteRangeOf(
  expansion: Expansion,
  starts: Int32Array,
  size: number,
): [start: number, end: number] {
  const [first, end] = blockRangeOf(expansion);
  return [first === 0 && expansion.passed === 0 ? 0 : starts[first], expansion.isLast ? size : starts[end]];
}

export function insertedCountOf(expansion: Expansion): number {
  const [start, end] = blockRangeOf(expansion);
  return expansion.records.length - (end - start);
}

/** For each record: its place among those that are inserted together, from 1; or 0 if it is the block's own. */
export function ordinalsOf({ records, passed }: Expansion): Int32Array {
  const ordinals = new Int32Array(records.length);
  for (let index = 0, ordinal = passed; index < records.length; index++)
    ordinals[index] = ordinal = records[index] < 0 ? ordinal + 1 : 0;
  return ordinals;
}

/** The `passed` of the piece that follows this one. */
export function passedAfter({ records, passed }: Expansion): number {
  let run = 0;
  while (records[records.length - 1 - run] < 0) run++;
  return run === records.length ? passed + run : run;
}

/** Says that a bad record is one that was inserted, since its line is another's. */
export const inInsertedRecord = (error: NullfixError, ordinal: number): NullfixError =>
  ordinal === 0
    ? error
    : dataError(error.code, `In inserted record ${ordinal} before this one: ${error.message}`, {
        ...error,
        cause: error.cause,
      });
