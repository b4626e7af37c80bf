import { parseDate } from "../../types/datetime/index.js";

const WHOLE_SECONDS = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ?$/;

const pairAt = (text: string, at: number): number =>
  (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;

/**
 * Reads the commonest form of timestamp, in UTC, as microseconds. An axis stays on one day for many records,
 * so the day is parsed only when it changes. Undefined says only that the general parser must decide.
 */
export function secondsReader(timeZone: string): (text: string) => number | undefined {
  let day = "";
  let days: number | undefined;
  return (text) => {
    if (!WHOLE_SECONDS.test(text) || (timeZone !== "UTC" && !text.endsWith("Z"))) return undefined;
    if (day === "" || !text.startsWith(day)) days = parseDate((day = text.slice(0, 10)));
    if (days === undefined) return undefined;
    const micros = (((days * 24 + pairAt(text, 11)) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17)) * 1e6;
    return Number.isSafeInteger(micros) ? micros : undefined;
  };
}
