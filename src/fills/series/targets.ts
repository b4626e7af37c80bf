import { NullfixError } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { type DataType, isFloating, UNTYPED } from "../../types/data-type.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { ABSENT, SPELLED } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { type Numbers, numbersOf } from "../numbers/arithmetic.js";
import { cannotFill } from "../numbers/bad-numbers.js";
import type { OperatorContext } from "../operator.js";
import { Vectors } from "./vectors.js";

/** About what a column and its reader take of the heap. */
const COLUMN_BYTES = 512;

/** A column that a fill writes. */
export interface Target {
  /** Counts the named columns, and then the other keys of open records in order of first appearance. */
  readonly number: number;
  readonly name: string;
  readonly type: DataType;
  readonly isOther: boolean;
  /** Undefined if any value will do. */
  readonly numbers: Numbers | undefined;
  /** Its range in the vectors of the current batch. */
  from: number;
  to: number;
}

/** The columns that a fill writes: it finds their cells in each batch, and counts what is done to them. */
export class Targets {
  readonly vectors = new Vectors();
  /** The columns that the current batch has. */
  current: readonly Target[] = [];
  /** Every column met so far, by number. */
  readonly known: Target[];
  /** Where the keys of `by` stand among a record's cells. */
  readonly keyPlaces: readonly number[];
  private readonly others = new Map<string, Target>();
  private readonly places: number[];

  /** With `needsNumbers`, a value that is no number makes its record bad. */
  constructor(
    private readonly step: FillStep,
    private readonly context: OperatorContext,
    private readonly needsNumbers: boolean,
  ) {
    const places = new Map(context.slots.map((slot, place) => [slot, place]));
    [this.places, this.keyPlaces] = [step.columns, step.by].map((columns) =>
      columns.map(({ slot }) => places.get(slot) as number),
    );
    this.known = step.columns.map(({ name, type }, number) => this.create(number, name, type));
  }

  /** Fills the vectors. A record with a bad value is rejected first, so that it leaves no trace. */
  read(batch: CellBatch): void {
    const { vectors, known, places } = this;
    vectors.clear();
    for (let number = 0; number < places.length; number++) {
      known[number].from = vectors.count;
      vectors.addColumn(batch, places[number], this.step.columns[number].optional);
      known[number].to = vectors.count;
    }
    this.current = this.step.rest ? [...known.slice(0, places.length), ...this.addOthers(batch)] : known;
    if (this.readNumbers(batch)) this.read(batch);
  }

  /** For each record, whether it has any of the columns; undefined if all have. */
  takingPart({ offsets }: CellBatch): Uint8Array | undefined {
    if (this.step.columns.some(({ optional }) => !optional)) return undefined;
    const marks = new Uint8Array(offsets.length);
    for (let item = 0; item < this.vectors.count; item++) marks[this.vectors.records[item]] = 1;
    return marks;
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
    column: Target,
    cell: number,
    before: string | null,
  ): void {
    const { statement } = this.step;
    if (findings.counts) findings.counts[statement][1]++;
    if (!this.context.audits) return;
    const rank = this.rankOf(column, cell);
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

  private addOthers({ cells, offsets, otherKeys = [] }: CellBatch): Target[] {
    const { vectors } = this;
    const found = new Map<Target, number[]>();
    let [names, lists]: [readonly string[], (number[] | undefined)[]] = [[], []];
    const listOf = (name: string): number[] | undefined => {
      const column = this.others.get(name) ?? this.learn(name);
      if (column && !found.has(column)) found.set(column, []);
      return column && found.get(column);
    };
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE) continue;
      // Most records share their list of keys with the one before.
      if (otherKeys[record] !== names) lists = (names = otherKeys[record]).map(listOf);
      const first = offsets[record] + this.context.slots.length;
      for (let at = 0; at < lists.length; at++)
        if (cells.kind(first + at) !== ABSENT) lists[at]?.push(record, first + at);
    }
    for (const [column, list] of found) {
      vectors.reserve(list.length / 2);
      column.from = vectors.count;
      for (let at = 0; at < list.length; at += 2) vectors.add(cells, list[at], list[at + 1]);
      column.to = vectors.count;
    }
    return [...found.keys()];
  }

  /** Says whether it rejected any record. Of a record's bad values, the first is the one to report. */
  private readNumbers(batch: CellBatch): boolean {
    const { vectors } = this;
    let bad: Map<number, { rank: number; error: NullfixError }> | undefined;
    for (const column of this.current) {
      if (column.numbers === undefined) continue;
      vectors.readNumbers(batch.cells, column.from, column.to, column.numbers, (item, error) => {
        const [record, cell] = [vectors.records[item], vectors.cells[item]];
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
  private rankOf({ isOther, number }: Target, cell: number): number {
    return isOther ? this.places.length + cell : number;
  }

  private learn(name: string): Target | undefined {
    if (!this.step.rest?.(name)) return undefined;
    reserveHeap(COLUMN_BYTES);
    const column = this.create(this.known.length, name, UNTYPED);
    this.known.push(column);
    this.others.set(name, column);
    return column;
  }

  private create(number: number, name: string, type: DataType): Target {
    const numbers =
      this.needsNumbers || isFloating(type) ? numbersOf(type, this.context.settings) : undefined;
    return { number, name, type, isOther: number >= this.places.length, numbers, from: 0, to: 0 };
  }
}
