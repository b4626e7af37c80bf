// Signs that the first lines are not a header and then records.
import { quoteForMessage } from "../../../core/errors.js";
import { encodeLosslessly } from "../../../kernel/lossless.js";
import { dialectOf, DUMP_NULL, givenDelimiter, isDump } from "../dialect.js";
import { DELIMITERS } from "../layout/head.js";
import { filledCount, isFilled, type Line, recordsIn } from "../layout/lines.js";
import { countLines } from "../read/scanning/scan.js";
import { type Column, columnsUnder, holdsFigures, isFigure, isLabelled } from "./columns.js";
import { lineOf, mostly, type Sample, textsOf } from "./sample.js";

const MAX_TITLES = 10;
const MAX_UNIT_ROWS = 3;
const UNIT =
  /^[[(].+[\])]$|[%°µ²³$€]|\w\/\w|^(deg ?[CFK]?|[kcm]?m|[km]?g|m?[slL]|[hkM]?Pa|m?bar|[kmM]?[VAW]h?|k?Hz|pp[mb]|min|UTC|USD|EUR)$/;

/** The line that is more like a header than the one above it, when the sample is split at this delimiter. */
function headerUnderTitle({ options, header, bytes }: Sample, delimiter: string): Line | undefined {
  const dialect = dialectOf(options, delimiter);
  const [title] = recordsIn(encodeLosslessly(header?.text ?? ""), dialect);
  const lines = recordsIn(bytes, dialect);
  const isProse = /^[^,]+(, [^,]+)+$/.test(title?.text ?? "");
  // Each line above the header is narrower than the table, or is a sentence with commas.
  const size = textsOf(lines[lines.length >> 1] ?? title).length;
  const isNarrow = (line: Line): boolean => textsOf(line).length !== size || filledCount(line) === 1;
  const place = lines.findIndex((line) => !isNarrow(line));
  if (!title || size < 2 || place < 0 || place >= MAX_TITLES) return undefined;
  // Or it names groups of columns, each once.
  const namesGroups =
    filledCount(title) < filledCount(lines[place]) && !textsOf(lines[place]).some((text) => UNIT.test(text));
  if (!isNarrow(title) && !namesGroups && !(isProse && !lines[place].text.includes(", "))) return undefined;

  const [headings, ...rows] = lines.slice(place).map(textsOf);
  const named = headings.filter((text) => text !== "");
  if (named.some(isFigure) || new Set(named).size < named.length) return undefined;
  if (!mostly(rows, (row) => row.length === size)) return undefined;
  const isPlainTitle = filledCount(title) === 1 && (title.cells.length > 1 || /\S \S/.test(title.text));
  const fits = columnsUnder(headings, rows, options).some(isLabelled) || (isPlainTitle && named.length > 2);
  return fits ? lines[place] : undefined;
}

export function titleNote(sample: Sample): string | undefined {
  const { header, records, options, dialect, headerLine } = sample;
  if (!header || isDump(dialect) || records.length < 2) return undefined;
  const isSound =
    header.cells.length > 2 &&
    header.cells.every(isFilled) &&
    mostly(records, (record) => textsOf(record).length === sample.width);
  if (isSound && !dialect.padded) return undefined;
  const given = givenDelimiter(options);
  for (const delimiter of given === undefined ? DELIMITERS : [given]) {
    const line = sample.bytes.includes(delimiter) ? headerUnderTitle(sample, delimiter) : undefined;
    if (!line) continue;
    const number = lineOf(sample, line);
    return `line ${headerLine} is taken as the header, but looks like a title over the header on line ${number}. If so, add --skip ${number - 1}.`;
  }
  return undefined;
}

const isYear = (text: string): boolean => /^(1[6-9]|2[01])\d\d$/.test(text);
const isDate = (text: string): boolean => /^\d+([-/]\d+|\.\d+\.\d+)/.test(text);
const shapeOf = (text: string): string => text.replace(/\d/g, "0").replace(/\p{L}/gu, "a");

/** Whether the figures number the columns, or are the years or the dates of a wide table. */
function headsColumns(columns: readonly Column[]): boolean {
  const figures = columns.filter(({ top }) => isFigure(top));
  const headsBy = (test: (text: string) => boolean): boolean =>
    figures.every(({ top, values }) => test(top) && !mostly(values, test));
  const start = Number(figures[0]?.top);
  const counts = figures.every(({ top }, index) => top === String(start + index));
  const isNumbered =
    counts && figures.length > 1 && (start === 0 || (figures.length > 2 && figures.length < columns.length));
  return figures.length > 0 && (headsBy(isYear) || headsBy(isDate) || isNumbered);
}

export function dataHeaderNote({
  header,
  hasRowNames,
  records,
  options,
  headerLine,
}: Sample): string | undefined {
  if (!header || hasRowNames) return undefined;
  const columns = columnsUnder(textsOf(header), records.map(textsOf), options);
  const hasNull = header.cells.some(({ spelling }) => spelling === DUMP_NULL);
  if (!hasNull && (columns.some(isLabelled) || headsColumns(columns))) return undefined;
  const named = columns.filter(({ top }) => top !== "");
  const isValue = ({ top, values }: Column): boolean =>
    (values.length > 1 && values.includes(top)) ||
    (/\d.*\d/.test(top) && mostly(values, (value) => shapeOf(value) === shapeOf(top))) ||
    (/@|:\/\//.test(top) && mostly(values, (value) => /@|:\/\//.test(value)));
  const isData =
    hasNull ||
    (named.length === 0 && columns.some(holdsFigures)) ||
    named.some(
      (column) =>
        isFigure(column.top) &&
        (holdsFigures(column) || (records.length === 0 && named.every(({ top }) => isFigure(top)))),
    ) ||
    (records.length > 1 && named.length > 0 && named.filter(isValue).length * 3 >= named.length);
  return isData
    ? `line ${headerLine} is taken as the header, but looks like a record. If so, add --no-header, or name the columns with --columns.`
    : undefined;
}

export function unitsNote(sample: Sample): string | undefined {
  const { header, records, options, bytes } = sample;
  const rows = records.map(textsOf);
  const count = rows.findIndex((row) => row.some(isFigure));
  if (!header || count < 1 || count > MAX_UNIT_ROWS) return undefined;
  const labelsOf = (row: readonly string[]): string[] => {
    const columns = columnsUnder(row, rows.slice(count), options);
    const labelled = columns.filter(isLabelled);
    const isUnits =
      labelled.some(({ top }) => UNIT.test(top)) ||
      (labelled.every(({ values }) => values.length > 2) &&
        (labelled.length === columns.filter(({ top }) => top !== "").length
          ? columns.length > 1
          : labelled.length > 1 && labelled.length * 2 > columns.filter(holdsFigures).length));
    return isUnits ? labelled.map(({ top }) => top) : [];
  };
  const labels = rows.slice(0, count).map(labelsOf);
  const first = labels.findIndex((texts) => texts.length > 0);
  if (first < 0) return undefined;
  const last = records[labels.findLastIndex((texts) => texts.length > 0)];
  const lines = options.skipAfterHeader + countLines(bytes, 0, last.next);
  return `line ${lineOf(sample, records[first])} is taken as a record, but looks like a row of units: ${quoteForMessage(labels[first][0])} stands over numbers. If so, add --skip-after-header ${lines}.`;
}
