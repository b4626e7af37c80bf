import { asBadRecord, programError } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import type { FillsContext } from "../../fills/operator.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Statement } from "../../language/syntax.js";
import { hasSelect, learns, needsKeys, readsOtherRecords } from "../../language/walk.js";
import { analyze } from "../../plan/logical/analyze.js";
import type { ColumnChoices } from "../../plan/logical/column-choices.js";
import { checkListedColumns } from "../../plan/logical/listed-columns.js";
import { listedColumns, type ProgramOptions } from "../../plan/logical/options.js";
import { UNTYPED } from "../../types/data-type.js";
import type { Layout, Plan } from "../../plan/logical/plan.js";
import { compileStages, type Outlets, type RecordRun, startBatched } from "./batched.js";
import { byKeys } from "./by-keys.js";
import type { RecordOptions } from "./options.js";
import { compileSingle, type RepairOne } from "./single.js";

/** The layout of JavaScript records, or of one record with its `own` keys. */
export function recordLayout(
  statements: readonly Statement[],
  options: ProgramOptions,
  own?: readonly string[],
): Layout {
  const keys = own && [...new Set([...(listedColumns(options) ?? []), ...own])];
  const known = keys && "record";
  if (!hasSelect(statements)) return { kind: "open", keys, known };
  return {
    kind: "table",
    columns: (keys ?? []).map((name) => ({ name, type: UNTYPED })),
    names: "keys",
    known,
  };
}

export const isStateful = (statement: Statement, { fitted }: FillsContext): boolean =>
  readsOtherRecords(statement) && !(fitted && learns(statement));

function checkNames({ outputs }: Plan): void {
  const names = new Set<string>();
  for (const { name } of outputs) {
    if (names.size === names.add(name).size) {
      throw programError("COLUMN_ALREADY_EXISTS", `A record cannot have the key ${printName(name)} twice.`, {
        hint: "Give one of the items another name, with AS.",
      });
    }
  }
}

/** Plans a program for JavaScript records, and gives the function that starts a run of it. */
export function planRuns(
  statements: readonly Statement[],
  options: RecordOptions,
  choices: ColumnChoices,
  fills: FillsContext,
): { plan: Plan; startRun(outlets: Outlets): RecordRun } {
  const { onChange, engine = "auto" } = options;
  const interpret = engine !== "auto";
  const selects = hasSelect(statements);
  const planFor = (keys?: readonly string[]): Plan => {
    const watch = onChange ? "audit" : "off";
    const plan = analyze(statements, recordLayout(statements, options, keys), options, {
      watch,
      readAll: selects,
      choices,
      fitted: fills.fitted !== undefined,
      tables: fills.lookups?.schemas,
    });
    checkNames(plan);
    // A table that disagrees with itself is reported now, rather than by the first record.
    for (const step of plan.steps)
      if (step.kind === "fill" && step.lookup) fills.lookups?.lookupFor(step, plan.settings);
    return plan;
  };
  const starterOf = (plan: Plan): ((outlets: Outlets) => RecordRun) => {
    const unbatched = onChange ? undefined : compileSingle(plan, interpret);
    if (unbatched) return (outlets) => startUnbatched(unbatched(), outlets);
    const stages = compileStages(plan, interpret);
    return (outlets) => startBatched(stages, outlets, fills);
  };
  checkListedColumns(statements, options);
  const plan = planFor();
  if (!needsKeys(statements)) return { plan, startRun: starterOf(plan) };
  const fill = statements.find((each) => isStateful(each, fills));
  if (fill === undefined) return { plan, startRun: byKeys((keys) => starterOf(planFor(keys))) };
  throw programError(
    "UNSUPPORTED_FEATURE",
    "Over JavaScript records, a program that fills from other records cannot also list each record's keys.",
    {
      span: fill.span,
      hint: "Put the fill in an operator or a program of its own, with names or globs. Keys are listed by a range, and by a glob in a call, in flag, or in a program with select.",
    },
  );
}

function startUnbatched(repairOne: RepairOne, { emit, reject }: Outlets): RecordRun {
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
}
