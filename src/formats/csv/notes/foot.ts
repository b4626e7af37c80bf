// Signs that the last lines are no records.
import { quoteForMessage } from "../../../core/errors.js";
import { isDump } from "../dialect.js";
import { filledCount, isBlank, isFilled, type Line, lineAt } from "../layout/lines.js";
import { columnsUnder, holdsFigures, isFigure } from "./columns.js";
import { type Sample, textsOf } from "./sample.js";

const MAX_FOOTER = 10;
const TOTAL =
  /^((grand |overall )?totals?( (all|for|of|général|general|geral)\b.*| ?\(.*\))?|sum|summe|gesamt(summe)?|insgesamt|totale|totaal|totalt|suma|razem|итого|всего|合計|合计|总计) ?:?$/iu;
const NOTE =
  /^((sources?|notes?|footnotes?|quelle|fuente) ?:|page \d|(generated|printed|exported|downloaded|retrieved|last updated)\b.*\d|copyright\b|end of\b|©|\(\d+ rows?\b|\d+ (rows?|records?)\b)/i;

/** The physical lines, from the last one back to any whose quotes do not pair up, which may lie within a cell. */
function lastLines(tail: Buffer, { dialect }: Sample): Line[] {
  const texts = tail.toString("latin1").match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g) ?? [];
  const lines: Line[] = [];
  for (const text of texts.slice(-3 * MAX_FOOTER).reverse()) {
    if (dialect.quote !== "" && text.split(dialect.quote).length % 2 === 0) break;
    lines.push(lineAt(Buffer.from(text, "latin1"), 0, dialect, true) as Line);
  }
  return lines;
}

/** Whether every number of the last row is the sum of three or more above it. */
function addsUp(
  last: readonly string[],
  above: readonly (readonly string[])[],
  { options }: Sample,
): boolean {
  const numberIn = (text: string): number => Number(options.decimalComma ? text.replace(",", ".") : text);
  const columns = columnsUnder(last, above, options).filter(({ top }) => isFigure(top));
  const isSum = ({ top, values }: (typeof columns)[number]): boolean =>
    values.filter(numberIn).length > 2 &&
    Math.abs(values.reduce((sum, value) => sum + numberIn(value), 0) - numberIn(top)) < 1e-6;
  // One small sum is easily a coincidence.
  return (
    columns.every(isSum) &&
    (columns.length > 1 || columns.some(({ top }) => last[0] === "" || top.length > 2))
  );
}

/** `tail` is the input's last whole lines. `isWhole` says that the sample holds every record. */
export function footNote(sample: Sample, tail: Buffer, isWhole: boolean): string | undefined {
  const { records, width, options, dialect } = sample;
  if (width < 2 || isDump(dialect)) return undefined;
  const lines = lastLines(tail, sample);
  const rows = records.map(textsOf);

  function isTotal(line: Line, index: number): boolean {
    const texts = textsOf(line);
    const place = texts.findIndex((text) => text !== "");
    const holdsLabel = (row: readonly string[]): boolean => row[place] === texts[place];
    if (!texts.some(isFigure)) return false;
    // A label that recurs is a value, or heads subtotals that a footer would not hold.
    if (TOTAL.test(texts[place]))
      return (
        rows.filter(holdsLabel).length <= Number(isWhole) &&
        !lines
          .slice(index + 1)
          .map(textsOf)
          .some(holdsLabel)
      );
    const own = records.findLastIndex(({ text }) => text === line.text);
    return isWhole && own > 0 && addsUp(texts, rows.slice(0, own), sample);
  }
  function isNote(line: Line, index: number): boolean {
    const texts = textsOf(line);
    const isLone = filledCount(line) === 1 && texts[0] !== "";
    if (NOTE.test(line.text.replace(/^[\s"]+/, "")))
      return isLone || texts.length !== width || (!texts.some(isFigure) && texts[0].includes(":"));
    if (texts.length === 1 && /^([-=_*`~])\1{2,}$/.test(texts[0])) return true;
    if (!isLone || !/\p{L}/u.test(texts[0]) || !/\S \S/.test(texts[0])) return false;
    const [column] = columnsUnder(
      texts,
      rows.filter((row) => row.slice(1).some(Boolean)),
      options,
    );
    const isSetOff = lines[index + 1] !== undefined && !lines[index + 1].cells.some(isFilled);
    const isOnlyShort = texts.length === 1 && texts[0].split(" ").length > 2;
    return column.values.length > 1 && (holdsFigures(column) || isSetOff || isOnlyShort);
  }

  let found: { line: Line; count: number; kind: string } | undefined;
  for (const [index, line] of lines.slice(0, MAX_FOOTER).entries()) {
    if (isBlank(line) || line.isComment || !line.cells.some(isFilled)) continue;
    const kind = isTotal(line, index) ? "a total" : isNote(line, index) ? "a note" : undefined;
    if (kind === undefined) break;
    found = { line, count: index + 1, kind };
  }
  return (
    found &&
    `${quoteForMessage(found.line.text)} at the end is taken as a record, but looks like ${found.kind}. If so, add --footer ${options.footer + found.count}.`
  );
}
