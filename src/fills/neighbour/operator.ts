import { asBadRecord } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { isFloating } from "../../types/data-type.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { Backlog } from "../batch/backlog.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { CellRef, Cells } from "../batch/cells.js";
import type { FillStep } from "../fill-step.js";
import { Short } from "../numbers/amount.js";
import { type Numbers, numbersOf } from "../numbers/arithmetic.js";
import type { Operator, OperatorContext } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import { type Target, Targets } from "../series/targets.js";
import { LastValues } from "../series/value-store.js";
import { AxisCursor } from "./axis-cursor.js";
import { GapRule } from "./gap-rule.js";
import { Gap, type Wait } from "./gap.js";
import type { NeighbourMethod } from "./method.js";
import type { Position } from "./position.js";

/** About what a series takes of the heap. */
const SERIES_BYTES = 96;

/** What is known of the series of one partition. */
class SeriesState {
  readonly index: SeriesIndex;
  readonly axis: AxisCursor | undefined;
  /** The last value, and where it lay. */
  readonly values = new LastValues();
  readonly positions: Position[] = [];
  /** How many cells have been missing since. */
  readonly missing: number[] = [];
  /** The gap that they make, if any of them waits. */
  readonly gaps: (Gap | undefined)[] = [];

  constructor(step: FillStep, context: OperatorContext) {
    this.index = new SeriesIndex(step, context);
    this.axis = step.along && new AxisCursor(step.along, step.within, context);
  }

  /** Makes room for the series that the index has numbered. */
  grow(): void {
    const { count } = this.index;
    reserveHeap((count - this.missing.length) * SERIES_BYTES);
    this.values.reserve(count);
    while (this.missing.length < count) {
      this.positions.push(0);
      this.missing.push(0);
      this.gaps.push(undefined);
    }
  }
}

/** Runs a fill that takes its values from neighbouring records. */
export class NeighbourOperator implements Operator {
  private readonly rule: GapRule;
  private readonly targets: Targets<Numbers | undefined>;
  private readonly backlog: Backlog;
  private state: SeriesState;
  /** The cells of the current batch that wait. */
  private waits: Wait[] = [];

  constructor(
    private readonly step: FillStep,
    private readonly method: NeighbourMethod,
    private readonly context: OperatorContext,
  ) {
    this.rule = new GapRule(step, method);
    this.targets = new Targets(step, context, (type) =>
      method.computes || isFloating(type) ? numbersOf(type, context.settings) : undefined,
    );
    this.backlog = new Backlog(context);
    this.state = new SeriesState(step, context);
  }

  accept(batch: CellBatch): boolean {
    const { values, axis } = this.state;
    values.begin(batch.cells);
    axis?.begin(batch.cells);
    this.visitRecords(batch);
    const waits = this.waits.filter((wait) => !this.trySettle(batch, wait));
    for (const { gap } of this.waits) if (gap.open) gap.detach();
    this.waits = [];
    values.end();
    axis?.end();
    if (waits.length === 0 && this.backlog.empty) return true;
    this.backlog.add(batch, waits);
    return false;
  }

  release(): CellBatch | undefined {
    const held = this.backlog.first();
    if (held === undefined) return undefined;
    while (held.settled < held.waits.length && this.trySettle(held.batch, held.waits[held.settled]))
      held.settled++;
    if (held.settled === held.waits.length) return this.backlog.shift();
    this.backlog.keepToBudget();
    return undefined;
  }

  end(): void {
    for (const gap of this.state.gaps) if (gap !== undefined) this.backlog.closeGap(gap);
    this.state = new SeriesState(this.step, this.context);
  }

  close(): void {
    this.backlog.discard();
  }

  private visitRecords(batch: CellBatch): void {
    const { cells, offsets } = batch;
    const { targets, state } = this;
    for (let index = 0; index < offsets.length; index++) {
      const offset = offsets[index];
      if (offset === GONE) continue;
      let group: number;
      let at: Position | undefined;
      // Everything that can make the record bad comes before any change to a series.
      try {
        targets.read(batch, index, offset);
        if (targets.count === 0) continue;
        group = state.index.groups.find(cells, offset);
        at = state.axis?.follow(cells, offset, group);
      } catch (error) {
        rejectRecord(batch, index, asBadRecord(error));
        continue;
      }
      for (let target = 0; target < targets.count; target++) {
        const series = state.index.seriesOf(group, targets.columns[target]);
        if (series >= state.missing.length) state.grow();
        if (targets.values[target] !== null) this.visitValue(cells, targets.cells[target], series, at);
        else this.visitMissing(batch, index, targets.columns[target], targets.cells[target], series, at);
      }
    }
  }

  private visitValue(cells: Cells, cell: number, series: number, at: Position | undefined): void {
    const { values, positions, missing, gaps } = this.state;
    const gap = gaps[series];
    if (gap !== undefined) {
      gap.to = at ?? missing[series] + 1;
      this.closeGap(series, gap, gap.detached ? cells.get(cell) : new CellRef(cells, cell));
    }
    values.set(series, cell);
    missing[series] = 0;
    if (at !== undefined) positions[series] = at;
  }

  private visitMissing(
    batch: CellBatch,
    index: number,
    column: Target<Numbers | undefined>,
    cell: number,
    series: number,
    position: Position | undefined,
  ): void {
    const { rule, targets } = this;
    const { values, positions, missing, gaps } = this.state;
    const ordinal = ++missing[series];
    const at = position ?? ordinal;
    let gap = gaps[series];
    if (!rule.admits(values.has(series), positions[series], ordinal, at)) {
      targets.leftMissing(batch, cell);
    } else if (rule.looksAhead) {
      const before = gap === undefined && this.method.needsBefore ? values.ref(series) : undefined;
      gap ??= gaps[series] = new Gap(column.number, before, positions[series]);
      this.waits.push({ index, cell, gap, ordinal, at });
    } else {
      const before = targets.textBefore(batch, cell);
      values.copyTo(cell, series);
      targets.filled(batch, index, column, cell, before);
    }
    if (gap === undefined) return;
    gap.to = at;
    gap.length = ordinal;
    if (ordinal <= rule.maxgap) return;
    gap.before = undefined;
    this.closeGap(series, gap, undefined);
  }

  private closeGap(series: number, gap: Gap, after: Untyped): void {
    gap.after = after;
    this.state.gaps[series] = undefined;
    this.backlog.closeGap(gap);
  }

  private trySettle(batch: CellBatch, wait: Wait): boolean {
    const { rule, targets } = this;
    if (!rule.isDecided(wait)) {
      return false;
    }
    const { cell } = wait;
    const column = targets.known[wait.gap.column];
    const value = rule.valueOf(wait, column.reader);
    if (value === undefined) {
      targets.leftMissing(batch, cell);
      return true;
    }
    const before = targets.textBefore(batch, cell);
    if (value instanceof CellRef) batch.cells.copy(cell, value.cells, value.cell);
    else if (value instanceof Short) batch.cells.setShort(cell, value);
    else batch.cells.set(cell, value);
    targets.filled(batch, wait.index, column, cell, before);
    return true;
  }
}
