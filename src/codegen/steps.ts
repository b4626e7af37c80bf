import { childrenOf, type Expr } from "../functions/expr.js";
import { expressionsOf } from "../plan/logical/analyze.js";
import type { Plan, RecordStep, Row } from "../plan/logical/plan.js";
import type { Value } from "../types/data-type.js";
import { canGenerate, js, Unit } from "./code.js";
import { slotName } from "./expressions.js";
import { generate, type Generation, isTooWide } from "./generate.js";
import { interpret, interpretStep } from "./interpret.js";
import type { ChangeCounter } from "./change-counter.js";

export interface Evaluation {
  readonly interpret: boolean;
  readonly counter?: ChangeCounter;
}

/** Runs steps on a row, and says whether the record is kept. It throws for a bad record. */
export type RowFunction = (row: Row) => boolean;

function slotsRead(expr: Expr, slots: Set<number>): void {
  if (expr.kind === "slot") slots.add(expr.slot);
  for (const child of childrenOf(expr)) slotsRead(child, slots);
}

function generateOverRows(
  steps: readonly RecordStep[],
  plan: Generation["plan"],
  counter?: ChangeCounter,
): RowFunction {
  const written = new Set(
    steps.flatMap((step) => (step.kind === "assign" || step.kind === "remove" ? [step.slot] : [])),
  );
  const read = new Set(plan.rest < 0 ? written : [...written, plan.rest]);
  for (const expr of steps.flatMap(expressionsOf)) slotsRead(expr, read);
  const unit = new Unit();
  const { declarations, body } = generate(steps, { unit, plan, counter, drop: js`return false;` });
  return unit.compile(js`return function (row) {
${declarations}
${[...read].map((slot) => js`${slotName(slot)} = row[${slot}];`)}
${body}
${[...written].map((slot) => js`row[${slot}] = ${slotName(slot)};`)}
return true;
};`);
}

export function compileSteps(steps: readonly RecordStep[], plan: Plan, evaluation: Evaluation): RowFunction {
  const { counter } = evaluation;
  if (!evaluation.interpret && canGenerate() && !isTooWide(plan))
    return generateOverRows(steps, plan, counter);
  return (row) => steps.every((step) => interpretStep(step, row, plan, counter));
}

/** The value of an expression that refers to no column. */
export function evaluateExpression(expr: Expr, slotCount: number, interpreted: boolean): Value {
  const row: Row = [];
  if (interpreted || !canGenerate() || expr.kind === "constant") return interpret(expr, row);
  const step: RecordStep = { kind: "assign", slot: slotCount, value: expr, absent: "write" };
  generateOverRows([step], { slotCount: slotCount + 1, rest: -1, watch: "off", open: false })(row);
  return row[slotCount];
}
