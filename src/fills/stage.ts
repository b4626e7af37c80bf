import type { RowBatch } from "../codegen/row-batch.js";
import type { ChangeCounter } from "../codegen/change-counter.js";
import type { Plan } from "../plan/logical/plan.js";
import type { Spill } from "./spill.js";

/** One link of a pipeline. It changes batches in place and gives them back in the order they came. */
export interface Stage {
  /** True when the batch can go straight on. Otherwise the stage keeps it, and `release` must be drained. */
  accept(batch: RowBatch): boolean;
  /** The oldest batch that is kept, if all its rows are settled. */
  release(): RowBatch | undefined;
  /** Ends the partition, so that everything kept can be released. */
  end(): void;
  close(): void;
}

export interface StageContext {
  readonly plan: Plan;
  readonly counter: ChangeCounter | undefined;
  readonly spill: Spill | undefined;
  /** This stage's share of the spill's budget. */
  readonly budget: number;
}

/** A stage that never keeps a batch. */
export function passingStage(visit: (batch: RowBatch) => void, end: () => void = () => {}): Stage {
  return {
    accept(batch) {
      visit(batch);
      return true;
    },
    release: () => undefined,
    end,
    close() {},
  };
}
