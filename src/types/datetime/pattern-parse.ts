// Reads a text as Java's strict parser does: each part takes what it can, and none gives any back.
import { microsOfFraction } from "./calendar.js";
import type { NumberPart, PatternField, PatternPart } from "./pattern-parts.js";
import { type ParsedFields, resolveFields } from "./pattern-resolve.js";
import { findGmt, findOffset, findZone, type ZoneMatch } from "./zone-text.js";
import { offsetAt } from "./zone.js";

const FAILED = -1;

function countDigits(text: string, at: number, most: number): number {
  let count = 0;
  while (count < most && text[at + count] >= "0" && text[at + count] <= "9") count++;
  return count;
}

const hasWord = (text: string, at: number, word: string): boolean =>
  text.startsWith(word, at) || text.slice(at, at + word.length).toLowerCase() === word.toLowerCase();

/** The digits that a number must leave to the fixed-width numbers right after it, as in `yyyyMMdd`. */
function reservedDigits(parts: readonly PatternPart[], from: number): number {
  let reserved = 0;
  for (let index = from; index < parts.length; index++) {
    const part = parts[index];
    if (part.kind === "shortYear") reserved += 2;
    else if (part.kind === "fraction" && part.digits === 1) reserved += 1;
    else if (part.kind !== "number") break;
    else if (part.minDigits === part.maxDigits) reserved += part.maxDigits;
    else return 0;
  }
  return reserved;
}

/** A field that is written twice must have one value. */
function store(fields: ParsedFields, unit: PatternField | "micro", value: number, end: number): number {
  if ((fields[unit] ?? value) !== value) return FAILED;
  fields[unit] = value;
  return end;
}

function readNumber(
  part: NumberPart,
  reserved: number,
  text: string,
  at: number,
  fields: ParsedFields,
): number {
  const plus = text[at] === "+";
  const minus = text[at] === "-";
  if ((plus && part.sign !== "wide") || (minus && part.sign === "never")) return FAILED;
  const start = plus || minus ? at + 1 : at;
  const available = countDigits(text, start, part.maxDigits + reserved);
  if (available < part.minDigits) return FAILED;
  const count = Math.max(part.minDigits, available - reserved);
  const value = Number(text.slice(start, start + count));
  if (minus ? value === 0 : part.sign === "wide" && plus !== count > part.minDigits) return FAILED;
  return store(fields, part.unit, minus ? -value : value, start + count);
}

function storeZone(
  fields: ParsedFields,
  key: "offset" | "zone",
  found: ZoneMatch | undefined,
  at: number,
): number {
  const earlier = fields[key];
  if (!found || (earlier && offsetAt(0n, earlier) !== offsetAt(0n, found[0]))) return FAILED;
  fields[key] = found[0];
  return at + found[1];
}

function readPart(
  parts: readonly PatternPart[],
  index: number,
  text: string,
  at: number,
  fields: ParsedFields,
): number {
  const part = parts[index];
  switch (part.kind) {
    case "literal":
      return hasWord(text, at, part.text) ? at + part.text.length : FAILED;
    case "number":
      return readNumber(
        part,
        part.minDigits < part.maxDigits ? reservedDigits(parts, index + 1) : 0,
        text,
        at,
        fields,
      );
    case "shortYear":
      if (countDigits(text, at, 2) < 2) return FAILED;
      return store(fields, part.unit, 2000 + Number(text.slice(at, at + 2)), at + 2);
    case "name": {
      const place = part.names.findIndex((name) => hasWord(text, at, name));
      return place < 0 ? FAILED : store(fields, part.unit, part.first + place, at + part.names[place].length);
    }
    case "fraction": {
      const end = at + countDigits(text, at, part.digits);
      return end === at ? FAILED : store(fields, "micro", microsOfFraction(text.slice(at, end)), end);
    }
    case "offset":
      return storeZone(fields, "offset", findOffset(text.slice(at), part), at);
    case "gmt":
      return storeZone(fields, "offset", findGmt(text.slice(at), part.long), at);
    case "zone":
      return storeZone(fields, "zone", findZone(text.slice(at), part.style !== "id"), at);
    case "optional": {
      const trial = { ...fields };
      const end = readAll(part.parts, text, at, trial);
      if (end === FAILED) return at;
      Object.assign(fields, trial);
      return end;
    }
  }
}

function readAll(parts: readonly PatternPart[], text: string, start: number, fields: ParsedFields): number {
  let at = start;
  for (let index = 0; index < parts.length && at !== FAILED; index++) {
    at = readPart(parts, index, text, at, fields);
  }
  return at;
}

export function parseParts(
  parts: readonly PatternPart[],
  text: string,
  zone: string | null,
): bigint | undefined {
  const fields: ParsedFields = {};
  return readAll(parts, text, 0, fields) === text.length ? resolveFields(fields, zone) : undefined;
}
