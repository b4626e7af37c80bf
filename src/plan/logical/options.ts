import type { UserDefinition } from "../../functions/user/define.js";
import { checkZone, compilePattern } from "../../types/datetime/index.js";
import { programError, quoteForMessage } from "../../core/errors.js";
import { DEFAULT_SETTINGS, type Settings } from "../../types/settings.js";

type TokensByColumn = Readonly<Record<string, readonly string[]>>;

/** The options that change what a program means, wherever its records come from. */
export interface ProgramOptions {
  /** Spellings that count as null in every column. */
  readonly null?: readonly string[];
  /** Spellings that count as null in one column, or those that a glob matches: `["age=NA"]`, or `{ age: ["NA"] }`. An array may hold both forms. */
  readonly nullIn?: readonly (string | TokensByColumn)[] | TokensByColumn;
  /** In CSV, only a bare empty cell or a bare token is null. */
  readonly strictNulls?: boolean;
  /** The types of any of the columns: `"amount decimal(10,2), day date"`. */
  readonly schema?: string;
  /** The input's columns: `["a", "b"]`, or `"a,b"`. CSV then has no header, and a program may name no other key of a record. */
  readonly columns?: string | readonly string[];
  /** Spark's legacy mode, in which most faults give null. */
  readonly noAnsi?: boolean;
  /** UTC unless given. */
  readonly timeZone?: string;
  /** The Spark pattern of dates in cells. */
  readonly dateFormat?: string;
  /** The Spark pattern of timestamps in cells. */
  readonly timestampFormat?: string;
  /** Numbers in cells are read and written as `1,5`. */
  readonly decimalComma?: boolean;
  /** Makes every warning an error, and so too a key that is read and never seen. */
  readonly failOnWarning?: boolean;
  /** `"native"` gives JavaScript records their values as a database driver takes them: dates are `Date`s, and no number is a `Decimal`. */
  readonly values?: "spark" | "native";
  readonly functions?: readonly UserDefinition[];
  readonly engine?: "auto" | "interpreted" | "reference";
}

export function settingsOf(options: ProgramOptions): Settings {
  const { timeZone = DEFAULT_SETTINGS.timeZone, dateFormat, timestampFormat, decimalComma = false } = options;
  checkZone(timeZone);
  for (const pattern of [dateFormat, timestampFormat]) if (pattern !== undefined) compilePattern(pattern);
  const { values = "spark" } = options;
  if (values !== "spark" && values !== "native") {
    throw programError("INVALID_OPTION", `values cannot be ${quoteForMessage(String(values))}.`, {
      hint: 'Choose "native", or leave it out.',
    });
  }
  return {
    ansi: !options.noAnsi,
    timeZone,
    dateFormat,
    timestampFormat,
    decimalComma,
    native: values === "native",
  };
}

export function tokensOf(tokens: readonly string[] = []): readonly string[] {
  if (Array.isArray(tokens) && tokens.every((token) => typeof token === "string")) return tokens;
  throw programError("INVALID_OPTION", "Null tokens must be an array of strings.", {
    hint: 'Write them as ["NA", "-999"].',
  });
}

/** The names in a list that commas separate. One in backticks may hold anything. */
function splitNames(list: string): string[] {
  return [...`${list},`.matchAll(/\s*(?:`((?:[^`]|``)+)`\s*|([^,]*)),/gy)].map(
    ([, quoted, bare]) => bare?.trim() ?? quoted.replaceAll("``", "`"),
  );
}

/** The names that `columns` lists, if it is given. */
export const listedColumns = ({ columns }: Pick<ProgramOptions, "columns">): readonly string[] | undefined =>
  columns === undefined ? undefined : namesIn(columns, "--columns");

/** The names that an option lists. */
export function namesIn(list: string | readonly string[], flag: string): readonly string[] {
  const refuse = (problem: string): never => {
    throw programError("INVALID_OPTION", `${flag} ${problem}.`, {
      hint: "Name each column once, as in id,name,amount. A name that holds a comma goes in backticks.",
    });
  };
  const names = typeof list === "string" ? splitNames(list) : list;
  if (!Array.isArray(names) || names.length === 0) refuse("must be a list of names");
  const seen = new Set<string>();
  for (const name of names) {
    if (typeof name !== "string") refuse("must be a list of names");
    if (name === "") refuse("has an empty name in it");
    if (seen.size === seen.add(name).size) refuse(`names ${quoteForMessage(name)} twice`);
  }
  return names;
}

/** The tokens of single columns. `isColumn` finds where the name ends when it holds a `=` itself. */
export function columnTokensOf(
  { nullIn = [] }: ProgramOptions,
  isColumn: (name: string) => boolean,
): [column: string, token: string][] {
  if (!Array.isArray(nullIn)) {
    return Object.entries(nullIn as TokensByColumn).flatMap(([column, tokens]) =>
      tokensOf(tokens).map((token): [string, string] => [column, token]),
    );
  }
  return nullIn.flatMap((item: string | TokensByColumn): [string, string][] => {
    if (typeof item === "object" && item !== null && !Array.isArray(item))
      return columnTokensOf({ nullIn: item }, isColumn);
    const [pair] = tokensOf([item as string]);
    const signs = [...pair.matchAll(/=/g)].map((match) => match.index);
    if (signs.length === 0) {
      throw programError(
        "INVALID_OPTION",
        `--null-in takes COLUMN=TOKEN, and got ${quoteForMessage(pair)}.`,
        {
          hint: "Write --null-in age=NA for one column, or --null NA for all.",
        },
      );
    }
    const at = signs.find((sign) => isColumn(pair.slice(0, sign))) ?? signs[0];
    return [[pair.slice(0, at), pair.slice(at + 1)]];
  });
}
