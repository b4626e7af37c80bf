import { looseTextOf } from "../../types/untyped/text.js";
import { CellBatch, Findings, GONE, NOTHING_READ } from "../batch/cell-batch.js";
import { ABSENT, type Cells } from "../batch/cells.js";
import { blockIndexOf } from "../batch/expansion.js";
import type { OperatorContext } from "../operator.js";
import { type CompleteStep, insertedColumns } from "./complete-step.js";
import type { GapList } from "./gap-list.js";
import type { Grid } from "./grid.js";
import type { PieceSeries } from "./piece-series.js";

const NO_RECORDS = new Int32Array(0);
/** A gap with fewer positions than this may be the model for a later one. */
const MODELS = 8;

/**
 * Puts records into the gaps of one batch. If they are more than `limit`, the batch becomes several pieces, each of
 * which is made only when it is asked for.
 */
export class Inserter {
  /** The next of the batch's records, the next gap, and how many of that one's positions are done. */
  private record = 0;
  private gap = 0;
  private steps = 0;
  private left: number;
  /** Of the piece that is being made: its first cell that is free, and how many records it has so far. */
  private cell = 0;
  private length = 0;
  private offsets = NO_RECORDS;
  /** As in `Expansion`, but counted in the batch. */
  private records = NO_RECORDS;
  /** Whether the batch stays in one piece. */
  private readonly isWhole: boolean;
  /**
   * Interleaved series often lack the same positions, which are then spelled once. By number of positions: the last
   * such gap of the piece, or -1, and the place there of its first record.
   */
  private readonly modelGaps = new Int32Array(MODELS);
  private readonly modelPlaces = new Int32Array(MODELS);
  private readonly axisPlace: number;
  private readonly keyPlaces: readonly number[];

  constructor(
    private readonly step: CompleteStep,
    private readonly context: OperatorContext,
    private readonly batch: CellBatch,
    private readonly gaps: GapList,
    private readonly grid: Grid,
    private readonly limit: number,
    private readonly series: PieceSeries | undefined,
  ) {
    this.left = gaps.total;
    this.isWhole = gaps.total <= limit;
    this.axisPlace = context.slots.indexOf(step.along.slot);
    this.keyPlaces = step.by.map(({ slot }) => context.slots.indexOf(slot));
  }

  get isDone(): boolean {
    return this.record === this.batch.offsets.length;
  }

  /**
   * The next piece, unless no record belongs in it. The last is made in the batch's own memory, so each of the others
   * is a copy of all its cells.
   */
  next(passed: number): CellBatch | undefined {
    const { batch } = this;
    const { otherKeys, expansion } = batch;
    const first = this.record;
    const count = Math.min(this.left, this.limit);
    const isLast = (this.left -= count) === 0;
    const cells = isLast ? batch.cells : batch.cells.clone();
    this.begin(cells, count);
    this.insert(cells, count);
    if (isLast) this.passUpTo(batch.offsets.length);
    if (this.length === 0) return undefined;

    const records = this.records.subarray(0, this.length);
    const keys = otherKeys && Array.from(records, (item) => otherKeys[blockIndexOf(item)] ?? []);
    const findings = this.findingsOf(records, first, isLast);
    const piece = new CellBatch(cells, this.offsets.subarray(0, this.length), keys, findings);
    this.report(piece, records, this.length - (this.record - first));
    if (expansion) composeWith(records, expansion.records);
    piece.expansion = {
      records,
      passed,
      isLast: isLast && expansion?.isLast !== false,
      starts: (expansion ?? batch).starts,
    };
    // Places are not divided, but the middle of a long gap needs none.
    const hasOwnRecords = this.record > first;
    piece.places = this.isWhole ? batch.places : hasOwnRecords ? undefined : batch.places && NO_RECORDS;
    piece.blockInfo = isLast ? batch.blockInfo : NOTHING_READ;
    piece.origin = isLast ? batch.origin : batch.origin?.copy();
    return piece;
  }

  private begin(cells: Cells, count: number): void {
    const most = this.batch.offsets.length - this.record + count;
    this.length = 0;
    this.modelGaps.fill(-1);
    this.offsets = new Int32Array(most);
    this.records = new Int32Array(most);
    this.series?.reserve(most);
    this.cell = this.firstFreeCell();
    cells.extend(this.cell, this.cellsFor(count));
  }

  /** Goes on through the next `count` positions of the gaps. */
  private insert(cells: Cells, count: number): void {
    const { gaps } = this;
    while (count > 0) {
      const size = gaps.counts[this.gap];
      const end = Math.min(size, this.steps + count);
      count -= end - this.steps;
      this.passUpTo(gaps.records[this.gap]);
      if (size < MODELS && end - this.steps === size) this.insertShortGap(cells, size | 0);
      else this.insertUpTo(cells, end);
      if (end < size) return;
      this.gap++;
      this.steps = 0;
    }
  }

  private insertShortGap(cells: Cells, size: number): void {
    const { gap, length, modelGaps, modelPlaces } = this;
    if (modelGaps[size] >= 0 && this.gaps.areAlike(gap, modelGaps[size])) {
      for (let step = 0; step < size; step++) this.insertLike(cells, modelPlaces[size] + step);
      return;
    }
    this.insertUpTo(cells, size);
    modelGaps[size] = this.length - length === size ? gap : -1;
    modelPlaces[size] = length;
  }

  /** Inserts the current gap's records, until `end` of its positions are done. */
  private insertUpTo(cells: Cells, end: number): void {
    const { grid, record } = this;
    this.gaps.open(this.gap, grid);
    while (this.steps < end) {
      const position = grid.write(++this.steps, cells, this.startRecord(cells));
      if (position === undefined) continue;
      this.series?.insert(record, this.length, position);
      this.endRecord(cells);
    }
  }

  /** Inserts a record whose axis is that of the piece's record at `place`. */
  private insertLike(cells: Cells, place: number): void {
    const { series } = this;
    const { parsed } = cells;
    const cell = this.startRecord(cells);
    const model = this.offsets[place] + this.axisPlace;
    cells.repeat(cell, model);
    if (parsed) cells.setParsed(cell, parsed.values[model], parsed.forms[model]);
    series?.insert(this.record, this.length, series.positions.get(place));
    this.endRecord(cells);
  }

  /** Gives the cell of the new record's axis. */
  private startRecord(cells: Cells): number {
    cells.setBlanks(this.cell, this.batch.offsets[this.record], this.widthOf(this.record));
    return this.cell + this.axisPlace;
  }

  private endRecord(cells: Cells): void {
    const { cell, record, keyPlaces } = this;
    const own = this.batch.offsets[record];
    for (let key = 0; key < keyPlaces.length; key++)
      if (cells.kind(own + keyPlaces[key]) > ABSENT)
        cells.repeat(cell + keyPlaces[key], own + keyPlaces[key]);
    this.records[this.length] = ~record;
    this.offsets[this.length++] = cell;
    this.cell += this.widthOf(record);
  }

  private passUpTo(end: number): void {
    const { offsets, records, record: start } = this;
    const own = this.batch.offsets;
    const shift = this.length - start;
    this.series?.pass(start, end, this.length);
    for (let record = start; record < end; record++) {
      offsets[record + shift] = own[record];
      records[record + shift] = record;
    }
    this.length = end + shift;
    this.record = end;
  }

  private widthOf(record: number): number {
    return this.context.slots.length + (this.batch.otherKeys?.[record].length ?? 0);
  }

  private firstFreeCell(): number {
    const { offsets } = this.batch;
    let last = 0;
    for (let record = 1; record < offsets.length; record++)
      if (offsets[record] > offsets[last]) last = record;
    return offsets[last] + this.widthOf(last);
  }

  /** How many cells the next `count` inserted records have. */
  private cellsFor(count: number): number {
    const { records, counts } = this.gaps;
    let cells = 0;
    for (let gap = this.gap, done = this.steps; count > 0; gap++, done = 0) {
      const taken = Math.min(counts[gap] - done, count);
      cells += taken * this.widthOf(records[gap]);
      count -= taken;
    }
    return cells;
  }

  /** What has been found in the piece's records so far, by their new places. The counts go with the last piece. */
  private findingsOf(records: Int32Array, first: number, isLast: boolean): Findings {
    const { faults, changes, log, counts, raised } = this.batch.findings;
    const places = new Int32Array(faults.length + changes.length > 0 || log ? this.record - first : 0);
    if (places.length > 0) records.forEach((item, place) => item >= 0 && (places[item - first] = place));
    const placeOf = (index: number): number => places[index - first] ?? GONE;
    const moved = <Item extends { readonly index: number }>(items: readonly Item[]): Item[] =>
      items.flatMap((item) => (placeOf(item.index) === GONE ? [] : { ...item, index: placeOf(item.index) }));
    const own = isLast ? counts : counts?.map((list) => list.map(() => 0));
    return new Findings(moved(faults), moved(changes), log?.moved(placeOf), own, isLast ? raised : []);
  }

  private report({ cells, offsets, findings }: CellBatch, records: Int32Array, inserted: number): void {
    const { statement } = this.step;
    const { slots, audits } = this.context;
    if (findings.counts) findings.counts[statement][1] += inserted;
    if (!audits || findings.log?.keepsValues === false) return;
    const columns = insertedColumns(this.step);
    for (let index = 0; index < records.length; index++) {
      if (records[index] >= 0) continue;
      columns.forEach(({ name: column, slot }, rank) => {
        const after = this.textOf(cells, offsets[index] + slots.indexOf(slot));
        if (after === null) return;
        const { log } = findings;
        if (log) log.add(index, statement, 0, column, rank, log.text(null), log.text(after));
        else findings.changes.push({ index, statement, source: 0, column, before: null, after, rank });
      });
    }
  }

  private textOf(cells: Cells, cell: number): string | null {
    const value = cells.get(cell);
    return value == null ? null : looseTextOf(value, this.context.settings);
  }
}

/** Makes records that are counted in a batch count in its block, where an earlier step has inserted some too. */
function composeWith(records: Int32Array, earlier: Int32Array): void {
  for (let index = 0; index < records.length; index++) {
    const item = records[index];
    const own = earlier[blockIndexOf(item)];
    records[index] = item < 0 && own >= 0 ? ~own : own;
  }
}
