import { isInteger } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { CellBatch, GONE, type ParsedColumn } from "../batch/cell-batch.js";
import { CellText } from "../batch/cell-text.js";
import { ABSENT, Cells, SPELLED, viewOf } from "../batch/cells.js";
import type { FillColumn } from "../fill-step.js";
import { ShortReader } from "../numbers/short-reader.js";
import { IsoTimeReader, LOCAL_TIME, TIMESTAMP_LENGTH } from "./iso-time.js";

export const KINDS = [undefined, "number", "local", "instant"] as const;
export const UNKNOWN = 0;
const [NUMBER, LOCAL, INSTANT] = [1, 2, 3];

/** Reads the cells of an axis that are in a usual spelling. It needs no state, so any thread can do it. */
export class PointReader {
  private readonly text = new CellText();
  private readonly shorts: ShortReader;
  private readonly times: IsoTimeReader;
  /** For each form of time, the kind of point that it is in this column; UNKNOWN if `Axis` must say. */
  private readonly timeKinds: readonly number[];
  private readonly takesNumbers: boolean;
  /** What `readQuickly` found. */
  private at = 0;

  constructor(
    column: FillColumn,
    private readonly place: number,
    private readonly settings: Settings,
  ) {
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

  /** Each record's position, with its place in `KINDS` as its form. That is UNKNOWN where `Axis` must read it. */
  read({ cells, offsets }: CellBatch): ParsedColumn {
    const parsed = { values: new Float64Array(offsets.length), forms: new Uint8Array(offsets.length) };
    const { values, forms } = parsed;
    if ((this.settings.dateFormat ?? this.settings.timestampFormat) !== undefined) return parsed;
    const view = viewOf(cells);
    for (let record = 0; record < offsets.length; record++) {
      if (offsets[record] === GONE || cells.kind(offsets[record] + this.place) <= ABSENT) continue;
      forms[record] = this.readQuickly(cells, view, offsets[record] + this.place);
      values[record] = this.at;
    }
    return parsed;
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
