// What `numeric(…)`, `text(…)`, `empty(…)` and `sparse(…)` need to know of each column.
import { type CellBatch, GONE } from "../fills/batch/cell-batch.js";
import { ABSENT, KIND, PLAIN, UNREAD } from "../fills/batch/cells.js";
import { printSelector } from "../language/print-columns.js";
import type { ColumnTest } from "../language/syntax.js";
import { type ColumnChoices, type ColumnKey, columnKeys } from "../plan/logical/column-choices.js";
import type { InputColumn, Plan } from "../plan/logical/plan.js";
import { trimBlanks } from "../types/cast/parse-text.js";
import { isFloating, isNumeric, isUntyped } from "../types/data-type.js";
import { Decimal } from "../types/decimal/decimal.js";
import type { Settings } from "../types/settings.js";
import { exactIn, stringIn } from "../types/untyped/accessors.js";
import { columnReader } from "../types/untyped/declared.js";
import { withPoint } from "../types/untyped/number.js";
import { Json, Typed, type Untyped } from "../types/untyped/untyped.js";

/** A leading zero or plus marks a code, such as a zip code or a telephone number. */
const NUMERAL = /^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

function isNumber(value: Untyped, settings: Settings): boolean {
  // JSON says itself what is a number, so "12" is none.
  const text = value instanceof Json ? undefined : stringIn(value);
  if (text !== undefined) return NUMERAL.test(withPoint(trimBlanks(text), settings));
  if (value instanceof Typed) return isNumeric(value.type);
  return typeof value === "number" || exactIn(value) !== undefined;
}

export class ColumnStats {
  private records = 0;
  private values = 0;
  /** Whether it is untyped, and has had nothing but numbers. */
  private mayBeNumbers: boolean;
  /** For a floating column, in which NaN is missing. */
  private readonly readDouble?: (value: Untyped) => unknown;

  /** `tests` are those that may choose it. */
  constructor(
    readonly column: InputColumn,
    readonly key: ColumnKey,
    readonly tests: readonly ColumnTest[],
    private readonly settings: Settings,
  ) {
    const { type, name } = column;
    this.mayBeNumbers = isUntyped(type) && tests.some(({ test }) => test === "numeric" || test === "text");
    this.readDouble = isFloating(type) ? columnReader(type, settings, name) : undefined;
  }

  /** Whether it looks at numbers, which are then best parsed with the batch. */
  get readsNumbers(): boolean {
    return this.mayBeNumbers || this.readDouble !== undefined;
  }

  /** Whether no further record can change the result of any test. */
  get isCertain(): boolean {
    const { type } = this.column;
    return this.tests.every(({ test }) => {
      if (test === "sparse") return false;
      if (test === "empty") return this.values > 0;
      if (test === "numeric") return !this.mayBeNumbers;
      return isNumeric(type) || (this.values > 0 && !this.mayBeNumbers);
    });
  }

  add(value: Untyped): void {
    this.records++;
    if (value === null || value === undefined || Number.isNaN(this.readDouble?.(value))) return;
    this.values++;
    this.mayBeNumbers &&= isNumber(value, this.settings);
  }

  /** Adds the cells that stand at `place` among those of each record. */
  addBatch({ cells, offsets }: CellBatch, place: number): void {
    if (this.isCertain) return;
    const { words } = cells;
    const forms = cells.parsed?.forms;
    // The bits of a parsed form that spare a look at the value.
    const enough = this.readDouble ? ~UNREAD : PLAIN;
    let looks = this.readsNumbers;
    let [records, values] = [0, 0];
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      const cell = offsets[record] + place;
      // Nulls fall at random, so a branch on them would often be mispredicted.
      const present = (ABSENT - (words[cell * 2 + 1] & KIND)) >>> 31;
      if (looks && (present & (((forms ? forms[cell] & enough : 0) - 1) >>> 31)) !== 0) {
        this.add(cells.get(cell));
        looks = this.readsNumbers;
        continue;
      }
      records++;
      values += present;
    }
    this.records += records;
    this.values += values;
  }

  passes({ test, share = "0" }: ColumnTest): boolean {
    const { records, values } = this;
    if (test === "empty") return values === 0;
    if (test === "sparse") {
      const { unscaled, scale } = Decimal.parse(share);
      return BigInt(records - values) * 10n ** BigInt(scale) > unscaled * BigInt(records);
    }
    const isNumbers = isNumeric(this.column.type) || (this.mayBeNumbers && values > 0);
    return test === "numeric" ? isNumbers : !isNumbers && values > 0;
  }
}

/** The statistics of each of a plan's inputs that some test may choose. */
export function columnStatsFor(
  { inputs, settings }: Plan,
  testsOf: (input: number) => readonly ColumnTest[],
): ColumnStats[] {
  const keys = columnKeys(inputs);
  return inputs
    .map((column, input) => new ColumnStats(column, keys[input], testsOf(input), settings))
    .filter(({ tests }) => tests.length > 0);
}

export const choicesFrom = (tests: readonly ColumnTest[], stats: readonly ColumnStats[]): ColumnChoices =>
  Object.fromEntries(
    tests.map((test) => [
      printSelector(test),
      stats.filter((each) => each.tests.includes(test) && each.passes(test)).map(({ key }) => key),
    ]),
  );
