import { quoteForMessage, withDetails } from "../../../core/errors.js";
import { normalizeHeading } from "../../../core/names.js";
import { UNTYPED } from "../../../types/data-type.js";
import { Feed, recordTooLarge } from "../../feed.js";
import type { FormatOptions, Opening, Reader } from "../../format.js";
import { checkMarks, CR, type CsvReadSpec, dialectOf, givenDelimiter, isAligned, LF } from "../dialect.js";
import { LayoutWatcher } from "../notes/watcher.js";
import { cutterFor } from "./scanning/cut.js";
import { damageError } from "./scanning/faults.js";
import { WithoutFooter } from "../layout/footer.js";
import { type Head, HeadFinder, NEED_MORE } from "../layout/head.js";
import { isFilled, isNumber, isWord, type Line, recordsIn } from "../layout/lines.js";
import { countLines } from "./scanning/scan.js";

export interface CsvReader extends Reader<CsvReadSpec> {
  /** The bytes before the header: skipped lines, titles, comments and `sep=`. */
  readonly prelude: Buffer;
  readonly header?: Line;
  /** Whether the header has no cell for the first column. */
  readonly hasRowNames: boolean;
  /** The lines of `--skip-after-header`. */
  readonly underHeader: Buffer;
  /** The lines of `--footer`, once the blocks have been read. */
  footerLines(): Buffer;
}

async function findHead({ name, wanted }: Opening, feed: Feed, options: FormatOptions): Promise<Head> {
  for (;;) {
    try {
      return new HeadFinder(feed.head, feed.ended, { name, options, wanted }).find();
    } catch (signal) {
      if (signal !== NEED_MORE) throw signal;
    }
    const known = feed.head.length;
    if (known > Math.max(options.maxRecordSize, 1 << 21))
      throw withDetails(recordTooLarge(options.maxRecordSize), { line: 1 });
    // Only a line end can settle anything.
    while ((await feed.more()) && feed.head.length <= options.maxRecordSize) {
      const fresh = feed.head.subarray(Math.max(0, known - 1));
      if (fresh.includes("\n") || fresh.includes("\r")) break;
    }
  }
}

/** Whether the line spells at least half of these names. */
function repeatsNames({ cells }: Line, names: readonly string[]): boolean {
  const texts = new Set(cells.map(({ text }) => normalizeHeading(text)));
  return names.filter((name) => texts.has(normalizeHeading(name))).length * 2 >= names.length;
}

export async function openCsv(opening: Opening, given: FormatOptions): Promise<CsvReader> {
  const { name, format } = opening;
  const options = given.columns ? { ...given, header: false } : given;
  checkMarks(options);
  const shortened =
    options.footer > 0 ? new WithoutFooter(opening.feed, options.footer, options.maxRecordSize) : undefined;
  const feed = shortened ? new Feed(shortened) : opening.feed;
  const {
    first,
    body,
    width,
    hasRowNames = false,
    titles,
    otherDelimiter,
  } = await findHead(opening, feed, options);
  const dialect = first?.dialect ?? dialectOf(options, givenDelimiter(options) ?? ",");
  const header = options.header ? first : undefined;
  const lineOf = (offset: number): number => countLines(feed.head, 0, offset) + 1;
  if (header && header.damage !== "none") {
    if (!dialect.name && /^("[^"]*" +)+"[^"]*" *$/.test(header.text))
      opening.note(`${name}: spaces seem to divide the headings. If so, add --dialect whitespace.`);
    throw withDetails(damageError(header.damage, dialect), { line: lineOf(header.start) });
  }
  if (first && titles > 0) {
    opening.note(
      `${name}: the header is on line ${lineOf(first.start)}; what stands above it is taken as a title.`,
    );
  }
  if (otherDelimiter !== undefined) {
    opening.note(
      `${name}: the delimiter is taken as ${quoteForMessage(dialect.delimiter)}, though ${quoteForMessage(otherDelimiter)} fits too. Choose with -d.`,
    );
  }
  if (hasRowNames) {
    opening.note(
      `${name}: the header has one cell fewer than the records, as R writes it, so their first column is _c0. If it lacks some other heading, name the columns with --columns and --skip.`,
    );
  }
  if (first && options.columns && repeatsNames(first, options.columns)) {
    opening.note(
      `${name}: line ${lineOf(first.start)} looks like a header, but with --columns it is a record. Pass it through with --skip, or choose among its columns with select instead.`,
    );
  }

  const firstLine = lineOf(body);
  const lineEnd = first ? feed.head.toString("latin1", first.end, first.next) : "";
  const watcher = new LayoutWatcher(
    { options, dialect, width, header, hasRowNames, headerLine: lineOf(header?.start ?? 0), firstLine },
    (message) => opening.note(`${name}: ${message}`),
  );
  const head = Buffer.from(feed.take(body));
  const underHeader = head.subarray(header?.next ?? body);
  const columns = Array.from({ length: width }, (_, index) => {
    const heading = header?.cells[index - Number(hasRowNames)];
    return {
      name: heading && isFilled(heading) ? heading.text : (options.columns?.[index] ?? `_c${index}`),
      type: UNTYPED,
    };
  });
  return {
    readSpec: {
      format,
      dialect,
      width,
      spare: header && !hasRowNames && !isAligned(dialect) ? header.cells.length - width : 0,
      lineEnd,
      units: recordsIn(underHeader, dialect).flatMap(({ cells, text }) =>
        cells.some(isWord) && !cells.some(isNumber) ? text : [],
      ),
      header: header && header.cells.filter(isWord).length > 1 ? header.text : undefined,
    },
    layout: first && { kind: "table", columns, names: "headings" },
    firstLine,
    recordSize: feed.bytesPer(lineEnd.endsWith("\r") ? CR : LF) || width * 4,
    prelude: head.subarray(0, header?.start),
    header,
    hasRowNames,
    underHeader,
    footerLines: () => Buffer.from(shortened?.held ?? []),
    blocks(request) {
      const blocks = feed.blocks(request, cutterFor(dialect), options.maxRecordSize);
      return opening.isQuiet ? blocks : watcher.watch(blocks);
    },
    close: opening.isQuiet ? undefined : async () => watcher.close(feed.head),
  };
}
