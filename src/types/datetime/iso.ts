// Dates and timestamps as Spark's casts read and write them.
import {
  civilOf,
  dayOf,
  daysOf,
  inRange,
  isValidDate,
  localOf,
  microsOfFraction,
  padded,
  timeOfDay,
} from "./calendar.js";
import { fromLocal, isZone, toLocal } from "./zone.js";

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_AND_TIME = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;
const TIME_ALONE = /^(?:T|(?=\d\d?:))(.*)$/s;

const isBlank = (code: number): boolean => code <= 0x20 || code === 0x7f;

function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function daysOfMatch(match: RegExpExecArray): number | undefined {
  const year = Number(match[1]);
  const month = Number(match[2] ?? 1);
  const day = Number(match[3] ?? 1);
  return isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
}

/** Days since 1970. Whatever follows a whole date and a space or a `T` is ignored. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimmed(text));
  const days = match ? daysOfMatch(match) : undefined;
  return days !== undefined && (days | 0) === days ? days : undefined;
}

const today = (zone: string): number => dayOf(toLocal(BigInt(Date.now()) * 1000n, zone));

/**
 * Microseconds since 1970. A zone in the text wins over `zone`, and a time without a date is today's.
 * With a null `zone` the result is the wall-clock time, whatever zone the text names.
 */
export function parseTimestamp(text: string, zone: string | null): bigint | undefined {
  const bare = trimmed(text);
  const date = DATE_AND_TIME.exec(bare);
  const time = TIME.exec(date ? (date[4] ?? "0") : (TIME_ALONE.exec(bare)?.[1] ?? ""));
  if (!time) return undefined;
  const written = time[5] === undefined ? undefined : trimmed(time[5]);
  if (written !== undefined && !isZone(written)) return undefined;
  const days = date ? daysOfMatch(date) : zone === null ? undefined : today(written ?? zone);
  if (days === undefined) return undefined;
  const local = localOf(days, {
    hour: Number(time[1]),
    minute: Number(time[2] ?? 0),
    second: Number(time[3] ?? 0),
    micro: time[4] ? microsOfFraction(time[4]) : 0,
  });
  if (local === undefined) return undefined;
  return inRange(zone === null ? local : fromLocal(local, written ?? zone));
}

export function formatDate(days: number): string {
  const { year, month, day } = civilOf(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function formatTimestamp(micros: bigint, zone: string | null): string {
  const local = zone === null ? micros : toLocal(micros, zone);
  const { hour, minute, second, micro } = timeOfDay(local);
  const fraction = micro === 0 ? "" : `.${padded(micro, 6).replace(/0+$/, "")}`;
  return `${formatDate(dayOf(local))} ${padded(hour, 2)}:${padded(minute, 2)}:${padded(second, 2)}${fraction}`;
}
