// What a run that ends early must say about the files that it was to write.
import { ioError, NullfixError } from "../../core/errors.js";
import { isSameFile, statOf } from "../../io/identity.js";
import { descriptorOf } from "../../io/names.js";
import { ClosedPipe } from "../../io/system-error.js";
import type { Job } from "../job.js";
import { sideFilesOf } from "./side-files.js";

const STDOUT = 1;

/** Makes a closed pipe a failure like any other, for a pipe that is not the main output. */
export function unfinished(error: unknown): unknown {
  if (!(error instanceof ClosedPipe)) return error;
  return ioError(error.code, error.message, {
    file: error.file,
    cause: error.cause,
    hint: "The run stopped before its output was complete. Write this to a file, or let its reader read it all.",
  });
}

function isMainOutput({ file = "stdout" }: ClosedPipe, { options, inputs, sink }: Job): boolean {
  if (sink || options.inPlace) return false;
  if (options.outDir !== undefined)
    return (
      inputs.length === 1 && file !== "stdout" && !sideFilesOf(options).some(([, side]) => side === file)
    );
  return (
    file === (options.output ?? "stdout") ||
    isSameFile(file === "stdout" ? STDOUT : file, options.output ?? STDOUT)
  );
}

function noteUnwritten({ options }: Job): void {
  const files = sideFilesOf(options)
    .map(([, file]) => file)
    .filter((file) => descriptorOf(file) === undefined && (statOf(file)?.isFile() ?? true));
  if (files.length > 0)
    options.onNote?.(`The reader of the output left early, so this run did not write ${files.join(" or ")}.`);
}

/** The error to report. It names the inputs that were `replaced`, since a retry would repair those twice. */
export function explainFailure(thrown: unknown, job: Job, replaced: readonly string[]): unknown {
  if (thrown instanceof ClosedPipe && isMainOutput(thrown, job)) {
    noteUnwritten(job);
    return thrown;
  }
  const error = unfinished(thrown);
  if (replaced.length === 0) return error;
  const done = `Already replaced, so leave out of a retry: ${replaced.join(", ")}. No other input has changed.`;
  if (!(error instanceof NullfixError)) {
    // The caller's own error, or its reason for aborting, must reach it as it is.
    job.options.onNote?.(done);
    return error;
  }
  const { blame, code, message, hint, span, file, line, cause } = error;
  return new NullfixError(blame, code, message, {
    span,
    file,
    line,
    cause,
    hint: hint === undefined ? done : `${hint}\n${done}`,
  });
}
