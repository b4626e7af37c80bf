import { withRoom } from "../../core/arrays.js";
import { asBadRecord } from "../../core/errors.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { CellRef } from "../batch/cells.js";
import type { Distance, FillColumn } from "../fill-step.js";
import type { OperatorContext } from "../operator.js";
import { ValueStore } from "../series/value-store.js";
import { Axis, type Point } from "./axis.js";
import { KINDS, PointReader, UNKNOWN } from "./point-reader.js";
import { Positions } from "./position.js";

/** Follows each group along its axis. A cell in a usual spelling is read from its bytes, and `Axis` reads any other. */
export class AxisCursor {
  private readonly axis: Axis;
  private readonly place: number;
  private readonly reader: PointReader;
  /** Where each record of the current batch lies. */
  readonly positions = new Positions();
  /** For each group, its last point: its place in `KINDS`, where it lay, and its record in the current batch or -1. */
  private kinds = new Uint8Array(0);
  private readonly last = new Positions();
  private latest = new Int32Array(0);
  /** The values of earlier batches' last points, for the message that says where the axis went back. */
  private readonly values = new ValueStore();
  private readonly lastValue = new CellRef();
  constructor(column: FillColumn, within: Distance | undefined, { slots, settings }: OperatorContext) {
    this.axis = new Axis(column, within, settings);
    this.place = slots.indexOf(column.slot);
    this.reader = new PointReader(column, this.place, settings);
  }

  /** Finds where each record lies, if it is `takingPart`. It rejects bad records, and says whether there were any. */
  follow(
    batch: CellBatch,
    groups: Int32Array,
    groupCount: number,
    takingPart: Uint8Array | undefined,
    { values, forms } = this.reader.read(batch),
  ): boolean {
    const { cells, offsets, findings } = batch;
    const faults = findings.faults.length;
    const kinds = (this.kinds = withRoom(this.kinds, groupCount));
    const latest = (this.latest = withRoom(this.latest, groupCount, -1));
    this.positions.numbers = values;
    this.last.reserve(groupCount);
    this.values.prepare(groupCount, cells.syntax);
    const last = this.last.numbers;
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE || takingPart?.[record] === 0) continue;
      const group = groups[record];
      const kind = forms[record];
      const follows =
        kind === kinds[group]
          ? values[record] >= last[group]
          : kinds[group] === UNKNOWN && this.axis.suitsUnit(KINDS[kind] as Point["kind"]);
      if (kind !== UNKNOWN && follows) {
        kinds[group] = kind;
        last[group] = values[record];
      } else if (!this.followSlowly(batch, record, group)) continue;
      latest[group] = record;
    }
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE || latest[groups[record]] !== record) continue;
      this.values.cells.copy(groups[record], cells, offsets[record] + this.place);
      latest[groups[record]] = -1;
    }
    return findings.faults.length > faults;
  }

  private followSlowly(batch: CellBatch, record: number, group: number): boolean {
    const { cells, offsets } = batch;
    const { lastValue, place } = this;
    const [kind, before] = [KINDS[this.kinds[group]], this.latest[group]];
    const value =
      before < 0
        ? lastValue.point(this.values.cells, group)
        : lastValue.point(cells, offsets[before] + place);
    try {
      const point = this.axis.follow(
        cells.get(offsets[record] + place),
        kind && { kind, at: this.last.get(group), value },
      );
      this.kinds[group] = KINDS.indexOf(point.kind);
      this.positions.set(record, point.at);
      this.last.set(group, point.at);
      return true;
    } catch (error) {
      rejectRecord(batch, record, asBadRecord(error));
      return false;
    }
  }
}
