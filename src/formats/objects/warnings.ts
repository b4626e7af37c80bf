import { keyWarnings, unexplainedKeys, watchedKeys } from "../../plan/logical/warnings/key-checks.js";
import type { Plan } from "../../plan/logical/plan.js";
import { WarningReporter } from "../../plan/logical/warnings/warnings.js";
import type { Outlets, RecordRun } from "./batched.js";

/** Keys that are data, such as identifiers, must not be remembered without end. */
const MAX_REMEMBERED = 10_000;

/** Starts a run that also reports, when it ends, the warnings that its records bear out. */
export function startWithWarnings(
  start: (outlets: Outlets) => RecordRun,
  outlets: Outlets,
  plan: Plan,
  reporter: WarningReporter,
): RecordRun {
  const isWatched = watchedKeys(plan);
  const seen = new Set<string>();
  const raised = new Set<number>();
  const unwatched = new Set<string>();
  let [read, written, rejected] = [0, 0, 0];
  const run = start({
    ...outlets,
    emit(record) {
      written++;
      outlets.emit(record);
    },
    reject(error, record, line) {
      rejected++;
      outlets.reject(error, record, line);
    },
  });
  // Other runs share the plan, so what this one raised is taken at once.
  const takeRaised = (): void => plan.warnings.takeRaised().forEach((index) => raised.add(index));
  let hasEnded = false;

  /** The last records may still wait for their consumer when the input has ended. */
  function reportIfDone(): void {
    takeRaised();
    if (!hasEnded || run.isPaused?.() || read === 0) return;
    for (const index of raised) reporter.warn(plan.warnings.conditional[index]);
    for (const each of keyWarnings(plan, seen)) reporter.warn(each);
    reporter.unseenKeys(unexplainedKeys(plan, seen));
    reporter.emptyResult(read, written, rejected);
  }

  return {
    push(record) {
      read++;
      for (const key of isWatched && typeof record === "object" ? Object.keys(record ?? {}) : []) {
        if (seen.has(key) || unwatched.has(key)) continue;
        if (unwatched.size > MAX_REMEMBERED) unwatched.clear();
        (isWatched?.(key) ? seen : unwatched).add(key);
      }
      run.push(record);
      takeRaised();
    },
    end() {
      run.end();
      hasEnded = true;
      reportIfDone();
    },
    close: run.close,
    isPaused: run.isPaused,
    resume() {
      run.resume?.();
      reportIfDone();
    },
  };
}
