import { quoteForMessage } from "../../core/errors.js";
import { DATE as DATE_TYPE, type DataType, isTimestamp, TIMESTAMP } from "../../types/data-type.js";
import { SECONDS_PER_DAY } from "../../types/datetime/calendar.js";
import { compilePattern, type Pattern } from "../../types/datetime/index.js";
import { isZone } from "../../types/datetime/zone.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { type CellRef, type Cells, DATE, INSTANT, LOCAL_TIME, SPELLED } from "../batch/cells.js";
import { IsoSpelling } from "./iso-spelling.js";
import { respelled } from "./respell.js";
import { setParsedTime, type Time, type TimeSpelling, Zone } from "./time.js";

/** --timestamp-format or --date-format. */
interface Format {
  readonly flag: string;
  readonly text: string;
  readonly pattern: Pattern;
  readonly isDate: boolean;
}

/** Tells how a record spells its time. */
export class TimeSpellings {
  private readonly iso: IsoSpelling;
  /** In the order in which the axis tries them. */
  private readonly formats: Format[] = [];

  constructor(
    private readonly type: DataType,
    private readonly zone: Zone,
    private readonly settings: Settings,
  ) {
    this.iso = new IsoSpelling(settings, zone, type.kind !== "date" && type.kind !== "timestamp_ntz");
    const add = (flag: string, text: string | undefined, isDate: boolean): void => {
      if (text !== undefined) this.formats.push({ flag, text, pattern: compilePattern(text), isDate });
    };
    if (type.kind !== "date") add("--timestamp-format", settings.timestampFormat, false);
    if (!isTimestamp(type)) add("--date-format", settings.dateFormat, true);
  }

  /** Whether an axis is known, without reading it, to be in ISO form, which can show any time. */
  isIso({ cells, cell }: CellRef): boolean {
    return cells.kind(cell) >= SPELLED && !cells.syntax.typed && this.formats.length === 0;
  }

  /** The spelling of the record that has this axis, and lies `at` this time. It is good until the next call. */
  of(previous: CellRef, at: Time): TimeSpelling {
    if (this.isIso(previous)) return this.iso.open(previous, at);
    const value = previous.cells.get(previous.cell);
    if (value instanceof Typed) return typedSpelling(value.type, this.zone);
    if (value instanceof Date) return DATE_OBJECT;
    const text = looseTextOf(value, this.settings).trim();
    const format = this.formats.find(({ pattern }) => pattern.parse(text, null) !== undefined);
    if (format === undefined) return this.iso.open(previous, at);
    return new FormatSpelling(format, value, this.zoneOf(format, text, at), this.type);
  }

  /** The zone whose clocks a record in this format shows. As in ISO form, it keeps an offset that is not the run's. */
  private zoneOf({ text: format }: Format, text: string, at: Time): Zone {
    const written = /[XxZ]\]?$/.test(format) ? /(Z|[+-]\d\d(:?\d\d)?)$/.exec(text)?.[0] : undefined;
    if (written === undefined || !isZone(written)) return this.zone;
    const zone = new Zone(written);
    return written !== "Z" && zone.offsetOf(at) === this.zone.offsetOf(at) ? this.zone : zone;
  }
}

const DATE_OBJECT: TimeSpelling = {
  isDate: false,
  obstacle: ({ micro }) => (micro % 1000 === 0 ? undefined : "a Date holds only milliseconds"),
  write({ seconds, micro }, cells, cell) {
    cells.set(cell, new Date(seconds * 1000 + micro / 1000));
    return true;
  },
};

/** A date among untyped values is followed by a timestamp where a time is no midnight. */
const typedSpelling = (type: DataType, zone: Zone): TimeSpelling => ({
  isDate: type.kind === "date",
  write(time, cells, cell) {
    const offset = type.kind === "timestamp" ? 0 : zone.offsetOf(time);
    const seconds = time.seconds + offset;
    if (type.kind !== "date") {
      cells.set(cell, new Typed(type, time.micros(offset)));
      setParsedTime(cells, cell, seconds, time.micro, type.kind === "timestamp" ? INSTANT : LOCAL_TIME);
    } else if (seconds % SECONDS_PER_DAY === 0 && time.micro === 0) {
      cells.set(cell, new Typed(DATE_TYPE, seconds / SECONDS_PER_DAY));
      setParsedTime(cells, cell, seconds, 0, DATE);
    } else cells.set(cell, new Typed(TIMESTAMP, time.micros()));
    return true;
  },
});

class FormatSpelling implements TimeSpelling {
  readonly isDate: boolean;

  constructor(
    private readonly format: Format,
    private readonly previous: Untyped,
    private readonly zone: Zone,
    private readonly type: DataType,
  ) {
    this.isDate = format.isDate;
  }

  obstacle(time: Time): string | undefined {
    const { flag, text } = this.format;
    return this.readsBack(time) || this.zone.repeats(time)
      ? undefined
      : `${flag} ${quoteForMessage(text)} cannot show it`;
  }

  write(time: Time, cells: Cells, cell: number): boolean {
    const { previous, zone } = this;
    if (zone.repeats(time) && !this.readsBack(time)) return false;
    const text = this.textOf(time);
    // A format such as yyyyMMdd also reads numbers, which have no leading zero.
    const isNumber = /^[1-9]\d*$/.test(text);
    const wasNumber =
      typeof previous === "number" || (previous instanceof Json && previous.source[0] !== '"');
    const value = typeof previous === "number" && isNumber ? Number(text) : respelled(previous, text);
    cells.set(cell, wasNumber && !isNumber ? text : value);
    if (this.isDate) setParsedTime(cells, cell, time.seconds + zone.offsetOf(time), time.micro, DATE);
    else if (this.type.kind !== "timestamp_ntz")
      setParsedTime(cells, cell, time.seconds, time.micro, INSTANT);
    return true;
  }

  private textOf(time: Time): string {
    return this.format.pattern.format(time.micros(), time.isLocal ? null : this.zone.name);
  }

  private readsBack(time: Time): boolean {
    const read = this.format.pattern.parse(this.textOf(time), time.isLocal ? null : this.zone.name);
    return read === time.micros();
  }
}
