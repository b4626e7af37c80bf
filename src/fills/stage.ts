import type { Batch } from "../codegen/row-batch.js";
import type { Tally } from "../codegen/change-counter.js";
import type { Plan } from "../plan/logical/plan.js";
import type { Spill } from "./spill.js";

/** One link of a pipeline. It changes batches in place and gives them back in the order they came. */
export interface Stage {
  /** True when the batch can go straight on. Otherwise the stage keeps it, and `release` must be drained. */
  accept(batch: Batch): boolean;
  /** The oldest batch that is kept, if all its rows are settled. */
  release(): Batch | undefined;
  /** Ends the partition, so that everything kept can be released. */
  end(): void;
  close(): void;
}

export interface StageContext {
  readonly plan: Plan;
  readonly tally: Tally | undefined;
  readonly spill: Spill | undefined;
  /** This stage's share of the spill's budget. */
  readonly budget: number;
}

/** A stage that never keeps a batch. */
export function passingStage(visit: (batch: Batch) => void, end: () => void = () => {}): Stage {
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
