import type { Sample, SampleColumn } from "../sample/sample.js";

/** The column that is to be filled, in one sample. */
export interface Target {
  readonly sample: Sample;
  readonly column: SampleColumn;
  /** Whether an error is the distance between two numbers. Otherwise a value is right or wrong. */
  readonly isNumeric: boolean;
  /** Each record's number or code, and NaN if it has none. */
  readonly values: Float64Array;
  /** The records that have a value, and those whose null is to be filled. */
  readonly known: Int32Array;
  readonly missing: Int32Array;
  /** The columns that may tell its values. */
  readonly others: readonly SampleColumn[];
}

/** In a wide table these are the first columns, and those on either side. */
const FIRST_COLUMNS = 24;
const NEAR_COLUMNS = 20;

/** A column that is null beside more than this share of the target's nulls can tell nothing of them. */
const MAX_SHARED_NULLS = 0.95;

/** The share of these records in which the column is null. */
export function nullShare({ codes }: SampleColumn, records: Int32Array): number {
  let nulls = 0;
  for (let at = 0; at < records.length; at++) if (codes[records[at]] === 0) nulls++;
  return nulls / Math.max(records.length, 1);
}

export function targetOf(sample: Sample, column: SampleColumn, isNumeric: boolean): Target {
  const { codes, numbers } = column;
  const values = isNumeric ? numbers : Float64Array.from(codes, (code) => code || NaN);
  const isNear = ({ place }: SampleColumn): boolean =>
    place < FIRST_COLUMNS || Math.abs(place - column.place) <= NEAR_COLUMNS;
  const missing = sample.all.filter((record) => codes[record] === 0);
  return {
    sample,
    column,
    isNumeric,
    values,
    known: sample.all.filter((record) => Number.isFinite(values[record])),
    missing,
    others: sample.columns.filter(
      (other) =>
        other !== column &&
        other.facts.isReadable &&
        isNear(other) &&
        nullShare(other, missing) <= MAX_SHARED_NULLS,
    ),
  };
}
