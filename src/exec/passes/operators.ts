import type { AggregateMethod } from "../../fills/aggregate/accumulator.js";
import { accumulatingOperator, applyingOperator, inTurn } from "../../fills/aggregate/operator.js";
import type { AggregateResults } from "../../fills/aggregate/results.js";
import type { CompleteStep } from "../../fills/complete/complete-step.js";
import { CompleteOperator } from "../../fills/complete/operator.js";
import type { FillStep } from "../../fills/fill-step.js";
import { holdingOperator } from "../../fills/holding.js";
import type { NeighbourMethod } from "../../fills/neighbour/method.js";
import {
  type FillsContext,
  type Operator,
  type OperatorContext,
  streamingOperator,
} from "../../fills/operator.js";
import { type FillMethod, fillMethod, singlePassOperator } from "../../fills/registry.js";
import { Targets } from "../../fills/series/targets.js";
import type { Spill } from "../../fills/spill.js";
import { UnsortedFill } from "../../fills/unsorted/unsorted-fill.js";
import type { SchemaInference } from "../../formats/format.js";

import { listsChanges, type Plan } from "../../plan/logical/plan.js";
import { canBeConstant, type Seed } from "../../plan/physical/inline-fills.js";
import type { OperatorPlan, Pass, Stage } from "../../plan/physical/physical-plan.js";
import { memoryShare } from "../threads/buffer-pool.js";

/** Makes the operators of each pass, and keeps what one pass learns for the next. */
export class OperatorFactory {
  private readonly aggregates = new Map<number, AggregateResults[]>();
  private readonly unsorted = new Map<number, UnsortedFill>();

  constructor(
    private readonly plan: Plan,
    private readonly inference: SchemaInference | undefined,
    private readonly spill: Spill & { close(): void },
    private readonly fills: FillsContext,
  ) {}

  operatorsFor(pass: Pass, { loop, operators }: Stage): Operator[] {
    const { plan, spill } = this;
    const mayWait = pass.stages
      .flatMap((stage) => stage.operators)
      .filter((operator) => operator.kind === "fill" || this.sorts(operator)).length;
    const context = {
      settings: plan.settings,
      slots: loop.stores,
      audits: listsChanges(pass.watch),
      ...this.fills,
      spill,
      get budget() {
        return (spill.budget * memoryShare()) / Math.max(mayWait, 1);
      },
    };
    return operators.map((operator) => this.create(operator, context));
  }

  /** The results of the aggregates that have become constants, by their steps. */
  seeds(): Map<number, Seed> {
    const seeds = new Map<number, Seed>();
    for (const [index, step] of this.plan.steps.entries()) {
      if (step.kind !== "fill" || !canBeConstant(step)) continue;
      const results =
        this.fills.fitted?.resultsFor(step, this.plan.settings) ?? this.aggregates.get(index)?.at(0);
      if (!results) continue;
      const values = step.columns.map((_, series) =>
        results.values.has(series) ? results.values.cells.get(series) : null,
      );
      seeds.set(index, { values, checks: results.sawBadRecords });
    }
    return seeds;
  }

  close(): void {
    for (const fill of this.unsorted.values()) fill.close();
    this.spill.close();
  }

  private sorts(operator: OperatorPlan): boolean {
    return (
      operator.kind === "accumulate" && (this.plan.steps[operator.step] as FillStep).order === "unsorted"
    );
  }

  private create(operator: OperatorPlan, context: OperatorContext): Operator {
    if (operator.kind === "infer") {
      const inferring = inferenceOperator(this.inference as SchemaInference, context);
      return operator.holds
        ? holdingOperator(
            inferring,
            streamingOperator(() => {}),
            context,
          )
        : inferring;
    }
    if (operator.kind === "complete")
      return new CompleteOperator(this.plan.steps[operator.step] as CompleteStep, context, operator);
    const step = this.plan.steps[operator.step] as FillStep<FillMethod>;
    if (operator.kind === "fill") return singlePassOperator(step, context);
    if (operator.kind === "check") {
      const targets = fillMethod(step.method).computes ? new Targets(step, context, true) : undefined;
      return streamingOperator((batch) => targets?.read(batch));
    }
    if (step.order === "unsorted") {
      const fill =
        this.unsorted.get(operator.step) ??
        new UnsortedFill(step, fillMethod(step.method) as NeighbourMethod, context);
      this.unsorted.set(operator.step, fill);
      return operator.kind === "accumulate" ? fill.sorting(context) : fill.filling(context);
    }
    const results = this.aggregates.get(operator.step) ?? [];
    this.aggregates.set(operator.step, results);
    const method = fillMethod(step.method) as AggregateMethod;
    return operator.kind === "accumulate"
      ? accumulatingOperator(step, method, context, results)
      : applyingOperator(step, method, context, inTurn(results));
  }
}

function inferenceOperator(inference: SchemaInference, { slots }: OperatorContext): Operator {
  const places = new Map(slots.map((slot, place) => [slot, place]));
  return streamingOperator((batch) =>
    inference.slots.forEach((slot, index) => inference.observe(index, batch, places.get(slot) as number)),
  );
}
