import { FLOOR } from "../../kernel/assembly/layout.js";
import { FIELDS, kernelPattern } from "../../kernel/date-pattern.js";
import { type DataType, TIMESTAMP } from "../../types/data-type.js";
import { SECONDS_PER_DAY } from "../../types/datetime/calendar.js";
import type { PatternUse } from "../../types/datetime/pattern-parts.js";
import { offsetFinder } from "../../types/datetime/zone.js";
import { type Code, js } from "../code.js";
import { constantAt, fitted, type Intrinsic, type Intrinsics, rescaled, type Site } from "./intrinsic.js";

function patternHandle(pattern: string | undefined, use: PatternUse, site: Site): number | undefined {
  const text = kernelPattern(pattern, use);
  return text === undefined ? undefined : site.text(text);
}

export const isZoned = (type: DataType, { settings }: Site): boolean =>
  type.kind === "timestamp" && settings.timeZone !== "UTC";

/** Turns an instant into a wall-clock time, or back. NaN stays NaN. */
function shifter(zone: string, from: "instant" | "clock"): (micros: number) => number {
  const offsetAt = offsetFinder(zone, from);
  const unit = from === "instant" ? 1e6 : -1e6;
  return (micros) => {
    if (Number.isNaN(micros)) return NaN;
    // The quotient can round up to a whole second.
    const seconds = Math.floor(micros / 1e6);
    return micros + unit * offsetAt(seconds * 1e6 > micros ? seconds - 1 : seconds);
  };
}

const shifted = (from: "instant" | "clock", micros: Code, type: DataType, site: Site): Code =>
  isZoned(type, site)
    ? fitted(site, js`${site.refer(shifter(site.settings.timeZone, from))}(${micros})`)
    : micros;

/** The wall-clock time of a date or a timestamp. */
export const localOf = (value: Code, type: DataType, site: Site): Code =>
  type.kind === "date"
    ? fitted(site, js`${value} * ${SECONDS_PER_DAY * 1e6}`)
    : shifted("instant", value, type, site);

/** The date or timestamp at a wall-clock time. */
export const atLocal = (local: Code, type: DataType, site: Site): Code =>
  type.kind === "date"
    ? js`Math.floor(${rescaled(site, local, -6, FLOOR)} / ${SECONDS_PER_DAY})`
    : shifted("clock", local, type, site);

export function parseBy(
  pattern: string | undefined,
  text: Code,
  type: DataType,
  site: Site,
): Code | undefined {
  const handle = patternHandle(pattern, "parse", site);
  if (!handle) return undefined;
  return atLocal(fitted(site, js`${site.kernel.parseByPattern}(${text}, ${handle})`), type, site);
}

export function formatBy(
  pattern: string | undefined,
  value: Code,
  type: DataType,
  site: Site,
): Code | undefined {
  const handle = patternHandle(pattern, "format", site);
  if (!handle) return undefined;
  return js`${site.kernel.formatByPattern}(${site.register}, ${localOf(value, type, site)}, ${handle})`;
}

const parsing: Intrinsic = ([text], site) => {
  const { type } = site.call;
  const micros = parseBy(constantAt(site, 1), text, TIMESTAMP, site);
  // A zone can skip a whole day, so Spark's date is not always the one that is written.
  return micros && type.kind === "date" ? atLocal(localOf(micros, TIMESTAMP, site), type, site) : micros;
};

const part: Intrinsic = ([days], { kernel, call }) =>
  js`${kernel.datePart}(${days}, ${FIELDS.indexOf(call.name)})`;

/** `date_add`, `date_sub` and `datediff` need no intrinsic, since a date is a JavaScript number already. */
export const DATES: Intrinsics = {
  to_date: parsing,
  to_timestamp: parsing,
  date_format: ([micros], site) => formatBy(constantAt(site, 1), micros, site.call.args[0].type, site),
  year: part,
  month: part,
  day: part,
};
