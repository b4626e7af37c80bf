import { dataError, type NullfixError } from "../../../../core/errors.js";
import type { BadRecord } from "../../../format.js";
import { linesIn } from "../../../line-count.js";
import { type Dialect, marksOf } from "../../dialect.js";
import { Scanner } from "./scan.js";

/** The error for a bad record in which a quote never closes, and so takes in the later lines of the input. */
export function runawayQuoteError(
  { error, text }: Pick<BadRecord, "error" | "text">,
  dialect: Dialect,
): NullfixError | undefined {
  if (error.code !== "MALFORMED_RECORD" || !/[\r\n]/.test(text)) return undefined;
  const bytes = Buffer.from(text);
  const scanner = new Scanner(marksOf(dialect));
  const delimiters: number[] = [];
  scanner.record(bytes, 0, bytes.length, delimiters, 0);
  if (scanner.damage !== "unclosed quote") return undefined;
  const later = linesIn(bytes.toString("latin1", delimiters.at(-1) ?? 0).trimEnd()) - 1;
  if (later === 0) return undefined;
  return dataError(
    error.code,
    `${error.message} Skipping it would also drop the ${later === 1 ? "line" : `${later} lines`} after the quote.`,
    {
      hint: `${error.hint}\nTo go on and keep those lines, repair with --rejects FILE, or in the library give onReject.`,
    },
  );
}
