import type { ProgramText } from "../core/errors.js";
import type { Settings } from "../types/settings.js";
import type { Untyped } from "../types/untyped/untyped.js";
import type { Input } from "../io/read/inputs.js";
import type { ByteSink } from "../io/write/sink.js";
import type { JobOptions } from "./options.js";

export type { Summary } from "../codegen/change-counter.js";

/** One run of a program over inputs. */
export interface Job {
  readonly program: readonly ProgramText[];
  readonly inputs: readonly Input[];
  readonly options: JobOptions;
  /** Where the output goes when the options name no place. Standard output unless given. */
  readonly sink?: ByteSink;
  /** Whether to count what each statement changes. */
  readonly count: boolean;
  /** Told how many bytes of input have been read, of how many. */
  readonly onProgress?: (done: number, total: number | undefined) => void;
  /** Told how many lines each skipped record spans. */
  readonly onSkip?: (lines: number) => void;
  /** Shown, once, the first values of the untyped columns that the program reads. */
  readonly onSample?: (columns: { name: string; values: Untyped[] }[], settings: Settings) => void;
}
