import type { AggregateMethod } from "../aggregate/accumulator.js";
import type { FillStep } from "../fill-step.js";
import type { NeighbourMethod } from "../neighbour/method.js";
import { type Operator, type OperatorContext, streamingOperator } from "../operator.js";
import { Targets } from "../series/targets.js";
import { aggregateAcross } from "./aggregate.js";
import { NeighboursAcross } from "./neighbours.js";

/** Runs any method along each record, whose chosen cells are then one series. The columns have one type. */
export function acrossOperator(
  step: FillStep,
  method: NeighbourMethod | AggregateMethod,
  context: OperatorContext,
): Operator {
  const targets = new Targets(step, context, method.computes);
  const filler =
    method.kind === "neighbour"
      ? new NeighboursAcross(step, method, targets)
      : { fill: aggregateAcross(method, targets, context.settings) };
  return streamingOperator((batch) => {
    targets.read(batch);
    filler.fill(batch);
  });
}
