import { isatty } from "node:tty";
import { type Input, listInputs } from "../../io/read/inputs.js";
import type { CommandLine } from "../arguments/command-line.js";
import type { Progress } from "../display/progress.js";
import { note } from "../display/messages.js";

interface Reading {
  readonly inputs: Input[];
  /** Undefined unless a terminal shows it. */
  readonly progress?: Progress;
  onNote(message: string): void;
}

/** For a command whose every positional is an input, and that reads them all before it prints. */
export async function beginReading({ flags, positionals }: CommandLine): Promise<Reading> {
  const progress =
    !flags.quiet && isatty(2) ? (await import("../display/progress.js")).createProgress() : undefined;
  const onNote = (message: string): void => {
    progress?.clear();
    if (!flags.quiet) note(message);
  };
  const names = positionals.length > 0 ? positionals : ["-"];
  const inputs = await listInputs(names, { ...flags, note: onNote, outputs: [flags.html] });
  if (positionals.length === 0 && isatty(0)) onNote("Reading from the terminal; end with Ctrl-D.");
  return { inputs, progress, onNote };
}
