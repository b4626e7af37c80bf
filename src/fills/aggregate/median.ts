import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { DEFAULT_SETTINGS } from "../../types/settings.js";
import { numberOf } from "../../types/untyped/number.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { DECIMAL, PLAIN, SCALE, SHORT } from "../batch/cells.js";
import { decimalOf, doubleOf, POWERS_OF_TEN, Short, SHORT_LIMIT } from "../numbers/amount.js";
import type { ExactNumbers, Numbers } from "../numbers/arithmetic.js";
import { ColumnCells, type Filling } from "../series/column-cells.js";
import type { Accumulator, AggregateMethod, ColumnValues } from "./accumulator.js";
import { DoubleLists } from "./double-lists.js";
import type { Rank } from "./select.js";
import type { ValueLog } from "./value-log.js";

export const median: AggregateMethod<true> = {
  kind: "aggregate",
  computes: true,
  accumulator: (_, log) => new Medians(log),
  holds: () => "every number of its columns, at 8 bytes each",
};

/** Values that are one number at one scale, and round to a double in the middle. */
interface Candidate {
  readonly double: number;
  readonly number: Decimal;
  /** The first of them; undefined for plain numbers, which are not kept. */
  readonly value: Untyped;
  count: number;
}

/** A series that has values in the log. */
interface Logged {
  readonly numbers: ExactNumbers;
  middle?: [Rank, Rank];
  candidates?: Map<string, Candidate>;
}

/** About what that takes of the heap, once it has its candidates. */
const LOGGED_BYTES = 512;

/**
 * Selects among doubles, which keep the order of the numbers. A plain short number can be rebuilt from its
 * double. Any other exact one goes in the log as well, from which the few that tie with the middle are fetched and
 * compared exactly.
 */
class Medians implements Accumulator {
  private readonly lists = new DoubleLists();
  /** For each series, the largest scale of its exact numbers. */
  private scales = new Int32Array(0);
  private readonly logged = new Map<number, Logged>();
  private replayed = false;
  private doubles = new Float64Array(0);
  private readonly short = new Short(0, 0, true);

  constructor(private readonly log: ValueLog) {}

  update(values: ColumnValues): void {
    const { column, count, items, series, seriesCount } = values;
    const doubles = (this.doubles = withRoom(this.doubles, count));
    this.scales = withRoom(this.scales, seriesCount);
    this.lists.reserve(seriesCount);
    if (column.numbers?.kind === "floating")
      for (let at = 0; at < count; at++) doubles[at] = column.values[items[at]];
    else if (!this.convertShorts(values)) this.logOthers(values);
    this.lists.add(series, doubles, count);
  }

  result(series: number, column: ColumnCells): Filling {
    if (!this.replayed) this.replay();
    const numbers = column.numbers as Numbers;
    const { middle = this.lists.takeMiddle(series), candidates } = this.logged.get(series) ?? {};
    const low = middle[0].value;
    const high = middle[1].value;
    if (numbers.kind === "floating") {
      const value = Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
      return Number.isNaN(value) ? undefined : numbers.carry(value);
    }
    const scale = this.scales[series];
    const unit = POWERS_OF_TEN[scale];
    const isShort = candidates === undefined && Math.max(Math.abs(low), Math.abs(high)) * unit < SHORT_LIMIT;
    const quotient =
      isShort && numbers.divideShort(Math.round(low * unit) + Math.round(high * unit), 2, scale);
    return (
      quotient ||
      exactMiddle(numbers, middle, this.lists.lengthOf(series), scale, [...(candidates?.values() ?? [])])
    );
  }

  /** Sets the doubles of short numbers, and says whether every number was short and plain. */
  private convertShorts({ column: { values, forms }, items, series, count }: ColumnValues): boolean {
    const { doubles, scales } = this;
    let common = PLAIN;
    for (let at = 0; at < count; at++) {
      const form = forms[items[at]];
      const scale = form >= SHORT ? form & SCALE : 0;
      doubles[at] = values[items[at]] / POWERS_OF_TEN[scale];
      if (scale > scales[series[at]]) scales[series[at]] = scale;
      common &= form;
    }
    return common !== 0;
  }

  private logOthers({ cells, column, items, series, count }: ColumnValues): void {
    const { doubles, scales, logged } = this;
    for (let at = 0; at < count; at++) {
      const form = column.forms[items[at]];
      if (form >= PLAIN) continue;
      if (form === DECIMAL) {
        const amount = column.amountAt(items[at], this.short);
        doubles[at] = doubleOf(amount);
        scales[series[at]] = Math.max(scales[series[at]], amount.scale);
      }
      if (!logged.has(series[at])) {
        checkGrowth(logged);
        reserveHeap(LOGGED_BYTES);
        logged.set(series[at], { numbers: column.numbers as ExactNumbers });
      }
      this.log.add(series[at], doubles[at], cells, column.cellOf(items[at]));
    }
  }

  private replay(): void {
    this.replayed = true;
    const of = (series: number): Logged => this.logged.get(series) as Logged;
    this.log.replay(
      (series, double) => {
        const middle = (of(series).middle ??= this.lists.takeMiddle(series));
        return double === middle[0].value || double === middle[1].value;
      },
      (series, double, value) => {
        reserveHeap(LOGGED_BYTES);
        const number = decimalOf(of(series).numbers.read(value));
        const candidates = (of(series).candidates ??= new Map());
        const candidate = candidates.get(number.toString());
        if (candidate === undefined) candidates.set(number.toString(), { double, number, value, count: 1 });
        else candidate.count++;
      },
    );
  }
}

function exactMiddle(
  numbers: ExactNumbers,
  middle: [Rank, Rank],
  count: number,
  scale: number,
  logged: readonly Candidate[],
): Untyped {
  const low = numberAt(Math.floor((count - 1) / 2), middle[0], logged);
  const high = numberAt(Math.floor(count / 2), middle[1], logged);
  if (numbers.keepsSpellings && low.compare(high) === 0) {
    const source = logged.find(({ number }) => number.scale === scale && number.compare(low) === 0);
    if (source !== undefined) return source.value;
  }
  return numbers.divide(low.add(high), wholeDecimal(2), scale);
}

function numberAt(
  rank: number,
  { value: double, below, equal }: Rank,
  logged: readonly Candidate[],
): Decimal {
  const tied = logged.filter((candidate) => candidate.double === double);
  const count = tied.reduce((left, candidate) => left - candidate.count, equal);
  if (count > 0) tied.push({ double, number: numberOf(double, DEFAULT_SETTINGS), value: undefined, count });
  tied.sort((a, b) => a.number.compare(b.number));
  let at = 0;
  for (let passed = below + tied[0].count; passed <= rank; passed += tied[at].count) at++;
  return tied[at].number;
}
