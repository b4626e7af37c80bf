// The proleptic Gregorian calendar. `Date` would do, but it ends long before Spark's dates do.

export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;
export const SECONDS_PER_DAY = 86_400;
/** The calendar repeats every 400 years, weekdays included. */
export const DAYS_PER_CYCLE = 146_097;

/** Years are counted from March, so that a leap day comes last. This is 0000-03-01. */
const FIRST_MARCH = -719_468;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface TimeOfDay {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

export const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export function monthLength(year: number, month: number): number {
  if (month === 2) return isLeap(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export const isValidDate = (year: number, month: number, day: number): boolean =>
  month >= 1 && month <= 12 && day >= 1 && day <= monthLength(year, month);

const daysBeforeYear = (years: number): number =>
  years * 365 + Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);

const daysBeforeMonth = (months: number): number => Math.floor((153 * months + 2) / 5);

/** Days since 1970. */
export function daysOf(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  return FIRST_MARCH + daysBeforeYear(years) + daysBeforeMonth((month + 9) % 12) + day - 1;
}

export function civilOf(days: number): CivilDate {
  const elapsed = days - FIRST_MARCH;
  // The estimate is the right year or the one before it.
  let years = Math.floor((elapsed * 400) / DAYS_PER_CYCLE);
  if (daysBeforeYear(years + 1) <= elapsed) years++;
  const dayOfYear = elapsed - daysBeforeYear(years);
  const months = Math.floor((5 * dayOfYear + 2) / 153);
  return {
    year: months < 10 ? years : years + 1,
    month: ((months + 2) % 12) + 1,
    day: dayOfYear - daysBeforeMonth(months) + 1,
  };
}

/** The month in which a day lies, counted from January of the year 0. */
export function monthNumberOf(days: number): number {
  const { year, month } = civilOf(days);
  return year * 12 + month - 1;
}

/** The quotient, rounded down, as a number. */
export const wholeUnitsIn = (value: bigint, unit: bigint): number =>
  Number(value < 0n ? (value - unit + 1n) / unit : value / unit);

/** The day on which a wall-clock time falls. */
export const dayOf = (local: bigint): number => wholeUnitsIn(local, MICROS_PER_DAY);

export function timeOfDay(local: bigint): TimeOfDay {
  const rest = Number(local % MICROS_PER_DAY);
  const micros = rest < 0 ? rest + SECONDS_PER_DAY * 1e6 : rest;
  const seconds = Math.floor(micros / 1e6);
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    micro: micros % 1e6,
  };
}

/** A wall-clock time in microseconds, or undefined when the clock shows no such time. */
export function localOf(days: number, { hour, minute, second, micro }: TimeOfDay): bigint | undefined {
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  return BigInt(days) * MICROS_PER_DAY + BigInt(((hour * 60 + minute) * 60 + second) * 1e6 + micro);
}

/** The value, if a timestamp can hold it. */
export const inRange = (micros: bigint): bigint | undefined =>
  BigInt.asIntN(64, micros) === micros ? micros : undefined;

export const padded = (value: number, width: number): string => String(value).padStart(width, "0");

/** The microseconds that the digits after a decimal point stand for. Finer digits are cut off. */
export const microsOfFraction = (digits: string): number => Number(digits.slice(0, 6).padEnd(6, "0"));
