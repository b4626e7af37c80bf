import { withRoom } from "../../core/arrays.js";
import { dataError, type NullfixError, quoteForMessage } from "../../core/errors.js";
import { Decimal } from "../../types/decimal/decimal.js";
import { looseTextOf } from "../../types/untyped/text.js";
import type { CellBatch } from "../batch/cell-batch.js";
import { type CellRef, MAX_SHORT_DIGITS } from "../batch/cells.js";
import { passedAfter } from "../batch/expansion.js";
import { AxisCursor, type AxisGap, type GapListener, placesOf } from "../axis/axis-cursor.js";
import type { Operator, OperatorContext } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import { type CompletePlan, type CompleteStep, MAX_GAP, printInterval } from "./complete-step.js";
import { GapList } from "./gap-list.js";
import type { Grid } from "./grid.js";
import { Inserter } from "./inserter.js";
import { NumberGrid } from "./number-grid.js";
import { PieceSeries } from "./piece-series.js";
import { TimeGrid } from "./time-grid.js";

/** What is known of the series of one partition. */
interface SeriesState {
  readonly index: SeriesIndex;
  readonly axis: AxisCursor;
  readonly grid: Grid;
}

/** Inserts the records that each series lacks. No batch waits, since a gap is known whole at the record that ends it. */
export class CompleteOperator implements Operator {
  private state: SeriesState | undefined;
  private readonly keyPlaces: readonly number[];
  private readonly series: PieceSeries | undefined;
  /** By how many decimal places positions are shifted. */
  private places: number | undefined;
  private readonly gaps = new GapList();
  /** The group of each record of the current batch. */
  private groups = new Int32Array(0);
  private inserter: Inserter | undefined;
  /** As the next piece's `Expansion` has it. */
  private passed = 0;

  constructor(
    private readonly step: CompleteStep,
    private readonly context: OperatorContext,
    private readonly plan: CompletePlan,
  ) {
    this.keyPlaces = step.by.map(({ slot }) => context.slots.indexOf(slot));
    this.series = plan.sharesSeries ? new PieceSeries() : undefined;
  }

  accept(batch: CellBatch): boolean {
    const { gaps, series } = this;
    const { index, axis, grid } = (this.state ??= this.freshState(batch));
    const { cells, offsets, expansion } = batch;
    const groups = (this.groups = withRoom(this.groups, offsets.length));
    index.findGroups(cells, offsets, offsets.length, this.keyPlaces, groups);
    gaps.clear(cells);
    axis.follow(batch, groups, index.groupCount, undefined);
    series?.open(groups, axis.positions);
    if (gaps.length > 0) {
      const limit = Math.max(this.plan.maxInserted, offsets.length);
      this.inserter = new Inserter(this.step, this.context, batch, gaps, grid, limit, series);
      return false;
    }
    series?.reserve(offsets.length);
    series?.pass(0, offsets.length, 0);
    batch.expansion = expansion && { ...expansion, passed: this.passed };
    this.handOn(batch);
    return true;
  }

  release(): CellBatch | undefined {
    let piece: CellBatch | undefined;
    while (piece === undefined && this.inserter !== undefined) {
      piece = this.inserter.next(this.passed);
      if (this.inserter.isDone) this.inserter = undefined;
    }
    if (piece) this.handOn(piece);
    return piece;
  }

  end(): void {
    this.state = undefined;
  }

  close(): void {
    this.inserter = undefined;
  }

  private handOn(batch: CellBatch): void {
    const { series, places = 0 } = this;
    const { groupCount } = (this.state as SeriesState).index;
    if (batch.expansion) this.passed = passedAfter(batch.expansion);
    batch.series = series && { groups: series.groups, groupCount, positions: series.positions, places };
  }

  /** The first batch shows how many places an axis of decimals has. Only speed depends on that. */
  private freshState(batch: CellBatch): SeriesState {
    const { step, context } = this;
    const { along, every, by, order } = step;
    const { settings } = context;
    const stepPlaces = Math.min(Decimal.parse(every.amount).scale, MAX_SHORT_DIGITS);
    const places = (this.places ??= every.unit ? 0 : Math.max(placesOf(along, batch, context), stepPlaces));
    const grid = every.unit ? new TimeGrid(step, settings) : new NumberGrid(step, places, settings);
    const listener: GapListener = { reach: grid.reach, onGap: this.list.bind(this, grid) };
    return {
      index: new SeriesIndex({ by, columns: [along] }, settings),
      axis: new AxisCursor(along, { ...every, word: "every" }, places, context, order, listener).noticeDates(
        context.note,
      ),
      grid,
    };
  }

  private list(grid: Grid, batch: CellBatch, record: number, gap: AxisGap, previous: CellRef): void {
    const { maxgap, statement } = this.step;
    const count = grid.open(gap, previous);
    if (count === 0) return;
    if (count <= (maxgap ?? MAX_GAP)) {
      grid.check(count);
      this.gaps.add(record, gap, previous, count);
    } else if (maxgap === undefined) throw this.tooLong(batch, record, previous, count);
    else if (batch.findings.counts) batch.findings.counts[statement][0]++;
  }

  private tooLong(
    { cells, offsets }: CellBatch,
    record: number,
    previous: CellRef,
    count: number,
  ): NullfixError {
    const { along, every } = this.step;
    const { slots, settings } = this.context;
    const [from, to] = [
      previous.cells.get(previous.cell),
      cells.get(offsets[record] + slots.indexOf(along.slot)),
    ].map((value) => quoteForMessage(looseTextOf(value, settings)));
    const amount = count < Number.MAX_SAFE_INTEGER ? count.toLocaleString("en") : "too many";
    const message = `The axis ${quoteForMessage(along.name)} leaps from ${from} to ${to}, which leaves ${amount} records to insert every ${printInterval(every)}.`;
    return dataError("GAP_TOO_LONG", message, {
      hint: `Look for a slip in one of the two, or in the step. With \`maxgap N\`, gaps of up to N records are completed and longer ones left alone; without it the limit is ${MAX_GAP.toLocaleString("en")}.`,
    });
  }
}
