// Skipping suits a stray record. When the fault is the column's or the call's, it would drop nearly all of them.
import type { NullfixError } from "../core/errors.js";

/** Faults of a whole input. After one value that is too high, every later record is out of order. */
const OF_WHOLE_INPUT = /^(UNDECODABLE|UNENCODABLE|MALFORMED_GZIP|MALFORMED_ZSTD|AXIS_OUT_OF_ORDER)/;
/** Faults that say nothing about the other records. */
const OF_ONE_RECORD = /^(CHECK_FAILED|USER_RAISED_EXCEPTION|DIVIDE_BY_ZERO|REMAINDER_BY_ZERO)/;
/** A wrong type or delimiter shows well before this line. */
const MIN_STRAY_LINE = 100;

/** How to go on past a bad record, where that is likely to keep most of the others. */
export function skipAdvice({ blame, code, message, line }: NullfixError): string | undefined {
  if (blame !== "data" || line === undefined || OF_WHOLE_INPUT.test(code)) return undefined;
  // An open quote takes the rest of the input with it.
  if (code === "MALFORMED_RECORD" && message.includes("never closes")) return undefined;
  const isStrayJson = code === "MALFORMED_RECORD" && /^The record is not .*JSON/.test(message) && line > 1;
  if (isStrayJson || OF_ONE_RECORD.test(code))
    return "To set bad records aside and go on, add --rejects FILE. --on-error skip discards them.";
  return line > MIN_STRAY_LINE
    ? "If few records are like this one, add --rejects FILE to set them aside and go on."
    : undefined;
}
