import { deserializeError, serializeError } from "../../core/error-transfer.js";
import { NullfixError } from "../../core/errors.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Spill } from "../spill.js";
import { Cells, type CellSyntax } from "./cells.js";
import { ChangeLog } from "./change-log.js";
import { type Packed, Packer, Unpacker } from "./packing.js";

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
  /** Its column's place among those of its statement, where changes are not found in that order. */
  readonly rank?: number;
}

/** For each statement: the nulls that it left, then the cells that each of its sources changed. */
export type ChangeCounts = number[][];

/** What a batch was read from. Operators only tell it when it should leave memory too. */
export interface BatchOrigin {
  readonly size: number;
  spill(spill: Spill): void;
}

/** By record: a number that was read from a cell, and a code that says what it is. */
export interface ParsedColumn {
  readonly values: Float64Array;
  readonly forms: Uint8Array;
}

/** What a fill needs of a batch and can be worked out without its state, and so by the thread that made the batch. */
export interface FillSummary {
  /** For each named column, if the fill needs numbers. */
  readonly numbers: readonly (ParsedColumn | undefined)[];
  readonly points?: ParsedColumn;
}

/** In `offsets`, a record that was dropped or is bad. */
export const GONE = -1;

/** What the steps so far have found in a batch. Over several steps, the lists are not in the order of the records. */
export class Findings {
  constructor(
    readonly faults: Fault[],
    /** The changes that are audited. A pass over rows lists them, and one over spans has a `log` of them instead. */
    readonly changes: Change[],
    readonly log: ChangeLog | undefined,
    /** Undefined when changes are not counted. */
    readonly counts: ChangeCounts | undefined,
    /** The places in `Warnings.conditional` of those that were raised. */
    readonly raised: readonly number[],
  ) {}
}

/**
 * Consecutive records between two generated loops. It has the cells that operators need, and those that earlier
 * steps wrote. It is never split or merged: a bad record is noted, and the last loop stops or skips there.
 */
export class CellBatch {
  origin: BatchOrigin | undefined = undefined;
  /** By statement. A fill without one works it out itself. */
  summaries: ReadonlyMap<number, FillSummary> | undefined = undefined;

  constructor(
    public cells: Cells,
    /** For each record, its first cell. Those of the stage's slots are followed by those of its `otherKeys`. */
    public offsets: Int32Array,
    /** For each open record, the keys that only a glob reaches. */
    public otherKeys: (readonly string[])[] | undefined,
    public findings: Findings,
  ) {}
}

export function rejectRecord(batch: CellBatch, index: number, error: NullfixError): void {
  batch.offsets[index] = GONE;
  batch.findings.faults.push({ index, error });
}

export const inRecordOrder = (changes: readonly Change[]): Change[] =>
  changes.toSorted((a, b) => a.index - b.index || a.statement - b.statement || (a.rank ?? 0) - (b.rank ?? 0));

/** A batch in a form that survives a structured clone, for another thread or for disk. */
export interface PackedBatch extends Pick<CellBatch, "offsets" | "otherKeys" | "summaries"> {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  readonly size: number;
  readonly objects: Packed;
  readonly findings: Omit<Findings, "faults"> & { readonly faults: { index: number; error: unknown }[] };
}

export function packBatch({ cells, offsets, otherKeys, summaries, findings }: CellBatch): PackedBatch {
  const packer = new Packer();
  packer.value(cells.objects);
  const { words, bytes, size } = cells;
  const faults = findings.faults.map(({ index, error }) => ({ index, error: serializeError(error) }));
  return {
    words,
    bytes,
    size,
    objects: packer.finish(),
    offsets,
    otherKeys,
    summaries,
    findings: { ...findings, faults },
  };
}

export function unpackBatch(packed: PackedBatch, syntax: CellSyntax): CellBatch {
  const { words, bytes, size, offsets, otherKeys, findings } = packed;
  const objects = new Unpacker(packed.objects).value() as Untyped[];
  const faults = findings.faults.map(({ index, error }) => ({
    index,
    error: deserializeError(error) as NullfixError,
  }));
  const { changes, counts, raised } = findings;
  const batch = new CellBatch(
    new Cells(syntax, words, bytes, size, objects),
    offsets,
    otherKeys,
    new Findings(faults, changes, findings.log && ChangeLog.from(findings.log), counts, raised),
  );
  batch.summaries = packed.summaries;
  return batch;
}
