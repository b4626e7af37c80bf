import { asBadRecord } from "../../core/errors.js";
import { compileSteps } from "../../codegen/steps.js";
import type { Statement } from "../../language/syntax.js";
import { analyze } from "../../plan/logical/analyze.js";
import type { ColumnChoices } from "../../plan/logical/column-choices.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import type { Layout } from "../../plan/logical/plan.js";
import { testsByColumn } from "../../plan/logical/statements/candidates.js";
import { isRecordStep } from "../../plan/logical/steps.js";
import { UNTYPED } from "../../types/data-type.js";
import { choicesFrom, columnStatsFor } from "../column-stats.js";
import type { RecordRun } from "./batched.js";
import { RowMapper } from "./rows.js";
import { checkRecord } from "./values.js";

const isObject = (record: unknown): record is object => typeof record === "object" && record !== null;

/** What `numeric(…)` and the other tests of columns choose among these records. Bad ones have no say. */
export function chooseKeys(
  statements: readonly Statement[],
  records: readonly unknown[],
  options: ProgramOptions,
): ColumnChoices {
  const keys = new Set<string>();
  for (const record of records) if (isObject(record)) for (const key of Object.keys(record)) keys.add(key);
  const columns = [...keys].map((name) => ({ name, type: UNTYPED }));
  const layout: Layout = { kind: "table", columns, names: "keys" };
  const plan = analyze([], layout, options, { readAll: true });
  const { tests, testsOf } = testsByColumn(statements, layout);
  const stats = columnStatsFor(plan, testsOf);
  const mapper = new RowMapper(plan);
  const checks = plan.steps.filter(isRecordStep);
  const check = compileSteps(checks, plan, { interpret: true });
  for (const record of records) {
    try {
      const row = mapper.read(mapper.copy(record));
      check(row);
      for (const each of stats) each.add(row[each.column.slot]);
    } catch (error) {
      asBadRecord(error);
    }
  }
  return choicesFrom(tests, stats);
}

/** A source may use one object again for its next record. What is no record stays as it is, to be rejected. */
function heldCopy(record: unknown): unknown {
  try {
    checkRecord(record);
    return { ...record };
  } catch {
    return record;
  }
}

/** A run that holds every record, since its plan depends on them all. */
export function startHeld(startFor: (records: readonly unknown[]) => RecordRun): RecordRun {
  let records: unknown[] = [];
  let run: RecordRun | undefined;
  return {
    push: (record) => void records.push(heldCopy(record)),
    end() {
      run = startFor(records);
      for (let at = 0; at < records.length; at++) run.push(records[at]);
      records = [];
      run.end();
    },
    isPaused: () => run?.isPaused?.() ?? false,
    resume: () => run?.resume?.(),
    close() {
      records = [];
      run?.close();
    },
  };
}
