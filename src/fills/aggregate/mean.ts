import { divideAt, wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { forEachSeries } from "../fill-step.js";
import { decimalOf, POWERS_OF_TEN, Short } from "../numbers/amount.js";
import type { ExactNumbers, FloatingNumbers, Numbers } from "../numbers/arithmetic.js";
import { ColumnCells } from "../series/column-cells.js";
import type { Accumulator, AggregateMethod } from "./accumulator.js";

export const mean: AggregateMethod = {
  kind: "aggregate",
  computes: true,
  statistic(column) {
    const numbers = column.numbers as Numbers;
    return {
      accumulator: () => (numbers.kind === "exact" ? new ExactSum(numbers) : new FloatingSum(numbers)),
    };
  },
  holds: (step) => `one exact sum ${forEachSeries(step)}`,
};

/** Adds in a double while that is exact, and moves to a bigint only what would not be. */
class ExactSum implements Accumulator {
  private count = 0;
  private units = 0;
  private scale = 0;
  private large: Decimal | undefined = undefined;

  constructor(private readonly numbers: ExactNumbers) {}

  add(column: ColumnCells, item: number): void {
    const amount = column.amountAt(item);
    this.count++;
    if (!(amount instanceof Short)) {
      this.large = this.large?.add(amount) ?? amount;
      return;
    }
    if (amount.scale <= this.scale) {
      const units = amount.units * POWERS_OF_TEN[this.scale - amount.scale];
      if (Number.isSafeInteger(units) && Number.isSafeInteger(this.units + units)) {
        this.units += units;
        return;
      }
    }
    if (this.count > 1) this.large = this.total();
    this.units = amount.units;
    this.scale = amount.scale;
  }

  result(): Untyped {
    const total = this.total();
    return this.numbers.divide(total, wholeDecimal(this.count), total.scale);
  }

  private total(): Decimal {
    const small = decimalOf(new Short(this.units, this.scale, false));
    return this.large?.add(small) ?? small;
  }
}

/** Past this, the steps of a compensated sum could overflow. */
const HUGE = 1e290;
/** Places beyond the sum's own, enough that rounding to them cannot change which double is nearest. */
const GUARD_PLACES = 60;

/** The sum of doubles without rounding, so that the mean does not depend on their order. */
class FloatingSum implements Accumulator {
  private count = 0;
  private high = 0;
  /** What rounding took from `high`; `rest` is what it took from this in turn, which is seldom anything. */
  private low = 0;
  private rest: Decimal | undefined = undefined;
  private infinite = 0;

  constructor(private readonly numbers: FloatingNumbers) {}

  add(column: ColumnCells, item: number): void {
    const value = column.doubleAt(item);
    this.count++;
    if (!Number.isFinite(value)) this.infinite += value;
    else if (Math.abs(value) > HUGE) this.keep(value);
    else {
      const carried = roundingError(this.high, value);
      const lost = roundingError(this.low, carried);
      this.high += value;
      this.low += carried;
      if (lost !== 0) this.keep(lost);
    }
  }

  result(): Untyped {
    if (this.infinite !== 0)
      return Number.isNaN(this.infinite) ? undefined : this.numbers.carry(this.infinite);
    const total = exactly(this.high)
      .add(exactly(this.low))
      .add(this.rest ?? wholeDecimal(0));
    return this.numbers.carry(
      divideAt(total, wholeDecimal(this.count), total.scale + GUARD_PLACES).toNumber(),
    );
  }

  private keep(value: number): void {
    this.rest = this.rest?.add(exactly(value)) ?? exactly(value);
  }
}

/** By how much `a + b` falls short of the true sum (Knuth's two-sum). */
function roundingError(a: number, b: number): number {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** Every digit of a finite double. */
function exactly(value: number): Decimal {
  let scale = 0;
  for (; !Number.isInteger(value); scale++) value *= 2;
  return new Decimal(BigInt(value) * 5n ** BigInt(scale), scale);
}
