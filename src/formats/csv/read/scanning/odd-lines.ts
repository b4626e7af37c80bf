// Lines that have as many cells as a record, and yet need `RecordValidator.admit`. Their ends are negated in the index.
import { encodeLosslessly } from "../../../../kernel/lossless.js";
import { type CsvReadSpec, isBlankByte } from "../../dialect.js";
import { type Bounds, holdsAt, pastLineEnd } from "./scan.js";

const BOM = Buffer.from("\ufeff");

/** Finds a line of the head again, as `cat` leaves it, with or without a byte-order mark. */
export class RepeatedLine {
  private readonly line: Buffer;
  /** Its last four bytes as a number, and the bits of that which a shorter line has. */
  private readonly ending: number;
  private readonly mask: number;

  constructor(text: string) {
    this.line = encodeLosslessly(text);
    this.ending = Buffer.concat([Buffer.alloc(4), this.line]).readInt32LE(this.line.length);
    this.mask = -1 << (8 * Math.max(4 - this.line.length, 0));
  }

  isAt(bytes: Uint8Array, start: number, end: number): boolean {
    const lead = end - start - this.line.length;
    return (
      (lead === 0 || (lead === BOM.length && holdsAt(bytes, start, BOM))) &&
      holdsAt(bytes, start + lead, this.line)
    );
  }

  /** Marks those of these records, of which the first starts at `start`, and says whether there are any. */
  mark(bytes: Buffer, words: Int32Array, firstRecord: number, endRecord: number, start: number): boolean {
    const { ending, mask } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    let found = false;
    // Every record is looked at, so only one word of it is.
    for (let record = firstRecord; record < endRecord; record++) {
      const end = words[Math.abs(words[record])];
      if ((view.getInt32(end - 4, true) & mask) !== ending) continue;
      const from = record === firstRecord ? start : pastLineEnd(bytes, words[Math.abs(words[record - 1])]);
      if (!this.isAt(bytes, from, end)) continue;
      words[record] = -Math.abs(words[record]);
      found = true;
    }
    return found;
  }
}

export const repeatedLinesOf = ({
  header,
  units = [],
}: Pick<CsvReadSpec, "header" | "units">): RepeatedLine[] =>
  header === undefined ? [] : [header, ...units].map((text) => new RepeatedLine(text));

/** In aligned text, blanks at the end of a line make one more handle, which is no cell. */
export const endsInBlanks = ({ bytes, words }: Bounds, end: number): boolean =>
  isBlankByte(bytes[words[end] - 1]) || words[end] === words[end - 1] + 1;
