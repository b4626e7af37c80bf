// Signs that the cells are divided or spelled in another way than they are read.
import { DUMP_NULL, END_OF_DATA } from "../dialect.js";
import { isQuoted } from "../read/cells.js";
import type { Line } from "../layout/lines.js";
import { isFigure } from "./columns.js";
import { lineOf, mostly, type Sample } from "./sample.js";

/** A cell whose every backslash starts an escape that a database writes. One at its end hides a delimiter or a line break. */
const ESCAPED = /^(?:[^\\]|\\[\\bfnrtv0Z])*\\?$/;
const WINDOWS_PATH = /^[a-z]:\\[^\\]|^\\\\\w+\\[^\\]/i;

export function escapesNote(sample: Sample): string | undefined {
  const { dialect, header, records, options, width } = sample;
  if (dialect.name !== undefined) return undefined;
  const lines = header ? [header, ...records] : records;
  const cellsOf = ({ cells }: Line): string[] =>
    cells
      .map(({ spelling }) => spelling)
      .filter((spelling) => spelling.includes("\\") && !isQuoted(spelling, dialect));
  const isEscape = (cell: string): boolean => ESCAPED.test(cell) && !WINDOWS_PATH.test(cell);
  const all = lines.flatMap(cellsOf);
  if (!all.every((cell) => cell === DUMP_NULL || cell === END_OF_DATA || isEscape(cell))) return undefined;

  // Commas are seldom a dump's, and among them a lone \N is only a token.
  const isUsual = "\t|".includes(dialect.delimiter);
  const hasNulls = all.includes(DUMP_NULL);
  const isUneven = records.some(({ cells }) => cells.length !== width);
  const hidesBreak = (cell: string): boolean => /(?<!\\)(\\\\)*\\$/.test(cell);
  const isSign = (cell: string): boolean =>
    cell === DUMP_NULL
      ? isUsual && !options.nullTokens.includes(DUMP_NULL)
      : hidesBreak(cell)
        ? isUneven || hasNulls
        : isUsual || hasNulls || cell === END_OF_DATA;
  const line = lines.find((each) => cellsOf(each).some(isSign));
  if (!line) return undefined;
  const names = all.some(hidesBreak)
    ? "mysql"
    : all.some((cell) => /\\[fnrtv.]/.test(cell))
      ? "postgres"
      : "postgres or mysql";
  const flags = dialect.delimiter === "\t" ? "" : `, with -d '${dialect.delimiter}'`;
  return `line ${line === header ? sample.headerLine : lineOf(sample, line)} has backslash escapes, which are read as text. If this is a database's dump, add --dialect ${names}${flags}.`;
}

export function alignmentNote({ dialect, header, records, width, options }: Sample): string | undefined {
  if (width > 1 || dialect.name !== undefined || options.delimiter !== undefined) return undefined;
  const wordsOf = ({ text }: Line): string[] => text.trim().split(/\s+/);
  const rows = records.map(wordsOf);
  const count = rows[rows.length >> 1]?.length ?? 0;
  if (count < 2 || !mostly(rows, (row) => row.length === count)) return undefined;
  const figures = Array.from({ length: count }, (_, index) =>
    rows.some((row) => isFigure(row[index] ?? "")),
  ).filter(Boolean).length;
  const signs = [
    header !== undefined && wordsOf(header).length === count,
    records.some(({ text }) => /\S {2,}\S/.test(text)) ||
      (header !== undefined && /\S {2,}\S/.test(header.text)),
    figures > 0,
    figures > 2,
  ];
  // A date with its time, or a house number with its street, is one value under a heading of two words.
  const isEnough =
    signs.filter(Boolean).length > 1 &&
    (signs[1] || count > 2 || mostly(rows.flat(), (word) => !Number.isNaN(Number(word))));
  return isEnough
    ? `the lines are read as one column, but spaces seem to divide them into ${count}. If so, add --dialect whitespace.`
    : undefined;
}

export function spacedQuoteNote(sample: Sample): string | undefined {
  const { dialect, records } = sample;
  if (dialect.padded || dialect.quote === "") return undefined;
  const isSpaced = (spelling: string): boolean =>
    spelling[0] === " " && spelling.trimStart()[0] === dialect.quote;
  const line = records.find(({ cells }) => cells.some(({ spelling }) => isSpaced(spelling)));
  return (
    line &&
    `line ${lineOf(sample, line)} has a space before a quoted cell, so those quotes are read as text and hide no delimiter. Remove the space, or put one after each delimiter of the first line.`
  );
}
