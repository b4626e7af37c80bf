import { dataError, quoteForMessage } from "../../core/errors.js";
import {
  civilOf,
  daysOf,
  monthLength,
  monthNumberOf,
  SECONDS_PER_DAY,
} from "../../types/datetime/calendar.js";
import { formatTimestamp } from "../../types/datetime/index.js";
import type { Settings } from "../../types/settings.js";
import { CellRef, type Cells } from "../batch/cells.js";
import type { AxisGap } from "../axis/axis-cursor.js";
import { distance, exceeds, negated, type Position } from "../axis/position.js";
import type { CompleteStep } from "./complete-step.js";
import { advanced, type Grid, stepsWithin } from "./grid.js";
import { isWholeDays, MICROS_PER_DAY, type TimeStep, timeStepOf } from "./interval.js";
import { TimeSpellings } from "./time-spellings.js";
import { MICROS_PER_SECOND, secondsOf, Time, type TimeSpelling, Zone } from "./time.js";

/** The grid of an axis of dates or timestamps. Days and months are counted on the calendar, and the rest as time elapses. */
export class TimeGrid implements Grid {
  readonly reach: number;
  private readonly step: TimeStep;
  private readonly keepsDates: boolean;
  private readonly sign: 1 | -1;
  private readonly zone: Zone;
  private readonly spellings: TimeSpellings;
  private readonly time = new Time();
  private readonly hasNoZone: boolean;
  /** The axis of the record before the gap, where that lies, and its spelling once that has been needed. */
  private previous = new CellRef();
  private start: Position = 0;
  private knownSpelling: TimeSpelling | undefined;
  /** Whether the group counts its positions on the clock. */
  private onClock = false;
  /** Whether the gap's positions are times on a clock that never changes, rather than instants. */
  private isLocal = false;
  /** Where it starts; on the clock if the step follows the calendar. */
  private from: Position = 0;

  constructor(
    private readonly completion: CompleteStep,
    settings: Settings,
  ) {
    const { unit, length } = (this.step = timeStepOf(completion.every));
    this.keepsDates = isWholeDays(completion.every);
    this.hasNoZone = completion.along.type.kind === "timestamp_ntz";
    this.sign = completion.order === "desc" ? -1 : 1;
    this.zone = new Zone(settings.timeZone);
    this.spellings = new TimeSpellings(completion.along.type, this.step, this.zone, settings);
    const isFixed = unit === "microsecond" || (unit === "day" && settings.timeZone === "UTC");
    this.reach = isFixed && typeof length === "number" ? length : 0;
  }

  open(gap: AxisGap, previous: CellRef): number {
    const { unit, length } = this.step;
    const { hasNoZone } = this;
    const onClock = (this.onClock = gap.kind === "local");
    let from = this.signed(gap.from);
    let to = this.signed(gap.to);
    this.previous = previous;
    this.start = onClock && !hasNoZone ? this.instantOf(from) : from;
    this.knownSpelling = undefined;
    this.isLocal = hasNoZone || (onClock && this.keepsDates && this.spelling.isDate);
    if (onClock && !this.isLocal) [from, to] = [this.start, this.instantOf(to)];
    this.from = unit === "microsecond" ? from : this.clockOf(from);
    if (unit === "microsecond") return stepsWithin(this.span(from, to), length);

    const end = this.clockOf(to);
    let count =
      unit === "day"
        ? stepsWithin(this.span(this.from, end), length)
        : Math.floor(Math.abs(monthOf(end) - monthOf(this.from)) / (length as number));
    while (count > 0 && !exceeds(this.span(this.positionAt(count), to), 0)) count--;
    return count;
  }

  check(count: number): void {
    if (this.spellings.showsAll(this.previous)) return;
    const { spelling } = this;
    for (let steps = 1; steps <= count; steps++) {
      const time = this.time.set(this.positionAt(steps), this.isLocal);
      const obstacle = spelling.obstacle?.(time);
      if (obstacle === undefined) continue;
      const lacking = formatTimestamp(time.micros(this.zone.offsetOf(time)), null);
      throw dataError(
        "UNWRITABLE_VALUE",
        `The axis ${quoteForMessage(this.completion.along.name)} lacks ${lacking}, but ${obstacle}.`,
        { hint: "Give a longer step after `every`, or first convert the column with to_timestamp." },
      );
    }
  }

  write(steps: number, cells: Cells, cell: number): Position | undefined {
    const { spelling } = this;
    const position = this.positionAt(steps);
    if (!spelling.write(this.time.set(position, this.isLocal), cells, cell)) return undefined;
    return this.signed(this.onClock ? this.clockOf(position) : position);
  }

  private get spelling(): TimeSpelling {
    return (this.knownSpelling ??= this.spellings.of(
      this.previous,
      this.time.set(this.start, this.hasNoZone),
    ));
  }

  /** A gap's positions are negated on an axis that falls. */
  private signed(position: Position): Position {
    return this.sign < 0 ? negated(position) : position;
  }

  private positionAt(steps: number): Position {
    const { from, sign } = this;
    const { unit, length } = this.step;
    if (unit === "microsecond") return advanced(from, length, sign * steps);
    const clock =
      unit === "day"
        ? advanced(from, length, sign * steps)
        : monthsLater(from, sign * steps * (length as number));
    return this.isLocal ? clock : this.instantOf(clock);
  }

  /** How far the axis runs from one position to the other. */
  private span(from: Position, to: Position): Position {
    return this.sign < 0 ? distance(to, from) : distance(from, to);
  }

  private clockOf(position: Position): Position {
    return this.isLocal
      ? position
      : advanced(position, MICROS_PER_SECOND, this.zone.offsetAt(secondsOf(position)));
  }

  private instantOf(clock: Position): Position {
    return advanced(clock, MICROS_PER_SECOND, -this.zone.offsetOnClock(secondsOf(clock)));
  }
}

const dayOf = (clock: Position): number => Math.floor(secondsOf(clock) / SECONDS_PER_DAY);

const monthOf = (clock: Position): number => monthNumberOf(dayOf(clock));

/** A month's last day stays that, and so does a day that the later month lacks. */
function monthsLater(clock: Position, months: number): Position {
  const days = dayOf(clock);
  const { year, month, day } = civilOf(days);
  const years = Math.floor((month - 1 + months) / 12);
  const later = month + months - years * 12;
  const lastDay = monthLength(year + years, later);
  const laterDay = day === monthLength(year, month) ? lastDay : Math.min(day, lastDay);
  return advanced(clock, MICROS_PER_DAY, daysOf(year + years, later, laterDay) - days);
}
