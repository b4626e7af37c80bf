import type { Fills } from "../../fills/fitted/format.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import { type NullfixError, programError, quoteForMessage, withDetails } from "../../core/errors.js";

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
  /** For a record that `complete` inserted: its place among those that stand before the record at `line`, from 1. */
  readonly inserted?: number;
}

/** A bad record. */
export interface BadRecord<Raw = AnyRecord> {
  /** The line on which it starts, or where there are no lines, its number from 1. */
  readonly line: number;
  /** The error's class. */
  readonly error: string;
  readonly message: string;
  /** As it came. */
  readonly record: Raw;
  /** What would have been thrown. */
  readonly cause: NullfixError;
}

export interface RejectOptions<Raw = AnyRecord> {
  /** Whether a bad record ends the run, which is the default, or is left out. */
  readonly onError?: "fail" | "skip";
  /** Told of each bad record, in order. It implies skipping them. */
  readonly onReject?: (reject: BadRecord<Raw>) => void;
}

/** The options for running a program over JavaScript records. */
export interface RecordOptions extends ProgramOptions, RejectOptions {
  /** What `fit` learned. Its means, medians, modes and choices of columns are used, so those hold no record back. */
  readonly fills?: Fills;
  /** The tables that `fill … from` names. Each is read once, when the program is compiled. */
  readonly lookups?: Readonly<Record<string, Iterable<object>>>;
  /** Told of each changed cell, just before its record is given out. */
  readonly onChange?: (change: CellChange, record: AnyRecord) => void;
  /** Told what the command would note on standard error, warnings included. */
  readonly onNote?: (message: string) => void;
}

/**
 * What to do with a bad record: report it if anyone listens, and throw unless it is to be skipped.
 * @internal
 */
export function rejecter<Raw>(
  options: RejectOptions<Raw>,
): (error: NullfixError, record: unknown, line: number) => void {
  const { onReject, onError = onReject ? "skip" : "fail" } = options;
  if (onError !== "fail" && onError !== "skip") {
    throw programError("INVALID_OPTION", `onError cannot be ${quoteForMessage(String(onError))}.`, {
      hint: 'Choose "fail" or "skip". A callback for bad records goes in onReject.',
    });
  }
  return (error, record, line) => {
    const cause = withDetails(error, { line });
    onReject?.({ line, error: cause.code, message: cause.message, record: record as Raw, cause });
    if (onError === "fail") throw cause;
  };
}
