import { dataError, type NullfixError, quoteForMessage } from "../../../../core/errors.js";
import { type Dialect, isDump } from "../../dialect.js";
import type { Damage } from "./scan.js";

export function damageError(damage: Exclude<Damage, "none">, { name, delimiter }: Dialect): NullfixError {
  if (damage === "open escape") {
    return dataError("MALFORMED_RECORD", "The input ends within this record, after a backslash.", {
      hint: "It may have been cut short. A backslash that is text must be doubled.",
    });
  }
  const dump =
    name === undefined && "\t|".includes(delimiter)
      ? " A database's dump needs --dialect postgres or mysql."
      : "";
  if (damage === "unclosed quote") {
    return dataError("MALFORMED_RECORD", "A quoted cell opens in this record and never closes.", {
      hint: `Close the quote. If quotes are escaped as \\", add --escape '\\'; if they are only text, --quote ''.${dump}`,
    });
  }
  return dataError("MALFORMED_RECORD", "Text follows the closing quote of a cell.", {
    hint: `Double each quote inside a quoted cell. If they are escaped as \\", add --escape '\\'; if they are only text, --quote ''.${dump}`,
  });
}

export function longRowError(count: number, width: number, extra: string, dialect: Dialect): NullfixError {
  const remedy = isDump(dialect)
    ? "Put a backslash before any delimiter in a value, or give the right one with -d."
    : dialect.name
      ? "Quote any value that holds a space."
      : "Quote any value that holds the delimiter, or give the right one with -d.";
  const columns = width === 1 ? "1 column" : `${width} columns`;
  return dataError(
    "MALFORMED_RECORD",
    `The record has ${count} cells, and the table ${columns}; ${quoteForMessage(extra)} is in none.`,
    {
      hint: `${remedy} If the header is at fault, use --skip N, with --no-header if need be.`,
    },
  );
}
