import { dataError, type NullfixError, quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { isFloating, isTimestamp, isUntyped } from "../../types/data-type.js";
import {
  compilePattern,
  fromLocal,
  MICROS_PER_DAY,
  parseDate,
  parseTimestamp,
  toLocal,
} from "../../types/datetime/index.js";
import { wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { tryNumberOf } from "../../types/untyped/number.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Cell, Json, toUntyped, Typed, type Untyped } from "../../types/untyped/untyped.js";
import { CellRef } from "../batch/cells.js";
import type { AxisOrder, Distance, FillColumn, TimeUnit } from "../fill-step.js";
import { decimalOf } from "../numbers/amount.js";
import { ShortReader } from "../numbers/short-reader.js";
import { exactPosition, exceeds, type Position, positionOf } from "./position.js";

/** A record's place on the axis. Dates are `local` time, so that a day is 24 hours in every time zone. */
export interface Point {
  readonly kind: "number" | "local" | "instant";
  readonly at: Position;
  readonly value: Untyped;
}

const MICROS: Record<TimeUnit, number> = {
  microsecond: 1,
  millisecond: 1e3,
  second: 1e6,
  minute: 60e6,
  hour: 3600e6,
  day: 86_400e6,
  week: 604_800e6,
};

const ISO_DATE = /^\d{4}-\d\d?(-\d\d?)?$/;
const ISO_TIMESTAMP = /^\d{4}-\d\d?-\d\d?[T ]/;

export const reachOf = ({ amount, unit }: Distance): Position =>
  positionOf(Decimal.parse(amount).multiply(wholeDecimal(unit === undefined ? 1 : MICROS[unit])));

/** A distance that a statement measures along its axis, and the word that it follows there if that is not `within`. */
export interface Measure {
  readonly amount: string;
  readonly unit?: string;
  readonly word?: string;
}

/** The column that `along` names. */
export class Axis {
  private readonly typed: ((value: Untyped) => unknown) | undefined;
  /** Readers for --timestamp-format and --date-format. */
  private readonly patterns: { kind: Point["kind"]; parse(text: string): bigint | undefined }[] = [];
  private readonly shorts: ShortReader;
  /** Interleaved series often share their positions. */
  private recent: Point | undefined;

  constructor(
    private readonly column: FillColumn,
    private readonly measure: Measure | undefined,
    private readonly settings: Settings,
    private readonly order?: AxisOrder,
  ) {
    this.shorts = new ShortReader(settings);
    this.typed = isUntyped(column.type) ? undefined : columnReader(column.type, settings);
    if (measure !== undefined && measure.unit === undefined) return;
    for (const [kind, format, zone] of [
      ["instant", settings.timestampFormat, settings.timeZone],
      ["local", settings.dateFormat, null],
    ] as const) {
      const pattern = format === undefined ? undefined : compilePattern(format);
      if (pattern !== undefined) this.patterns.push({ kind, parse: (text) => pattern.parse(text, zone) });
    }
  }

  /** Whether the statement can measure distances between points of this kind. */
  suitsUnit(kind: Point["kind"]): boolean {
    return this.measure === undefined || (this.measure.unit === undefined) === (kind === "number");
  }

  /** Where a record lies, given where the last one of its group did. Throws for a bad record. */
  follow(value: Untyped, last: Point | undefined): Point {
    const { recent } = this;
    const repeats = recent !== undefined && isSameText(value, recent.value);
    let point = repeats ? recent : (this.recent = this.read(value));
    if (!this.suitsUnit(point.kind)) throw this.wrongUnit(point, this.measure as Measure);
    if (last === undefined) return point;
    if (point.kind !== last.kind) point = this.convert(point, last);
    if (this.order === "unsorted") return point;
    const isOutOfOrder = this.order === "desc" ? exceeds(point.at, last.at) : exceeds(last.at, point.at);
    if (isOutOfOrder) throw this.outOfOrder(last.value, value);
    return point;
  }

  private read(value: Untyped): Point {
    if (value === null || value === undefined) throw this.missing();
    const own = this.inOwnType(value);
    if (own instanceof Typed && isFloating(own.type) && Number.isNaN(own.value)) throw this.missing();
    const point = this.readTime(own) ?? this.readText(own);
    if (point !== undefined) return point;
    const message = `${this.subject()} holds ${this.show(value)}, which is not a number, an ISO date or a timestamp.`;
    throw dataError("CAST_INVALID_INPUT", message, {
      hint: "For dates in another form than 2024-03-01, give --date-format or --timestamp-format. To group the records by this column, write `by` instead of `along`.",
    });
  }

  private inOwnType(value: Untyped): Untyped {
    return this.typed === undefined ? value : toUntyped(this.typed(value), this.column.type);
  }

  private readTime(value: Untyped): Point | undefined {
    if (value instanceof Date && !Number.isNaN(value.getTime())) {
      return { kind: "instant", at: positionOf(BigInt(value.getTime()) * 1000n), value };
    }
    if (!(value instanceof Typed)) return undefined;
    if (value.type.kind === "date") return dayPoint(value.value as number, value);
    if (!isTimestamp(value.type)) return undefined;
    const kind = value.type.kind === "timestamp" ? "instant" : "local";
    return { kind, at: positionOf(value.value as bigint), value };
  }

  private readText(value: Untyped): Point | undefined {
    // Patterns come first, because one such as yyyyMMdd also reads as a number.
    for (const { kind, parse } of value instanceof Typed ? [] : this.patterns) {
      const micros = parse(looseTextOf(value, this.settings).trim());
      if (micros !== undefined) return { kind, at: positionOf(micros), value };
    }
    const { short } = this.shorts;
    if (this.shorts.readValue(value))
      return { kind: "number", at: short.scale ? decimalOf(short) : short.units, value };
    const text = looseTextOf(value, this.settings).trim();
    if (ISO_DATE.test(text)) {
      const days = parseDate(text);
      return days === undefined ? undefined : dayPoint(days, value);
    }
    if (ISO_TIMESTAMP.test(text)) {
      const micros = parseTimestamp(text, this.settings.timeZone);
      return micros === undefined ? undefined : { kind: "instant", at: positionOf(micros), value };
    }
    const number = tryNumberOf(value, this.settings);
    return number === undefined ? undefined : { kind: "number", at: positionOf(number), value };
  }

  /** Dates and timestamps may mix: a date is its midnight. */
  private convert({ kind, at, value }: Point, last: Point): Point {
    if (kind === "number" || last.kind === "number") {
      const message = `${this.subject()} mixes numbers and times: ${this.show(value)} follows ${this.show(last.value)}.`;
      throw dataError("CAST_INVALID_INPUT", message, {
        hint: "Make the column hold only numbers, or only dates and timestamps.",
      });
    }
    const shift = kind === "local" ? fromLocal : toLocal;
    return {
      kind: last.kind,
      at: positionOf(shift(exactPosition(at).unscaled, this.settings.timeZone)),
      value,
    };
  }

  private outOfOrder(last: Untyped, value: Untyped): NullfixError {
    const along = `along ${printName(this.column.name)}`;
    const [turn, remedy] =
      this.order === "desc"
        ? ["rises", "If the lowest comes first, leave out `desc`."]
        : ["goes back", `If the highest comes first, write \`${along} desc\`.`];
    const otherwise =
      this.measure?.word === undefined
        ? `If the records are in no order, write \`${along} unsorted\`, which takes another pass.`
        : "If the records are in no order, sort them first: `unsorted` is only for fills.";
    const message = `${this.subject()} ${turn} from ${this.show(last)} to ${this.show(value)}.`;
    return dataError("AXIS_OUT_OF_ORDER", message, {
      hint: `${remedy} ${otherwise} If the input holds several series, name the column that tells them apart after \`by\`.`,
    });
  }

  private missing(): NullfixError {
    return dataError("AXIS_IS_NULL", `${this.subject()} has no value, so the record has no place on it.`, {
      hint: `Fill that column first, or leave such records out by putting this first: dropna ${printName(this.column.name)};`,
    });
  }

  private wrongUnit({ value }: Point, { amount, unit, word = "within" }: Measure): NullfixError {
    const [found, hint] =
      unit === undefined
        ? [`a time, but \`${word}\` has no unit`, `Give one, as in \`${word} ${amount} days\`.`]
        : [
            `a number, but \`${word}\` has a unit of time`,
            "Give the distance in the axis's own units, with no word after it. If these are dates such as 20240301, add --date-format yyyyMMdd.",
          ];
    const message = `${this.subject()} holds ${this.show(value)}, which is ${found}.`;
    return dataError("CAST_INVALID_INPUT", message, { hint });
  }

  private subject(): string {
    return `The axis ${quoteForMessage(this.column.name)}`;
  }

  private show(value: Untyped): string {
    return quoteForMessage(
      looseTextOf(
        value instanceof CellRef ? this.inOwnType(value.cells.get(value.cell)) : value,
        this.settings,
      ),
    );
  }
}

function dayPoint(days: number, value: Untyped): Point {
  const micros = days * MICROS.day;
  const at = Number.isSafeInteger(micros) ? micros : positionOf(BigInt(days) * BigInt(MICROS_PER_DAY));
  return { kind: "local", at, value };
}

function isSameText(a: Untyped, b: Untyped): boolean {
  if (a instanceof Cell) return b instanceof Cell && a.text === b.text;
  return a instanceof Json ? b instanceof Json && a.source === b.source : typeof a === "string" && a === b;
}
