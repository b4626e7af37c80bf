// The ways in which a datetime pattern spells an offset or a zone.
import { dataError } from "../../core/errors.js";
import { memoize } from "../../core/memo.js";
import { MICROS_PER_SECOND, padded, wholeUnitsIn } from "./calendar.js";
import type { OffsetPart } from "./pattern-parts.js";
import { isZone, offsetAt, zoneLabel } from "./zone.js";

/** A zone found in a text, and the length of its spelling. */
export type ZoneMatch = readonly [zone: string, length: number];

const OFFSET_FORMS = [
  /^[+-]\d\d(?:[0-5]\d)?/,
  /^[+-]\d\d[0-5]\d/,
  /^[+-]\d\d:[0-5]\d/,
  /^[+-]\d\d(?:[0-5]\d){1,2}/,
  /^[+-]\d\d(?::[0-5]\d){1,2}/,
];
const LONG_GMT = /^GMT(?:[+-]\d\d(?::\d\d){1,2}|(?![+-]))/i;
const SHORT_GMT = /^GMT(?:[+-]\d\d?(?::\d\d){0,2}|(?![+-]))/i;
const ZONE_OFFSET = /^(?:(?:UTC|GMT|UT)?[+-]\d\d(?::\d\d){1,2}|(?:UTC|GMT|UT|Z)(?![a-z]))/i;
const ZONE_WORD = /^[A-Za-z][\w/+-]{0,40}/;

/** Abbreviations that name one region beyond doubt. */
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  EST: "America/New_York",
  EDT: "America/New_York",
  CST: "America/Chicago",
  CDT: "America/Chicago",
  MST: "America/Denver",
  MDT: "America/Denver",
  PST: "America/Los_Angeles",
  PDT: "America/Los_Angeles",
  CEST: "Europe/Paris",
  EEST: "Europe/Bucharest",
  JST: "Asia/Tokyo",
};
/** A locale knows the abbreviations of its own part of the world only. */
const LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-CA", "en-ZA", "en-SG", "ja-JP", "pt-BR"];

function piecesOf(offset: number): [sign: string, hours: number, minutes: number, seconds: number] {
  const size = Math.abs(offset);
  return [offset < 0 ? "-" : "+", Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
}

export function formatOffset(offset: number, { form, zero }: Omit<OffsetPart, "kind">): string {
  if (offset === 0 && zero) return zero;
  const [sign, hours, minutes, seconds] = piecesOf(offset);
  const pieces = [hours];
  if (form > 1 || minutes > 0) pieces.push(minutes);
  if (form > 3 && seconds > 0) pieces.push(seconds);
  return sign + pieces.map((piece) => padded(piece, 2)).join(form === 3 || form === 5 ? ":" : "");
}

export function formatGmt(offset: number, long: boolean): string {
  if (offset === 0) return "GMT";
  const full = formatOffset(offset, { form: 5 });
  return `GMT${long ? full : full.replace(/^(.)0/, "$1").replace(/:00$/, "")}`;
}

const namer = memoize((key: string) => {
  const [locale, timeZone, style] = key.split(" ");
  return new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: style === "long" ? "long" : "short" });
});

export function formatZone(zone: string, micros: bigint, style: "id" | "short" | "long"): string {
  const fixed = /^(UTC|GMT|UT|)[+-]|^Z$/.exec(zone);
  if (fixed) {
    const offset = offsetAt(micros, zone);
    const prefix = fixed[1] ?? "";
    return offset === 0 ? prefix || "Z" : prefix + formatOffset(offset, { form: 5 });
  }
  if (style === "id" || zone === "UT") return zone;
  if (zone === "GMT") return style === "long" ? "Greenwich Mean Time" : zone;
  for (const locale of style === "long" ? ["en-US"] : LOCALES) {
    const label = zoneLabel(namer(`${locale} ${zone} ${style}`), wholeUnitsIn(micros, MICROS_PER_SECOND));
    if (!/\d/.test(label)) return label;
  }
  throw dataError("UNSUPPORTED_FEATURE", `No name is known for the zone ${zone} at that time.`, {
    hint: "Write VV for the region, or XXX for the offset, in place of z.",
  });
}

function zoneMatch(match: RegExpExecArray | null): ZoneMatch | undefined {
  const zone = match?.[0].toUpperCase();
  return zone !== undefined && isZone(zone) ? [zone, zone.length] : undefined;
}

export const findOffset = (text: string, { form, zero }: OffsetPart): ZoneMatch | undefined =>
  zero && /^z/i.test(text) ? ["Z", 1] : zoneMatch(OFFSET_FORMS[form - 1].exec(text));

export const findGmt = (text: string, long: boolean): ZoneMatch | undefined =>
  zoneMatch((long ? LONG_GMT : SHORT_GMT).exec(text));

export function findZone(text: string, abbreviated: boolean): ZoneMatch | undefined {
  const offset = zoneMatch(ZONE_OFFSET.exec(text));
  const word = ZONE_WORD.exec(text)?.[0];
  if (offset || word === undefined) return offset;
  const upper = word.toUpperCase();
  if (abbreviated && Object.hasOwn(ABBREVIATIONS, upper)) return [ABBREVIATIONS[upper], word.length];
  // Other three-letter names are ambiguous: BST is British or Bangladeshi.
  const region = word.length > 3 || /^[CEMW]ET$/.test(word);
  return region && isZone(word) ? [word, word.length] : undefined;
}
