import { asBadRecord, NullfixError, quoteForMessage } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { type DataType, isUntyped, UNTYPED } from "../../types/data-type.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { ABSENT, Cells, SPELLED } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { textRemedy } from "../numbers/text-remedy.js";
import type { OperatorContext } from "../operator.js";

/** About what a column and its reader take of the heap. */
const COLUMN_BYTES = 512;

/** How a method sees the values of one column. */
export interface ValueReader<T = unknown> {
  /**
   * Takes a cell that has a value. Gives null if it counts as missing even so, and throws if it is bad. The
   * result is good until the next call.
   */
  readCell(cells: Cells, cell: number): T | null;
}

/** A column that a fill writes. */
export interface Target<R> {
  /** Counts the named columns, and then the other keys of open records in order of first appearance. */
  readonly number: number;
  readonly name: string;
  readonly isOther: boolean;
  readonly reader: R;
}

/**
 * The cells that a fill looks at in one record. They are all read before any is used, so that a bad record
 * leaves no trace. The arrays are used again for each record.
 */
export class Targets<R extends ValueReader | undefined> {
  count = 0;
  readonly columns: Target<R>[] = [];
  readonly cells: number[] = [];
  /** What each column's reader made of the cell: null for a missing one. */
  readonly values: unknown[] = [];
  /** Every column met so far, by number. */
  readonly known: Target<R>[];
  private readonly others = new Map<string, Target<R>>();
  /** Where each named column stands among a record's cells. */
  private readonly places: number[];

  constructor(
    private readonly step: FillStep,
    private readonly context: OperatorContext,
    private readonly readerOf: (type: DataType) => R,
  ) {
    const places = new Map(context.slots.map((slot, place) => [slot, place]));
    this.places = step.columns.map(({ slot }) => places.get(slot) as number);
    this.known = step.columns.map(({ name, type }, number) => ({
      number,
      name,
      isOther: false,
      reader: readerOf(type),
    }));
  }

  /** Throws for a bad record. */
  read(batch: CellBatch, index: number, offset: number): void {
    const { cells } = batch;
    const { places, known } = this;
    this.count = 0;
    for (let number = 0; number < places.length; number++) {
      const cell = offset + places[number];
      if (cells.kind(cell) !== ABSENT || !this.step.columns[number].optional)
        this.add(known[number], cells, cell);
    }
    if (this.step.rest !== undefined) this.readOthers(batch, index, offset + this.context.slots.length);
  }

  /** Comes just before a missing cell is filled, and gives what `filled` needs to know. */
  textBefore({ cells }: CellBatch, cell: number): string | null {
    return this.context.audits && cells.kind(cell) > ABSENT
      ? looseTextOf(cells.get(cell), this.context.settings)
      : null;
  }

  /** Counts a missing cell that has been filled. Each goes to this or to `leftMissing`, once. */
  filled(
    { cells, findings }: CellBatch,
    index: number,
    column: Target<R>,
    cell: number,
    before: string | null,
  ): void {
    const { statement } = this.step;
    if (findings.counts) findings.counts[statement][1]++;
    if (!this.context.audits) return;
    const rank = column.isOther ? this.places.length + cell : column.number;
    const { log } = findings;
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

  leftMissing({ cells, findings: { counts } }: CellBatch, cell: number): void {
    if (counts && cells.kind(cell) <= ABSENT) counts[this.step.statement][0]++;
  }

  private readOthers({ cells, otherKeys }: CellBatch, index: number, first: number): void {
    const names = otherKeys?.[index] ?? [];
    for (let at = 0; at < names.length; at++) {
      if (cells.kind(first + at) === ABSENT) continue;
      const column = this.others.get(names[at]) ?? this.learn(names[at]);
      if (column) this.add(column, cells, first + at);
    }
  }

  private add(column: Target<R>, cells: Cells, cell: number): void {
    const { reader } = column;
    const at = this.count++;
    this.columns[at] = column;
    this.cells[at] = cell;
    try {
      this.values[at] =
        cells.kind(cell) <= ABSENT ? null : reader === undefined || reader.readCell(cells, cell);
    } catch (caught) {
      throw this.explained(asBadRecord(caught), column, cells.get(cell));
    }
  }

  private explained(error: NullfixError, { name, number }: Target<R>, value: Untyped): NullfixError {
    const { columns, method } = this.step;
    const message = `Cannot fill ${quoteForMessage(name)} by ${method}. ${error.message}`;
    const isText = isUntyped(columns[number]?.type ?? UNTYPED);
    const hint = isText ? textRemedy(name, method, value, this.context.settings) : error.hint;
    return new NullfixError(error.blame, error.code, message, { ...error, hint });
  }

  private learn(name: string): Target<R> | undefined {
    if (!this.step.rest?.(name)) return undefined;
    const column = { number: this.known.length, name, isOther: true, reader: this.readerOf(UNTYPED) };
    reserveHeap(COLUMN_BYTES);
    this.known.push(column);
    this.others.set(name, column);
    return column;
  }
}
