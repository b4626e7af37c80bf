// What the whole input says of each column.
import { programError } from "../core/errors.js";
import { backticked, printName } from "../core/names.js";
import { similarNames } from "../core/similar-names.js";
import { replaceUnseen } from "../core/wording.js";
import type { FillColumn } from "../fills/fill-step.js";
import { findByName, matchesGlob } from "../plan/logical/names.js";
import type { InputColumn, Plan } from "../plan/logical/plan.js";
import type { ColumnReport } from "../profile/findings/report.js";
import { isComplex, isNumeric, isUntyped } from "../types/data-type.js";

export interface ColumnFacts extends InputColumn, FillColumn {
  readonly kind: "number" | "time" | "category";
  readonly nulls: number;
  /** In records, and at least 1. Null tokens do not count. */
  readonly longestGap: number;
  /** Whether every value is a number, so that no arithmetic on it can fail. */
  readonly isAllNumbers: boolean;
  readonly isWhole: boolean;
  /** The decimal places of an untyped column of numbers, if a computed value should be rounded to them. */
  readonly scale?: number;
  readonly min?: number;
  readonly max?: number;
  /** How a statement names it. Where that is a glob, it can be filled but not read. */
  readonly printed: string;
  readonly isReadable: boolean;
  /** Why no statement can take it, if none can. */
  readonly obstacle?: string;
}

/** More places than this are those of a float that was printed in full. */
const MAX_ROUNDED_SCALE = 8;

/** Backticks have no escapes, so a glob stands in for the characters that a terminal would act on. */
function spellName(name: string, names: readonly string[]): string | undefined {
  const isHarmless = (char: string): boolean => char === "\n" || char === "\t";
  const lines = name
    .split("\r\n")
    .map((line) => replaceUnseen(line, (char) => (isHarmless(char) ? char : "\0")));
  const parts = lines.join("\r\n").split(/\0+/);
  if (parts.length === 1) return printName(name);
  const isOnlyMatch = names.filter((other) => matchesGlob({ parts }, other, true)).length === 1;
  return isOnlyMatch ? parts.map((part) => part && backticked(part)).join("*") : undefined;
}

function obstacleOf(
  { name, type }: InputColumn,
  report: ColumnReport,
  names: readonly string[],
): string | undefined {
  const isScalar = isUntyped(type)
    ? !report.declared && !["array", "object"].includes(report.mostly ?? report.type)
    : !isComplex(type) && type.kind !== "binary";
  if (!isScalar) return "its values are not plain numbers, times or texts";
  if (names.indexOf(name) !== names.lastIndexOf(name)) return "another column has the same name";
  return name !== "" && spellName(name, names) ? undefined : "a program cannot spell its name";
}

function factsOf(input: InputColumn, report: ColumnReport, names: readonly string[]): ColumnFacts {
  const tokens = report.suspects.filter(({ token }) => input.tokens.includes(token));
  const apparent = report.mostly ?? report.type;
  const isNumber = isUntyped(input.type)
    ? /^(int|bigint|decimal|double)/.test(apparent)
    : isNumeric(input.type);
  const isWhole = apparent.endsWith("int");
  const scale = isWhole ? 0 : Number(/,(\d+)\)/.exec(report.type)?.[1] ?? Infinity);
  const printed = spellName(input.name, names) ?? "";
  return {
    ...input,
    optional: false,
    kind: isNumber ? "number" : /^(date|timestamp)/.test(report.type) ? "time" : "category",
    nulls: tokens.reduce((sum, { count }) => sum + count, report.nulls),
    longestGap: report.longestGap?.length ?? 1,
    isAllNumbers: isNumber && report.mostly === undefined && tokens.length === report.suspects.length,
    isWhole,
    scale: isUntyped(input.type) && scale <= MAX_ROUNDED_SCALE ? scale : undefined,
    min: report.min,
    max: report.max,
    printed,
    isReadable: printed === printName(input.name),
    obstacle: obstacleOf(input, report, names),
  };
}

/** `plan` reads the input with the recipe's tokens. A program may name only the `listed` keys, if there are any. */
export function columnsOf(
  { inputs }: Plan,
  reports: readonly ColumnReport[],
  listed: readonly string[] | undefined,
): ColumnFacts[] {
  const names = reports.map(({ name }) => name);
  return reports.map((report, at) => {
    // Two headings may be the same, and keys may have been found in another order.
    const input =
      inputs[at]?.name === report.name ? inputs[at] : inputs.find(({ name }) => name === report.name);
    const facts = factsOf(input as InputColumn, report, names);
    return listed?.includes(report.name) === false
      ? { ...facts, obstacle: "--columns does not list it" }
      : facts;
  });
}

/** The columns that a name or a glob in `--by` or `--along` stands for. */
export function columnsNamed(columns: readonly ColumnFacts[], name: string, flag: string): ColumnFacts[] {
  const named = findByName(columns, name, true);
  const parts = name.split("*");
  const found =
    named.length > 0 || parts.length === 1
      ? named
      : columns.filter((each) => matchesGlob({ parts }, each.name, true));
  if (found.length === 0) {
    const near = similarNames(
      name,
      columns.map((each) => each.name),
    );
    throw programError("UNRESOLVED_COLUMN", `There is no column ${printName(name)}, which ${flag} names.`, {
      hint:
        near.length > 0
          ? `Did you mean ${near.map(printName).join(" or ")}?`
          : "`nullfix profile` lists the columns.",
    });
  }
  const unfit = found.find(({ obstacle, isReadable }) => obstacle !== undefined || !isReadable);
  if (unfit === undefined) return found;
  throw programError(
    "INVALID_OPTION",
    `${flag} cannot take ${printName(unfit.name)}: ${unfit.obstacle ?? "a program cannot spell its name"}.`,
    { hint: `Name another column, or leave ${flag} out.` },
  );
}
