import type { Settings } from "../types/settings.js";
import type { AggregateMethod } from "./aggregate/accumulator.js";
import { mean } from "./aggregate/mean.js";
import { median } from "./aggregate/median.js";
import { mode } from "./aggregate/mode.js";
import { accumulatingOperator, type AggregateResults, lookupOperator } from "./aggregate/operator.js";
import { CellBatch, type FillSummary } from "./batch/cell-batch.js";
import type { FillStep } from "./fill-step.js";
import { holdingOperator } from "./holding.js";
import { backward } from "./neighbour/backward.js";
import { forward } from "./neighbour/forward.js";
import { linear } from "./neighbour/linear.js";
import type { NeighbourMethod } from "./neighbour/method.js";
import { NeighbourOperator } from "./neighbour/operator.js";
import { PointReader } from "./neighbour/point-reader.js";
import type { Operator, OperatorContext } from "./operator.js";
import { Targets } from "./series/targets.js";

/** Every method of `fill`, by the word that names it. The parser, the planner and `explain` all read this. */
const METHODS = { forward, backward, linear, mean, median, mode };

export type FillMethod = keyof typeof METHODS;

export const FILL_METHODS = Object.keys(METHODS) as readonly FillMethod[];

export const fillMethod = (name: FillMethod): NeighbourMethod | AggregateMethod => METHODS[name];

/** Whether the method needs its whole column before it can fill a cell. */
export const isAggregate = (name: FillMethod): boolean => fillMethod(name).kind === "aggregate";

/** The operator for a fill that sees its input once. An aggregate then holds every batch until the input ends. */
export function singlePassOperator(step: FillStep<FillMethod>, context: OperatorContext): Operator {
  const method = fillMethod(step.method);
  if (method.kind === "neighbour") return new NeighbourOperator(step, method, context);
  const results: AggregateResults[] = [];
  return holdingOperator(
    accumulatingOperator(step, method, context, results),
    lookupOperator(step, method, context, results),
    context,
  );
}

/** Makes the summary that this fill's operator would otherwise work out itself, on the main thread. */
export function summarizer(
  step: FillStep<FillMethod>,
  settings: Settings,
  slots: readonly number[],
): (batch: CellBatch) => FillSummary {
  const targets = new Targets(
    step,
    { settings, slots, audits: false, budget: 0 },
    fillMethod(step.method).computes,
  );
  const points = step.along && new PointReader(step.along, slots.indexOf(step.along.slot), settings);
  return (batch) => ({ numbers: targets.summarize(batch), points: points?.read(batch) });
}
