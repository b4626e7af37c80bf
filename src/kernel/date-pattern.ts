import { type PatternUse, readPattern } from "../types/datetime/pattern-parts.js";

type Pair = [field: string, width: number, names?: string];

/** As assembly/dates.ts numbers them. */
export const FIELDS = [
  "year",
  "month",
  "day",
  "hour",
  "minute",
  "second",
  "fraction",
  "literal",
  "monthName",
];
const MAX_PARTS = 256;
const NAME_WIDTH = 10;

const nameTable = (names: readonly string[]): string =>
  names.map((name) => (String.fromCharCode(name.length) + name).padEnd(NAME_WIDTH)).join("");

/** The pattern as the kernel takes it; undefined unless it has only plain text, the usual numeric fields and, for writing, a month's name. */
export function kernelPattern(pattern: string | undefined, use: PatternUse = "parse"): string | undefined {
  if (pattern === undefined) return undefined;
  const pairs: Pair[] = [];
  try {
    for (const part of readPattern(pattern, "format")) {
      if (part.kind === "number" && (part.unit !== "year" || part.minDigits === 4))
        pairs.push([part.unit, part.minDigits]);
      else if (part.kind === "fraction" && part.digits === 3) pairs.push([part.kind, part.digits]);
      else if (part.kind === "name" && part.unit === "month" && use === "format")
        pairs.push(["monthName", NAME_WIDTH, nameTable(part.names)]);
      else if (part.kind !== "literal" || /[^ -/:-~]/.test(part.text)) return undefined;
      else for (const character of part.text) pairs.push([part.kind, character.charCodeAt(0)]);
    }
  } catch {
    // The planned function reports a bad pattern, if a record reaches it.
    return undefined;
  }
  const isField = (index: number): boolean => (pairs[index]?.[0] ?? "literal") !== "literal";
  // A field that comes twice must agree with itself, and one of no fixed width must leave digits to the next.
  const isSimple = ([field, width]: Pair, index: number): boolean =>
    !isField(index) ||
    (FIELDS.includes(field) &&
      pairs.findIndex(([other]) => other === field) === index &&
      ((width > 1 && field !== "fraction") || !(isField(index - 1) || isField(index + 1))));
  if (pairs.length > MAX_PARTS || !pairs.every(isSimple)) return undefined;
  return pairs
    .map(([field, width, names = ""]) => String.fromCharCode(FIELDS.indexOf(field), width) + names)
    .join("");
}
