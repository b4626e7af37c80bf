import { dataError, type NullfixError, quoteForMessage } from "../../../core/errors.js";
import type { Damage } from "./scan.js";

export function damageError(damage: Exclude<Damage, "none">): NullfixError {
  if (damage === "unclosed quote") {
    return dataError("MALFORMED_RECORD", "A quoted cell opens in this record and never closes.", {
      hint: `Close the quote. If quotes are escaped as \\", add --escape '\\'; if they are only text, --quote ''.`,
    });
  }
  return dataError("MALFORMED_RECORD", "Text follows the closing quote of a cell.", {
    hint: `Double each quote inside a quoted cell. If they are escaped as \\", add --escape '\\'; if they are only text, --quote ''.`,
  });
}

export function longRowError(count: number, width: number, extra: string): NullfixError {
  const columns = width === 1 ? "1 column" : `${width} columns`;
  return dataError(
    "MALFORMED_RECORD",
    `The record has ${count} cells, and the table ${columns}; ${quoteForMessage(extra)} is in none.`,
    {
      hint: "Quote any value that holds the delimiter, or give the right one with -d. If the header is at fault, use --skip N, with --no-header if need be.",
    },
  );
}
