import type { PlainColumn } from "../../pages/plain.js";
import type { GroupPart } from "../../read/blocks.js";

/** Which of a block's records are written. */
export interface KeptRecords {
  /** A byte for each stored record, which is 1 if it is. */
  readonly stored: Uint8Array;
  /** For each blank record that is, how many stored ones are written before it; undefined if there is none. */
  readonly blanks?: readonly number[];
}

/** `keep` has a byte for each record that the loop met. */
export function keptRecordsOf({ rows, records }: GroupPart, keep: Uint8Array): KeptRecords {
  if (records === undefined) return { stored: keep.subarray(0, rows) };
  const stored = new Uint8Array(rows);
  const blanks: number[] = [];
  for (let index = 0, written = 0; index < records.length; index++) {
    if (records[index] >= 0) written += stored[records[index]] = keep[index];
    else if (keep[index] !== 0) blanks.push(written);
  }
  return { stored, blanks: blanks.length > 0 ? blanks : undefined };
}

/** A null at the top has levels of 0 and no value, whatever the column's type. */
export function withNulls(plain: PlainColumn, blanks: readonly number[], repeats: boolean): PlainColumn {
  const entries = plain.entries + blanks.length;
  const definitions = new Uint8Array(entries);
  const repetitions = new Uint8Array(repeats ? entries : 0);
  for (let from = 0, blank = 0, records = 0; from < plain.entries; from++) {
    if (!repeats || plain.repetitions[from] === 0) {
      while (blank < blanks.length && blanks[blank] === records) blank++;
      records++;
    } else repetitions[from + blank] = plain.repetitions[from];
    definitions[from + blank] = plain.definitions[from];
  }
  return { entries, definitions, repetitions, values: plain.values };
}
