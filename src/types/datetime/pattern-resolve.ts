import { civilOf, daysOf, inRange, isLeap, isValidDate, localOf } from "./calendar.js";
import type { PatternField } from "./pattern-parts.js";
import { fromLocal } from "./zone.js";

/** What a pattern found in a text. */
export type ParsedFields = Partial<
  Record<PatternField | "micro", number> & Record<"offset" | "zone", string>
>;

/** No timestamp reaches this year, and the calendar's arithmetic is exact below it. */
const YEAR_LIMIT = 1e6;

const within = (value: number | undefined, least: number, most: number): boolean =>
  value === undefined || (value >= least && value <= most);

const agrees = (value: number | undefined, wanted: number): boolean => (value ?? wanted) === wanted;

function resolveDays({
  era,
  yearOfEra,
  year: plainYear,
  month,
  day,
  dayOfYear,
}: ParsedFields): number | undefined {
  if (!within(yearOfEra, 1, YEAR_LIMIT) || !within(plainYear, -YEAR_LIMIT, YEAR_LIMIT)) return undefined;
  const byEra = era === undefined || yearOfEra === undefined ? undefined : era ? yearOfEra : 1 - yearOfEra;
  const year = plainYear ?? byEra ?? 1970;
  if (dayOfYear === undefined) {
    return isValidDate(year, month ?? 1, day ?? 1) ? daysOf(year, month ?? 1, day ?? 1) : undefined;
  }
  if (!within(dayOfYear, 1, isLeap(year) ? 366 : 365)) return undefined;
  const days = daysOf(year, 1, 1) + dayOfYear - 1;
  const civil = civilOf(days);
  return agrees(month, civil.month) && agrees(day, civil.day) ? days : undefined;
}

function resolveHour({
  hour,
  hourFromOne,
  half,
  halfHour,
  halfHourFromOne,
}: ParsedFields): number | undefined {
  const valid =
    within(hour, 0, 23) &&
    within(hourFromOne, 1, 24) &&
    within(halfHour, 0, 11) &&
    within(halfHourFromOne, 1, 12);
  const ofDay = hourFromOne === undefined ? hour : hourFromOne % 24;
  const ofHalf = halfHourFromOne === undefined ? halfHour : halfHourFromOne % 12;
  const result = ofDay ?? (ofHalf ?? 0) + 12 * (half ?? 0);
  const consistent =
    agrees(hour, result) &&
    agrees(ofHalf, result % 12) &&
    agrees(halfHour, result % 12) &&
    agrees(half, result < 12 ? 0 : 1);
  return valid && consistent ? result : undefined;
}

/** The timestamp that the fields name. Those that are missing are as on 1970-01-01 at midnight. */
export function resolveFields(fields: ParsedFields, zone: string | null): bigint | undefined {
  const { minute = 0, second = 0, micro = 0 } = fields;
  const days = resolveDays(fields);
  const hour = resolveHour(fields);
  if (days === undefined || hour === undefined || minute < 0 || second < 0) return undefined;
  const local = localOf(days, { hour, minute, second, micro });
  if (local === undefined) return undefined;
  return inRange(zone === null ? local : fromLocal(local, fields.zone ?? fields.offset ?? zone));
}
