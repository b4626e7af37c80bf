import { programError, quoteForMessage } from "../../core/errors.js";
import { memoize } from "../../core/memo.js";
import { DAYS_PER_CYCLE, MICROS_PER_SECOND, SECONDS_PER_DAY, wholeUnitsIn } from "./calendar.js";

/** Seconds east of Greenwich: a fixed number, or a function of the seconds since 1970. */
type ZoneRules = number | ((instant: number) => number);

const MAX_OFFSET = 18 * 3600;

const OFFSET = /^(?:UTC|GMT|UT)?([+-])(?:(\d\d?)(?::(\d\d?)|:(\d\d):(\d\d))?|(\d\d)(\d\d)(\d\d)?)$/;
const GREENWICH = /^(?:Z|UT|(?:Etc\/)?(?:UTC|GMT))$/;
/** `Intl` ignores case and Java does not, so at least each part must start with a capital. */
const REGION = /^[A-Z][\w+-]+(?:\/[A-Z][\w+-]*)*$/;
/** Java reads these as offsets, while newer zone data gives them the history of a city. */
const FIXED_HOURS: Readonly<Record<string, number>> = { EST: -5, MST: -7, HST: -10 };

/** Offsets do not change this far from 1970, except by yearly rules, and `Date` ends soon after. */
const MAX_RULE_SECONDS = 500 * DAYS_PER_CYCLE * SECONDS_PER_DAY;
const MAX_CACHED_DAYS = 1 << 16;

function parseOffset(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const minutes = Number(match[3] ?? match[4] ?? match[7] ?? 0);
  const seconds = Number(match[5] ?? match[8] ?? 0);
  const size = Number(match[2] ?? match[6]) * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || size > MAX_OFFSET) return undefined;
  return match[1] === "-" ? 0 - size : size;
}

/** What `Intl` calls a zone at an instant. */
export function zoneLabel(format: Intl.DateTimeFormat, instant: number): string {
  const near =
    Math.abs(instant) > MAX_RULE_SECONDS
      ? Math.sign(instant) * MAX_RULE_SECONDS + (instant % (MAX_RULE_SECONDS / 500))
      : instant;
  return format.formatToParts(near * 1000).find((part) => part.type === "timeZoneName")?.value ?? "";
}

/** Asking `Intl` is slow, so it is asked once for each day, and no zone changes twice in a day. */
function regionRules(format: Intl.DateTimeFormat): ZoneRules {
  const ask = (instant: number): number => parseOffset(zoneLabel(format, instant).replace("−", "-")) ?? 0;
  const atMidnight = memoize((day: number) => ask(day * SECONDS_PER_DAY), MAX_CACHED_DAYS);
  const changeOn = memoize((day: number) => {
    let before = day * SECONDS_PER_DAY;
    let after = before + SECONDS_PER_DAY;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (ask(middle) === atMidnight(day)) before = middle;
      else after = middle;
    }
    return after;
  }, MAX_CACHED_DAYS);
  return (instant) => {
    const day = Math.floor(instant / SECONDS_PER_DAY);
    const first = atMidnight(day);
    const last = atMidnight(day + 1);
    return first === last || instant < changeOn(day) ? first : last;
  };
}

const findRules = memoize((zone: string): ZoneRules | undefined => {
  if (GREENWICH.test(zone)) return 0;
  if (Object.hasOwn(FIXED_HOURS, zone)) return FIXED_HOURS[zone] * 3600;
  const offset = parseOffset(zone);
  if (offset !== undefined || !REGION.test(zone)) return offset;
  try {
    const format = new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
    const proper = format.resolvedOptions().timeZone;
    return proper !== zone && proper.toLowerCase() === zone.toLowerCase() ? undefined : regionRules(format);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}, 1024);

function rulesOf(zone: string): ZoneRules {
  const rules = findRules(zone);
  if (rules !== undefined) return rules;
  throw programError("INVALID_TIMEZONE", `${quoteForMessage(zone)} is not a time zone.`, {
    hint: "Give a region with its capitals, such as Europe/Paris, or an offset up to 18 hours, such as +05:30.",
  });
}

export const isZone = (zone: string): boolean => findRules(zone) !== undefined;

export function checkZone(zone: string): void {
  rulesOf(zone);
}

/** Seconds east of Greenwich at an instant. */
export function offsetAt(micros: bigint, zone: string): number {
  const rules = rulesOf(zone);
  return typeof rules === "number" ? rules : rules(wholeUnitsIn(micros, MICROS_PER_SECOND));
}

const shifted = (micros: bigint, seconds: number): bigint =>
  seconds === 0 ? micros : micros + BigInt(seconds * 1e6);

/** The wall-clock time in `zone` at an instant. */
export const toLocal = (micros: bigint, zone: string): bigint => shifted(micros, offsetAt(micros, zone));

/** Seconds east of Greenwich by the seconds since 1970, or by those that a wall clock shows. */
export function offsetFinder(zone: string, by: "instant" | "clock"): (seconds: number) => number {
  const rules = rulesOf(zone);
  if (typeof rules === "number") return () => rules;
  return by === "instant" ? rules : (local) => offsetOnClock(local, rules);
}

/** As in Java, a time that is skipped or repeated takes the earlier offset. */
function offsetOnClock(local: number, rules: Exclude<ZoneRules, number>): number {
  const earlier = rules(local - SECONDS_PER_DAY);
  if (rules(local - earlier) === earlier) return earlier;
  const later = rules(local + SECONDS_PER_DAY);
  return rules(local - later) === later ? later : earlier;
}

/** The instant of a wall-clock time. */
export function fromLocal(micros: bigint, zone: string): bigint {
  const rules = rulesOf(zone);
  const offset =
    typeof rules === "number" ? rules : offsetOnClock(wholeUnitsIn(micros, MICROS_PER_SECOND), rules);
  return shifted(micros, -offset);
}
