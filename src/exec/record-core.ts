import type { AnyRecord } from "../language/builder/typing.js";
import { type Program, statementsOf, textsOf } from "../language/program.js";
import { columnTestsIn } from "../language/walk.js";
import type { Learner } from "../fills/fitted/learner.js";
import type { ColumnChoices } from "../plan/logical/column-choices.js";
import { fittingOf } from "../plan/logical/fitting.js";
import { WarningReporter } from "../plan/logical/warnings/warnings.js";
import { programError } from "../core/errors.js";
import type { RecordRun } from "../formats/objects/batched.js";
import { chooseKeys, startHeld } from "../formats/objects/column-pass.js";
import { recordLookups } from "../formats/objects/lookups.js";
import { type RecordOptions, rejecter } from "../formats/objects/options.js";
import { isStateful, planRuns } from "../formats/objects/runs.js";
import { startWithWarnings } from "../formats/objects/warnings.js";
import { withSetOptions } from "./options/set.js";

/** A checked program, ready for any number of runs over records. Every operator is an adapter to this. */
export interface RecordCore {
  /** Whether a record's result can depend on other records. */
  readonly stateful: boolean;
  /** A run of a `single` record is too short to show that a key is missing, so it gives no warning. */
  start(emit: (record: AnyRecord) => void, options?: { single?: boolean; isFull?: () => boolean }): RecordRun;
}

/** Where a run leaves what it has learned. */
interface Learning {
  readonly learner: Learner;
  choices: ColumnChoices;
}

export function createCore(program: Program, given: RecordOptions = {}, learning?: Learning): RecordCore {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw programError("INVALID_OPTION", "The last argument must be an object of options.", {
      hint: "Several statements go in one array, and fillNull takes its columns as { column: value }.",
    });
  }
  const options = withSetOptions(textsOf(program), given, "records");
  const { onChange } = options;
  const statements = statementsOf(program);
  const fitting =
    options.fills === undefined ? undefined : fittingOf(statements, options.fills, { note: options.onNote });
  const fills = {
    fitted: fitting?.fitted,
    learner: learning?.learner,
    lookups: recordLookups(statements, options),
    note: options.onNote,
  };
  const planned = planRuns(statements, options, fitting?.choices ?? {}, fills);
  // Fills that do not fit their columns are refused now, rather than at the first record.
  for (const step of planned.plan.steps)
    if (step.kind === "fill" && step.fitted) fitting?.fitted.resultsFor(step, planned.plan.settings);
  const testsValues = !fitting && columnTestsIn(statements).length > 0;
  const reject = rejecter(options);
  new WarningReporter(options).start(planned.plan);

  return {
    stateful: testsValues || statements.some((each) => isStateful(each, fills)),
    start(emit, { single = false, isFull } = {}) {
      const outlets = { emit, isFull, reject, change: onChange };
      const isHeard = options.onNote !== undefined || options.failOnWarning;
      const start = ({ plan, startRun }: typeof planned): RecordRun =>
        isHeard && !single
          ? startWithWarnings(startRun, outlets, plan, new WarningReporter(options))
          : startRun(outlets);
      if (!testsValues) return start(planned);
      return startHeld((records) => {
        const choices = chooseKeys(statements, records, options);
        if (learning) learning.choices = choices;
        return start(planRuns(statements, options, choices, fills));
      });
    },
  };
}
