import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import { divideAt, wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { SCALE, SHORT } from "../batch/cells.js";
import { forEachSeries } from "../fill-step.js";
import { decimalOf, POWERS_OF_TEN, Short } from "../numbers/amount.js";
import type { Numbers } from "../numbers/arithmetic.js";
import { ColumnCells, type Filling } from "../series/column-cells.js";
import type { Accumulator, AggregateMethod, ColumnValues } from "./accumulator.js";

export const mean: AggregateMethod<true> = {
  kind: "aggregate",
  computes: true,
  accumulator: () => new Sums(),
  holds: (step) => `one exact sum ${forEachSeries(step)}`,
};

// A series has three doubles. After its count come the digits and the scale of an exact sum; or else a sum of
// doubles, and what rounding took from that.
const FIELDS = 3;
const [COUNT, SUM, PLACES, LOST] = [0, 1, 2, 2];

/** About what a `Decimal` takes of the heap. */
const DECIMAL_BYTES = 128;
/** Past this, the steps of a compensated sum could overflow. */
const HUGE = 1e290;
/** Places beyond the sum's own, enough that rounding to them cannot change which double is nearest. */
const GUARD_PLACES = 60;

/** Sums without rounding, so that a mean does not depend on the order of the records. */
class Sums implements Accumulator {
  private state = new Float64Array(0);
  /** The part of a sum that doubles could not hold, which is seldom anything. */
  private readonly rests = new Map<number, Decimal>();
  private readonly infinities = new Map<number, number>();
  private readonly short = new Short(0, 0, true);

  update(values: ColumnValues): void {
    this.state = withRoom(this.state, values.seriesCount * FIELDS);
    if (values.column.numbers?.kind === "floating") return this.addDoubles(values);
    for (let at = 0; (at = this.addShorts(values, at)) < values.count; at++)
      this.addAmount(values.series[at], values.column, values.items[at]);
  }

  result(series: number, column: ColumnCells): Filling {
    const numbers = column.numbers as Numbers;
    const { state } = this;
    const [count, sum] = [state[series * FIELDS + COUNT], state[series * FIELDS + SUM]];
    const rest = this.rests.get(series);
    if (numbers.kind === "exact") {
      const scale = state[series * FIELDS + PLACES];
      const quotient = rest ? undefined : numbers.divideShort(sum, count, scale);
      if (quotient) return quotient;
      const total = new Decimal(BigInt(sum), scale).add(rest ?? wholeDecimal(0));
      return numbers.divide(total, wholeDecimal(count), total.scale);
    }
    const infinity = this.infinities.get(series);
    if (infinity !== undefined) return Number.isNaN(infinity) ? undefined : numbers.carry(infinity);
    const lost = state[series * FIELDS + LOST];
    if (lost === 0 && !rest) return numbers.carry(sum / count);
    const total = exactly(sum)
      .add(exactly(lost))
      .add(rest ?? wholeDecimal(0));
    return numbers.carry(divideAt(total, wholeDecimal(count), total.scale + GUARD_PLACES).toNumber());
  }

  /** Goes on from `at` while doubles hold the sums, and gives the place at which it stops. */
  private addShorts({ column: { values, forms }, items, series, count }: ColumnValues, at: number): number {
    const { state } = this;
    for (; at < count; at++) {
      const form = forms[items[at]];
      const first = series[at] * FIELDS;
      const had = state[first + PLACES] | 0;
      const scale = Math.max(had, form & SCALE);
      const sum = state[first + SUM] * POWERS_OF_TEN[scale - had];
      const units = values[items[at]] * POWERS_OF_TEN[scale - (form & SCALE)];
      if (form < SHORT || Math.abs(sum) + Math.abs(units) > Number.MAX_SAFE_INTEGER) break;
      state[first + COUNT]++;
      state[first + SUM] = sum + units;
      state[first + PLACES] = scale;
    }
    return at;
  }

  private addAmount(series: number, column: ColumnCells, item: number): void {
    const { state } = this;
    const first = series * FIELDS;
    const amount = column.amountAt(item, this.short);
    state[first + COUNT]++;
    if (!(amount instanceof Short)) return this.keep(series, amount);
    this.keep(series, decimalOf(new Short(state[first + SUM], state[first + PLACES], true)));
    state[first + SUM] = amount.units;
    state[first + PLACES] = amount.scale;
  }

  private addDoubles({ column: { values }, items, series, count }: ColumnValues): void {
    const { state } = this;
    for (let at = 0; at < count; at++) {
      const value = values[items[at]];
      const first = series[at] * FIELDS;
      state[first + COUNT]++;
      if (Math.abs(value) > HUGE) {
        this.addHuge(series[at], value);
        continue;
      }
      const carried = roundingError(state[first + SUM], value);
      const lost = roundingError(state[first + LOST], carried);
      state[first + SUM] += value;
      state[first + LOST] += carried;
      if (lost !== 0) this.keep(series[at], exactly(lost));
    }
  }

  private addHuge(series: number, value: number): void {
    if (Number.isFinite(value)) return this.keep(series, exactly(value));
    checkGrowth(this.infinities);
    this.infinities.set(series, (this.infinities.get(series) ?? 0) + value);
  }

  private keep(series: number, number: Decimal): void {
    const rest = this.rests.get(series);
    if (rest === undefined) {
      checkGrowth(this.rests);
      reserveHeap(DECIMAL_BYTES);
    }
    this.rests.set(series, rest?.add(number) ?? number);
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
