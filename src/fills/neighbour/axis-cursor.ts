import { type DataType, isInteger } from "../../types/data-type.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { CellText } from "../batch/cell-text.js";
import { ABSENT, Cells } from "../batch/cells.js";
import type { Distance, FillColumn } from "../fill-step.js";
import { ShortReader } from "../numbers/short-reader.js";
import type { OperatorContext } from "../operator.js";
import { LastValues } from "../series/value-store.js";
import { Axis, type Point } from "./axis.js";
import { IsoTimeReader } from "./iso-time.js";
import { exceeds, type Position } from "./position.js";

/** Follows each group along its axis. A cell in a usual spelling is read from its bytes, and `Axis` reads any other. */
export class AxisCursor {
  private readonly axis: Axis;
  private readonly place: number;
  /** For each group, its last point. Its value is kept for the message that says where the axis went back. */
  private readonly kinds: (Point["kind"] | undefined)[] = [];
  private readonly positions: Position[] = [];
  private readonly values = new LastValues();
  private readonly text = new CellText();
  private readonly shorts: ShortReader;
  private readonly times: IsoTimeReader;
  /** Whether the column is untyped or a string, so that each cell says what it is. */
  private readonly isText: boolean;
  private readonly type: DataType["kind"];
  /** What `readQuickly` found. */
  private at = 0;

  constructor(column: FillColumn, within: Distance | undefined, { slots, settings }: OperatorContext) {
    this.axis = new Axis(column, within, settings);
    this.place = slots.indexOf(column.slot);
    this.shorts = new ShortReader(settings);
    this.times = new IsoTimeReader(settings.timeZone);
    this.type = isInteger(column.type) ? "int" : column.type.kind;
    this.isText = this.type === "untyped" || this.type === "string";
  }

  begin(cells: Cells): void {
    this.values.begin(cells);
  }

  end(): void {
    this.values.end();
  }

  /** Where the record lies. Throws for a bad record. */
  follow(cells: Cells, offset: number, group: number): Position {
    const { kinds, positions, values } = this;
    const cell = offset + this.place;
    while (kinds.length <= group) {
      positions.push(0);
      values.reserve(kinds.push(undefined));
    }
    const lastKind = kinds[group];
    const kind = cells.kind(cell) > ABSENT ? this.readQuickly(cells, cell) : undefined;
    const follows =
      lastKind === undefined
        ? kind && this.axis.suitsUnit(kind)
        : kind === lastKind && !exceeds(positions[group], this.at);
    const point = follows ? undefined : this.followSlowly(cells.get(cell), group);
    kinds[group] = point ? point.kind : kind;
    values.set(group, cell);
    return (positions[group] = point ? point.at : this.at);
  }

  private followSlowly(value: Untyped, group: number): Point {
    const kind = this.kinds[group];
    if (kind === undefined) return this.axis.follow(value, undefined);
    return this.axis.follow(value, { kind, at: this.positions[group], value: this.values.ref(group) });
  }

  private readQuickly(cells: Cells, cell: number): Point["kind"] | undefined {
    const { text, times, shorts, isText, type } = this;
    if (this.axis.hasPatterns) return undefined;
    if (text.view(cells, cell) && times.read(text.bytes, text.start, text.end)) {
      const kind = this.kindOfTime();
      this.at = times.micros;
      return kind;
    }
    if (!(isText || type === "int") || !shorts.read(cells, cell) || shorts.short.scale > 0) return undefined;
    this.at = shorts.short.units;
    return "number";
  }

  private kindOfTime(): Point["kind"] | undefined {
    const { times, isText, type } = this;
    if (times.form === "date") return isText || type === "date" ? "local" : undefined;
    if (type === "timestamp_ntz") return times.form === "local time" ? "local" : undefined;
    if (!isText && type !== "timestamp") return undefined;
    return times.form === "instant" || times.applyZone() ? "instant" : undefined;
  }
}
