import { isUtf8 } from "node:buffer";
import type { NoteCounts } from "../../../../codegen/spans/span-parts.js";
import type { Cell } from "../../../../types/untyped/untyped.js";
import { recordTooLarge } from "../../../feed.js";
import { foreignText, mixedEncodingError } from "../../../foreign-text.js";
import type { Conversion } from "../../../format.js";
import { type CsvReadSpec, isAligned, isDump, marksOf } from "../../dialect.js";
import { readCell } from "../cells.js";
import { damageError, longRowError } from "./faults.js";
import { endsInBlanks, type RepeatedLine, repeatedLinesOf } from "./odd-lines.js";
import { type Bounds, Scanner } from "./scan.js";

/** Judges the lines that are not plainly a record of the table's width. */
export class RecordValidator {
  /** A line is plain if it has this many cells, is more than their delimiters, and is at most `longest` bytes. */
  readonly cells: number;
  longest = 0;
  noteCounts: NoteCounts = {};
  private readonly foreign: string | undefined;
  private readonly scanner: Scanner;
  private readonly gap: number;
  private readonly repeatedLines: readonly RepeatedLine[];
  private mixed = false;

  /** `keepsSpare` says whether cells under the header's trailing delimiters reach the output. */
  constructor(
    private readonly conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">,
    keepsSpare: boolean,
  ) {
    const { dialect, width, spare } = conversion.readSpec;
    this.cells = keepsSpare ? width + spare : width;
    this.foreign = foreignText(conversion);
    this.scanner = new Scanner(marksOf(dialect));
    this.gap = Buffer.byteLength(dialect.delimiter);
    this.repeatedLines = repeatedLinesOf(conversion.readSpec);
  }

  open(block: Uint8Array): void {
    this.noteCounts = {};
    this.mixed = this.foreign !== undefined && !isUtf8(block);
    this.longest = this.mixed ? 0 : Math.min(this.conversion.options.maxRecordSize, 1 << 29);
  }

  /**
   * Whether the line whose cells are the handles from `first` up to `end` is a record, rather than a blank
   * line, a comment or the header again. `end` is negated if the line needs scanning again. It throws for a bad record.
   */
  admit(bounds: Bounds, first: number, end: number): boolean {
    const { bytes, words } = bounds;
    const { readSpec, options } = this.conversion;
    const { dialect, width } = readSpec;
    const last = Math.abs(end);
    const [start, stop, count] = [words[first] + 1, words[last], last - first];
    const cell = (handle: number): Cell =>
      readCell(
        bytes,
        words[handle] + 1,
        handle + 1 < last ? words[handle + 1] + 1 - this.gap : stop,
        dialect,
      );
    if (end < 0) {
      if (this.repeatedLines.some((line) => line.isAt(bytes, start, stop))) {
        this.countNote("repeated");
        return false;
      }
      this.scanner.record(bytes, start, stop, [], 0);
      if (this.scanner.isComment) return false;
      if (this.scanner.damage !== "none") throw damageError(this.scanner.damage, dialect);
    }
    if (stop - start > options.maxRecordSize) throw recordTooLarge(options.maxRecordSize);
    if (count === 1 && width > 1 && cell(first).spelling.trim() === "") return false;
    const cells = count - Number(isAligned(dialect) && count > 1 && endsInBlanks(bounds, last));
    for (let extra = first + this.cells; extra < first + cells; extra++) {
      if (words[extra + 1] > words[extra] + 1 && cell(extra).text.trim() !== "")
        throw longRowError(cells, width, cell(extra)[isDump(dialect) ? "spelling" : "text"], dialect);
    }
    if (this.mixed && !isUtf8(bytes.subarray(start, stop))) throw mixedEncodingError(this.foreign ?? "");
    if (cells < width) this.countNote("short");
    if (count > 1 && stop - start === (count - 1) * this.gap && !isDump(dialect)) this.countNote("bare");
    return true;
  }

  private countNote(name: string): void {
    this.noteCounts[name] = (this.noteCounts[name] ?? 0) + 1;
  }
}

export function notesOf({ short, bare, repeated }: NoteCounts): string[] {
  const rows = (count: number, one: string, many: string): string =>
    count === 1 ? `1 row ${one}` : `${count} rows ${many}`;
  return [
    ...(short
      ? [
          `${rows(short, "has", "have")} fewer cells than the table has columns; the missing cells count as null.`,
        ]
      : []),
    ...(bare
      ? [
          `${rows(bare, "holds", "hold")} nothing but delimiters, and so only nulls. \`dropna all\` removes such rows.`,
        ]
      : []),
    ...(repeated
      ? [
          `${rows(repeated, "repeats", "repeat")} the header, as when files are joined, and ${repeated === 1 ? "is" : "are"} not taken for data.`,
        ]
      : []),
  ];
}
