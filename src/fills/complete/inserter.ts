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
    this.offsets = new Int32Array(most);
    this.records = new Int32Array(most);
    this.series?.reserve(most);
    this.cell = this.firstFreeCell();
    cells.extend(this.cell, this.cellsFor(count));
  }

  /** Goes on through the next `count` positions of the gaps. */
  private insert(cells: Cells, count: number): void {
    const { gaps, grid } = this;
    while (count > 0) {
      const record = gaps.records[this.gap];
      const end = Math.min(gaps.counts[this.gap], this.steps + count);
      this.passUpTo(record);
      gaps.open(this.gap, grid);
      for (count -= end - this.steps; this.steps < end;) this.insertBefore(cells, record, ++this.steps);
      if (end < gaps.counts[this.gap]) return;
      this.gap++;
      this.steps = 0;
    }
  }

  private insertBefore(cells: Cells, record: number, steps: number): void {
    const { cell, keyPlaces } = this;
    const own = this.batch.offsets[record];
    const width = this.widthOf(record);
    cells.setBlanks(cell, own, width);
    const position = this.grid.write(steps, cells, cell + this.axisPlace);
    if (position === undefined) return;
    for (let key = 0; key < keyPlaces.length; key++)
      if (cells.kind(own + keyPlaces[key]) > ABSENT)
        cells.copy(cell + keyPlaces[key], cells, own + keyPlaces[key]);
    this.series?.insert(record, this.length, position);
    this.records[this.length] = ~record;
    this.offsets[this.length++] = cell;
    this.cell += width;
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
    if (!audits) return;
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
