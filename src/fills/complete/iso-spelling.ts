import { civilOf, SECONDS_PER_DAY } from "../../types/datetime/calendar.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { CellText } from "../batch/cell-text.js";
import { CellRef, type Cells, DATE, INSTANT, LOCAL_TIME, SPELLED } from "../batch/cells.js";
import { POWERS_OF_TEN } from "../numbers/amount.js";
import { respelled } from "./respell.js";
import { setParsedTime, type Time, type TimeSpelling, Zone } from "./time.js";

const ISO =
  /^[+-]?\d+(?:-(\d\d?)(?:-(\d\d?)(?:([ T])(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?)?)?)?)?(.*)$/s;
const OFFSET = /^( ?)[+-]\d\d(:?)(\d\d)?$/;
const [ZERO, HYPHEN, COLON, POINT] = ["0", "-", ":", "."].map((char) => char.charCodeAt(0));
const MICRO_DIGITS = 6;

/** The last field that a spelling has. */
const enum Precision {
  Year,
  Month,
  Day,
  Hour,
  Minute,
  Second,
}

/** What the records that are spelled alike share. */
interface Layout {
  /** The text of one of them, and the bits that the others have too. They differ only in the digits before the suffix. */
  readonly sample: Uint8Array;
  readonly mask: Uint8Array;
  readonly precision: Precision;
  readonly fractionDigits: number;
  /** How many digits the month and the day have at least, and the hour. */
  readonly dateWidth: number;
  readonly hourWidth: number;
  readonly separator: number;
  /** What follows the time, and the zone that it names. */
  readonly suffix: string;
  readonly zone: Zone | undefined;
  readonly hasOffset: boolean;
}

function layoutOf(text: string, readsZone: boolean): Layout {
  const [, month, day, separator = "T", hour, minute, second, fraction = "", suffix] = ISO.exec(text) as (
    string | undefined
  )[] as string[];
  const hasZone = readsZone && suffix !== "";
  return {
    sample: Uint8Array.from(text, (char) => char.charCodeAt(0)),
    mask: Uint8Array.from(text, (char, at) =>
      /\d/.test(char) && at < text.length - suffix.length ? 0xf0 : 0xff,
    ),
    precision: [month, day, hour, minute, second].filter(Boolean).length,
    fractionDigits: fraction.length,
    dateWidth: month?.length === 1 || day?.length === 1 ? 1 : 2,
    hourWidth: hour?.length ?? 2,
    separator: separator.charCodeAt(0),
    suffix,
    zone: hasZone ? new Zone(suffix.trim()) : undefined,
    hasOffset: hasZone && OFFSET.test(suffix),
  };
}

function fits({ sample, mask }: Layout, { bytes, start, end }: CellText): boolean {
  if (end - start !== sample.length) return false;
  let differences = 0;
  for (let at = 0; at < sample.length; at++) differences |= (bytes[start + at] ^ sample[at]) & mask[at];
  return differences === 0;
}

/** An offset in the style of `suffix`, which is one. */
function offsetLike(suffix: string, offset: number): string {
  const [, space, colon, minutes] = OFFSET.exec(suffix) as string[];
  const size = Math.abs(offset);
  const fields = [size / 3600, (size / 60) % 60, size % 60].map((field) =>
    String(Math.floor(field)).padStart(2, "0"),
  );
  const count = size % 60 !== 0 ? 3 : minutes !== undefined || size % 3600 !== 0 ? 2 : 1;
  return `${space}${offset < 0 ? "-" : "+"}${fields.slice(0, count).join(minutes === undefined ? ":" : colon)}`;
}

/** Writes ISO dates and timestamps with the fields that a record has, and more only where a time needs them. */
export class IsoSpelling implements TimeSpelling {
  private layout: Layout | undefined;
  private previous = new CellRef();
  /** Whether that record's bytes are its text, but for quotes. */
  private isBare = false;
  /** The zone whose clocks are written. */
  private zone: Zone;
  private readonly text = new CellText();
  private out = new Uint8Array(0);
  private length = 0;
  /** The last day that was spelled. */
  private days = 0;
  private date = civilOf(0);

  /** `hasZones` is false for a column whose type has none. */
  constructor(
    private readonly settings: Settings,
    private readonly ownZone: Zone,
    private readonly hasZones: boolean,
  ) {
    this.zone = ownZone;
  }

  get isDate(): boolean {
    return (this.layout as Layout).precision <= Precision.Day;
  }

  /** Turns to the record that lies at `at`. An offset that is the run's time zone's then follows that zone. */
  open(previous: CellRef, at: Time): this {
    const { cells, cell } = (this.previous = previous);
    const { ownZone } = this;
    const isViewed = this.text.view(cells, cell);
    const isKnown = isViewed && this.layout !== undefined && fits(this.layout, this.text);
    if (!isKnown) this.learn(looseTextOf(cells.get(cell), this.settings).trim());
    const layout = this.layout as Layout;
    this.isBare = isViewed && cells.kind(cell) >= SPELLED && (isKnown || fits(layout, this.text));
    const { zone = ownZone, hasOffset } = layout;
    this.zone = hasOffset && zone.offsetAt(at.seconds) === ownZone.offsetAt(at.seconds) ? ownZone : zone;
    return this;
  }

  write(time: Time, cells: Cells, cell: number): boolean {
    const { zone, previous } = this;
    const layout = this.layout as Layout;
    if (!layout.hasOffset && zone.repeats(time)) return false;
    const offset = zone.offsetOf(time);
    const precision = this.spellClock(time.seconds + offset, time.micro | 0, layout);
    const hasMoved = layout.hasOffset && offset !== layout.zone?.offsetAt(time.seconds);
    const suffix = hasMoved ? offsetLike(layout.suffix, offset) : layout.suffix;
    for (let at = 0; at < suffix.length; at++) this.out[this.length++] = suffix.charCodeAt(at);
    // Other marks than those of the previous record might need quotes.
    if (this.isBare && !hasMoved && this.length === layout.sample.length)
      cells.setTextLike(cell, previous, this.out, this.length);
    else {
      const text = String.fromCharCode(...this.out.subarray(0, this.length));
      cells.set(cell, respelled(previous.cells.get(previous.cell), text));
    }
    if (precision <= Precision.Day) setParsedTime(cells, cell, time.seconds + offset, 0, DATE);
    else setParsedTime(cells, cell, time.seconds, time.micro, this.hasZones ? INSTANT : LOCAL_TIME);
    return true;
  }

  private learn(text: string): void {
    this.layout = layoutOf(text, this.hasZones);
    if (this.out.length < text.length + 48) this.out = new Uint8Array(text.length + 64);
  }

  private spellClock(clock: number, micro: number, layout: Layout): Precision {
    const days = Math.floor(clock / SECONDS_PER_DAY);
    const second = (clock - days * SECONDS_PER_DAY) | 0;
    if (days !== this.days) this.date = civilOf((this.days = days));
    const { year, month, day } = this.date;
    const needed =
      micro > 0 || second % 60 > 0
        ? Precision.Second
        : second > 0
          ? Precision.Minute
          : day > 1
            ? Precision.Day
            : Number(month > 1);
    const keepsHour = layout.precision === Precision.Hour && second % 3600 === 0 && micro === 0;
    const precision = keepsHour ? layout.precision : Math.max(layout.precision, needed);
    this.length = 0;
    this.field(year < 0 ? HYPHEN : year > 9999 ? "+".charCodeAt(0) : 0, Math.abs(year), 4);
    if (precision >= Precision.Month) this.field(HYPHEN, month, layout.dateWidth);
    if (precision >= Precision.Day) this.field(HYPHEN, day, layout.dateWidth);
    if (precision >= Precision.Hour) this.field(layout.separator, (second / 3600) | 0, layout.hourWidth);
    if (precision >= Precision.Minute) this.field(COLON, ((second / 60) | 0) % 60, 2);
    if (precision >= Precision.Second) this.field(COLON, second % 60, 2);
    if (micro > 0 || layout.fractionDigits > 0) this.spellFraction(micro, layout.fractionDigits);
    return precision;
  }

  private spellFraction(micro: number, least: number): void {
    let digits = MICRO_DIGITS;
    while (digits > least && micro % POWERS_OF_TEN[MICRO_DIGITS - digits + 1] === 0) digits--;
    this.field(POINT, micro / POWERS_OF_TEN[MICRO_DIGITS - digits], digits);
    for (; digits < least; digits++) this.out[this.length++] = ZERO;
  }

  /** Adds a mark, unless it is 0, and a number of at least `width` digits. */
  private field(mark: number, number: number, width: number): void {
    const { out } = this;
    if (mark !== 0) out[this.length++] = mark;
    if (width === 2 && number < 100) {
      const tens = (number / 10) | 0;
      out[this.length++] = ZERO + tens;
      out[this.length++] = ZERO + number - tens * 10;
      return;
    }
    while (number >= POWERS_OF_TEN[width]) width++;
    for (let at = (this.length += width), rest = number | 0; width > 0; width--) {
      const tens = (rest / 10) | 0;
      out[--at] = ZERO + rest - tens * 10;
      rest = tens;
    }
  }
}
