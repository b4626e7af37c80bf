// Round places on a scale, and how values are written there.
import { grouped } from "../../core/wording.js";
import { daysOf, monthNumberOf } from "../../types/datetime/calendar.js";
import { formatDate } from "../../types/datetime/index.js";
import type { Scale } from "../stats/value-reader.js";

const SECOND = 1e6;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
const MONTH = 30.44 * DAY;
const TIME_STEPS = [
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 4, 7, 14].map((days) => days * DAY),
];
const MONTH_STEPS = [1, 2, 3, 6];

/** The least of 1, 2, 5, 10 and so on that is no less than `size`. */
function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return ([1, 2, 5].find((factor) => factor * power >= size) ?? 10) * power;
}

/** About `count` round steps at most, none under `least`. The first starts at or below `low`, and the last ends above `high`. */
export function edgesOf(scale: Scale, low: number, high: number, count: number, least = 0): number[] {
  // Doubles cannot tell finer steps apart.
  const size = Math.max(high > low ? (high - low) / count : 1, least, Math.abs(high) * 1e-13, 1e-300);
  const step = scale === "time" && size >= SECOND ? TIME_STEPS.find((step) => step >= size) : roundStep(size);
  const months =
    MONTH_STEPS.find((months) => months * MONTH >= size) ?? 12 * Math.ceil(roundStep(size / MONTH / 12));
  const edgeAt = (at: number): number =>
    step === undefined
      ? startOf(at * months)
      : scale === "time"
        ? at * step
        : Number((at * step).toPrecision(15));
  let at = Math.floor(step === undefined ? monthNumberOf(Math.floor(low / DAY)) / months : low / step);
  while (edgeAt(at + 1) <= low) at++;
  const edges = [edgeAt(at)];
  while (edges[edges.length - 1] <= high) edges.push(edgeAt(++at));
  return edges;
}

/** Months count from January of the year 0. */
function startOf(months: number): number {
  const year = Math.floor(months / 12);
  return daysOf(year, months - year * 12 + 1, 1) * DAY;
}

function writeNumber(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e15 || size < 1e-5)) return Number(value.toPrecision(digits)).toExponential();
  const rounded = size >= 10 ** digits ? Math.round(size) : Number(size.toPrecision(digits));
  const [whole, fraction] = String(rounded).split(".");
  // A year takes no comma.
  return `${value < 0 ? "−" : ""}${size < 10_000 ? whole : grouped(Number(whole))}${fraction ? `.${fraction}` : ""}`;
}

function clockOf(micros: number): string {
  const within = micros - Math.floor(micros / DAY) * DAY;
  return new Date(Math.round(within / 1000))
    .toISOString()
    .slice(11, 23)
    .replace(/(:00)?\.000$/, "");
}

/** A number has this many significant digits at most, and a time leaves out the parts at its end that are 0. */
export function writeValue(scale: Scale, value: number, digits = 15): string {
  if (scale === "number") return writeNumber(value, digits);
  const date = formatDate(Math.floor(value / DAY));
  return value % DAY === 0 ? date : `${date} ${clockOf(value)}`;
}

export const writeDuration = (micros: number): string =>
  micros >= DAY ? `${writeNumber(micros / DAY, 3)} days` : `${writeNumber(micros / HOUR, 3)} hours`;

export interface Tick {
  readonly text: string;
  /** From 0 at the low end to 1 at the high end. */
  readonly share: number;
}

/** Up to about `count` round places from `low` to `high`. */
export function ticksOf(scale: Scale, low: number, high: number, count: number, least = 0): Tick[] {
  const round = edgesOf(scale, low, high, count, least).filter((edge) => edge >= low && edge <= high);
  const values = round.length > 0 ? round : [(low + high) / 2];
  const texts = values.map((value) => writeValue(scale, value));
  const shared =
    scale === "time" ? ["-01-01", "-01"].find((end) => texts.every((text) => text.endsWith(end))) : "";
  return values.map((value, at) => ({
    // A date is given only where it changes.
    text:
      scale === "time" && at > 0 && Math.floor(value / DAY) === Math.floor(values[at - 1] / DAY)
        ? clockOf(value)
        : texts[at].slice(0, shared && values.length > 1 ? -shared.length : undefined),
    share: high > low ? (value - low) / (high - low) : 0.5,
  }));
}

export const asPercent = (share: number): string => `${Number((share * 100).toFixed(2))}%`;
