import { programError, quoteForMessage } from "../../core/errors.js";
import type { Conversion, FormatOptions, ReadSpec, WriteSpec } from "../format.js";

export const LF = 10;
export const CR = 13;
export const SPACE = 32;

/** How a file spells its cells. */
export interface Dialect {
  readonly delimiter: string;
  /** Empty when nothing is ever quoted. */
  readonly quote: string;
  /** What stands before a quote inside a quoted cell: usually another quote. */
  readonly escape: string;
  readonly comment?: string;
  /** A space follows each delimiter, and is no part of the value. */
  readonly padded: boolean;
}

export interface CsvReadSpec extends ReadSpec {
  readonly dialect: Dialect;
  /** How many columns there are. */
  readonly width: number;
  /** How many more cells the header has, left by delimiters at its end. */
  readonly spare: number;
  /** How the first line ends; empty if it does not. */
  readonly lineEnd: string;
}

export interface CsvWriteSpec extends WriteSpec {
  readonly dialect: Dialect;
}

export type CsvConversion = Conversion<CsvReadSpec, CsvWriteSpec>;

/** The bytes of a dialect's marks; -1 for one that it lacks. */
export interface Marks {
  readonly delimiter: Buffer;
  readonly quote: number;
  readonly escape: number;
  readonly comment?: Buffer;
  readonly padded: boolean;
}

export function marksOf({ delimiter, quote, escape, comment, padded }: Dialect): Marks {
  const byteOf = (mark: string): number => (mark === "" ? -1 : mark.charCodeAt(0));
  return {
    delimiter: Buffer.from(delimiter),
    quote: byteOf(quote),
    escape: byteOf(escape),
    comment: comment === undefined ? undefined : Buffer.from(comment),
    padded,
  };
}

/** Whether quotes alone, without knowing where lines start, tell what is inside a cell. */
export const isRegular = ({ quote, escape, comment }: Dialect): boolean =>
  quote !== "" && escape === quote && comment === undefined;

export function dialectOf(
  options: Pick<FormatOptions, "quote" | "escape" | "comment">,
  delimiter: string,
  padded = false,
): Dialect {
  const { quote = '"', escape = quote, comment } = options;
  return { delimiter, quote, escape: escape === "" ? quote : escape, comment, padded };
}

export function checkMarks({
  delimiter,
  outDelimiter,
  quote = '"',
  escape,
  comment,
}: Partial<FormatOptions>): void {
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
