import { ABSENT, type Cells } from "../../fills/batch/cells.js";
import { numberIn } from "../sample/sample.js";

import { type Fill, NO_RECORDS, printFills } from "./fill.js";
import type { Fold } from "./folds.js";
import { FillRunner } from "./runner.js";
import type { Target } from "./target.js";

/** One statement, or several in a row, and how it did. */
export interface Trial {
  readonly fills: readonly Fill[];
  /** The error in each hidden value, and NaN where it is left null. */
  readonly errors: Float64Array;
  /** The records whose real nulls it leaves. */
  nullsLeft(): Int32Array;
}

const NOTHING_HIDDEN: Fold = { hidden: NO_RECORDS, models: NO_RECORDS, gaps: NO_RECORDS };

/** Tries statements on one column. All meet the same hidden values, so that their errors can be compared in pairs. */
export class Trials {
  /** For each hidden value, the number of its gap. */
  readonly gaps: Int32Array;
  private readonly runner: FillRunner;
  private readonly done = new Map<string, Trial | undefined>();

  constructor(
    readonly target: Target,
    private readonly folds: readonly Fold[],
  ) {
    this.runner = new FillRunner(target);
    this.gaps = Int32Array.from(folds.flatMap(({ gaps }) => [...gaps]));
  }

  /** Undefined if a statement finds a bad record. */
  run(fills: readonly Fill[]): Trial | undefined {
    const text = printFills(fills, this.target.column.facts);
    if (!this.done.has(text)) this.done.set(text, this.runAnew(fills));
    return this.done.get(text);
  }

  private runAnew(fills: readonly Fill[]): Trial | undefined {
    const { target, runner } = this;
    const errors = new Float64Array(this.gaps.length);
    let done = 0;
    for (const fold of this.folds) {
      const own = runner.run(fills, fold, fold.hidden, (cells, filled) => this.errorsOf(cells, filled, fold));
      if (own === undefined) return undefined;
      errors.set(own, done);
      done += own.length;
    }
    const { missing } = target;
    const findLeft = (cells: Cells, wanted: Int32Array): Int32Array =>
      missing.filter((_, at) => cells.kind(wanted[at]) <= ABSENT);
    let left: Int32Array | undefined;
    return {
      fills,
      errors,
      nullsLeft: () => (left ??= runner.run(fills, NOTHING_HIDDEN, missing, findLeft) ?? missing),
    };
  }

  private errorsOf(cells: Cells, filled: Int32Array, { hidden }: Fold): Float64Array {
    const { sample, column, isNumeric, values } = this.target;
    if (isNumeric)
      return Float64Array.from(filled, (cell, at) =>
        Math.abs(numberIn(cells.get(cell), sample.settings) - values[hidden[at]]),
      );
    const codes = new Int32Array(filled.length);
    column.dictionary.encode(cells, filled, 0, filled.length, codes);
    return Float64Array.from(codes, (code, at) => (code === 0 ? NaN : Number(code !== values[hidden[at]])));
  }
}
