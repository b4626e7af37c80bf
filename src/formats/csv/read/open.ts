import { quoteForMessage, withDetails } from "../../../core/errors.js";
import { normalizeHeading } from "../../../plan/logical/names.js";
import { UNTYPED } from "../../../types/data-type.js";
import { recordTooLarge } from "../../feed.js";
import type { FormatOptions, Opening, Reader } from "../../format.js";
import { checkMarks, CR, type CsvReadSpec, dialectOf, LF } from "../dialect.js";
import { cutterFor } from "./cut.js";
import { damageError } from "./faults.js";
import { type Head, HeadFinder, NEED_MORE } from "./head.js";
import { isFilled, type Line } from "./lines.js";
import { countLines } from "./scan.js";

export interface CsvReader extends Reader<CsvReadSpec> {
  /** The bytes before the header: skipped lines, titles, comments and `sep=`. */
  readonly prelude: Buffer;
  readonly header?: Line;
}

async function findHead({ name, feed, wanted }: Opening, options: FormatOptions): Promise<Head> {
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
  const { name, feed, format } = opening;
  const options = given.columns ? { ...given, header: false } : given;
  checkMarks(options);
  const { first, width, titles, otherDelimiter } = await findHead(opening, options);
  const dialect = first?.dialect ?? dialectOf(options, options.delimiter ?? ",");
  const header = options.header ? first : undefined;
  const lineOf = (offset: number): number => countLines(feed.head, 0, offset) + 1;
  if (header && header.damage !== "none")
    throw withDetails(damageError(header.damage), { line: lineOf(header.start) });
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
  if (first && options.columns && repeatsNames(first, options.columns)) {
    opening.note(
      `${name}: line ${lineOf(first.start)} looks like a header, but with --columns it is a record. Pass it through with --skip, or choose among its columns with select instead.`,
    );
  }

  const start = first?.start ?? feed.head.length;
  const firstLine = lineOf(header?.next ?? start);
  const lineEnd = first ? feed.head.toString("latin1", first.end, first.next) : "";
  const prelude = Buffer.from(feed.take(header?.next ?? start).subarray(0, start));
  const columns = Array.from({ length: width }, (_, index) => ({
    name:
      header && isFilled(header.cells[index])
        ? header.cells[index].text
        : (options.columns?.[index] ?? `_c${index}`),
    type: UNTYPED,
  }));
  return {
    readSpec: { format, dialect, width, spare: header ? header.cells.length - width : 0, lineEnd },
    layout: first && { kind: "table", columns, names: "headings" },
    firstLine,
    recordSize: feed.bytesPer(lineEnd.endsWith("\r") ? CR : LF) || width * 4,
    prelude,
    header,
    blocks: (request) => feed.blocks(request, cutterFor(dialect), options.maxRecordSize),
  };
}
