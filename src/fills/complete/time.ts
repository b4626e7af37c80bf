import { offsetFinder } from "../../types/datetime/zone.js";
import { floorDivide } from "../../types/integers.js";
import type { Cells } from "../batch/cells.js";
import type { Position } from "../axis/position.js";
import { quotientOf } from "./grid.js";

export const MICROS_PER_SECOND = 1e6;
/** Below this many microseconds, no part of the sum that makes a time has been rounded. */
const MAX_EXACT = 9e15;

/** A time in two parts, each of which a number holds exactly. */
export class Time {
  /** Since 1970. */
  seconds = 0;
  micro = 0;
  /** Whether it is a time on a clock, rather than an instant. */
  isLocal = false;

  set(position: Position, isLocal: boolean): this {
    this.seconds = secondsOf(position);
    this.micro =
      typeof position === "number"
        ? position - this.seconds * MICROS_PER_SECOND
        : Number(position.unscaled - BigInt(this.seconds) * BigInt(MICROS_PER_SECOND));
    this.isLocal = isLocal;
    return this;
  }

  /** Its microseconds since 1970, `offset` seconds later. */
  micros(offset = 0): bigint {
    const micros = (this.seconds + offset) * MICROS_PER_SECOND + this.micro;
    if (Math.abs(micros) < MAX_EXACT) return BigInt(micros);
    return BigInt(this.seconds + offset) * BigInt(MICROS_PER_SECOND) + BigInt(this.micro);
  }
}

export const secondsOf = (position: Position): number =>
  typeof position === "number"
    ? quotientOf(position, MICROS_PER_SECOND)
    : Number(floorDivide(position.unscaled, BigInt(MICROS_PER_SECOND)));

/** A time zone's offsets, in seconds east of Greenwich. */
export class Zone {
  readonly offsetAt: (instant: number) => number;
  readonly offsetOnClock: (clock: number) => number;

  constructor(readonly name: string) {
    this.offsetAt = offsetFinder(name, "instant");
    this.offsetOnClock = offsetFinder(name, "clock");
  }

  /** What to add to a time for the clocks' reading. */
  offsetOf({ seconds, isLocal }: Time): number {
    return isLocal ? 0 : this.offsetAt(seconds);
  }

  /** Whether the clocks show this time for the second time, so that their reading stands for an earlier one. */
  repeats(time: Time): boolean {
    const offset = this.offsetOf(time);
    return !time.isLocal && this.offsetOnClock(time.seconds + offset) !== offset;
  }
}

/** Writes times as one record has its own. */
export interface TimeSpelling {
  /** Whether that record has a date and no time of day. */
  readonly isDate: boolean;
  /** What keeps a time from being written so, if anything can. */
  obstacle?(time: Time): string | undefined;
  /** False says that the time would be read as another, and nothing was written. */
  write(time: Time, cells: Cells, cell: number): boolean;
}

/** Spares a later operator the reading of a cell. `form` is as in `ParsedCells`, and `seconds` suits it. */
export function setParsedTime(
  cells: Cells,
  cell: number,
  seconds: number,
  micro: number,
  form: number,
): void {
  const micros = seconds * MICROS_PER_SECOND + micro;
  if (Math.abs(micros) < MAX_EXACT) cells.setParsed(cell, micros, form);
}
