import type { Settings } from "../types/settings.js";
import type { CellBatch } from "./batch/cell-batch.js";
import type { FittedFills } from "./fitted/fitted-fills.js";
import type { Learner } from "./fitted/learner.js";
import type { Lookups } from "./lookup/lookups.js";
import type { Spill } from "./spill.js";

/**
 * A step that looks at other records. It changes batches in place, and gives them back in the order in which they
 * came. Every source of records, from CSV spans to JavaScript objects, goes through the same operators.
 */
export interface Operator {
  /** True when the batch can go straight on. Otherwise the operator keeps it, and `release` must be drained. */
  accept(batch: CellBatch): boolean;
  /** The oldest batch that is kept, if all its cells are settled. */
  release(): CellBatch | undefined;
  /** Ends the partition, so that everything kept can be released. Later batches start a fresh one. */
  end(): void;
  /** Lets go of whatever still waits. */
  close(): void;
}

export interface FillsContext {
  /** Takes the results of aggregates, if they are to be saved. */
  readonly learner?: Learner;
  /** Has those of the steps that are `fitted`. */
  readonly fitted?: FittedFills;
  /** Has the tables of the steps that fill from one. */
  readonly lookups?: Lookups;
  /** Whether the input's untyped values are all text, as CSV's are. */
  readonly holdsText?: boolean;
  /** Told what the user should know of the records. */
  readonly note?: (message: string) => void;
}

export interface OperatorContext extends FillsContext {
  readonly settings: Settings;
  /** The slots whose cells a batch holds for each record, in that order. */
  readonly slots: readonly number[];
  /** Whether each filled cell is listed in its batch. */
  readonly audits: boolean;
  /** Without it, everything that waits stays in memory. */
  readonly spill?: Spill;
  /** How many bytes of waiting batches this operator may keep in memory. */
  readonly budget: number;
}

/** An operator that never keeps a batch. */
export function streamingOperator(
  visit: (batch: CellBatch) => void,
  end: () => void = () => {},
  close: () => void = () => {},
): Operator {
  return {
    accept(batch) {
      visit(batch);
      return true;
    },
    release: () => undefined,
    end,
    close,
  };
}

const NOTHING: readonly CellBatch[] = [];

/**
 * Operators in a row. What `push` and `end` give is made as it is read, since it may be more than fits in memory:
 * read it to its end before the next call.
 */
export class OperatorChain {
  constructor(private readonly operators: readonly Operator[]) {}

  push(batch: CellBatch, from = 0): Iterable<CellBatch> {
    // Most batches pass straight through or release nothing, and then no generator is made.
    for (let at = from; at < this.operators.length; at++) {
      if (this.operators[at].accept(batch)) continue;
      const first = this.operators[at].release();
      return first === undefined ? NOTHING : this.drain(at, first);
    }
    return [batch];
  }

  *end(): Iterable<CellBatch> {
    for (const [at, operator] of this.operators.entries()) {
      operator.end();
      yield* this.drain(at, operator.release());
    }
  }

  close(): void {
    for (const operator of this.operators) operator.close();
  }

  private *drain(at: number, batch: CellBatch | undefined): Generator<CellBatch> {
    for (; batch !== undefined; batch = this.operators[at].release()) yield* this.push(batch, at + 1);
  }
}
