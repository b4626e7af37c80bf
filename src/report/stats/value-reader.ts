import { shortened } from "../../core/wording.js";
import { CellText } from "../../fills/batch/cell-text.js";
import {
  type Cells,
  CONSTANT,
  DATE,
  FLOATING,
  INSTANT,
  SCALE,
  SHORT,
  SPELLED,
} from "../../fills/batch/cells.js";
import { END_OF_TEXT } from "../../fills/batch/change-log.js";
import { POWERS_OF_TEN, readShort, Short } from "../../fills/numbers/amount.js";
import { ShortReader } from "../../fills/numbers/short-reader.js";
import { isTimestamp } from "../../types/data-type.js";
import { compilePattern, parseTimestamp, type Pattern } from "../../types/datetime/index.js";
import type { Settings } from "../../types/settings.js";
import { withPoint } from "../../types/untyped/number.js";
import { looseTextOf } from "../../types/untyped/text.js";
import { Typed, type Untyped } from "../../types/untyped/untyped.js";

/** A time is measured in microseconds since 1970: on its own clock, or in UTC if it has an offset. */
export type Scale = "number" | "time";

/** How many values decide whether a column is text, and the share of them that must be measured if it is not. */
const TRIAL = 256;
const MIN_SHARE = 0.5;
/** The square of a larger number overflows. */
const MAX_NUMBER = 1e150;
const MAX_LENGTH = 48;
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
const CODE = /^0\d+$/;
const ISO_DATE = /^\d{4}-\d\d?-\d\d?([T ]|$)/;

const BACKSLASH = 0x5c;

/** The text of a few bytes of plain ASCII, which is quicker to make than to decode; undefined for any others. */
function plainText(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > MAX_LENGTH) return undefined;
  const codes = new Array<number>(end - start);
  for (let at = start; at < end; at++)
    if ((codes[at - start] = bytes[at]) > 0x7f || bytes[at] === BACKSLASH) return undefined;
  return String.fromCharCode(...codes);
}

function endOfLogged(bytes: Uint8Array, place: number): number {
  while (bytes[place] !== END_OF_TEXT) place++;
  return place;
}

/** The start of the text at a place in a `ChangeLog`'s bytes. */
export function loggedText(bytes: Uint8Array, place: number): string {
  const end = endOfLogged(bytes, place);
  return (
    plainText(bytes, place, end) ??
    shortened(JSON.parse(`"${Buffer.from(bytes.subarray(place, end))}"`) as string, MAX_LENGTH)
  );
}

/** Measures the values of one column. It gives NaN for one that is not on the column's scale. */
export class ValueReader {
  /** That of the first value that has one. */
  scale: Scale | undefined = undefined;
  /** Once the column has turned out to be text, no more of its values are measured. */
  isText = false;
  private tried = 0;
  private measured = 0;
  private readonly shorts: ShortReader;
  private readonly text = new CellText();
  private readonly short = new Short(0, 0, true);
  private readonly point: number;
  private readonly patterns: readonly Pattern[];
  private constant: { object?: Untyped; value: number } = { value: NaN };
  private recent = { text: "", value: NaN };

  /** A column of codes such as `007` is text, unless it is an axis. */
  constructor(
    private readonly settings: Settings,
    private readonly isAxis = false,
  ) {
    this.shorts = new ShortReader(settings);
    this.point = (settings.decimalComma ? "," : ".").charCodeAt(0);
    this.patterns = [settings.timestampFormat, settings.dateFormat].flatMap((format) =>
      format === undefined ? [] : compilePattern(format),
    );
  }

  /** Takes a cell that has a value. */
  ofCell(cells: Cells, cell: number): number {
    const { scale } = this;
    if (this.isText) return NaN;
    const { parsed } = cells;
    if (parsed !== undefined && this.tried >= TRIAL) {
      const form = parsed.forms[cell];
      if (scale === "time") {
        if (form >= DATE && form <= INSTANT) return parsed.values[cell];
      } else if ((form & SHORT) !== 0) return parsed.values[cell] / POWERS_OF_TEN[form & SCALE];
      else if (form === FLOATING)
        return Math.abs(parsed.values[cell]) < MAX_NUMBER ? parsed.values[cell] : NaN;
    }
    if (cells.kind(cell) !== CONSTANT || this.tried < TRIAL) return this.ofUnparsed(cells, cell);
    const object = cells.get(cell);
    if (object !== this.constant.object) this.constant = { object, value: this.ofUnparsed(cells, cell) };
    return this.constant.value;
  }

  ofLogged(bytes: Uint8Array, place: number): number {
    const { scale, short } = this;
    if (this.isText) return NaN;
    const end = endOfLogged(bytes, place);
    return scale === "number" && this.tried >= TRIAL && readShort(bytes, place, end, this.point, short)
      ? short.units / POWERS_OF_TEN[short.scale]
      : this.tally(this.ofText(loggedText(bytes, place)));
  }

  /** Its start, if it is long. */
  textOfCell(cells: Cells, cell: number): string {
    const { text } = this;
    const plain =
      text.view(cells, cell) && text.bare ? plainText(text.bytes, text.start, text.end) : undefined;
    return plain ?? shortened(looseTextOf(cells.get(cell), this.settings), MAX_LENGTH);
  }

  private ofUnparsed(cells: Cells, cell: number): number {
    const { shorts } = this;
    if (this.scale === "number" && this.tried >= TRIAL && shorts.read(cells, cell))
      return shorts.short.units / POWERS_OF_TEN[shorts.short.scale];
    const value = cells.syntax.typed || cells.kind(cell) < SPELLED ? cells.get(cell) : undefined;
    return this.tally(
      value instanceof Typed && isTimestamp(value.type)
        ? this.on("time", Number(value.value))
        : this.ofText(this.textOfCell(cells, cell)),
    );
  }

  private ofText(text: string): number {
    if (text !== this.recent.text) this.recent = { text, value: this.parse(text) };
    return this.recent.value;
  }

  private parse(text: string): number {
    if (this.scale !== "number") {
      // Patterns come first, because one such as yyyyMMdd also reads as a number.
      const time =
        this.patterns.reduce<bigint | undefined>(
          (found, each) => found ?? each.parse(text, "UTC"),
          undefined,
        ) ?? (ISO_DATE.test(text) ? parseTimestamp(text, "UTC") : undefined);
      if (time !== undefined) return this.on("time", Number(time));
    }
    if (!this.isAxis && this.tried < TRIAL && CODE.test(text)) this.isText = true;
    const digits = withPoint(text, this.settings);
    return NUMBER.test(digits) && Math.abs(Number(digits)) < MAX_NUMBER
      ? this.on("number", Number(digits))
      : NaN;
  }

  private on(scale: Scale, value: number): number {
    return !this.isText && (this.scale ??= scale) === scale ? value : NaN;
  }

  private tally(value: number): number {
    if (this.tried >= TRIAL) return value;
    if (value === value) this.measured++;
    if (++this.tried === TRIAL && this.measured < TRIAL * MIN_SHARE) this.isText = true;
    return value;
  }
}
