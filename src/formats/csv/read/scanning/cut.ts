import { ALIGNED } from "../../../../kernel/assembly/layout.js";
import type { Cutter } from "../../../feed.js";
import {
  BACKSLASH,
  CR,
  type Dialect,
  endsLine,
  isDump,
  isRegular,
  LF,
  type Marks,
  marksOf,
  SPACE,
  TAB,
} from "../../dialect.js";
import { holdsAt, pastLineEnd, Scanner } from "./scan.js";

function startsCell(bytes: Buffer, at: number, { delimiter, padded, style }: Marks): boolean {
  if (style === ALIGNED && (bytes[at - 1] === SPACE || bytes[at - 1] === TAB)) return true;
  if (padded) while (bytes[at - 1] === SPACE) at--;
  return (
    at === 0 ||
    bytes[at - 1] === LF ||
    bytes[at - 1] === CR ||
    holdsAt(bytes, at - delimiter.length, delimiter)
  );
}

/**
 * The quote that opens the cell in which `position` lies, or -1 if it is not between quotes.
 *
 * This is proved by looking back over runs of quotes. An even run changes nothing. An odd run where a cell
 * could start opens a cell or closes one. An odd run anywhere else closes a cell or is mere text: either
 * way what follows it is outside quotes, and nothing earlier matters. Such a run is seldom far away.
 */
function openingQuote(bytes: Buffer, position: number, marks: Marks): number {
  let opening = -1;
  let inside = false;
  for (let end = position; end > 0;) {
    const last = bytes.lastIndexOf(marks.quote, end - 1);
    if (last < 0) break;
    for (end = last; bytes[end - 1] === marks.quote;) end--;
    if ((last - end) % 2 === 1) continue;
    if (!startsCell(bytes, end, marks)) break;
    if (opening < 0) opening = end;
    inside = !inside;
  }
  return inside ? opening : -1;
}

function lastLineEnd(bytes: Buffer, limit: number): number {
  const feed = limit > 0 ? bytes.lastIndexOf(LF, limit - 1) : -1;
  return feed + 1 + bytes.subarray(feed + 1, limit).lastIndexOf(CR);
}

/** A CR at the very end may be half of a CRLF, so it ends no record yet. */
const certainLength = (bytes: Buffer): number => bytes.length - Number(bytes.at(-1) === CR);

function isEscaped(bytes: Buffer, position: number): boolean {
  let start = position;
  while (bytes[start - 1] === BACKSLASH) start--;
  return (position - start) % 2 === 1;
}

function cutDump(bytes: Buffer, dialect: Dialect): number {
  const { lineEnd = "\n" } = dialect;
  for (let end = certainLength(bytes); end > 0; end--) {
    if (endsLine(bytes, end, dialect) && !isEscaped(bytes, end - lineEnd.length)) return end;
  }
  return 0;
}

export function cutterFor(dialect: Dialect): Cutter {
  const marks = marksOf(dialect);
  if (isDump(dialect) && dialect.comment === undefined) return (bytes) => cutDump(bytes, dialect);
  // A long delimiter can overlap itself, and then looking back cannot tell where a cell starts.
  if (isRegular(dialect) && marks.delimiter.length === 1) {
    return (bytes) => {
      for (let limit = certainLength(bytes); ;) {
        const end = lastLineEnd(bytes, limit);
        limit = openingQuote(bytes, end, marks);
        if (limit < 0) return end + 1;
      }
    };
  }
  const scanner = new Scanner(marks);
  const ignored = new Int32Array(0);
  return (bytes) => {
    const limit = certainLength(bytes);
    const mayHideBreaks = isDump(dialect) || (marks.quote >= 0 && bytes.includes(marks.quote));
    if (!mayHideBreaks) return lastLineEnd(bytes, limit) + 1;
    let start = 0;
    for (let end; (end = scanner.record(bytes, start, limit, ignored, 0)) < limit;)
      start = pastLineEnd(bytes, end);
    return start;
  };
}
