import { isUtf8 } from "node:buffer";
import type { NoteCounts } from "../../../codegen/span-parts.js";
import type { Cell } from "../../../types/untyped/untyped.js";
import { recordTooLarge } from "../../feed.js";
import { foreignText, mixedEncodingError } from "../../foreign-text.js";
import type { Conversion } from "../../format.js";
import { type CsvReadSpec, marksOf } from "../dialect.js";
import { readCell } from "./cells.js";
import { damageError, longRowError } from "./faults.js";
import { Scanner } from "./scan.js";

/** Bytes, and the offsets that divide them into cells. A long delimiter is listed by its last byte. */
export interface Bounds {
  readonly bytes: Buffer;
  readonly words: Int32Array | readonly number[];
}

/** Judges the lines that are not plainly a record of the table's width. */
export class RecordValidator {
  /** A line is plain if it has this many cells, is more than their delimiters, and is at most `longest` bytes. */
  readonly cells: number;
  longest = 0;
  noteCounts: NoteCounts = {};
  private readonly foreign: string | undefined;
  private readonly scanner: Scanner;
  private readonly gap: number;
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
  }

  open(block: Uint8Array): void {
    this.noteCounts = {};
    this.mixed = this.foreign !== undefined && !isUtf8(block);
    this.longest = this.mixed ? 0 : Math.min(this.conversion.options.maxRecordSize, 1 << 29);
  }

  /**
   * Whether the line whose cells are the handles from `first` up to `end` is a record, rather than a blank
   * line or a comment. `end` is negated if the line needs scanning again. It throws for a bad record.
   */
  admit({ bytes, words }: Bounds, first: number, end: number): boolean {
    const { readSpec, options } = this.conversion;
    const last = Math.abs(end);
    const [start, stop, count] = [words[first] + 1, words[last], last - first];
    const cell = (handle: number): Cell =>
      readCell(
        bytes,
        words[handle] + 1,
        handle + 1 < last ? words[handle + 1] + 1 - this.gap : stop,
        readSpec.dialect,
      );
    if (end < 0) {
      this.scanner.record(bytes, start, stop, [], 0);
      if (this.scanner.isComment) return false;
      if (this.scanner.damage !== "none") throw damageError(this.scanner.damage);
    }
    if (stop - start > options.maxRecordSize) throw recordTooLarge(options.maxRecordSize);
    if (count === 1 && readSpec.width > 1 && cell(first).spelling.trim() === "") return false;
    for (let extra = first + this.cells; extra < last; extra++) {
      if (words[extra + 1] > words[extra] + 1 && cell(extra).text.trim() !== "")
        throw longRowError(count, readSpec.width, cell(extra).text);
    }
    if (this.mixed && !isUtf8(bytes.subarray(start, stop))) throw mixedEncodingError(this.foreign ?? "");
    if (count < readSpec.width) this.countNote("short");
    if (count > 1 && stop - start === (count - 1) * this.gap) this.countNote("bare");
    return true;
  }

  private countNote(name: string): void {
    this.noteCounts[name] = (this.noteCounts[name] ?? 0) + 1;
  }
}

export function notesOf({ short, bare }: NoteCounts): string[] {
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
  ];
}
