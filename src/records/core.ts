import type { AnyRecord } from "../language/builder/typing.js";
import { statementsOf, type Program } from "../language/program.js";
import { analyze } from "../plan/analyze.js";
import { asBadRecord, programError } from "../types/errors.js";
import { startBatched, type RecordRun } from "./batched.js";
import { rejecter, type RecordOptions } from "./options.js";
import { compileSingle } from "./single.js";

/** A checked program, ready for any number of runs over records. Every operator is an adapter to this. */
export interface RecordCore {
  /** Whether a record's result can depend on other records. */
  readonly stateful: boolean;
  start(emit: (record: AnyRecord) => void): RecordRun;
}

export function createCore(program: Program, options: RecordOptions = {}): RecordCore {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw programError("INVALID_OPTION", "The last argument must be an object of options.", {
      hint: "Several statements go in one array, and fillNull takes its columns as { column: value }.",
    });
  }
  const { onChange, engine = "auto" } = options;
  const plan = analyze(statementsOf(program), { kind: "open" }, options, {
    watch: onChange ? "audit" : "off",
  });
  const interpret = engine !== "auto";
  const steps = plan.steps.filter((step) => step.kind !== "fill");
  const stateful = steps.length < plan.steps.length;
  const reject = rejecter(options);

  if (stateful || onChange) {
    return { stateful, start: (emit) => startBatched(plan, interpret, { emit, reject, change: onChange }) };
  }

  const repairOne = compileSingle(steps, plan, interpret);
  return {
    stateful,
    start(emit) {
      let line = 0;
      return {
        push(record) {
          let repaired: AnyRecord | undefined;
          line++;
          try {
            repaired = repairOne(record);
          } catch (error) {
            reject(asBadRecord(error), record, line);
          }
          if (repaired !== undefined) emit(repaired);
        },
        end() {},
        close() {},
      };
    },
  };
}
