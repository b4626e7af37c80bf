import { deserializeError, serializeError } from "../../core/error-transfer.js";
import { NullfixError } from "../../core/errors.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { Positions } from "../axis/position.js";
import type { Spill } from "../spill.js";
import type { CellSyntax } from "./cell-syntax.js";
import { CELL_SLACK, Cells, GONE } from "./cells.js";
import { ChangeLog } from "./change-log.js";
import type { Expansion } from "./expansion.js";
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
  /** Brings it back, and gives the memory in which its batch is best put. */
  restore?(): Uint8Array | undefined;
  /** The same records for another piece of the batch. */
  copy(): BatchOrigin;
}

/** What a source has to say of a block. */
export interface BlockInfo {
  /** How many lines the block spans. */
  readonly lines: number;
  readonly noteCounts: Record<string, number>;
}

/** What one operator has found of a batch's records, which spares the next that work. It is good until the next batch. */
export interface SharedSeries {
  /** Each record's group, which has a number below `groupCount`. */
  readonly groups: Int32Array;
  readonly groupCount: number;
  /** Where each lies on the axis, shifted by `places`. The list is the same object for all batches. */
  readonly positions: Positions;
  readonly places: number;
}

export const NOTHING_READ: BlockInfo = { lines: 0, noteCounts: {} };

export { GONE };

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
 * steps wrote. It is split only to take inserted records: a bad record is noted, and the last loop stops or skips there.
 */
export class CellBatch {
  origin: BatchOrigin | undefined = undefined;
  /** As the first loop found it. Of a batch's pieces only the last has it. */
  blockInfo = NOTHING_READ;
  /**
   * For each null that a fill may replace: its cell, and where it starts and ends in the block. If only those change,
   * the block can be written without reading its records again.
   */
  places: Int32Array | undefined = undefined;
  /** Where each record starts in the block, if some may be inserted and the source can tell. */
  starts: Int32Array | undefined = undefined;
  series: SharedSeries | undefined = undefined;
  /** Undefined while its records are just those of its block. */
  expansion: Expansion | undefined = undefined;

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

/** Cells in a form that survives a structured clone, for another thread or for disk. */
export interface PackedCells extends Pick<
  Cells,
  "words" | "bytes" | "size" | "parsed" | "writes" | "capacity"
> {
  readonly objects: Packed;
}

/** `forDisk` leaves out the spare room, and what can be worked out again. */
export function packCells(
  { words, bytes, size, parsed, writes, capacity, objects }: Cells,
  forDisk = false,
): PackedCells {
  const packer = new Packer();
  packer.value(objects);
  const kept = forDisk
    ? { bytes: bytes.subarray(0, size + CELL_SLACK), parsed: undefined, capacity: 0 }
    : { bytes, parsed, capacity };
  return { words, size, writes, objects: packer.finish(), ...kept };
}

export function unpackCells(
  { words, bytes, size, parsed, writes, capacity, objects }: PackedCells,
  syntax: CellSyntax,
): Cells {
  const cells = new Cells(syntax, words, bytes, size, new Unpacker(objects).value() as Untyped[]);
  cells.parsed = parsed;
  cells.writes = writes;
  cells.capacity = capacity;
  return cells;
}

export interface PackedBatch extends Pick<
  CellBatch,
  "offsets" | "otherKeys" | "blockInfo" | "places" | "starts" | "expansion"
> {
  readonly packedCells: PackedCells;
  readonly findings: Omit<Findings, "faults"> & { readonly faults: { index: number; error: unknown }[] };
}

export function packBatch(
  { cells, offsets, otherKeys, blockInfo, places, starts, expansion, findings }: CellBatch,
  forDisk = false,
): PackedBatch {
  const faults = findings.faults.map(({ index, error }) => ({ index, error: serializeError(error) }));
  return {
    packedCells: packCells(cells, forDisk),
    offsets,
    otherKeys,
    blockInfo,
    places,
    starts,
    expansion,
    findings: { ...findings, faults },
  };
}

export function unpackBatch(
  { packedCells, offsets, otherKeys, blockInfo, places, starts, expansion, findings }: PackedBatch,
  syntax: CellSyntax,
): CellBatch {
  const faults = findings.faults.map(({ index, error }) => ({
    index,
    error: deserializeError(error) as NullfixError,
  }));
  const { changes, counts, raised } = findings;
  const batch = new CellBatch(
    unpackCells(packedCells, syntax),
    offsets,
    otherKeys,
    new Findings(faults, changes, findings.log && ChangeLog.from(findings.log), counts, raised),
  );
  batch.blockInfo = blockInfo;
  batch.places = places;
  batch.starts = starts;
  batch.expansion = expansion;
  return batch;
}
