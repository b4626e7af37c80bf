import { quoteForMessage } from "../../core/errors.js";
import { type DataType, isTimestamp, TIMESTAMP } from "../../types/data-type.js";
import { SECONDS_PER_DAY } from "../../types/datetime/calendar.js";
import { compilePattern, type Pattern } from "../../types/datetime/index.js";
import { isZone } from "../../types/datetime/zone.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Json, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { type CellRef, type Cells, DATE, INSTANT, LOCAL_TIME, SPELLED } from "../batch/cells.js";
import { isMultiple, MICROS_PER_DAY, type TimeStep } from "./interval.js";
import { IsoSpelling } from "./iso-spelling.js";
import { respelled } from "./respell.js";
import { setParsedTime, type Time, type TimeSpelling, Zone } from "./time.js";

/** A time in which every field shows, and the lengths of those fields. */
const PROBE = Date.UTC(2001, 10, 23, 13, 47, 59, 123) * 1000 + 457;
const FIELD_LENGTHS = [MICROS_PER_DAY, 3600e6, 60e6, 1e6, 1e3, 1];

/** A time that has every field which the step can change, and no finer one. */
function probeFor({ unit, length }: TimeStep): bigint {
  if (unit === "month") return BigInt(Date.UTC(2001, isMultiple(length, 12) ? 0 : 10)) * 1000n;
  return BigInt(PROBE - (PROBE % (FIELD_LENGTHS.find((field) => isMultiple(length, field)) as number)));
}

/** --timestamp-format or --date-format. */
class Format {
  readonly pattern: Pattern;
  /** Interleaved series often lack the same positions. */
  private recent = { micros: 0n, zone: "" as string | null, text: "" };

  constructor(
    readonly flag: string,
    readonly text: string,
    readonly isDate: boolean,
  ) {
    this.pattern = compilePattern(text);
  }

  format(micros: bigint, zone: string | null): string {
    if (micros !== this.recent.micros || zone !== this.recent.zone)
      this.recent = { micros, zone, text: this.pattern.format(micros, zone) };
    return this.recent.text;
  }

  readsBack(micros: bigint, zone: string | null): boolean {
    return this.pattern.parse(this.format(micros, zone), zone) === micros;
  }
}

/** Tells how a record spells its time. */
export class TimeSpellings {
  private readonly iso: IsoSpelling;
  /** In the order in which the axis tries them. */
  private readonly formats: Format[] = [];
  /** Whether those have every field that the step changes, and whether a `Date` has. */
  private readonly suitFormats: boolean;
  private readonly suitsDates: boolean;

  constructor(
    private readonly type: DataType,
    step: TimeStep,
    private readonly zone: Zone,
    private readonly settings: Settings,
  ) {
    const { timestampFormat, dateFormat } = settings;
    this.iso = new IsoSpelling(settings, zone, type.kind !== "date" && type.kind !== "timestamp_ntz");
    if (timestampFormat !== undefined && type.kind !== "date")
      this.formats.push(new Format("--timestamp-format", timestampFormat, false));
    if (dateFormat !== undefined && !isTimestamp(type))
      this.formats.push(new Format("--date-format", dateFormat, true));
    const probe = probeFor(step);
    this.suitFormats = this.formats.every((format) => format.readsBack(probe, "UTC"));
    this.suitsDates = probe % 1000n === 0n;
  }

  /** Whether the spelling of this axis is sure to show every position that follows it. */
  showsAll({ cells, cell }: CellRef): boolean {
    return this.suitFormats && (this.suitsDates || !(cells.get(cell) instanceof Date));
  }

  /** The spelling of the record that has this axis, and lies `at` this time. It is good until the next call. */
  of(previous: CellRef, at: Time): TimeSpelling {
    const { cells, cell } = previous;
    const { formats } = this;
    if (cells.kind(cell) >= SPELLED && !cells.syntax.typed && formats.length === 0)
      return this.iso.open(previous, at);
    const value = cells.get(cell);
    if (value instanceof Typed) return new TypedSpelling(value.type, this.zone);
    if (value instanceof Date) return DATE_OBJECT;
    const text = looseTextOf(value, this.settings).trim();
    // The kernel reads times by the first format alone.
    const form = cells.isWritten(cell) ? undefined : cells.parsed?.forms[cell];
    const isInFirst = form === DATE || form === LOCAL_TIME;
    const format = formats.find(({ pattern }) => isInFirst || pattern.parse(text, null) !== undefined);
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
class TypedSpelling implements TimeSpelling {
  readonly isDate: boolean;

  constructor(
    private readonly type: DataType,
    private readonly zone: Zone,
  ) {
    this.isDate = type.kind === "date";
  }

  write(time: Time, cells: Cells, cell: number): boolean {
    const { type } = this;
    const offset = type.kind === "timestamp" ? 0 : this.zone.offsetOf(time);
    const seconds = time.seconds + offset;
    if (!this.isDate) {
      cells.set(cell, new Typed(type, time.micros(offset)));
      setParsedTime(cells, cell, seconds, time.micro, type.kind === "timestamp" ? INSTANT : LOCAL_TIME);
    } else if (seconds % SECONDS_PER_DAY === 0 && time.micro === 0) {
      cells.set(cell, new Typed(type, seconds / SECONDS_PER_DAY));
      setParsedTime(cells, cell, seconds, 0, DATE);
    } else cells.set(cell, new Typed(TIMESTAMP, time.micros()));
    return true;
  }
}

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
    return this.format.format(time.micros(), time.isLocal ? null : this.zone.name);
  }

  private readsBack(time: Time): boolean {
    return this.format.readsBack(time.micros(), time.isLocal ? null : this.zone.name);
  }
}
