import { withRoom } from "../../core/arrays.js";
import { checkGrowth, reserveHeap } from "../../core/limits.js";
import { Backlog } from "../batch/backlog.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { CellRef } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { Short } from "../numbers/amount.js";
import type { Operator, OperatorContext } from "../operator.js";
import { ColumnCells } from "../series/column-cells.js";
import { SeriesIndex } from "../series/series-index.js";
import { Targets } from "../series/targets.js";
import { ValueStore } from "../series/value-store.js";
import { AxisCursor } from "./axis-cursor.js";
import { GapFinder, NONE } from "./gap-finder.js";
import { GapRule } from "./gap-rule.js";
import { Gap } from "./gap.js";
import type { Filling, NeighbourMethod } from "./method.js";
import { type Position, Positions } from "./position.js";
import { Waits } from "./waits.js";

/** About what an open gap takes of the heap. */
const GAP_BYTES = 256;

/** What is known of the series of one partition. */
class SeriesState {
  readonly index: SeriesIndex;
  readonly axis: AxisCursor | undefined;
  readonly finder = new GapFinder();
  /** For each series, the last value of the batches so far, and where it lay. */
  readonly values = new ValueStore();
  readonly positions = new Positions();
  /** The gaps that have cells waiting for their end. */
  readonly gaps = new Map<number, Gap>();

  constructor(step: FillStep, context: OperatorContext) {
    this.index = new SeriesIndex(step, context.settings);
    this.axis = step.along && new AxisCursor(step.along, step.within, context);
  }
}

/**
 * Runs a fill that takes its values from neighbouring records. A gap that ends within its batch is filled at once.
 * Only one that runs on past the batch becomes an object, for which its cells wait.
 */
export class NeighbourOperator implements Operator {
  private readonly rule: GapRule;
  private readonly targets: Targets;
  private readonly backlog: Backlog;
  private state: SeriesState;
  /** For the current batch: each record's group, and the cells that wait. */
  private groups = new Int32Array(0);
  private waits = new Waits();
  /** These stand for each gap that ends within its batch, and for its ends. */
  private readonly closed = new Gap(0, undefined, 0);
  private readonly start = new CellRef();
  private readonly finish = new CellRef();

  constructor(
    private readonly step: FillStep,
    private readonly method: NeighbourMethod,
    private readonly context: OperatorContext,
  ) {
    this.rule = new GapRule(step, method);
    this.targets = new Targets(step, context, method.computes);
    this.backlog = new Backlog(context);
    this.state = new SeriesState(step, context);
  }

  accept(batch: CellBatch): boolean {
    const { targets, state } = this;
    const { cells, offsets } = batch;
    targets.read(batch);
    const groups = (this.groups = withRoom(this.groups, offsets.length));
    state.index.findGroups(cells, offsets, offsets.length, targets.keyPlaces, groups);
    if (
      state.axis?.follow(
        batch,
        groups,
        state.index.groupCount,
        targets.takingPart(batch),
        batch.summaries?.get(this.step.statement)?.points,
      )
    )
      targets.leaveOutGone(batch);
    for (const column of targets.current) this.fillColumn(batch, column);

    if (this.waits.count === 0 && this.backlog.empty) return true;
    this.backlog.add(batch, this.rule.maxgap < Infinity ? this.stillOpen(batch, this.waits) : this.waits);
    this.waits = new Waits();
    return false;
  }

  release(): CellBatch | undefined {
    const held = this.backlog.first();
    if (held === undefined) return undefined;
    while (held.settled < held.waits.count && this.trySettle(held.batch, held.waits, held.settled))
      held.settled++;
    if (held.settled === held.waits.count) return this.backlog.shift();
    this.backlog.keepToBudget();
    return undefined;
  }

  end(): void {
    for (const gap of this.state.gaps.values()) this.backlog.closeGap(gap);
    this.state = new SeriesState(this.step, this.context);
  }

  close(): void {
    this.backlog.discard();
  }

  private fillColumn(batch: CellBatch, column: ColumnCells): void {
    const { index, finder, values, positions, gaps } = this.state;
    const series = index.seriesOf(column, this.groups);
    positions.reserve(index.count);
    values.prepare(index.count, batch.cells.syntax);
    finder.sweep(column, batch.cells, series, index.count);
    if (gaps.size > 0) this.closeGaps(batch, column);
    for (let missing = 0; missing < finder.missingCount; missing++) this.fillCell(batch, column, missing);
    if (this.method.needsBefore) this.keepLastValues(batch, column);
  }

  /** Ends the gaps of earlier batches that this one has a value for. */
  private closeGaps({ cells }: CellBatch, column: ColumnCells): void {
    const { finder, gaps } = this.state;
    for (let found = 0; found < finder.gapCount; found++) {
      const item = finder.after[found];
      const gap = finder.before[found] === NONE && item !== NONE ? gaps.get(finder.series[found]) : undefined;
      if (gap === undefined) continue;
      gap.length = finder.lengths[found];
      gap.to = this.positionOf(column, item, gap.length + 1);
      gap.after = cells.get(column.cellOf(item));
      gaps.delete(finder.series[found]);
      this.backlog.closeGap(gap);
    }
  }

  private fillCell(batch: CellBatch, column: ColumnCells, missing: number): void {
    const { rule, closed } = this;
    const { finder, values, positions, axis } = this.state;
    const item = finder.items[missing];
    const found = finder.gaps[missing];
    const ordinal = finder.ordinals[missing];
    const at = this.positionOf(column, item, ordinal);
    let start: CellRef | undefined;
    let from: Position = 0;
    if (this.method.needsBefore) {
      const series = finder.series[found];
      const before = finder.before[found];
      if (before !== NONE) start = this.start.point(batch.cells, column.cellOf(before));
      else if (values.has(series)) start = this.start.point(values.cells, series);
      if (axis !== undefined)
        from = before === NONE ? positions.get(series) : this.positionOf(column, before, 0);
    }
    const admitted = rule.admits(start !== undefined, from, ordinal, at);
    const after = rule.looksAhead ? finder.after[found] : NONE;
    if (rule.looksAhead && after === NONE) {
      const series = finder.series[found];
      const gap =
        this.state.gaps.get(series) ?? (admitted ? this.openGap(series, column, start, from) : undefined);
      if (gap !== undefined) this.extendGap(series, gap, ordinal, at);
      if (admitted)
        return this.waits.add(column.recordOf(item), column.cellOf(item), gap as Gap, ordinal, at);
    }
    let value: Filling = admitted ? start : undefined;
    if (admitted && after !== NONE) {
      closed.before = start;
      closed.from = from;
      closed.after = this.finish.point(batch.cells, column.cellOf(after));
      closed.length = finder.lengths[found];
      closed.to = this.positionOf(column, after, closed.length + 1);
      value = rule.valueOf(closed, ordinal, at, column.numbers);
    }
    this.settle(batch, column, column.recordOf(item), column.cellOf(item), value);
  }

  private openGap(series: number, column: ColumnCells, start: CellRef | undefined, from: Position): Gap {
    const { gaps } = this.state;
    reserveHeap(GAP_BYTES);
    checkGrowth(gaps);
    const gap = new Gap(column.number, start?.cells.get(start.cell), from);
    gaps.set(series, gap);
    return gap;
  }

  private extendGap(series: number, gap: Gap, ordinal: number, at: Position): void {
    gap.to = at;
    gap.length = ordinal;
    if (ordinal <= this.rule.maxgap) return;
    this.state.gaps.delete(series);
    this.backlog.closeGap(gap);
  }

  private keepLastValues({ cells }: CellBatch, column: ColumnCells): void {
    const { finder, values, positions, axis } = this.state;
    for (let at = 0; at < finder.touchedCount; at++) {
      const item = finder.lastValues[at];
      if (item === NONE) continue;
      values.cells.copy(finder.touched[at], cells, column.cellOf(item));
      if (axis) positions.set(finder.touched[at], this.positionOf(column, item, 0));
    }
  }

  /** Without an axis, a cell's position is its `ordinal`, which counts from the value before its gap. */
  private positionOf(column: ColumnCells, item: number, ordinal: number): Position {
    const { axis } = this.state;
    return axis === undefined ? ordinal : axis.positions.get(column.recordOf(item));
  }

  /** Settles the cells whose gap has grown too long since they were met. Only open gaps may go to disk. */
  private stillOpen(batch: CellBatch, waits: Waits): Waits {
    const open = new Waits();
    for (let wait = 0; wait < waits.count; wait++) {
      if (!this.trySettle(batch, waits, wait))
        open.add(
          waits.recordOf(wait),
          waits.cellOf(wait),
          waits.gaps[wait],
          waits.ordinalOf(wait),
          waits.positionOf(wait),
        );
    }
    return open;
  }

  private trySettle(batch: CellBatch, waits: Waits, wait: number): boolean {
    const gap = waits.gaps[wait];
    const ordinal = waits.ordinalOf(wait);
    const at = waits.positionOf(wait);
    if (!this.rule.isDecided(gap, ordinal, at)) return false;
    const column = this.targets.known[gap.column];
    this.settle(
      batch,
      column,
      waits.recordOf(wait),
      waits.cellOf(wait),
      this.rule.valueOf(gap, ordinal, at, column.numbers),
    );
    return true;
  }

  private settle(batch: CellBatch, column: ColumnCells, record: number, cell: number, value: Filling): void {
    const { targets } = this;
    if (value === undefined) return targets.leftMissing(batch, cell);
    const before = targets.textBefore(batch, cell);
    if (value instanceof CellRef) batch.cells.copy(cell, value.cells, value.cell);
    else if (value instanceof Short) batch.cells.setShort(cell, value);
    else batch.cells.set(cell, value);
    targets.filled(batch, record, column, cell, before);
  }
}
