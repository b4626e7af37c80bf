import { NullfixError } from "../../core/errors.js";
import type { Job } from "../../exec/job.js";
import { withSetOptions } from "../../exec/options/set.js";
import { destinationsOf } from "../../exec/outputs/destinations.js";
import { runJob } from "../../exec/run-job.js";
import { listInputs } from "../../io/read/inputs.js";
import { expectManyStagedFiles } from "../../io/temporary.js";
import { isTerminal } from "../../io/terminal.js";
import { type CommandLine, programOf } from "../arguments/command-line.js";
import { withUsageHint } from "../arguments/usage-hints.js";
import { findHint } from "../disguised-null-hint.js";
import { note, printError } from "../display/messages.js";

/** The job that a call asks for. `onNote` hears its notes, unless the call is quiet. */
export async function jobOf(call: CommandLine, onNote = note): Promise<Job> {
  const { program, inputs } = programOf(call);
  try {
    // A fault in the program is reported before one in the inputs.
    const flags = withSetOptions(program, call.flags, call.command);
    const options = { ...flags, onNote: flags.quiet ? undefined : onNote };
    const listed = await listInputs(inputs.length > 0 ? inputs : ["-"], {
      ...options,
      note: options.onNote,
      outputs: destinationsOf(options),
    });
    return { program, inputs: listed, options, count: options.summary ?? false };
  } catch (error) {
    throw error instanceof NullfixError ? withUsageHint(error, call) : error;
  }
}

export async function repairCommand(call: CommandLine): Promise<void> {
  const { quiet, preview, summary: summarize, rejects, output, outDir, inPlace } = call.flags;
  const toStdout = output === undefined && outDir === undefined && !inPlace;
  const watched = !quiet && !preview && isTerminal(2) && !(toStdout && isTerminal(1));
  const progress = watched ? (await import("../display/progress.js")).createProgress() : undefined;
  const tell = (message: string): void => {
    progress?.clear();
    note(message);
  };
  const job = await jobOf(call, tell);
  if (preview) return (await import("./preview.js")).previewCommand(job);
  if ((inPlace || outDir !== undefined) && job.inputs.length > 1) expectManyStagedFiles();
  if (!quiet && job.inputs[0]?.name === "stdin" && isTerminal(0))
    note("Reading from the terminal; end with Ctrl-D.");

  const onSample: Job["onSample"] = (columns, settings) => {
    const hint = findHint(columns, settings, job.program);
    if (hint !== undefined) tell(hint);
  };
  let skippedLines = 0;
  const summary = await runJob({
    ...job,
    onSkip: (lines) => (skippedLines += lines),
    onProgress: progress?.update,
    onSample: quiet ? undefined : onSample,
  }).finally(() => progress?.clear());
  if (summarize) printError((await import("../display/summary.js")).formatSummary(summary));
  if (summary.rejected > 0) {
    const where =
      rejects === undefined ? "Add --rejects FILE to see which, and why." : `They are in ${rejects}.`;
    const lines = skippedLines > summary.rejected ? ` (${skippedLines} lines)` : "";
    note(
      `Skipped ${summary.rejected} bad ${summary.rejected === 1 ? "record" : "records"} of ${summary.read}${lines}. ${where}`,
    );
  }
}
