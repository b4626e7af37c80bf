import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { CellRef } from "../batch/cells.js";
import { Short } from "../numbers/amount.js";
import { ColumnCells } from "../series/column-cells.js";
import type { SeriesNumbers } from "../series/series-index.js";
import { Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";
import { GapFinder, NONE } from "./gap-finder.js";
import { GapRule } from "./gap-rule.js";
import { Gap } from "./gap.js";
import { type Position, Positions } from "../axis/position.js";
import { Waits } from "./waits.js";

/** About what an open gap takes of the heap. */
const GAP_BYTES = 256;

/**
 * Fills the gaps of one partition's series. A gap that ends within its batch is filled at once. Only one that runs
 * on past the batch becomes an object, for which its cells wait.
 */
export class GapFiller {
  /** The cells of the current batch that wait. */
  waits = new Waits();
  private readonly finder = new GapFinder();
  /** For each series, as of the batches so far: its last value, where that lay, and how many cells follow it. */
  private readonly values = new ValueStore(16);
  private readonly lastPositions = new Positions();
  private runs = new Float64Array(0);
  /** The gaps that have cells waiting for their end. */
  private readonly open = new Map<number, Gap>();
  /** These stand for the gap that is being filled, and for its ends. */
  private readonly gap = new Gap(0, undefined, 0);
  private readonly ends = [new CellRef(), new CellRef()];
  private readonly shorts = [new Short(0, 0, true), new Short(0, 0, true)];

  /** `positions` says where each record of the current batch lies, if there is an axis. */
  constructor(
    private readonly rule: GapRule,
    private readonly targets: Targets,
    private readonly positions: Positions | undefined,
    private readonly closeGap: (gap: Gap) => void,
  ) {}

  fill(batch: CellBatch, column: ColumnCells, series: SeriesNumbers, seriesCount: number): void {
    const { finder } = this;
    this.lastPositions.reserve(seriesCount);
    this.values.prepare(seriesCount, batch.cells.syntax);
    this.runs = withRoom(this.runs, seriesCount);
    finder.sweep(column, batch.cells, series, seriesCount);
    this.endRuns(batch, column);
    for (let at = 0, count = this.fillInnerGaps(batch, column); at < count; at++) {
      const start = finder.starts[at];
      const number = series.numbers[start] * series.stride + series.shift;
      this.fillOuterGap(batch, column, number, start, finder.befores[at]);
    }
    if (this.rule.usesBefore) this.keepLastValues(batch, column);
  }

  /** Ends the gaps that are still open. */
  end(): void {
    for (const gap of this.open.values()) this.closeGap(gap);
  }

  /** Fills the gaps that have both ends in the batch. The others stay in the finder's lists, and it says how many. */
  private fillInnerGaps(batch: CellBatch, column: ColumnCells): number {
    const { finder, gap } = this;
    const { starts, befores, gapCount } = finder;
    const { copiedEnd } = this.rule;
    let left = 0;
    for (let at = 0; at < gapCount; at++) {
      const start = (starts[left] = starts[at]);
      const before = (befores[left] = befores[at]);
      const length = finder.measure(start);
      const isOuter = (before | finder.after) >>> 31;
      left += isOuter;
      if (isOuter !== 0) continue;
      if (copiedEnd !== undefined) {
        this.copyInto(batch, column, start, length, copiedEnd === "before" ? before : finder.after);
        continue;
      }
      gap.before = this.endAt(0, batch, column, before);
      gap.from = this.positionOf(column, before, 0);
      gap.after = this.endAt(1, batch, column, finder.after);
      gap.to = this.positionOf(column, finder.after, length + 1);
      gap.length = length;
      this.fillCells(batch, column, start, 0);
    }
    return left;
  }

  /** Gives `length` cells, from the item `start` on, the value of the item `end`. */
  private copyInto(batch: CellBatch, column: ColumnCells, start: number, length: number, end: number): void {
    const source = column.cellOf(end);
    for (let item = start; length > 0; length--, item = this.finder.nextOf(item))
      this.targets.settleLike(batch, column, item, source);
  }

  private fillOuterGap(
    batch: CellBatch,
    column: ColumnCells,
    series: number,
    start: number,
    before: number,
  ): void {
    const { finder, gap, values, rule } = this;
    const passed = this.runs[series];
    if (before === NONE) {
      gap.before = values.has(series) ? this.ends[0].point(values.cells, series) : undefined;
      gap.from = this.lastPositions.get(series);
    } else {
      gap.before = this.endAt(0, batch, column, before);
      gap.from = this.positionOf(column, before, 0);
      if (rule.usesBefore) this.keepValue(batch, column, series, before);
    }
    gap.length = this.runs[series] = passed + finder.measure(start);
    const { after } = finder;
    if (after === NONE && rule.looksAhead) return this.deferCells(batch, column, series, start, passed);
    if (after !== NONE) {
      gap.after = this.endAt(1, batch, column, after);
      gap.to = this.positionOf(column, after, gap.length + 1);
      this.endRun(batch, column, series, after);
    }
    this.fillCells(batch, column, start, passed);
  }

  /** Fills the cells of `gap` from the item `start` on. Earlier batches had `passed` of them. */
  private fillCells(batch: CellBatch, column: ColumnCells, start: number, passed: number): void {
    const { gap, rule } = this;
    for (let item = start, ordinal = passed + 1; ordinal <= gap.length; ordinal++) {
      const at = this.positionOf(column, item, ordinal);
      const value = rule.admits(gap, ordinal, at)
        ? rule.valueOf(gap, ordinal, at, column.numbers)
        : undefined;
      this.targets.settle(batch, column, column.recordOf(item), column.cellOf(item), value);
      item = this.finder.nextOf(item);
    }
  }

  /** The same for a gap whose end is still to come. */
  private deferCells(
    batch: CellBatch,
    column: ColumnCells,
    series: number,
    start: number,
    passed: number,
  ): void {
    const { gap, rule } = this;
    let open = this.open.get(series);
    for (let item = start, ordinal = passed + 1; ordinal <= gap.length; ordinal++) {
      const at = this.positionOf(column, item, ordinal);
      if (rule.admits(gap, ordinal, at))
        this.waits.add(
          column.recordOf(item),
          column.cellOf(item),
          (open ??= this.openGap(series, column)),
          ordinal,
          this.positions && at,
        );
      else this.targets.settle(batch, column, column.recordOf(item), column.cellOf(item), undefined);
      if (open !== undefined) {
        open.to = at;
        open.length = ordinal;
      }
      item = this.finder.nextOf(item);
    }
    if (open === undefined || open.length <= rule.maxgap) return;
    this.open.delete(series);
    this.closeGap(open);
  }

  private openGap(series: number, column: ColumnCells): Gap {
    reserveHeap(GAP_BYTES);
    checkGrowth(this.open);
    const start = this.rule.usesBefore ? (this.gap.before as CellRef) : undefined;
    const gap = new Gap(column.number, start?.cells.get(start.cell), this.gap.from);
    this.open.set(series, gap);
    return gap;
  }

  /** Ends the gaps of earlier batches whose series start this one with a value. */
  private endRuns(batch: CellBatch, column: ColumnCells): void {
    const { series, firstValues, seriesCount } = this.finder;
    for (let at = 0; at < seriesCount; at++)
      if (this.runs[series[at]] > 0 && firstValues[at] !== NONE)
        this.endRun(batch, column, series[at], firstValues[at]);
  }

  private endRun({ cells }: CellBatch, column: ColumnCells, series: number, after: number): void {
    const length = this.runs[series];
    this.runs[series] = 0;
    const gap = this.rule.looksAhead ? this.open.get(series) : undefined;
    if (gap === undefined) return;
    gap.length = length;
    gap.to = this.positionOf(column, after, length + 1);
    gap.after = cells.get(column.cellOf(after));
    this.open.delete(series);
    this.closeGap(gap);
  }

  private keepLastValues(batch: CellBatch, column: ColumnCells): void {
    const { series, lastValues, seriesCount } = this.finder;
    for (let at = 0; at < seriesCount; at++)
      if (lastValues[at] !== NONE) this.keepValue(batch, column, series[at], lastValues[at]);
  }

  private keepValue({ cells }: CellBatch, column: ColumnCells, series: number, item: number): void {
    this.values.keep(series, cells, column.cellOf(item));
    if (this.positions) this.lastPositions.set(series, this.positions.get(column.recordOf(item)));
  }

  /** Makes an item of the batch the first or the second end of `gap`. */
  private endAt(side: number, { cells }: CellBatch, column: ColumnCells, item: number): CellRef {
    return column.pointAt(this.ends[side], cells, item, this.shorts[side]);
  }

  /** Without an axis, a cell's position is its `ordinal`, which counts from the value before its gap. */
  private positionOf(column: ColumnCells, item: number, ordinal: number): Position {
    return this.positions === undefined ? ordinal : this.positions.get(column.recordOf(item));
  }
}
