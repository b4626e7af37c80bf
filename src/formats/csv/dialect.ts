import { programError, quoteForMessage } from "../../core/errors.js";
import { ALIGNED, MYSQL, POSTGRES, QUOTED } from "../../kernel/assembly/layout.js";
import type { Conversion, DialectName, FormatOptions, ReadSpec, WriteSpec } from "../format.js";
import { ANY_LINE_END, CRLF_ONLY, LF_ONLY } from "./assembly/line-ends.js";

export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const BACKSLASH = 92;
/** How a database's dump spells null. */
export const DUMP_NULL = "\\N";
/** The line that ends PostgreSQL's data. */
export const END_OF_DATA = "\\.";

/** How a file spells its cells. */
export interface Dialect {
  /** Undefined for CSV itself. */
  readonly name?: DialectName;
  readonly delimiter: string;
  /** Empty when nothing is ever quoted. */
  readonly quote: string;
  /** What stands before a quote inside a quoted cell: usually another quote. In a dump, the backslash. */
  readonly escape: string;
  readonly comment?: string;
  /** Spaces follow each delimiter, and are no part of the value. In aligned text, a tab counts as a space. */
  readonly padded: boolean;
  /** For MySQL, the one line end that ends a record. */
  readonly lineEnd?: "\n" | "\r\n";
}

/** Whether it is a database's text format, with backslash escapes and no quotes. */
export const isDump = ({ name }: Pick<Dialect, "name">): boolean => name === "postgres" || name === "mysql";

/** Whether runs of blanks divide the cells. The first of a run is then the delimiter, and the rest pad the next cell. */
export const isAligned = ({ name }: Pick<Dialect, "name">): boolean => name === "whitespace";

/** Without quotes or escapes, some texts have no spelling. */
export const spellsAnyText = (dialect: Dialect): boolean => dialect.quote !== "" || isDump(dialect);

export const isBlankByte = (byte: number): boolean => byte === SPACE || byte === TAB;

export interface CsvReadSpec extends ReadSpec {
  readonly dialect: Dialect;
  /** How many columns there are. */
  readonly width: number;
  /** How many more cells the header has, left by delimiters at its end. */
  readonly spare: number;
  /** How the first line ends; empty if it does not. */
  readonly lineEnd: string;
  /** The header as it is written, if a line that repeats it is no record. */
  readonly header?: string;
  /** The same for those lines under it that hold words and no number. */
  readonly units?: readonly string[];
}

export interface CsvWriteSpec extends WriteSpec {
  readonly dialect: Dialect;
  /** What stands for a line that repeats the input's header. */
  readonly header?: string;
}

export type CsvConversion = Conversion<CsvReadSpec, CsvWriteSpec>;

/** The bytes of a dialect's marks; -1 for one that it lacks. */
export interface Marks {
  readonly delimiter: Buffer;
  readonly quote: number;
  readonly escape: number;
  readonly comment?: Buffer;
  readonly padded: boolean;
  /** As the kernel has them. */
  readonly style: number;
  readonly lineEnd: number;
}

const STYLES: Record<DialectName, number> = { postgres: POSTGRES, mysql: MYSQL, whitespace: ALIGNED };

export function marksOf({ name, delimiter, quote, escape, comment, padded, lineEnd }: Dialect): Marks {
  const byteOf = (mark: string): number => (mark === "" ? -1 : mark.charCodeAt(0));
  return {
    delimiter: Buffer.from(delimiter),
    quote: byteOf(quote),
    escape: byteOf(escape),
    comment: comment === undefined ? undefined : Buffer.from(comment),
    padded,
    style: name === undefined ? QUOTED : STYLES[name],
    lineEnd: lineEnd === undefined ? ANY_LINE_END : lineEnd === "\n" ? LF_ONLY : CRLF_ONLY,
  };
}

/** Whether the bytes before `end` finish with a line end of this dialect. */
export function endsLine(bytes: Uint8Array, end: number, { lineEnd }: Dialect): boolean {
  if (bytes[end - 1] === LF) return lineEnd !== "\r\n" || bytes[end - 2] === CR;
  return bytes[end - 1] === CR && lineEnd === undefined;
}

/** Whether a file's name calls for tabs. */
export const isTabName = (name: string): boolean => /\.(tsv|tab)(\.gz|\.zst)?$/i.test(name);

/** Whether quotes alone, without knowing where lines start, tell what is inside a cell. */
export const isRegular = ({ quote, escape, comment }: Dialect): boolean =>
  quote !== "" && escape === quote && comment === undefined;

/** The delimiter that the options settle, if they do. */
export const givenDelimiter = ({ dialect: name, delimiter }: FormatOptions): string | undefined =>
  delimiter ?? (isDump({ name }) ? "\t" : name && " ");

export function dialectOf(
  options: Pick<FormatOptions, "dialect" | "quote" | "escape" | "comment">,
  delimiter: string,
): Dialect {
  const { dialect: name, quote = '"', escape = quote, comment } = options;
  const marks = isDump({ name })
    ? { quote: "", escape: "\\" }
    : { quote, escape: escape === "" ? quote : escape };
  return {
    name,
    delimiter,
    ...marks,
    comment,
    padded: isAligned({ name }),
    lineEnd: name === "mysql" ? "\n" : undefined,
  };
}

function checkDialect({
  dialect: name,
  delimiter,
  outDelimiter,
  quote,
  escape,
}: Partial<FormatOptions>): void {
  const refuse = (what: string, hint: string): never => {
    throw programError("INVALID_OPTION", `--dialect ${name} does not go with ${what}.`, { hint });
  };
  if (isAligned({ name }) && delimiter !== undefined)
    refuse("--delimiter", "Runs of spaces divide its cells. To write CSV, give --out-delimiter.");
  if (!isDump({ name })) return;
  if (quote || (escape ?? "\\") !== "\\") {
    refuse(
      quote ? "--quote" : "--escape",
      "It has backslash escapes and no quotes. For a dump with quotes, leave out --dialect and give --escape '\\' --strict-nulls --null '\\N'.",
    );
  }
  for (const mark of [delimiter, outDelimiter]) {
    if (mark !== undefined && (Buffer.byteLength(mark) !== 1 || /[a-z\d.\\\0]/i.test(mark))) {
      refuse(
        `the delimiter ${quoteForMessage(mark)}`,
        "Give one ASCII character that is no letter, digit, full stop or backslash.",
      );
    }
  }
}

export function checkMarks(options: Partial<FormatOptions>): void {
  const { delimiter, outDelimiter, quote = '"', escape, comment } = options;
  checkDialect(options);
  const refuse = (flag: string, value: string, hint: string): never => {
    throw programError("INVALID_OPTION", `${flag} cannot be ${quoteForMessage(value)}.`, { hint });
  };
  for (const [flag, mark] of [
    ["--quote", quote],
    ["--escape", escape],
  ] as const) {
    if (mark !== undefined && !/^[!-~]?$/.test(mark))
      refuse(flag, mark, "Give one ASCII character, or '' for none.");
  }
  for (const [flag, mark] of [
    ["--delimiter", delimiter],
    ["--out-delimiter", outDelimiter],
    ["--comment", comment],
  ] as const) {
    if (mark !== undefined && (!/^[^\r\n]+$/.test(mark) || (quote !== "" && mark.includes(quote)))) {
      refuse(flag, mark, "Give one or more characters, without a line break or the quote.");
    }
  }
}
