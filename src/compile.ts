import { compileSteps, evaluateExpression } from "./codegen/steps.js";
import { Column } from "./language/builder/column.js";
import { expr } from "./language/builder/functions.js";
import type { AnyRecord, Fits, Repaired } from "./language/builder/typing.js";
import { checkNesting } from "./language/nesting.js";
import { type Program, statementsOf } from "./language/program.js";
import { columnTestsIn, needsKeys } from "./language/walk.js";
import { analyze, analyzeExpression } from "./plan/logical/analyze.js";
import { checkListedColumns } from "./plan/logical/listed-columns.js";
import { type ProgramOptions, settingsOf } from "./plan/logical/options.js";
import { isRecordStep } from "./plan/logical/steps.js";
import { WarningReporter } from "./plan/logical/warnings/warnings.js";
import { createCore } from "./exec/record-core.js";
import { chooseKeys } from "./formats/objects/column-pass.js";
import type { RecordOptions } from "./formats/objects/options.js";
import { RowMapper } from "./formats/objects/rows.js";
import { recordLayout } from "./formats/objects/runs.js";
import { outward } from "./formats/objects/values.js";
import { programError } from "./core/errors.js";
import { toCaller } from "./types/native.js";
import { Typed } from "./types/untyped/untyped.js";

/** A program that has been checked and compiled. It keeps nothing from one call to the next. */
export interface CompiledProgram<P = Program> {
  /** The repaired copy of one record, or `undefined` if it is dropped or goes to `onReject`. */
  apply<R extends object>(record: R & Fits<R, P>): Repaired<R, P> | undefined;
  /** The repaired copies of a sequence of records. Fills from other records need this form. */
  applyAll<R extends object>(records: Iterable<R> & Fits<R, P>): Repaired<R, P>[];
}

interface StatedProgram<In, Out> {
  apply(record: In): Out | undefined;
  applyAll(records: Iterable<In>): Out[];
}

/**
 * Checks and compiles a program once, for any number of records. A fault in the program is thrown here.
 *
 * @example
 * const program = compile('phone = coalesce(mobile, home, "none")');
 * program.apply({ mobile: null, home: "555" }); // { mobile: null, home: "555", phone: "555" }
 */
export function compile<const P extends Program>(program: P, options?: RecordOptions): CompiledProgram<P>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function compile<In extends object, Out extends object = In>(
  program: Program,
  options?: RecordOptions,
): StatedProgram<In, Out>;
export function compile(program: Program, options?: RecordOptions): unknown {
  const core = createCore(program, options);

  function repair(records: Iterable<unknown>, single: boolean): AnyRecord[] {
    const repaired: AnyRecord[] = [];
    const run = core.start((record) => repaired.push(record), { single });
    for (const record of records) run.push(record);
    run.end();
    return repaired;
  }

  function apply(record: unknown): AnyRecord | undefined {
    if (!core.stateful) return repair([record], true)[0];
    throw programError("NEEDS_OTHER_RECORDS", "This program needs other records, and apply sees only one.", {
      hint: "Give all the records to applyAll, or use an operator from nullfix/operators.",
    });
  }

  return { apply, applyAll: (records: Iterable<unknown>) => repair(records, false) };
}

/**
 * The value of one expression. Its columns are the keys of `record`; without one it may name none.
 *
 * @example evaluate("nvl2(closed_at, 'closed', 'open')", { closed_at: null }); // "open"
 */
export function evaluate(
  expression: string | Column<unknown, string>,
  record?: object,
  options: ProgramOptions = {},
): unknown {
  const column = expression instanceof Column ? expression : expr(expression);
  // For one value, generating code would cost more than it saves.
  if (record === undefined) {
    const typed = analyzeExpression(checkNesting(column.node), options);
    return toCaller(
      evaluateExpression(typed.expr, typed.slotCount, true),
      typed.expr.type,
      settingsOf(options),
    );
  }
  const statements = statementsOf(column.alias("value"));
  const keys = needsKeys(statements) ? Object.keys(record) : undefined;
  checkListedColumns(statements, options);
  const choices = columnTestsIn(statements).length > 0 ? chooseKeys(statements, [record], options) : {};
  const plan = analyze(statements, recordLayout(statements, options, keys), options, { choices });
  new WarningReporter(options).start(plan);
  const mapper = new RowMapper(plan);
  const row = mapper.read(mapper.copy(record));
  const steps = plan.steps.filter(isRecordStep);
  compileSteps(steps, plan, { interpret: true })(row);
  const [{ slot, type }] = plan.outputs;
  const held = row[slot];
  return held instanceof Typed && type.kind !== "untyped"
    ? toCaller(held.value, type, plan.settings)
    : outward(held, type, plan.settings);
}
