import { dataError } from "../../core/errors.js";
import { type CivilDate, civilOf, dayOf, daysOf, padded, type TimeOfDay, timeOfDay } from "./calendar.js";
import type { PatternField, PatternPart } from "./pattern-parts.js";
import { formatGmt, formatOffset, formatZone } from "./zone-text.js";
import { offsetAt, toLocal } from "./zone.js";

interface ZonedDateTime {
  readonly micros: bigint;
  readonly zone: string | null;
  readonly days: number;
  readonly civil: CivilDate;
  readonly clock: TimeOfDay;
}

function valueOf(unit: PatternField, { days, civil, clock }: ZonedDateTime): number {
  switch (unit) {
    case "era":
      return civil.year > 0 ? 1 : 0;
    case "yearOfEra":
      return civil.year > 0 ? civil.year : 1 - civil.year;
    case "quarter":
      return Math.ceil(civil.month / 3);
    case "dayOfYear":
      return days - daysOf(civil.year, 1, 1) + 1;
    case "weekday":
      return (((days % 7) + 10) % 7) + 1;
    case "alignedDay":
      return ((civil.day - 1) % 7) + 1;
    case "half":
      return clock.hour < 12 ? 0 : 1;
    case "hourFromOne":
      return clock.hour || 24;
    case "halfHour":
      return clock.hour % 12;
    case "halfHourFromOne":
      return clock.hour % 12 || 12;
    case "year":
    case "month":
    case "day":
      return civil[unit];
    case "hour":
    case "minute":
    case "second":
      return clock[unit];
  }
}

/** Undefined when the part needs a zone and the moment has none. */
function formatPart(part: PatternPart, dateTime: ZonedDateTime): string | undefined {
  const { micros, zone } = dateTime;
  switch (part.kind) {
    case "literal":
      return part.text;
    case "number": {
      const value = valueOf(part.unit, dateTime);
      const digits = padded(Math.abs(value), part.minDigits);
      if (value < 0) return `-${digits}`;
      return part.sign === "wide" && digits.length > part.minDigits ? `+${digits}` : digits;
    }
    case "shortYear":
      return padded(Math.abs(valueOf(part.unit, dateTime)) % 100, 2);
    case "name":
      return part.names[valueOf(part.unit, dateTime) - part.first];
    case "fraction":
      return `${padded(dateTime.clock.micro, 6)}000`.slice(0, part.digits);
    case "optional":
      return formatAll(part.parts, dateTime) ?? "";
    case "offset":
      return zone === null ? undefined : formatOffset(offsetAt(micros, zone), part);
    case "gmt":
      return zone === null ? undefined : formatGmt(offsetAt(micros, zone), part.long);
    case "zone":
      return zone === null ? undefined : formatZone(zone, micros, part.style);
  }
}

function formatAll(parts: readonly PatternPart[], dateTime: ZonedDateTime): string | undefined {
  let text = "";
  for (const part of parts) {
    const piece = formatPart(part, dateTime);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return text;
}

export function formatParts(parts: readonly PatternPart[], micros: bigint, zone: string | null): string {
  const local = zone === null ? micros : toLocal(micros, zone);
  const days = dayOf(local);
  const text = formatAll(parts, { micros, zone, days, civil: civilOf(days), clock: timeOfDay(local) });
  if (text !== undefined) return text;
  throw dataError("INVALID_DATETIME_PATTERN", "The pattern writes a time zone, but the value has none.", {
    hint: "Put the zone in brackets, as in HH:mm[XXX], or cast the value to timestamp.",
  });
}
