import { childrenOf, type Expr } from "../../functions/expr.js";
import { expressionsOf } from "../../plan/analyze.js";
import { dataError, type NullfixError, shown } from "../../types/errors.js";
import type { Conversion } from "../format.js";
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
    `The record has ${count} cells, and the table ${columns}; ${shown(extra)} is in none.`,
    {
      hint: "Quote any value that holds the delimiter, or give the right one with -d. If the header is at fault, use --skip N, with --no-header if need be.",
    },
  );
}

export function mixedEncodingError(text: string): NullfixError {
  return dataError(
    "UNDECODABLE_TEXT",
    `This line is not UTF-8, so the program's ${shown(text)} cannot be used with it.`,
    {
      hint: "Name the file's encoding, as in --encoding windows-1252.",
    },
  );
}

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** Text beyond ASCII that the run brings to the file, which is right only if the file is UTF-8. */
export function foreignText({ plan, options }: Omit<Conversion, "writing">): string | undefined {
  const texts = [
    options.nullAs ?? "",
    ...plan.inputs.flatMap(({ tokens }) => tokens),
    ...plan.outputs.flatMap(({ name, input }) => (input < 0 ? [name] : [])),
  ];
  const collect = (expr: Expr): void => {
    if (expr.kind === "constant" && typeof expr.value === "string") texts.push(expr.value);
    childrenOf(expr).forEach(collect);
  };
  plan.steps.flatMap(expressionsOf).forEach(collect);
  return texts.find((text) => !isAscii(text));
}
