import { looseTextOf } from "../../types/untyped/text.js";
import { CellBatch, Findings, GONE, NOTHING_READ } from "../batch/cell-batch.js";
import type { Cells } from "../batch/cells.js";
import type { OperatorContext } from "../operator.js";
import { type CompleteStep, insertedColumns } from "./complete-step.js";
import type { GapList } from "./gap-list.js";
import type { Grid } from "./grid.js";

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
  private readonly axisPlace: number;
  private readonly keyPlaces: readonly number[];

  constructor(
    private readonly step: CompleteStep,
    private readonly context: OperatorContext,
    private readonly batch: CellBatch,
    private readonly gaps: GapList,
    private readonly grid: Grid,
    private readonly limit: number,
  ) {
    this.left = gaps.total;
    this.axisPlace = context.slots.indexOf(step.along.slot);
    this.keyPlaces = step.by.map(({ slot }) => context.slots.indexOf(slot));
  }

  get isDone(): boolean {
    return this.record === this.batch.offsets.length;
  }

  /** The next piece. The last is made in the batch's own memory, so each of the others is a copy of all its cells. */
  next(passed: number): CellBatch {
    const { batch, gaps, grid } = this;
    const { offsets: old, otherKeys, expansion } = batch;
    const first = this.record;
    let room = Math.min(this.left, this.limit);
    const isLast = (this.left -= room) === 0;
    const cells = isLast ? batch.cells : batch.cells.clone();
    const offsets = new Int32Array(old.length - first + room);
    /** For each record of the piece, as in `Expansion.records`, but counted in the batch. */
    const records = new Int32Array(offsets.length);
    let cell = this.firstFreeCell();
    cells.extend(cell, this.cellsFor(room));
    let length = 0;
    const passUpTo = (end: number): void => {
      let { record } = this;
      for (; record < end; record++) offsets[length] = old[(records[length++] = record)];
      this.record = record;
    };

    while (room > 0) {
      const record = gaps.records[this.gap];
      const end = Math.min(gaps.counts[this.gap], this.steps + room);
      const width = this.widthOf(record);
      passUpTo(record);
      gaps.open(this.gap, grid);
      for (room -= end - this.steps; this.steps < end;) {
        cells.setBlanks(cell, old[record], width);
        if (!grid.write(++this.steps, cells, cell + this.axisPlace)) continue;
        for (const place of this.keyPlaces) cells.copy(cell + place, cells, old[record] + place);
        records[length] = ~record;
        offsets[length++] = cell;
        cell += width;
      }
      if (end < gaps.counts[this.gap]) break;
      this.gap++;
      this.steps = 0;
    }
    if (isLast) passUpTo(old.length);

    const own = records.subarray(0, length);
    const keys = otherKeys && Array.from(own, (item) => otherKeys[item < 0 ? ~item : item] ?? []);
    const piece = new CellBatch(
      cells,
      offsets.subarray(0, length),
      keys,
      this.findingsOf(own, first, isLast),
    );
    this.report(piece, own, length - (this.record - first));
    if (expansion) composeWith(own, expansion.records);
    piece.expansion = { records: own, passed, isLast: isLast && expansion?.isLast !== false };
    piece.blockInfo = isLast ? batch.blockInfo : NOTHING_READ;
    piece.origin = isLast ? batch.origin : batch.origin?.copy();
    return piece;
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
    const own = earlier[item < 0 ? ~item : item];
    records[index] = item < 0 && own >= 0 ? ~own : own;
  }
}
