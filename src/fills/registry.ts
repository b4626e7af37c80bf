import { acrossOperator } from "./across/operator.js";
import type { AggregateMethod } from "./aggregate/accumulator.js";
import { mean } from "./aggregate/mean.js";
import { median } from "./aggregate/median.js";
import { mode } from "./aggregate/mode.js";
import { accumulatingOperator, applyingOperator, inTurn } from "./aggregate/operator.js";
import type { AggregateResults } from "./aggregate/results.js";
import type { FillStep } from "./fill-step.js";
import { fittedOperator } from "./fitted/operator.js";
import { holdingOperator } from "./holding.js";
import { from, joinOperator, type LookupMethod } from "./lookup/lookup.js";
import { backward } from "./neighbour/backward.js";
import { forward } from "./neighbour/forward.js";
import { linear } from "./neighbour/linear.js";
import type { NeighbourMethod } from "./neighbour/method.js";
import { nearest } from "./neighbour/nearest.js";
import { NeighbourOperator } from "./neighbour/operator.js";
import type { Operator, OperatorContext } from "./operator.js";
import { UnsortedFill } from "./unsorted/unsorted-fill.js";

/** Every method of `fill`, by the word that names it. The parser, the builder, the planner and `explain` all read this. */
const METHODS = { forward, backward, linear, nearest, mean, median, mode, from };

export type FillMethods = typeof METHODS;

export type FillMethod = keyof FillMethods;

/** Those that need nothing but the input. `from` is followed by a table and its keys. */
export const FILL_METHODS = Object.keys(METHODS).filter((name) => name !== "from") as readonly FillMethod[];

export const fillMethod = (name: FillMethod): NeighbourMethod | AggregateMethod | LookupMethod =>
  METHODS[name];

/** Whether the method needs its whole column before it can fill a cell. */
export const isAggregate = (name: FillMethod): boolean => fillMethod(name).kind === "aggregate";

/** Whether the step needs the whole input before it can fill a cell. */
export const needsWholeInput = ({ method, across, fitted, order }: FillStep<FillMethod>): boolean =>
  order === "unsorted" || (!across && !fitted && isAggregate(method));

/** What the step keeps in memory, as a phrase that follows "holds". */
export const holdingOf = (step: FillStep<FillMethod>): string =>
  step.order === "unsorted"
    ? "each record's position and the cells of its columns; past the memory budget they are sorted in a temporary file"
    : fillMethod(step.method).holds(step);

/** The operator for a fill that sees its input once. One that needs it whole then holds every batch until the input ends. */
export function singlePassOperator(step: FillStep<FillMethod>, context: OperatorContext): Operator {
  const method = fillMethod(step.method);
  if (method.kind === "lookup") return joinOperator(step, context);
  if (step.across) return acrossOperator(step, method, context);
  if (method.kind === "neighbour") {
    if (step.order !== "unsorted") return new NeighbourOperator(step, method, context);
    const fill = new UnsortedFill(step, method, context);
    return holdingOperator(fill.sorting(context), fill.filling(context), context, () => fill.close());
  }
  if (step.fitted) return fittedOperator(step, method, context);
  const results: AggregateResults[] = [];
  return holdingOperator(
    accumulatingOperator(step, method, context, results),
    applyingOperator(step, method, context, inTurn(results)),
    context,
  );
}
