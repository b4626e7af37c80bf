import { withRoom } from "../../core/arrays.js";
import { Backlog } from "../batch/backlog.js";
import type { CellBatch } from "../batch/cell-batch.js";
import type { FillStep } from "../fill-step.js";
import type { Operator, OperatorContext } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import { Targets } from "../series/targets.js";
import { AxisCursor, placesOf } from "../axis/axis-cursor.js";
import { GapFiller } from "./gap-filler.js";
import { GapRule } from "./gap-rule.js";
import type { NeighbourMethod } from "./method.js";
import type { Positions } from "../axis/position.js";
import { NO_WAITS, Waits } from "./waits.js";

/** What is known of the series of one partition. */
interface SeriesState {
  readonly index: SeriesIndex;
  readonly axis: AxisCursor | undefined;
  readonly filler: GapFiller;
}

/** Runs a fill that takes its values from neighbouring records, and keeps the batches whose gaps are still open. */
export class NeighbourOperator implements Operator {
  private rule: GapRule;
  private hasStarted = false;
  /** Those of the operator before, if it shares its series. */
  private givenPositions: Positions | undefined;
  private readonly targets: Targets;
  private readonly backlog: Backlog;
  private state: SeriesState;
  /** The group of each record of the current batch. */
  private groups = new Int32Array(0);

  constructor(
    private readonly step: FillStep,
    private readonly method: NeighbourMethod,
    private readonly context: OperatorContext,
  ) {
    this.rule = new GapRule(step, method);
    this.targets = new Targets(step, context, method.computes);
    this.backlog = new Backlog(context);
    this.state = this.freshState();
  }

  accept(batch: CellBatch): boolean {
    if (!this.hasStarted) this.start(batch);
    const { targets } = this;
    const { index, axis, filler } = this.state;
    const { cells, offsets, series } = batch;
    targets.read(batch);
    const groups = series?.groups ?? (this.groups = withRoom(this.groups, offsets.length));
    if (series) index.givenGroups = series.groupCount;
    else index.findGroups(cells, offsets, offsets.length, targets.keyPlaces, groups);
    batch.series = undefined;
    if (axis?.follow(batch, groups, index.groupCount, targets.takingPart(batch))) targets.leaveOutGone(batch);
    for (const column of targets.current)
      filler.fill(batch, column, index.seriesOf(column, groups), index.count);

    const { waits } = filler;
    if (waits.count === 0 && this.backlog.empty) return true;
    if (waits.count === 0) this.backlog.add(batch, NO_WAITS);
    else {
      this.backlog.add(batch, this.rule.maxgap < Infinity ? this.stillOpen(batch, waits) : waits);
      filler.waits = new Waits();
    }
    return false;
  }

  release(): CellBatch | undefined {
    const held = this.backlog.first();
    if (held === undefined) return undefined;
    const { batch, waits } = held;
    while (!waits.empty && this.trySettle(batch, waits)) waits.shift();
    if (waits.empty) return this.backlog.shift();
    this.backlog.keepToBudget();
    return undefined;
  }

  end(): void {
    this.state.filler.end();
    this.state = this.freshState();
  }

  close(): void {
    this.backlog.discard();
  }

  /** The first batch shows how many places an axis of decimals has. Only speed depends on that. */
  private start(batch: CellBatch): void {
    const { step, context } = this;
    const places = step.along ? (batch.series?.places ?? placesOf(step.along, batch, context)) : 0;
    this.hasStarted = true;
    this.givenPositions = step.along && batch.series?.positions;
    if (places === 0 && !this.givenPositions) return;
    this.rule = new GapRule(step, this.method, places);
    this.state = this.freshState();
  }

  private freshState(): SeriesState {
    const { step, context, rule, targets, backlog, givenPositions } = this;
    const axis =
      step.along && !givenPositions
        ? new AxisCursor(step.along, step.within, rule.places, context, step.order)
        : undefined;
    if (step.within || (this.method.usesBefore && this.method.usesAfter)) axis?.noticeDates(context.note);
    const filler = new GapFiller(rule, targets, givenPositions ?? axis?.positions, (gap) =>
      backlog.closeGap(gap),
    );
    return { index: new SeriesIndex(step, context.settings), axis, filler };
  }

  /** Settles the cells whose gap has grown too long since they were met. Only open gaps may go to disk. */
  private stillOpen(batch: CellBatch, waits: Waits): Waits {
    const open = new Waits();
    for (; !waits.empty; waits.shift())
      if (!this.trySettle(batch, waits))
        open.add(waits.record, waits.cell, waits.gap, waits.ordinal, waits.position);
    return open;
  }

  private trySettle(batch: CellBatch, { record, cell, gap, ordinal, position }: Waits): boolean {
    const at = position ?? ordinal;
    if (!this.rule.isDecided(gap, ordinal, at)) return false;
    const column = this.targets.known[gap.column];
    this.targets.settle(batch, column, record, cell, this.rule.valueOf(gap, ordinal, at, column.numbers));
    return true;
  }
}
