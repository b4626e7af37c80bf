import type { Expr } from "../functions/expr.js";
import type { Plan, RecordStep, Row } from "../plan/logical/plan.js";
import { slotsUsed, slotsWritten } from "../plan/logical/steps.js";
import { isTooLongToGenerate } from "../plan/physical/planner.js";
import type { Value } from "../types/data-type.js";
import { DEFAULT_SETTINGS } from "../types/settings.js";
import type { ChangeCounter } from "./change-counter.js";
import { canGenerate, js, Unit } from "./code.js";
import { generate, type Generation } from "./generate.js";
import { interpret, interpretStep } from "./interpret.js";
import { Slots } from "./slots.js";

export interface Evaluation {
  readonly interpret: boolean;
  readonly counter?: ChangeCounter;
}

/** Runs steps on a row, and says whether the record is kept. It throws for a bad record. */
export type RowFunction = (row: Row) => boolean;

function generateOverRows(
  steps: readonly RecordStep[],
  plan: Generation["plan"] & Pick<Plan, "inputs" | "outputs">,
  counter?: ChangeCounter,
): RowFunction {
  const used = slotsUsed(steps);
  if (plan.rest >= 0) used.add(plan.rest);
  const unit = new Unit();
  const slots = new Slots(unit, plan, used);
  const reads = slots.fromRow(used);
  const { helpers, body } = generate(steps, { unit, plan, slots, counter, drop: js`return false;` });
  const writes = slots.toRow(slotsWritten(steps));
  return unit.compile(js`return function (row) {
${slots.declarations()}
${helpers}
${reads}
${body}
${writes}
return true;
};`);
}

export function compileSteps(steps: readonly RecordStep[], plan: Plan, evaluation: Evaluation): RowFunction {
  const { counter } = evaluation;
  if (!evaluation.interpret && canGenerate() && !isTooLongToGenerate(plan))
    return generateOverRows(steps, plan, counter);
  return (row) => steps.every((step) => interpretStep(step, row, plan, counter));
}

/** The value of an expression that refers to no column. */
export function evaluateExpression(expr: Expr, slotCount: number, interpreted: boolean): Value {
  const row: Row = [];
  if (interpreted || !canGenerate() || expr.kind === "constant") return interpret(expr, row);
  const step: RecordStep = { kind: "assign", slot: slotCount, value: expr, absent: "write" };
  generateOverRows([step], { inputs: [], outputs: [], rest: -1, open: false, settings: DEFAULT_SETTINGS })(
    row,
  );
  return row[slotCount];
}
