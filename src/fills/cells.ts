import type { RowBatch } from "../codegen/row-batch.js";
import type { ChangeCounter } from "../codegen/change-counter.js";
import type { FillStep, Plan, Rest, Row } from "../plan/logical/plan.js";
import { type DataType, isUntyped, UNTYPED } from "../types/data-type.js";
import { asBadRecord, NullfixError, quoteForMessage } from "../core/errors.js";
import type { Untyped } from "../types/untyped/untyped.js";
import type { StageContext } from "./stage.js";
import { textRemedy } from "./text-remedy.js";

/** How a method sees the values of one column. */
export interface Reading<T = unknown> {
  /** Takes a value that is not null. Gives null if it counts as missing even so, and throws if it is bad. */
  read(value: Untyped): T | null;
}

export interface Column<R> {
  /** Counts the named columns, and then the keys of open records in order of first appearance. */
  readonly number: number;
  readonly name: string;
  readonly reading: R;
}

/**
 * The cells that a fill looks at in one record. They are all read before any is used, so that a bad record
 * leaves no trace. The arrays are used again for each record.
 */
export class Cells<R extends Reading> {
  count = 0;
  readonly columns: Column<R>[] = [];
  /** A slot, or the complement of an index in the record's `Rest`. */
  readonly places: number[] = [];
  /** What each column's reading made of the cell: null for a missing one. */
  readonly values: unknown[] = [];
  /** Every column met so far, by number. */
  readonly known: Column<R>[];
  private readonly keys = new Map<string, Column<R>>();
  private readonly plan: Plan;
  private readonly counter: ChangeCounter | undefined;
  private readonly untyped: R;

  constructor(
    private readonly step: FillStep,
    context: StageContext,
    readingOf: (type: DataType) => R,
  ) {
    this.plan = context.plan;
    this.counter = context.counter;
    this.untyped = readingOf(UNTYPED);
    this.known = step.columns.map(({ name, type }, number) => ({ number, name, reading: readingOf(type) }));
  }

  read(row: Row): void {
    const { columns, rest: matches } = this.step;
    this.count = 0;
    for (let number = 0; number < columns.length; number++) {
      const { slot, optional } = columns[number];
      if (!optional || row[slot] !== undefined) this.add(this.known[number], slot, row[slot]);
    }
    if (matches === undefined || this.plan.rest < 0) return;
    const { names, values } = row[this.plan.rest] as Rest;
    for (let index = 0; index < names.length; index++) {
      if (values[index] === undefined) continue;
      const column = this.keys.get(names[index]) ?? (matches(names[index]) && this.learn(names[index]));
      if (column) this.add(column, ~index, values[index]);
    }
  }

  get(row: Row, place: number): Untyped {
    return place >= 0 ? row[place] : (row[this.plan.rest] as Rest).values[~place];
  }

  /** Gives a cell its value, or leaves it as it is for `undefined`. Each cell is settled exactly once. */
  settle(batch: RowBatch, index: number, column: Column<R>, place: number, value: Untyped): void {
    const row = batch.rows[index] as Row;
    if (this.counter !== undefined) {
      const before = this.get(row, place);
      this.counter.changes = batch.changes;
      this.counter.index = index;
      this.counter.write(this.step.statement, 0, column.name, before, value === undefined ? before : value);
    }
    if (value === undefined) return;
    if (place >= 0) row[place] = value;
    else (row[this.plan.rest] as Rest).values[~place] = value;
  }

  private add(column: Column<R>, place: number, value: Untyped): void {
    try {
      this.values[this.count] = value === null || value === undefined ? null : column.reading.read(value);
    } catch (caught) {
      const error = asBadRecord(caught);
      const message = `Cannot fill ${quoteForMessage(column.name)} by ${this.step.method}. ${error.message}`;
      const hint = this.remedy(column, value) ?? error.hint;
      throw new NullfixError(error.blame, error.code, message, { ...error, hint });
    }
    this.columns[this.count] = column;
    this.places[this.count++] = place;
  }

  private remedy({ name, number }: Column<R>, value: Untyped): string | undefined {
    const { columns, method } = this.step;
    const isText = isUntyped(columns[number]?.type ?? UNTYPED);
    return isText ? textRemedy(name, method, value, this.plan.settings) : undefined;
  }

  private learn(name: string): Column<R> {
    const column = { number: this.known.length, name, reading: this.untyped };
    this.known.push(column);
    this.keys.set(name, column);
    return column;
  }
}
