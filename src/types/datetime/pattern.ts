import { memoize } from "../../core/memo.js";
import { formatParts } from "./pattern-format.js";
import { parseParts } from "./pattern-parse.js";
import { type PatternUse, readPattern } from "./pattern-parts.js";

/** With a null zone, the microseconds are a wall-clock time. */
export interface Pattern {
  format(micros: bigint, zone: string | null): string;
  parse(text: string, zone: string | null): bigint | undefined;
}

const forFormatting = memoize((pattern: string) => readPattern(pattern, "format"));
const forParsing = memoize((pattern: string) => readPattern(pattern, "parse"));

/**
 * Throws a program error for a bad pattern. A few letters can be written but not read: they are refused at
 * once when `use` is `parse`, and otherwise when something is parsed.
 */
export function compilePattern(pattern: string, use: PatternUse = "format"): Pattern {
  const parts = use === "parse" ? forParsing(pattern) : forFormatting(pattern);
  return {
    format: (micros, zone) => formatParts(parts, micros, zone),
    parse: (text, zone) => parseParts(use === "parse" ? parts : forParsing(pattern), text, zone),
  };
}
