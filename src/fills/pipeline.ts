import { type RowBatch, reject } from "../codegen/row-batch.js";
import { compileSteps } from "../codegen/steps.js";
import type { ChangeCounter } from "../codegen/change-counter.js";
import type { FillStep, Plan, RecordStep, Step } from "../plan/logical/plan.js";
import { asBadRecord } from "../core/errors.js";
import { fillingStage, gatheringStage, holdingStage, type Results } from "./aggregate/aggregate.js";
import { NeighbourStage } from "./neighbour/neighbours.js";
import { isAggregate, roundsOf } from "./rounds.js";
import type { Spill } from "./spill.js";
import { passingStage, type Stage, type StageContext } from "./stage.js";

export type { Spill } from "./spill.js";

/**
 * Runs a plan's steps over batches. They come out whole and in order, once all their rows are settled.
 * What `push` and `end` give is made as it is read, since it may be more than fits in memory: read it to
 * its end before the next call.
 */
export interface Pipeline {
  push(batch: RowBatch): Iterable<RowBatch>;
  /** Ends a partition. Later pushes start a fresh one. */
  end(): Iterable<RowBatch>;
  /** Lets go of whatever still waits. */
  close(): void;
}

export interface PassOptions {
  readonly interpret: boolean;
  /** Told of the final pass only. */
  readonly counter?: ChangeCounter;
  /** Without it, everything that waits stays in memory. */
  readonly spill?: Spill;
  /** Whether the input can be fed more than once. If not, `mean`, `median` and `mode` hold it until `end`. */
  readonly reread: boolean;
}

/** The whole input goes through each rehearsal in turn, with the same `end` calls, and then through `final`. */
export interface Passes {
  readonly rehearsals: number;
  rehearse(index: number): Pipeline;
  final(): Pipeline;
}

export function createPasses(plan: Plan, options: PassOptions): Passes {
  const { interpret, spill, reread } = options;
  const rounds = reread ? roundsOf(plan) : [];
  const gathered = new Map<Step, Results[]>();

  function build(
    steps: readonly Step[],
    gathering: readonly Step[],
    counter: ChangeCounter | undefined,
  ): Pipeline {
    const holders = steps.filter((step) => step.kind === "fill" && !(reread && isAggregate(step))).length;
    const context = { plan, counter, spill, budget: (spill?.budget ?? 0) / Math.max(holders, 1) };
    for (const step of gathering) gathered.set(step, []);
    const fillStage = (step: FillStep): Stage => {
      if (!isAggregate(step)) return new NeighbourStage(step, context);
      if (!reread) return holdingStage(step, context);
      const partitions = gathered.get(step);
      if (partitions === undefined) throw new Error("A pass was started before the rehearsal that it needs.");
      return (gathering.includes(step) ? gatheringStage : fillingStage)(step, context, partitions);
    };
    return chain(
      runsOf(steps).map((run) =>
        Array.isArray(run) ? recordStage(run, context, interpret) : fillStage(run),
      ),
    );
  }

  return {
    rehearsals: rounds.length,
    rehearse(index) {
      const { start, end } = rounds[index];
      return build(plan.steps.slice(0, end), plan.steps.slice(start, end), undefined);
    },
    final: () => build(plan.steps, [], options.counter),
  };
}

function runsOf(steps: readonly Step[]): (FillStep | RecordStep[])[] {
  const runs: (FillStep | RecordStep[])[] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (step.kind === "fill") runs.push(step);
    else if (Array.isArray(last)) last.push(step);
    else runs.push([step]);
  }
  return runs;
}

function recordStage(steps: RecordStep[], { plan, counter }: StageContext, interpret: boolean): Stage {
  const run = compileSteps(steps, plan, { interpret, counter });
  return passingStage((batch) => {
    const { rows } = batch;
    if (counter !== undefined) counter.changes = batch.changes;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (row === null) continue;
      if (counter !== undefined) counter.index = index;
      try {
        if (!run(row)) rows[index] = null;
      } catch (error) {
        reject(batch, index, asBadRecord(error));
      }
    }
  });
}

const NOTHING: readonly RowBatch[] = [];

function chain(stages: readonly Stage[]): Pipeline {
  // Most batches pass straight through or release nothing, and then no generator is made.
  function send(batch: RowBatch, from: number): Iterable<RowBatch> {
    for (let at = from; at < stages.length; at++) {
      if (stages[at].accept(batch)) continue;
      const first = stages[at].release();
      return first === undefined ? NOTHING : drain(at, first);
    }
    return [batch];
  }

  function* drain(at: number, batch: RowBatch | undefined): Generator<RowBatch> {
    for (; batch !== undefined; batch = stages[at].release()) yield* send(batch, at + 1);
  }

  return {
    push: (batch) => send(batch, 0),
    *end() {
      for (let at = 0; at < stages.length; at++) {
        stages[at].end();
        yield* drain(at, stages[at].release());
      }
    },
    close() {
      for (const stage of stages) stage.close();
    },
  };
}
