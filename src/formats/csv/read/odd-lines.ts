// Lines that have as many cells as a record, and yet need `RecordValidator.admit`. Their ends are negated in the index.
import { encodeLosslessly } from "../../../kernel/lossless.js";
import { type CsvReadSpec, isBlankByte } from "../dialect.js";
import { type Bounds, holdsAt, pastLineEnd } from "./scan.js";

const BOM = Buffer.from("\ufeff");

/** Tells the lines that repeat the header, as `cat` leaves them, with or without a byte-order mark. */
export class RepeatedHeader {
  private readonly header: Buffer;
  /** The header's last four bytes as a number, and the bits of it that a shorter header has. */
  private readonly ending: number;
  private readonly mask: number;

  static of({ header }: Pick<CsvReadSpec, "header">): RepeatedHeader | undefined {
    return header === undefined ? undefined : new RepeatedHeader(header);
  }

  private constructor(text: string) {
    this.header = encodeLosslessly(text);
    this.ending = Buffer.concat([Buffer.alloc(4), this.header]).readInt32LE(this.header.length);
    this.mask = -1 << (8 * Math.max(4 - this.header.length, 0));
  }

  isAt(bytes: Uint8Array, start: number, end: number): boolean {
    const lead = end - start - this.header.length;
    return (
      (lead === 0 || (lead === BOM.length && holdsAt(bytes, start, BOM))) &&
      holdsAt(bytes, start + lead, this.header)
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

/** In aligned text, blanks at the end of a line make one more handle, which is no cell. */
export const endsInBlanks = ({ bytes, words }: Bounds, end: number): boolean =>
  isBlankByte(bytes[words[end] - 1]) || words[end] === words[end - 1] + 1;
