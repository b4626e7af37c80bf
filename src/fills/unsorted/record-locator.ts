import { withRoom } from "../../core/arrays.js";
import type { CellBatch } from "../batch/cell-batch.js";
import type { FillColumn, FillStep } from "../fill-step.js";
import { AxisCursor, placesOf } from "../axis/axis-cursor.js";
import type { Positions } from "../axis/position.js";
import type { OperatorContext } from "../operator.js";
import { SeriesIndex } from "../series/series-index.js";
import type { Targets } from "../series/targets.js";

/** Finds the group and the position of each record of one partition, and rejects those that have no place. */
export class RecordLocator {
  /** By how many decimal places positions are shifted. The first batch shows what suits, and only speed depends on it. */
  readonly places: number;
  /** By record of the current batch. */
  groups: Int32Array = new Int32Array(0);
  readonly positions: Positions;
  private readonly index: SeriesIndex;
  private readonly axis: AxisCursor;

  constructor(step: FillStep, context: OperatorContext, first: CellBatch) {
    const along = step.along as FillColumn;
    this.places = placesOf(along, first, context);
    this.index = new SeriesIndex(step, context.settings);
    this.axis = new AxisCursor(along, step.within, this.places, context, step.order);
    this.positions = this.axis.positions;
  }

  /** `targets` has read the batch. */
  locate(batch: CellBatch, targets: Targets): void {
    const { index, axis } = this;
    const { cells, offsets } = batch;
    const groups = (this.groups = withRoom(this.groups, offsets.length));
    index.findGroups(cells, offsets, offsets.length, targets.keyPlaces, groups);
    if (axis.follow(batch, groups, index.groupCount, targets.takingPart(batch))) targets.leaveOutGone(batch);
  }
}
