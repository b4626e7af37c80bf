import { quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { isUntyped } from "../../types/data-type.js";
import type { FillColumn } from "../fill-step.js";
import type { Position } from "./position.js";

const LONGEST_PATTERN = "yyyyMMddHHmmss";
/** The lowest and highest value of each field after the year. */
const RANGES = [
  [1, 12],
  [1, 31],
  [0, 23],
  [0, 59],
  [0, 59],
];
const [FIRST_YEAR, LAST_YEAR] = [1800, 2199];

/** How many fields follow the year, if the number spells a month, a day or a time; otherwise 0. */
function fieldsOf(number: number): number {
  let fields = 0;
  while (fields < RANGES.length && number >= 10_000 * 100 ** fields) fields++;
  let rest = number;
  for (let field = fields - 1; field >= 0; field--, rest = Math.floor(rest / 100))
    if (rest % 100 < RANGES[field][0] || rest % 100 > RANGES[field][1]) return 0;
  return rest >= FIRST_YEAR && rest <= LAST_YEAR ? fields : 0;
}

/** Notices an axis of dates that are written as numbers, where 20240201 lies 70 after 20240131. */
export class NumericDates {
  /** False once a point has shown that they are no dates, or the note has been given. */
  isWatching = true;
  private first = 0;
  private fields = 0;
  /** A point whose distance from the first is not that of their dates. */
  private later = 0;

  constructor(
    private readonly column: FillColumn,
    private readonly note: (message: string) => void,
  ) {}

  /** Takes a point of the axis, or undefined for one that is a time. */
  see(at: Position | undefined): void {
    const fields = typeof at === "number" ? fieldsOf(at) : 0;
    this.fields ||= fields;
    if (fields === 0 || fields !== this.fields) return void (this.isWatching = false);
    this.first ||= at as number;
    if (Math.floor((at as number) / 100) !== Math.floor(this.first / 100)) this.later ||= at as number;
  }

  /** It waits for the end of a batch, so that more points have their say. */
  endBatch(): void {
    if (!this.isWatching || this.later === 0) return;
    this.isWatching = false;
    const { column, first, later, fields } = this;
    const pattern = LONGEST_PATTERN.slice(0, 4 + 2 * fields);
    const [flag, reader] = fields > 2 ? ["--timestamp-format", "to_timestamp"] : ["--date-format", "to_date"];
    const remedy = isUntyped(column.type)
      ? `add ${flag} ${pattern}`
      : `go along ${reader}(cast(${printName(column.name)} AS string), "${pattern}"), in a column of its own`;
    this.note(
      `The axis ${quoteForMessage(column.name)} is read as numbers, so ${first} and ${later} lie ${Math.abs(later - first)} apart. If they are dates, ${remedy}.`,
    );
  }
}
