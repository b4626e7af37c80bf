import { programError } from "../core/errors.js";
import type { Fills } from "../fills/fitted/format.js";
import type { FormatFlags, FormatName } from "../formats/format.js";
import type { CellChange } from "../formats/objects/options.js";
import type { ProgramOptions } from "../plan/logical/options.js";

/** How records are read from bytes, repaired and written back. Each is the command's flag of the same name. */
export interface StreamOptions extends ProgramOptions, FormatFlags {
  /** Paths of modules whose default export is an array of functions. Unlike `functions`, these can run on threads. */
  readonly udf?: string | readonly string[];
  /** The tables that `fill … from` names, each a path or records: `{ cities: "cities.csv" }`, or `["cities=cities.csv"]`. */
  readonly lookups?: Readonly<Record<string, string | Iterable<object>>> | readonly string[];
  readonly from?: FormatName;
  readonly noHeader?: boolean;
  readonly skip?: number;
  /** How many lines under the header, and at the end, are no records. They pass through. */
  readonly skipAfterHeader?: number;
  readonly footer?: number;
  /** The array of records inside a JSON document: `"data.items"`. What surrounds it passes through. */
  readonly records?: string;
  readonly encoding?: string;
  /** In bytes; 64 MiB unless given. */
  readonly maxRecordSize?: number;
  /** In a conversion from CSV, a pass of its own finds the type of each column that `schema` does not declare. */
  readonly inferTypes?: boolean;
  readonly to?: FormatName;
  readonly outEncoding?: string;
  /** How many threads work at once. */
  readonly jobs?: number;
  readonly onError?: "fail" | "skip";
  /** A file for the bad records, as JSON Lines. It implies skipping them. */
  readonly rejects?: string;
  /** A file for the changed cells, as JSON Lines. */
  readonly audit?: string;
  /** A file for a self-contained page that shows what was filled. */
  readonly report?: string;
  /** A file for what the run learns from its whole input, which `useFills` can then apply to other data. */
  readonly saveFills?: string;
  readonly useFills?: string;
  /** The same as an object: what `fit` gives, or such a file holds. */
  readonly fills?: Fills;
  /** Lets a side file replace a file of another kind, and `inPlace` go on despite a warning. */
  readonly force?: boolean;
  /** Told of each bad record, in order. It implies skipping them. */
  readonly onReject?: (reject: RejectEntry) => void;
  /** Told of each changed cell, in order. */
  readonly onChange?: (change: AuditEntry) => void;
  /** Told what the command would note on standard error. */
  readonly onNote?: (message: string) => void;
  /** @internal About how many bytes a block has. Giving it also starts the threads at once. */
  readonly blockSize?: number;
}

/** What a job adds: it has several inputs, and a place for its output. */
export interface JobOptions extends StreamOptions {
  /** One file for all the inputs' records. Standard output if there is no other place. */
  readonly output?: string;
  /** A folder, for one output for each input. */
  readonly outDir?: string;
  readonly inPlace?: boolean;
  readonly union?: boolean;
  readonly perPartition?: boolean;
  readonly summaryJson?: string;
  readonly signal?: AbortSignal;
}

/** A line of the rejects file. */
export interface RejectEntry {
  readonly file: string;
  readonly line: number;
  readonly error: string;
  readonly message: string;
  readonly record: string;
}

/** A line of the audit file. */
export interface AuditEntry extends CellChange {
  readonly file: string;
}

export function refuseOption(message: string, hint: string): never {
  throw programError("INVALID_OPTION", message, { hint });
}

export const skipsBadRecords = ({ onError, rejects, onReject }: StreamOptions): boolean =>
  onError === "skip" || rejects !== undefined || (onError === undefined && onReject !== undefined);
