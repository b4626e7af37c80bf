import { NullfixError } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { type DataType, isFloating, UNTYPED } from "../../types/data-type.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { ABSENT, CellRef, SPELLED } from "../batch/cells.js";
import { IN_CELL } from "../batch/change-log.js";
import type { FillStep } from "../fill-step.js";
import { numbersOf } from "../numbers/arithmetic.js";
import { cannotFill } from "../numbers/bad-numbers.js";
import type { OperatorContext } from "../operator.js";
import { ColumnCells, type Filling } from "./column-cells.js";

/** About what a column and its reader take of the heap. */
const COLUMN_BYTES = 512;

/** The columns that a fill writes: it finds their cells in each batch, and counts what is done to them. */
export class Targets {
  /** The columns that the current batch has. */
  current: readonly ColumnCells[] = [];
  /** Every column met so far, by number. */
  readonly known: ColumnCells[];
  /** Where the keys of `by` stand among a record's cells. */
  readonly keyPlaces: readonly number[];
  private readonly others = new Map<string, ColumnCells>();
  private readonly source = new CellRef();

  /** With `needsNumbers`, a value that is no number makes its record bad. */
  constructor(
    private readonly step: FillStep,
    private readonly context: OperatorContext,
    private readonly needsNumbers: boolean,
  ) {
    const places = new Map(context.slots.map((slot, place) => [slot, place]));
    this.keyPlaces = step.by.map(({ slot }) => places.get(slot) as number);
    this.known = step.columns.map(({ name, type, slot, optional }, number) =>
      this.create(number, name, type, places.get(slot) as number, optional),
    );
  }

  /** Finds the columns' cells. A record with a bad value is rejected here, so that it leaves no trace. */
  read(batch: CellBatch): void {
    this.find(batch);
    if (this.readNumbers(batch)) this.leaveOutGone(batch);
  }

  /** Follows the rejection of some records. */
  leaveOutGone({ offsets }: CellBatch): void {
    for (const { records, firsts, count } of this.current)
      for (let item = 0; records && item < count; item++)
        if (offsets[records[item]] === GONE) firsts[item] = GONE;
  }

  /** For each record, whether it has any of the columns; undefined if all have. */
  takingPart({ cells, offsets }: CellBatch): Uint8Array | undefined {
    if (this.step.columns.some(({ optional }) => !optional)) return undefined;
    const marks = new Uint8Array(offsets.length);
    for (const column of this.current)
      for (let item = 0; item < column.count; item++)
        if (column.firsts[item] !== GONE && cells.kind(column.cellOf(item)) !== ABSENT)
          marks[column.recordOf(item)] = 1;
    return marks;
  }

  /** Gives a missing cell its value, or leaves it missing, and counts that. Each comes here once. */
  settle(batch: CellBatch, column: ColumnCells, record: number, cell: number, value: Filling): void {
    const { cells, findings } = batch;
    const counts = findings.counts?.[this.step.statement];
    if (value === undefined) {
      if (counts && cells.kind(cell) <= ABSENT) counts[0]++;
      return;
    }
    if (counts) counts[1]++;
    if (this.context.audits) this.writeAudited(batch, column, record, cell, value);
    else column.write(cells, cell, value);
  }

  /** The same for an item that takes the value of another cell of its batch. */
  settleLike(batch: CellBatch, column: ColumnCells, item: number, source: number): void {
    const { cells, findings } = batch;
    const cell = column.cellOf(item);
    if (findings.counts === undefined && !this.context.audits) cells.repeat(cell, source);
    else this.settle(batch, column, column.recordOf(item), cell, this.source.point(cells, source));
  }

  private writeAudited(
    { cells, findings }: CellBatch,
    column: ColumnCells,
    index: number,
    cell: number,
    value: Filling,
  ): void {
    const { statement } = this.step;
    const before = cells.kind(cell) > ABSENT ? looseTextOf(cells.get(cell), this.context.settings) : null;
    column.write(cells, cell, value);
    const rank = this.rankOf(column, cell);
    const { log } = findings;
    if (log?.keepsValues === false)
      return log.add(index, statement, 0, column.name, rank, log.text(before), IN_CELL);
    const spelled =
      log && cells.kind(cell) >= SPELLED
        ? log.span(cells.syntax, cells.bytes, cells.start(cell), cells.end(cell))
        : -1;
    const after = spelled < 0 ? looseTextOf(cells.get(cell), this.context.settings) : null;
    if (log)
      log.add(
        index,
        statement,
        0,
        column.name,
        rank,
        log.text(before),
        spelled < 0 ? log.text(after) : spelled,
      );
    else findings.changes.push({ index, statement, source: 0, column: column.name, before, after, rank });
  }

  private find(batch: CellBatch): void {
    const { known, step } = this;
    for (let number = 0; number < step.columns.length; number++) {
      known[number].firsts = batch.offsets;
      known[number].count = batch.offsets.length;
    }
    this.current = step.rest ? [...known.slice(0, step.columns.length), ...this.findOthers(batch)] : known;
  }

  private findOthers({ cells, offsets, otherKeys = [] }: CellBatch): ColumnCells[] {
    const found: ColumnCells[] = [];
    let [names, columns]: [readonly string[], (ColumnCells | undefined)[]] = [[], []];
    for (const column of this.current) if (column.records) column.count = 0;
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      // Most records share their list of keys with the one before.
      if (otherKeys[record] !== names)
        columns = (names = otherKeys[record]).map((name) => this.others.get(name) ?? this.learn(name));
      const first = offsets[record] + this.context.slots.length;
      for (let at = 0; at < columns.length; at++) {
        const column = columns[at];
        if (column === undefined || cells.kind(first + at) === ABSENT) continue;
        if (column.count === 0) found.push(column);
        column.addItem(record, first + at);
      }
    }
    return found;
  }

  /** Says whether it rejected any record. Of a record's bad values, the first is the one to report. */
  private readNumbers(batch: CellBatch): boolean {
    let bad: Map<number, { rank: number; error: NullfixError }> | undefined;
    for (const column of this.current) {
      if (column.numbers === undefined) continue;
      column.readNumbers(batch.cells, column.numbers, (item, error) => {
        const [record, cell] = [column.recordOf(item), column.cellOf(item)];
        const rank = this.rankOf(column, cell);
        if (((bad ??= new Map()).get(record)?.rank ?? Infinity) < rank) return;
        bad.set(record, {
          rank,
          error: cannotFill(error, this.step, column, batch.cells.get(cell), this.context.settings),
        });
      });
    }
    for (const [record, { error }] of bad ?? []) rejectRecord(batch, record, error);
    return bad !== undefined;
  }

  /** Orders a record's cells as the statement has them. */
  private rankOf({ number }: ColumnCells, cell: number): number {
    const named = this.step.columns.length;
    return number < named ? number : named + cell;
  }

  private learn(name: string): ColumnCells | undefined {
    if (!this.step.rest?.(name)) return undefined;
    reserveHeap(COLUMN_BYTES);
    const column = this.create(this.known.length, name, UNTYPED, 0, true);
    this.known.push(column);
    this.others.set(name, column);
    return column;
  }

  private create(
    number: number,
    name: string,
    type: DataType,
    place: number,
    optional: boolean,
  ): ColumnCells {
    const numbers =
      this.needsNumbers || isFloating(type)
        ? numbersOf(type, this.context.settings, this.step.round)
        : undefined;
    return new ColumnCells(number, name, type, place, optional ? ABSENT : -1, numbers);
  }
}
