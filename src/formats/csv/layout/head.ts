import { normalizeHeading } from "../../../core/names.js";
import type { FormatOptions } from "../../format.js";
import { type Dialect, dialectOf, givenDelimiter, isAligned, isDump, isTabName } from "../dialect.js";
import { isQuoted } from "../read/cells.js";
import { cellsOf, filledCount, isBlank, isFilled, type Line, lineAt } from "./lines.js";
import { lacksRowNames } from "./row-names.js";

export const DELIMITERS = [",", ";", "\t", "|"];
/** The header is looked for among this many lines. */
const MAX_TITLES = 30;
/** Records are looked at for this many bytes, or for this many times the size of the line above them. */
const MIN_LOOKAHEAD = 1 << 16;
const LOOKAHEAD_LINES = 32;
const UNQUOTED = dialectOf({ quote: "" }, ",");

/** What stands before the records. */
export interface Head {
  /** The header, or without one the first record. Undefined if there is nothing but blank lines. */
  readonly first?: Line;
  /** Where the records start. */
  readonly body: number;
  /** How many columns there are. */
  readonly width: number;
  /** Whether the first column has no cell in the header, as R writes it. */
  readonly hasRowNames?: boolean;
  readonly titles: number;
  /** Another delimiter that fits as well as the chosen one. */
  readonly otherDelimiter?: string;
}

/** Thrown when the bytes so far do not settle the head. */
export const NEED_MORE = Symbol("more input is needed");

export interface HeadRequest {
  readonly name: string;
  readonly options: FormatOptions;
  /** The column names that the program uses. */
  readonly wanted: readonly string[];
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const scores = items.map(score);
  const top = Math.max(...scores);
  return items.filter((_, index) => scores[index] === top);
}

/** Finds the dialect and the header. It looks at whole lines only, and at as few as it can. */
export class HeadFinder {
  private delimiters: readonly string[];
  private readonly wanted: ReadonlySet<string>;
  private readonly otherDelimiters = new Map<Line, string>();

  constructor(
    private readonly bytes: Buffer,
    private readonly ended: boolean,
    private readonly request: HeadRequest,
  ) {
    const { decimalComma, header, quote } = request.options;
    const delimiter = givenDelimiter(request.options);
    const likeliest = isTabName(request.name) ? "\t" : decimalComma ? ";" : ",";
    this.delimiters =
      delimiter === undefined
        ? [...new Set([likeliest, ...DELIMITERS])].filter((each) => each !== quote)
        : [delimiter];
    this.wanted = new Set(header ? request.wanted.map(normalizeHeading) : []);
  }

  find(): Head {
    const { dialect, header, skip, skipAfterHeader, columns } = this.request.options;
    let start = this.pastLines(0, header ? skip : skip + skipAfterHeader);
    if (dialect === undefined) start = this.pastSeparatorLine(start);
    const first = this.nextLine(start);
    if (!first) return { body: this.bytes.length, width: 0, titles: 0 };
    if (!header) {
      // In a table of one column, the blank lines before the first value are nulls.
      const width = columns?.length ?? cellsOf(first).length;
      return {
        first,
        body: width === 1 ? start : first.start,
        width,
        titles: 0,
        otherDelimiter: this.otherDelimiters.get(first),
      };
    }
    const { line, titles } = isDump(first.dialect) ? { line: first, titles: 0 } : this.header(first);
    const body = this.pastLines(line.next, skipAfterHeader);
    const hasRowNames = !isDump(line.dialect) && lacksRowNames(line, this.linesBelow(line, body));
    const width = this.widthOf(line, body) + Number(hasRowNames);
    return { first: line, body, width, hasRowNames, titles, otherDelimiter: this.otherDelimiters.get(line) };
  }

  private pastLines(start: number, count: number): number {
    for (; count > 0 && !this.isEnd(start); count--) start = this.line(start, UNQUOTED).next;
    return start;
  }

  /** The records in the dialect of `above`, as far as a bounded number of bytes holds them. */
  private *linesBelow(above: Line, start = above.next): Generator<Line> {
    const limit = start + Math.max(MIN_LOOKAHEAD, (above.next - above.start) * LOOKAHEAD_LINES);
    const isCut = this.bytes.length > limit;
    const bytes = this.bytes.subarray(0, limit);
    while (start < limit && !this.isEnd(start)) {
      const line = lineAt(bytes, start, above.dialect, this.ended && !isCut);
      if (!line && isCut) return;
      if (!line) throw NEED_MORE;
      if (!line.isComment && !isBlank(line)) yield line;
      start = line.next;
    }
  }

  private isEnd(start: number): boolean {
    if (start >= this.bytes.length && !this.ended) throw NEED_MORE;
    return start >= this.bytes.length;
  }

  private line(start: number, dialect: Dialect): Line {
    const line = lineAt(this.bytes, start, dialect, this.ended);
    if (!line) throw NEED_MORE;
    return line;
  }

  /** Takes the delimiter from Excel's `sep=;`. */
  private pastSeparatorLine(start: number): number {
    if (this.isEnd(start)) return start;
    const line = this.line(start, UNQUOTED);
    const declared = /^"?sep=([^"])"?$/i.exec(
      this.bytes.toString("latin1", start, Math.min(line.end, start + 8)),
    )?.[1];
    if (declared === undefined) return start;
    this.delimiters = [this.request.options.delimiter ?? declared];
    return line.next;
  }

  /** The next line that is neither blank nor a comment: in `dialect`, or else in the one that suits it best. */
  private nextLine(start: number, dialect?: Dialect): Line | undefined {
    while (!this.isEnd(start)) {
      const line = dialect ? this.line(start, dialect) : this.splitByBestDelimiter(start);
      if (!line.isComment && !isBlank(line)) return line;
      start = line.next;
    }
    return undefined;
  }

  private splitLine(start: number, delimiter: string): Line {
    const line = this.line(start, dialectOf(this.request.options, delimiter));
    // MySQL does not escape a CR, so the first record tells whether its line end has one.
    if (line.dialect.lineEnd && /(?<!\\)(\\\\)*\r$/.test(line.text) && line.next > line.end)
      return this.line(start, { ...line.dialect, lineEnd: "\r\n" });
    if (line.dialect.name || /\s/.test(delimiter) || !line.cells[1]?.spelling.startsWith(" ")) return line;
    const padded = this.line(start, { ...line.dialect, padded: true });
    const later = padded.cells.slice(1);
    return later.some(isFilled) && later.every(({ spelling }) => spelling === "" || spelling.startsWith(" "))
      ? padded
      : line;
  }

  private splitByBestDelimiter(start: number): Line {
    let lines = this.delimiters.map((delimiter) => this.splitLine(start, delimiter));
    const strayQuote = lines.length > 1 ? this.withStrayQuote(lines) : undefined;
    if (strayQuote) return strayQuote;
    lines = best(lines, (line) => Number(line.damage === "none"));
    lines = best(lines, (line) => this.holds(line));
    lines = best(lines, (line) => Number(line.cells.length > 1));
    lines = best(lines, (line) => Number(line.cells.length === this.request.options.columns?.length));
    if (lines.length === 1 || lines[0].cells.length === 1) return lines[0];
    // A comma that could be a decimal mark gives way, and so does any other mark beside a tab that fits.
    lines = best(lines, (line) =>
      Number(this.nextLine(line.next, line.dialect)?.cells.length === line.cells.length),
    );
    const text = this.bytes.toString("latin1", start, lines[0].end);
    const commasAreDecimal = this.request.options.decimalComma || !/(?<!\d),|,(?!\d)/.test(text);
    lines = best(lines, ({ dialect: { delimiter } }) =>
      delimiter === "\t" ? 1 : delimiter === "," && commasAreDecimal ? -1 : 0,
    );
    const [chosen] = best(lines, (line) => line.cells.length);
    const other = lines.find((line) => line !== chosen);
    if (other) this.otherDelimiters.set(chosen, other.dialect.delimiter);
    return chosen;
  }

  /**
   * A reading in which a quote is out of place, if only its delimiter makes a table of the lines. Such a line is a bad
   * record, and must not make the file one column under some delimiter that it lacks.
   */
  private withStrayQuote(readings: readonly Line[]): Line | undefined {
    const makesTable = (line: Line): boolean => {
      if (line.cells.length < 2) return false;
      const [below] = this.linesBelow(line);
      return below ? below.cells.length === line.cells.length : line.dialect.delimiter === "\t";
    };
    const damaged = readings.find(
      ({ damage, start, dialect }) =>
        damage !== "none" && makesTable(this.line(start, { ...dialect, quote: "", escape: "" })),
    );
    const usesQuotes = ({ cells, dialect }: Line): boolean =>
      cells.some(({ spelling }) => isQuoted(spelling, dialect));
    const hasRival =
      damaged && readings.some((line) => line.damage === "none" && (usesQuotes(line) || makesTable(line)));
    return hasRival ? undefined : damaged;
  }

  /** How many of the program's columns the line names. */
  private holds(line: Line): number {
    return line.cells.filter((cell) => this.wanted.has(normalizeHeading(cell.text))).length;
  }

  private header(first: Line): { line: Line; titles: number } {
    const above: Line[] = [];
    let byShape: { line: Line; titles: number } | undefined;
    for (
      let line: Line | undefined = first;
      line && above.length <= MAX_TITLES;
      line = this.nextLine(line.next)
    ) {
      const width = line.cells.length;
      const { delimiter } = line.dialect;
      const fitsBelow = (title: Line): boolean => filledCount(title) * 2 < width;
      // A lone cell over two columns is half their width, but could not be their header.
      const isLone = (title: Line): boolean => filledCount(title) === 1 || !title.text.includes(delimiter);
      if (this.holds(line) > 0 && above.every((title) => fitsBelow(title) || (width > 1 && isLone(title))))
        return { line, titles: above.length };
      if (!byShape && width > 1 && above.every(fitsBelow) && this.spansTable(line, above.length > 0)) {
        byShape = { line, titles: above.length };
        if (this.wanted.size === 0) break;
      }
      // A line that is full and has the width of the one above is a record, so the header is not further down.
      if (
        width > 2 &&
        filledCount(line) > 2 &&
        above.at(-1)?.cells.length === width &&
        !fitsBelow(above[above.length - 1])
      )
        break;
      above.push(line);
    }
    return byShape ?? { line: first, titles: 0 };
  }

  /** Whether the line looks like a header. Under titles it must, lest one long record pass for the table. */
  private spansTable(line: Line, underTitles: boolean): boolean {
    const filled = line.cells.filter(isFilled);
    if (filled.length * 2 < line.cells.length) return false;
    const below = this.nextLine(line.next)?.cells.length ?? 0;
    const plausible = below * 2 >= filled.length && filled.some(({ text }) => Number.isNaN(Number(text)));
    return filled.length * 2 >= below && (plausible || !underTitles);
  }

  /** Delimiters at the end of the header make no columns, unless the first record has values under them. */
  private widthOf(header: Line, body: number): number {
    const { cells, dialect } = header;
    if (isAligned(dialect)) return cellsOf(header).length;
    const named = cells.findLastIndex(isFilled) + 1;
    if (named === cells.length || named === 0) return cells.length;
    return this.nextLine(body, dialect)?.cells.slice(named).some(isFilled) ? cells.length : named;
  }
}
