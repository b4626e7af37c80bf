import { withRoom } from "../../core/arrays.js";
import { asBadRecord } from "../../core/errors.js";
import { type DataType, isInteger } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { type CellBatch, GONE, rejectRecord } from "../batch/cell-batch.js";
import {
  CellRef,
  DATE,
  INSTANT,
  LOCAL_TIME,
  type ParsedCells,
  PLAIN,
  SCALE,
  SHORT,
  UNREAD,
} from "../batch/cells.js";
import type { AxisOrder, FillColumn } from "../fill-step.js";
import { POWERS_OF_TEN } from "../numbers/amount.js";
import type { OperatorContext } from "../operator.js";
import { ValueStore } from "../series/value-store.js";
import { Axis, type Measure, type Point } from "./axis.js";
import { NumericDates } from "./numeric-dates.js";
import { distance, exceeds, negated, type Position, Positions, shifted } from "./position.js";
import { ZoneShift } from "./zone-shift.js";

const KINDS = [undefined, "number", "local", "instant"] as const;
const UNKNOWN = 0;

/** No larger position is shifted, so that the axis can run on for a while among the safe integers. */
const MAX_SHIFTED = 1e14;

const isText = ({ kind }: DataType): boolean => kind === "untyped" || kind === "string";
const hasFormats = (settings: Settings): boolean =>
  (settings.dateFormat ?? settings.timestampFormat) !== undefined;

/** The most places with which a short number is its own value in the column; -1 if none is. */
function mostPlaces(type: DataType, settings: Settings): number {
  if (hasFormats(settings)) return -1;
  if (isText(type) || type.kind === "double") return SCALE;
  return type.kind === "decimal" ? type.scale : isInteger(type) ? 0 : -1;
}

/** By how many places the positions of an axis are best shifted, going by one batch. */
export function placesOf(
  { slot, type }: FillColumn,
  { cells, offsets }: CellBatch,
  { slots, settings }: OperatorContext,
): number {
  if (cells.parsed === undefined) return 0;
  const { values, forms } = cells.parsed;
  const place = slots.indexOf(slot);
  let [places, largest] = [0, 1];
  for (const first of offsets) {
    const form = first === GONE ? UNREAD : forms[first + place];
    if ((form & SHORT) === 0) continue;
    places = Math.max(places, form & SCALE);
    largest = Math.max(largest, Math.abs(values[first + place]) / POWERS_OF_TEN[form & SCALE]);
  }
  const fitting = Math.floor(Math.log10(MAX_SHIFTED / largest));
  return Math.max(Math.min(places, mostPlaces(type, settings), fitting), 0);
}

/** For each form of a parsed cell: its place in `KINDS` on this axis, or UNKNOWN if `Axis` must read it. */
function kindsByForm({ type }: FillColumn, axis: Axis, places: number, settings: Settings): Uint8Array {
  const kinds = new Uint8Array(256);
  const take = (kind: Point["kind"], ...forms: number[]): void => {
    if (axis.suitsUnit(kind)) for (const form of forms) kinds[form] = KINDS.indexOf(kind);
  };
  for (let scale = Math.min(places, mostPlaces(type, settings)); scale >= 0; scale--)
    take("number", SHORT | scale, SHORT | PLAIN | scale);
  // The kernel reads cells by the format that the axis tries first, which is right only for an untyped column.
  if (places > 0 || (hasFormats(settings) && type.kind !== "untyped")) return kinds;
  if (isText(type) || type.kind === "date") take("local", DATE);
  if (isText(type) || type.kind === "timestamp") take("instant", LOCAL_TIME, INSTANT);
  if (type.kind === "timestamp_ntz") take("local", LOCAL_TIME);
  return kinds;
}

/** The stretch between two records of a group, by their `positions`. */
export interface AxisGap {
  readonly kind: Point["kind"];
  readonly from: Position;
  readonly to: Position;
}

export interface GapListener {
  /** It is not told of a gap of this length or less. */
  readonly reach: number;
  /** `record` ends the gap, and `previous` is the axis of the one before it. It throws for a bad record. */
  onGap(batch: CellBatch, record: number, gap: AxisGap, previous: CellRef): void;
}

/** Follows each group along its axis. Most cells come parsed, and `Axis` reads any other. */
export class AxisCursor {
  private readonly axis: Axis;
  private readonly place: number;
  private readonly kindsByForm: Uint8Array;
  /** The positions of an axis that falls are negated, so that they rise like any others. */
  private readonly sign: 1 | -1;
  private readonly isUnsorted: boolean;
  /** For each form, what shifts a parsed value by `places`. */
  private readonly factors: Float64Array;
  /** Undefined if times on the clock stay as they are. */
  private readonly zone: ZoneShift | undefined;
  /** Where each record of the current batch lies. */
  readonly positions = new Positions();
  /** For each group, its last point: its place in `KINDS`, where it lay, and its record in the current batch or -1. */
  private kinds = new Uint8Array(0);
  private readonly last = new Positions();
  private latest = new Int32Array(0);
  /** The groups that the current batch has. */
  private met = new Int32Array(0);
  private metCount = 0;
  /** The values of earlier batches' last points, for the message that says where the axis went back. */
  private readonly values = new ValueStore(32);
  private readonly lastValue = new CellRef();
  private dates?: NumericDates;

  constructor(
    private readonly column: FillColumn,
    measure: Measure | undefined,
    private readonly places: number,
    { slots, settings }: OperatorContext,
    order?: AxisOrder,
    private readonly listener?: GapListener,
  ) {
    this.axis = new Axis(column, measure, settings, order);
    this.sign = order === "desc" ? -1 : 1;
    this.isUnsorted = order === "unsorted";
    this.place = slots.indexOf(column.slot);
    this.kindsByForm = kindsByForm(column, this.axis, places, settings);
    this.factors = new Float64Array(256).map((_, form) =>
      form & SHORT ? POWERS_OF_TEN[Math.max(places - (form & SCALE), 0)] : 1,
    );
    const shifts = settings.timeZone !== "UTC" && KINDS[this.kindsByForm[LOCAL_TIME]] === "instant";
    this.zone = shifts ? new ZoneShift(settings.timeZone) : undefined;
  }

  /** For a statement that measures distances: has `note` told if the axis is of dates written as numbers. */
  noticeDates(note: OperatorContext["note"]): this {
    this.dates = note && new NumericDates(this.column, note);
    return this;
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
    this.kinds = withRoom(this.kinds, groupCount);
    const latest = (this.latest = withRoom(this.latest, groupCount, -1));
    const met = (this.met = withRoom(this.met, offsets.length + 1));
    this.metCount = 0;
    this.positions.reserve(offsets.length);
    this.last.reserve(groupCount);
    this.values.prepare(groupCount, cells.syntax);
    for (let record = 0; record < offsets.length; record++) {
      if (cells.parsed) record = this.followParsed(batch, cells.parsed, groups, takingPart, record);
      if (record < offsets.length && offsets[record] !== GONE && takingPart?.[record] !== 0)
        this.followSlowly(batch, record, groups[record]);
    }
    for (let at = 0; at < this.metCount; at++) {
      this.values.keep(met[at], cells, offsets[latest[met[at]]] + this.place);
      latest[met[at]] = -1;
    }
    if (this.dates?.isWatching) this.showPoints(this.dates, offsets, groups, takingPart);
    return findings.faults.length > faults;
  }

  private showPoints(
    dates: NumericDates,
    offsets: Int32Array,
    groups: Int32Array,
    takingPart: Uint8Array | undefined,
  ): void {
    for (let record = 0; record < offsets.length && dates.isWatching; record++) {
      if (offsets[record] === GONE || takingPart?.[record] === 0) continue;
      const isNumber = this.places === 0 && KINDS[this.kinds[groups[record]]] === "number";
      dates.see(isNumber ? this.signed(this.positions.get(record)) : undefined);
    }
    dates.endBatch();
  }

  /** Goes on from `record` while the points are parsed and in order, and gives the record at which it stops. */
  private followParsed(
    batch: CellBatch,
    { values, forms }: ParsedCells,
    groups: Int32Array,
    takingPart: Uint8Array | undefined,
    record: number,
  ): number {
    const { place, kindsByForm, factors, sign, isUnsorted, zone, kinds, latest, met } = this;
    const { offsets } = batch;
    const reach = this.listener?.reach ?? Infinity;
    const last = this.last.numbers;
    const positions = this.positions.numbers;
    let metCount = this.metCount | 0;
    for (; record < offsets.length; record++) {
      const first = offsets[record];
      if (first === GONE || (takingPart !== undefined && takingPart[record] === 0)) continue;
      const cell = (first + place) | 0;
      const group = groups[record];
      const form = forms[cell];
      const kind = kindsByForm[form];
      const at =
        sign *
        (zone !== undefined && form === LOCAL_TIME
          ? zone.instantOf(values[cell])
          : values[cell] * factors[form]);
      if (kind === UNKNOWN || !(Math.abs(at) <= Number.MAX_SAFE_INTEGER)) break;
      const step = at - last[group];
      if (kind === kinds[group]) {
        if (!isUnsorted && !(step >= 0)) break;
        if (step > reach && !this.admitsGap(batch, record, group, at)) continue;
      } else if (kinds[group] === UNKNOWN) kinds[group] = kind;
      else break;
      last[group] = positions[record] = at;
      if (latest[group] < 0) met[metCount++] = group;
      latest[group] = record;
    }
    this.metCount = metCount;
    return record;
  }

  /** Tells the listener of the gap that a record ends, unless it is its group's first. False says that it is rejected. */
  private admitsGap(batch: CellBatch, record: number, group: number, to: Position): boolean {
    const kind = KINDS[this.kinds[group]];
    if (kind === undefined) return true;
    try {
      this.listener?.onGap(
        batch,
        record,
        { kind, from: this.last.get(group), to },
        this.lastValueOf(batch, group),
      );
      return true;
    } catch (error) {
      rejectRecord(batch, record, asBadRecord(error));
      return false;
    }
  }

  private lastValueOf({ cells, offsets }: CellBatch, group: number): CellRef {
    const before = this.latest[group];
    return before < 0
      ? this.lastValue.point(this.values.cells, group)
      : this.lastValue.point(cells, offsets[before] + this.place);
  }

  private signed(position: Position): Position {
    return this.sign < 0 ? negated(position) : position;
  }

  private followSlowly(batch: CellBatch, record: number, group: number): void {
    const { cells, offsets } = batch;
    const { listener, place } = this;
    const kind = KINDS[this.kinds[group]];
    const before = this.latest[group];
    const value = this.lastValueOf(batch, group);
    try {
      const point = this.axis.follow(
        cells.get(offsets[record] + place),
        kind && { kind, at: shifted(this.signed(this.last.get(group)), -this.places), value },
      );
      const at = this.signed(shifted(point.at, this.places));
      const isFar = listener !== undefined && exceeds(distance(this.last.get(group), at), listener.reach);
      if (isFar && !this.admitsGap(batch, record, group, at)) return;
      this.kinds[group] = KINDS.indexOf(point.kind);
      this.positions.set(record, at);
      this.last.set(group, at);
      if (before < 0) this.met[this.metCount++] = group;
      this.latest[group] = record;
    } catch (error) {
      rejectRecord(batch, record, asBadRecord(error));
    }
  }
}
