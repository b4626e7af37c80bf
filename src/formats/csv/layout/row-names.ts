import { isQuoted } from "../read/cells.js";
import { cellsOf, isFilled, isNumber, isWord, type Line } from "./lines.js";

/** How many records must bear the header out. */
const RECORDS = 10;

/**
 * Whether the header is R's, which has no heading over the names of the rows. The records must all have one more
 * cell, and distinct names that are quoted as R quotes them, or are words, or count from 1. It takes as few as it can.
 */
export function lacksRowNames(header: Line, records: Iterable<Line>): boolean {
  const { dialect } = header;
  const headings = cellsOf(header);
  if (!headings.every(isFilled)) return false;
  const names = new Set<string>();
  let quoted = headings.every(({ spelling }) => isQuoted(spelling, dialect));
  if (!quoted && headings.length < 2) return false;
  let [words, counted, reachesEnd, firstIsWords, hasNumbers] = [true, true, false, false, false];
  for (const record of records) {
    const [name, ...values] = cellsOf(record);
    if (values.length !== headings.length || record.damage !== "none" || names.has(name.text)) return false;
    if (names.size === 0) firstIsWords = values.every(isWord);
    names.add(name.text);
    quoted &&= isQuoted(name.spelling, dialect);
    words &&= isWord(name);
    counted &&= name.text === String(names.size);
    reachesEnd ||= isFilled(values[values.length - 1]);
    hasNumbers ||= values.some(isNumber);
    // A record that ends in a delimiter fits the header as it is.
    if (!quoted && !(reachesEnd && (words || counted))) return false;
    if (names.size === RECORDS) break;
  }
  // Words over numbers are the real header, under a title.
  return reachesEnd && (quoted || (names.size > 1 && !(firstIsWords && hasNumbers)));
}
