import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { DEFAULT_SETTINGS } from "../../types/settings.js";
import { numberOf } from "../../types/untyped/number.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Cells } from "../batch/cells.js";
import { decimalOf, doubleOf, Short } from "../numbers/amount.js";
import type { ExactNumbers, FloatingNumbers, Numbers } from "../numbers/arithmetic.js";
import { ColumnCells } from "../series/column-cells.js";
import type { Accumulator, AggregateMethod } from "./accumulator.js";
import { Doubles, type Rank } from "./doubles.js";
import type { Claimant, ValueLog } from "./value-log.js";

export const median: AggregateMethod = {
  kind: "aggregate",
  computes: true,
  statistic(column, _, log) {
    const numbers = column.numbers as Numbers;
    return {
      accumulator: () =>
        numbers.kind === "exact" ? new ExactMedian(numbers, log) : new FloatingMedian(numbers),
    };
  },
  holds: () => "every number of its columns, at 8 bytes each",
};

class FloatingMedian implements Accumulator {
  private readonly doubles = new Doubles();

  constructor(private readonly numbers: FloatingNumbers) {}

  add(column: ColumnCells, item: number): void {
    const value = column.doubleAt(item);
    this.doubles.add(value);
  }

  result(): Untyped {
    const [{ value: low }, { value: high }] = this.doubles.takeMiddle();
    const middle = Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
    return Number.isNaN(middle) ? undefined : this.numbers.carry(middle);
  }
}

/** Values that are one number at one scale, and round to a double in the middle. */
interface Candidate {
  readonly double: number;
  readonly number: Decimal;
  /** The first of them; undefined for plain numbers, which are not kept. */
  readonly value: Untyped;
  count: number;
}

/**
 * Selects among doubles, which keep the order of the numbers. A plain short number can be rebuilt from its
 * double. Any other goes in the log as well, from which the few that tie with the middle are fetched and
 * compared exactly.
 */
class ExactMedian implements Accumulator, Claimant {
  private readonly doubles = new Doubles();
  private count = 0;
  private scale = 0;
  private owner = -1;
  private middle: [Rank, Rank] | undefined = undefined;
  private candidates: Map<string, Candidate> | undefined = undefined;

  constructor(
    private readonly numbers: ExactNumbers,
    private readonly log: ValueLog,
  ) {}

  add(column: ColumnCells, item: number, cells: Cells): void {
    const amount = column.amountAt(item);
    const double = doubleOf(amount);
    this.doubles.add(double);
    this.count++;
    if (amount.scale > this.scale) this.scale = amount.scale;
    if (amount instanceof Short && amount.plain) return;
    if (this.owner < 0) this.owner = this.log.enrol(this);
    this.log.add(this.owner, double, cells.get(column.cellOf(item)));
  }

  wants(double: number): boolean {
    const middle = (this.middle ??= this.doubles.takeMiddle());
    return double === middle[0].value || double === middle[1].value;
  }

  receive(double: number, value: Untyped): void {
    const number = decimalOf(this.numbers.read(value));
    const key = number.toString();
    const candidate = (this.candidates ??= new Map()).get(key);
    if (candidate === undefined) this.candidates.set(key, { double, number, value, count: 1 });
    else candidate.count++;
  }

  result(): Untyped {
    this.log.replay();
    const middle = this.middle ?? this.doubles.takeMiddle();
    const logged = [...(this.candidates?.values() ?? [])];
    const low = numberAt(Math.floor((this.count - 1) / 2), middle[0], logged);
    const high = numberAt(Math.floor(this.count / 2), middle[1], logged);
    if (this.numbers.untyped && low.compare(high) === 0) {
      const source = logged.find(({ number }) => number.scale === this.scale && number.compare(low) === 0);
      if (source !== undefined) return source.value;
    }
    return this.numbers.divide(low.add(high), wholeDecimal(2), this.scale);
  }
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
