import type { AggregateMethod } from "../aggregate/accumulator.js";
import { applyingOperator } from "../aggregate/operator.js";
import type { FillStep } from "../fill-step.js";
import type { Operator, OperatorContext } from "../operator.js";
import type { FittedFills } from "./fitted-fills.js";

/** An aggregate whose results were learned earlier. No batch waits. */
export function fittedOperator(step: FillStep, method: AggregateMethod, context: OperatorContext): Operator {
  const fitted = context.fitted as FittedFills;
  const keyPlaces = step.by.map(({ slot }) => context.slots.indexOf(slot));
  let results = fitted.resultsFor(step, context.settings);
  return applyingOperator(step, method, context, {
    current: () => (results = fitted.resultsFor(step, context.settings)),
    onNoValue(cells, first, group, { name, skipped }) {
      if (!results.groups.has(group)) fitted.noteUnseenGroup(step, (at) => cells.get(first + keyPlaces[at]));
      else if (skipped >= 0) fitted.noteIfUnseen(step, name);
    },
  });
}
