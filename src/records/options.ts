import type { AnyRecord } from "../language/builder/typing.js";
import type { ProgramOptions } from "../plan/options.js";
import type { NullfixError } from "../types/errors.js";

/** One changed cell. */
export interface CellChange {
  /** The record's number in the input, from 1. */
  readonly line: number;
  readonly column: string;
  /** As a CSV cell would hold it. */
  readonly before: string | null;
  readonly after: string | null;
  /** As it was written. */
  readonly statement: string;
  /** The argument that supplied the value, as it was written, or the fill method. */
  readonly source: string;
}

/** The options for running a program over JavaScript records. */
export interface RecordOptions extends ProgramOptions {
  /** Takes each bad record, as it came, and lets the run go on. Without it the first one ends the run. */
  readonly onReject?: (error: NullfixError, record: AnyRecord) => void;
  /** Hears of each changed cell, just before its record is given out. */
  readonly onChange?: (change: CellChange, record: AnyRecord) => void;
}
