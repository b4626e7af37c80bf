// `--infer-types`: the type that every cell of a CSV column has, exactly.
import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import { ABSENT, SPELLED } from "../../fills/batch/cells.js";
import { NULL_WORDS } from "../../types/cast/remedies.js";
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DATE,
  decimalType,
  MAX_PRECISION,
  TIMESTAMP,
} from "../../types/data-type.js";
import { datetimeParser, formatFor } from "../../types/datetime/cell-dates.js";
import type { Settings } from "../../types/settings.js";
import { looseTextOf } from "../../types/untyped/text.js";

type Kind = "nothing" | "number" | "boolean" | "date" | "timestamp" | "text";

/** Any number of this many digits fits a bigint, and is stored as one in Parquet. */
const INT64_DIGITS = 18;
const [MINUS, FULL_STOP, ZERO] = Buffer.from("-.0");
const BOOLEAN_WORDS = ["true", "false", "True", "False", "TRUE", "FALSE"];
/** A leading zero or plus marks a code, and so may an exponent, as in 2310009E13. */
const NUMERAL = /^-?(?:(0|[1-9]\d*)|(?=[.,]))(?:([.,])(\d+))?$/;
const WITH_EXPONENT = /^-?\d(?:[.,]\d+)?[eE][+-]\d{1,3}$/;
/** Three digits after a comma may be thousands. */
const WITH_DECIMAL_COMMA = /^-?\d+,(?!\d{3}$)\d+$/;
const ISO_FORMS = {
  date: /^\d{4}-\d\d-\d\d$/,
  // A seventh place would be lost.
  timestamp: /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/,
};
/** In an ISO date or timestamp: where each pair of digits starts, and the range in which it is valid whatever the others are. */
const SAFE_PAIRS = [0, 10, 99, 2, 0, 99, 5, 1, 12, 8, 1, 28, 11, 0, 23, 14, 0, 59, 17, 0, 59];
const FRACTION_START = 20;
const MAX_REMEMBERED = 1 << 16;

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 <= 9;

function isBoolean(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of BOOLEAN_WORDS) {
    let at = 0;
    while (at < word.length && bytes[start + at] === word.charCodeAt(at)) at++;
    if (at === word.length) return start + at === end;
  }
  return false;
}

/** A text that keeps a column untyped, and the flag that would let it have a type. */
export interface Obstacle {
  readonly text: string;
  readonly flag: "--null" | "--schema" | "--decimal-comma";
}

export class InferredType {
  /** The first of them. The other cells are still looked at, to tell whether it is all that is in the way. */
  private firstObstacle?: Obstacle;
  private kind: Kind = "nothing";
  /** Whether every text so far is a numeral, though a pattern may have made it a date. */
  private isNumbers = true;
  private wholeDigits = 0;
  private scale = 0;
  private fitsBigint = true;
  /** The bytes of the last ISO date or timestamp whose text was looked at. */
  private model = new Uint8Array(0);
  /** Texts of dates and timestamps in a pattern, which are slow to parse. */
  private readonly remembered = new Set<string>();
  private readonly point: string;
  private readonly times: readonly {
    kind: "date" | "timestamp";
    isPatterned: boolean;
    fits(text: string): boolean;
  }[];

  constructor(private readonly settings: Settings) {
    this.point = settings.decimalComma ? "," : ".";
    this.times = (["date", "timestamp"] as const).map((kind) => {
      const type = kind === "date" ? DATE : TIMESTAMP;
      const parse = datetimeParser(type, settings, true);
      const isPatterned = formatFor(type, settings) !== undefined;
      return {
        kind,
        isPatterned,
        fits: (text) => (isPatterned || ISO_FORMS[kind].test(text)) && parse(text) !== null,
      };
    });
  }

  /** Once it is text, a column stays so. */
  get isCertain(): boolean {
    return this.kind === "text";
  }

  /** If the column would have a type, but for texts such as this. */
  get obstacle(): Obstacle | undefined {
    return this.kind === "text" || this.kind === "nothing" ? undefined : this.firstObstacle;
  }

  /** Undefined for text, and for a column without a value. */
  get type(): DataType | undefined {
    const { kind, wholeDigits, scale } = this;
    if (this.firstObstacle) return undefined;
    if (kind !== "number")
      return { nothing: undefined, text: undefined, boolean: BOOLEAN, date: DATE, timestamp: TIMESTAMP }[
        kind
      ];
    if (scale === 0 && this.fitsBigint) return BIGINT;
    if (wholeDigits + scale > MAX_PRECISION) return undefined;
    return decimalType(wholeDigits + scale > INT64_DIGITS ? MAX_PRECISION : INT64_DIGITS, scale);
  }

  /** Adds the cells that stand at `place` among those of each record. Most are passed by their bytes alone. */
  addBatch({ cells, offsets }: CellBatch, place: number): void {
    const { bytes } = cells;
    const { quote } = cells.syntax;
    for (let record = 0; record < offsets.length && this.kind !== "text"; record++) {
      const cell = offsets[record] + place;
      if (offsets[record] === GONE || cells.kind(cell) <= ABSENT) continue;
      if (cells.kind(cell) === SPELLED) {
        const quoted = Number(bytes[cells.start(cell)] === quote);
        if (this.tellsNothing(bytes, cells.start(cell) + quoted, cells.end(cell) - quoted)) continue;
      }
      this.add(looseTextOf(cells.get(cell), this.settings));
    }
  }

  private add(text: string): void {
    if (this.remembered.has(text)) return;
    const flag = this.flagFor(text);
    if (flag) this.firstObstacle ??= { text, flag };
    if (flag === "--null") return;
    // Patterns come before numbers, because one such as yyyyMMdd also reads as a number.
    const time = this.kind === "number" ? undefined : this.times.find(({ fits }) => fits(text));
    if (time && !time.isPatterned) this.model = Buffer.from(text);
    else if (time && this.remembered.size < MAX_REMEMBERED) this.remembered.add(text);
    const isNumber = this.isNumbers && (flag !== undefined || this.addNumber(text));
    this.isNumbers = isNumber;
    const kind = time?.kind ?? (isNumber ? "number" : BOOLEAN_WORDS.includes(text) ? "boolean" : "text");
    this.kind = this.kind === "nothing" || this.kind === kind ? kind : isNumber ? "number" : "text";
  }

  private flagFor(text: string): Obstacle["flag"] | undefined {
    if (NULL_WORDS.test(text)) return "--null";
    if (WITH_EXPONENT.test(text)) return "--schema";
    return this.point === "." && WITH_DECIMAL_COMMA.test(text) ? "--decimal-comma" : undefined;
  }

  private addNumber(text: string): boolean {
    const match = NUMERAL.exec(text);
    if (!match) return false;
    const [, whole = "0", point = this.point, fraction = ""] = match;
    this.wholeDigits = Math.max(this.wholeDigits, whole === "0" ? 0 : whole.length);
    this.scale = Math.max(this.scale, fraction.length);
    if (whole.length > INT64_DIGITS && this.scale === 0)
      this.fitsBigint &&= BigInt.asIntN(64, BigInt(text)) === BigInt(text);
    return point === this.point;
  }

  /** Whether these bytes surely spell a value that the type so far holds. */
  private tellsNothing(bytes: Uint8Array, start: number, end: number): boolean {
    if (this.kind === "number") return this.isHeldNumber(bytes, start + Number(bytes[start] === MINUS), end);
    return this.kind === "boolean" ? isBoolean(bytes, start, end) : this.isLikeModel(bytes, start, end);
  }

  /** Whether it differs from the model only in digits that cannot make it invalid. */
  private isLikeModel(bytes: Uint8Array, start: number, end: number): boolean {
    const { model } = this;
    if (end - start !== model.length || end === start) return false;
    let pair = 0;
    for (let at = 0, inFraction = true; at < model.length; at++) {
      const byte = bytes[start + at];
      if (at === SAFE_PAIRS[pair]) {
        const next = bytes[start + ++at];
        const value = (byte - ZERO) * 10 + next - ZERO;
        if (!isDigit(byte) || !isDigit(next) || value < SAFE_PAIRS[pair + 1] || value > SAFE_PAIRS[pair + 2])
          return false;
        pair += 3;
      } else if (
        at >= FRACTION_START &&
        (inFraction &&= model[FRACTION_START - 1] === FULL_STOP && isDigit(model[at]))
      ) {
        if (!isDigit(byte)) return false;
      } else if (byte !== model[at]) return false;
    }
    return true;
  }

  private isHeldNumber(bytes: Uint8Array, start: number, end: number): boolean {
    let at = start;
    while (at < end && isDigit(bytes[at])) at++;
    const whole = at - start;
    const isWholeHeld =
      bytes[start] === ZERO ? whole === 1 : whole > 0 && whole <= Math.min(this.wholeDigits, INT64_DIGITS);
    if (!isWholeHeld || at === end) return isWholeHeld;
    if (bytes[at++] !== this.point.charCodeAt(0) || at === end || end - at > this.scale) return false;
    while (at < end && isDigit(bytes[at])) at++;
    return at === end;
  }
}
