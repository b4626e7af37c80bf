import { normalizeHeading, printName } from "../../core/names.js";
import { wrapWords } from "../../core/wording.js";
import type { JobOptions } from "../../exec/options.js";
import { flagName, OPTION_ENTRIES, type OptionName } from "../../exec/options/registry.js";
import { columnTokensOf } from "../../plan/logical/options.js";
import { shellFlag, shellWord } from "../shell.js";
import { UNDECLARABLE } from "./apparent-type.js";
import type { ColumnReport, Report } from "./report.js";

/** A token that is suspect in more columns than this, and an ordinary value in none, is given once with `--null`. */
const MAX_NULL_INS = 12;
/** Linux refuses an argument of 128 KiB, and indenting its lines makes it longer. */
const MAX_SCHEMA_LENGTH = 60_000;

/** How the profile was called, as far as a repair of the same input must be called likewise. */
export interface Invocation {
  readonly inputs: readonly string[];
  /** The flags for reading, but for `--schema`. One without a value is a switch. */
  readonly flags: readonly (readonly [flag: string, value?: string])[];
  /** The columns that the user declared, each as `name type`. */
  readonly declared: readonly string[];
}

export interface RepairCommand {
  /** The command up to its schema, quoted, in pieces that a line may break between. */
  readonly words: readonly string[];
  /** The flags among those words, not yet quoted. */
  readonly flags: Invocation["flags"];
  /** The schema's columns, not yet quoted for the shell. */
  readonly schema: readonly string[];
}

/** The options with which the input was read, as the flags that a repair of it needs too. */
export function readingFlags(options: JobOptions): Invocation["flags"] {
  const pairs = columnTokensOf(options, () => false).map((pair) => pair.join("="));
  const names = Array.isArray(options.columns) ? options.columns.map(printName).join() : options.columns;
  const values: Partial<Record<OptionName, unknown>> = { ...options, nullIn: pairs, columns: names };
  return OPTION_ENTRIES.flatMap(([option, { commands, echoed }]): Invocation["flags"] => {
    const [flag, value = false] = [`--${flagName(option)}`, values[option]];
    if (value === false || echoed === false || !commands.includes("repair")) return [];
    return value === true ? [[flag]] : [value].flat().map((each) => [flag, String(each)]);
  });
}

/** The flags that make the suspects null. `columnsWithToken` tells in how many columns a token occurs, suspect or not. */
export function tokenFlags(report: Report, columnsWithToken: (token: string) => number): Invocation["flags"] {
  const columns = addressable(report.columns);
  const suspectCounts = new Map<string, number>();
  for (const { token } of columns.flatMap((column) => column.suspects)) {
    suspectCounts.set(token, (suspectCounts.get(token) ?? 0) + 1);
  }
  const everywhere = [...suspectCounts]
    .filter(([token, count]) => count > MAX_NULL_INS && count === columnsWithToken(token))
    .map(([token]) => token);
  const perColumn = columns.flatMap(({ name, suspects }) =>
    suspects.filter(({ token }) => !everywhere.includes(token)).map(({ token }) => `${name}=${token}`),
  );
  return [
    ...everywhere.map((token) => ["--null", token] as const),
    ...perColumn.map((pair) => ["--null-in", pair] as const),
  ];
}

export function repairCommandFor(
  report: Report,
  call: Invocation,
  columnsWithToken: (token: string) => number,
): RepairCommand {
  const schema = addressable(report.columns)
    .filter(({ declared, type }) => !declared && !UNDECLARABLE.includes(type))
    .map(({ name, type }) => `${printName(name)} ${type}`);
  const flags = [...call.flags, ...tokenFlags(report, columnsWithToken)];
  return {
    flags,
    words: [
      "nullfix ''",
      ...call.inputs.map((input) => shellWord(/^-./.test(input) ? `./${input}` : input)),
      ...flags.map(([flag, value]) => (value === undefined ? flag : shellFlag(flag, value))),
    ],
    schema: [...call.declared, ...(Buffer.byteLength(schema.join(", ")) > MAX_SCHEMA_LENGTH ? [] : schema)],
  };
}

/** The columns that a flag can name: not two of one name, nor one that an argument cannot hold or would mistake. */
function addressable(columns: readonly ColumnReport[]): ColumnReport[] {
  const uses = new Map<string, number>();
  const loose = new Set(columns.map(({ name }) => normalizeHeading(name)));
  for (const { name } of columns) uses.set(name, (uses.get(name) ?? 0) + 1);
  const hidden = (name: string): boolean =>
    [...name.matchAll(/=/g)].some(({ index }) => loose.has(normalizeHeading(name.slice(0, index))));
  return columns.filter(
    ({ name }) => uses.get(name) === 1 && name !== "" && !/[\0\ud800-\udfff]/u.test(name) && !hidden(name),
  );
}

/** The command on one line. */
export const commandLine = ({ words, schema }: RepairCommand): string =>
  [...words, ...(schema.length > 0 ? [shellFlag("--schema", schema.join(", "))] : [])].join(" ");

/** The same command over several lines. The schema breaks inside its quotes, where a line end is a space. */
export function commandLines(
  repair: RepairCommand,
  width: number,
  measure: (text: string) => number,
): string[] {
  const { words, schema } = repair;
  const single = commandLine(repair);
  if (measure(single) <= width) return [single];
  const lines = wrapWords(words, width - 4, measure).map((line, index) => (index > 0 ? `  ${line}` : line));
  if (schema.length > 0) {
    const fields = schema.map((field, index) => (index < schema.length - 1 ? `${field},` : field));
    const opening = "  --schema '";
    const whole = shellWord(fields.join(" "));
    const quoted = wrapWords(fields, width - opening.length - 1, measure).map((line) =>
      shellWord(` ${line}`).slice(2, -1),
    );
    lines.push(
      whole.startsWith("$")
        ? `  --schema ${whole}`
        : `${opening}${quoted.join(`\n${" ".repeat(opening.length)}`)}'`,
    );
  }
  return lines.join(" \\\n").split("\n");
}
