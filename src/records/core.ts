import type { AnyRecord } from "../language/builder/typing.js";
import { statementsOf, type Program } from "../language/program.js";
import { analyze } from "../plan/analyze.js";
import { asBadRecord, withDetails, type NullfixError } from "../types/errors.js";
import { startBatched, type RecordRun } from "./batched.js";
import type { RecordOptions } from "./options.js";
import { compileSingle } from "./single.js";

/** A checked program, ready for any number of runs over records. Every operator is an adapter to this. */
export interface RecordCore {
  /** Whether a record's result can depend on other records. */
  readonly stateful: boolean;
  start(emit: (record: AnyRecord) => void): RecordRun;
}

export function createCore(program: Program, options: RecordOptions = {}): RecordCore {
  const { onChange, onReject, engine = "auto" } = options;
  const plan = analyze(statementsOf(program), { kind: "open" }, options, {
    watch: onChange ? "audit" : "off",
  });
  const interpret = engine !== "auto";
  const steps = plan.steps.filter((step) => step.kind !== "fill");
  const stateful = steps.length < plan.steps.length;

  function reject(error: NullfixError, record: unknown, line: number): void {
    const placed = withDetails(error, { line });
    if (!onReject) throw placed;
    onReject(placed, record as AnyRecord);
  }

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
