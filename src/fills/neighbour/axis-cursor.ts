import { withRoom } from "../../core/arrays.js";
import { asBadRecord } from "../../core/errors.js";
import { isInteger } from "../../types/data-type.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import { CellText } from "../batch/cell-text.js";
import { ABSENT, CellRef, Cells, SPELLED, viewOf } from "../batch/cells.js";
import type { Distance, FillColumn } from "../fill-step.js";
import { ShortReader } from "../numbers/short-reader.js";
import type { OperatorContext } from "../operator.js";
import { ValueStore } from "../series/value-store.js";
import { Axis, type Point } from "./axis.js";
import { IsoTimeReader, LOCAL_TIME, TIMESTAMP_LENGTH } from "./iso-time.js";
import { Positions } from "./position.js";

const KINDS = [undefined, "number", "local", "instant"] as const;
const [UNKNOWN, NUMBER, LOCAL, INSTANT] = [0, 1, 2, 3];

/** Follows each group along its axis. A cell in a usual spelling is read from its bytes, and `Axis` reads any other. */
export class AxisCursor {
  private readonly axis: Axis;
  private readonly place: number;
  /** Where each record of the current batch lies. */
  readonly positions = new Positions();
  /** For each group, its last point: its place in `KINDS`, where it lay, and its record in the current batch or -1. */
  private kinds = new Uint8Array(0);
  private readonly last = new Positions();
  private latest = new Int32Array(0);
  /** The values of earlier batches' last points, for the message that says where the axis went back. */
  private readonly values = new ValueStore();
  private readonly lastValue = new CellRef();
  private readonly text = new CellText();
  private readonly shorts: ShortReader;
  private readonly times: IsoTimeReader;
  /** For each form of time, the kind of point that it is in this column; UNKNOWN if `Axis` must say. */
  private readonly timeKinds: readonly number[];
  private readonly takesNumbers: boolean;
  /** What `readQuickly` found. */
  private at = 0;

  constructor(column: FillColumn, within: Distance | undefined, { slots, settings }: OperatorContext) {
    this.axis = new Axis(column, within, settings);
    this.place = slots.indexOf(column.slot);
    this.shorts = new ShortReader(settings);
    this.times = new IsoTimeReader(settings.timeZone);
    const { kind } = column.type;
    const isText = kind === "untyped" || kind === "string";
    const instant = isText || kind === "timestamp" ? INSTANT : UNKNOWN;
    this.timeKinds = [
      isText || kind === "date" ? LOCAL : UNKNOWN,
      kind === "timestamp_ntz" ? LOCAL : instant,
      instant,
    ];
    this.takesNumbers = isText || isInteger(column.type);
  }

  /** Finds where each record lies, if it is `takingPart`. It rejects bad records, and says whether there were any. */
  follow(
    batch: CellBatch,
    groups: Int32Array,
    groupCount: number,
    takingPart: Uint8Array | undefined,
  ): boolean {
    const { cells, offsets, findings } = batch;
    const faults = findings.faults.length;
    const kinds = (this.kinds = withRoom(this.kinds, groupCount));
    const latest = (this.latest = withRoom(this.latest, groupCount, -1));
    this.positions.reserve(offsets.length);
    this.last.reserve(groupCount);
    this.values.prepare(groupCount, cells.syntax);
    const [positions, last] = [this.positions.numbers, this.last.numbers];
    const view = viewOf(cells);
    const isQuick = !this.axis.hasPatterns;
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE || takingPart?.[record] === 0) continue;
      const group = groups[record];
      const cell = offsets[record] + this.place;
      const kind = isQuick && cells.kind(cell) > ABSENT ? this.readQuickly(cells, view, cell) : UNKNOWN;
      const follows =
        kind === kinds[group]
          ? this.at >= last[group]
          : kinds[group] === UNKNOWN && this.axis.suitsUnit(KINDS[kind] as Point["kind"]);
      if (kind !== UNKNOWN && follows) {
        kinds[group] = kind;
        positions[record] = last[group] = this.at;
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

  private readQuickly(cells: Cells, view: DataView, cell: number): number {
    const { times, shorts } = this;
    const start = cells.start(cell);
    const isUsual = cells.kind(cell) >= SPELLED && cells.end(cell) - start === TIMESTAMP_LENGTH;
    if ((isUsual && times.readSameDay(view, start)) || this.readTime(cells, view, cell)) {
      const kind = this.timeKinds[times.form];
      if (kind === INSTANT && times.form === LOCAL_TIME && !times.applyZone()) return UNKNOWN;
      this.at = times.micros;
      return kind;
    }
    if (!this.takesNumbers || !shorts.read(cells, cell) || shorts.short.scale > 0) return UNKNOWN;
    this.at = shorts.short.units;
    return NUMBER;
  }

  private readTime(cells: Cells, view: DataView, cell: number): boolean {
    const { text, times } = this;
    if (!text.view(cells, cell)) return false;
    const isUsual = text.bytes === cells.bytes && text.end - text.start === TIMESTAMP_LENGTH;
    // A timestamp in quotes comes this way.
    if (isUsual && times.readSameDay(view, text.start)) return true;
    if (!times.read(text.bytes, text.start, text.end)) return false;
    if (isUsual) times.rememberDay(view, text.start);
    return true;
  }
}
