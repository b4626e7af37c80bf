// Notices an input that is not in one encoding throughout, as after `cat` of files from different sources.
import { isAscii, isUtf8 } from "node:buffer";
import { quoteForMessage } from "../../core/errors.js";
import { isUtf8Encoding, type TextEncoding, unitsOf, wholeCharacters } from "./encoding.js";

const LF = 0x0a;
/** So much of the input is looked at whole, and its lines counted. */
const HEAD_SIZE = 1 << 20;
/** Of each later read, only the end is. A part of a file goes on for longer than that. */
const SAMPLE_SIZE = 1 << 14;
/** Bytes of another encoding can be UTF-8 by chance, but seldom as this many different characters, or as é in a word. */
const CONVINCING_CHARACTERS = 4;
const ACCENT_IN_WORD = /[A-Za-z][À-ÿ]|[À-ÿ][a-z]/;
/** Likewise, so many bytes of UTF-16 or UTF-32 without a zero. */
const CONVINCING_BYTES = 256;

const REMEDY = "If it was joined from several files, name those instead, or convert each to UTF-8 first.";

export class ChangeWatcher {
  private offset = 0;
  private lines = 0;
  private isDone = false;
  /** The characters beyond ASCII since the last line that was not UTF-8. */
  private readonly characters = new Set<string>();
  /** Where text was first found to be UTF-8, and not to be. A byte-order mark says the first. */
  private utf8Place?: string;
  private otherPlace?: string;
  /** In UTF-16 or UTF-32: the first of the bytes since the last zero. */
  private plainEnd = Buffer.alloc(0);

  constructor(
    private readonly encoding: TextEncoding,
    private readonly file: string,
    private readonly note: (message: string) => void,
  ) {
    if (encoding.bom) this.utf8Place = "at the start";
  }

  /** Takes the input's own bytes in order, and at the end none. */
  see(bytes: Buffer): void {
    if (this.isDone) return;
    const skipped = this.offset < HEAD_SIZE ? 0 : Math.max(0, bytes.length - SAMPLE_SIZE);
    const sample = bytes.subarray(skipped);
    this.offset += skipped;
    const problem = unitsOf(this.encoding.name) ? this.amongUnits(sample) : this.amongBytes(sample);
    if (problem !== undefined) this.note(`${this.file}: ${problem} ${REMEDY}`);
    this.isDone = problem !== undefined;
    if (this.offset < HEAD_SIZE) this.lines += countLines(sample);
    this.offset += sample.length;
  }

  private place(sample: Buffer, at: number): string {
    return this.offset < HEAD_SIZE
      ? `on line ${this.lines + countLines(sample.subarray(0, at)) + 1}`
      : `near byte ${this.offset + at}`;
  }

  /** Every line of UTF-16 or UTF-32 has a zero byte in its line end. */
  private amongUnits(sample: Buffer): string | undefined {
    const zero = sample.lastIndexOf(0);
    const run = zero < 0 ? Buffer.concat([this.plainEnd, sample]) : sample.subarray(zero + 1);
    this.plainEnd = Buffer.from(run.subarray(0, CONVINCING_BYTES));
    const text = run.toString("latin1", 0, CONVINCING_BYTES);
    const isEnough = run.length >= CONVINCING_BYTES || (sample.length === 0 && text.endsWith("\n"));
    const printable = text.replace(/[^\t\n\r -~]/g, "");
    if (!isEnough || printable.length < text.length * 0.8 || !/[,;\t|"].*\r?\n/.test(printable))
      return undefined;
    const [line] = printable.trim().split(/[\r\n]/, 1);
    return `the encoding changes part-way: the lines around ${quoteForMessage(line)} are not ${this.encoding.name}, so they are not read as records.`;
  }

  private amongBytes(sample: Buffer): string | undefined {
    const wide = sample.includes(0)
      ? sample.toString("latin1").search(/(?:[ -~]\0){2}\r?\0?\n\0|(?:\0[ -~]){2}(?:\0\r)?\0\n/)
      : -1;
    if (wide >= 0) return `the encoding changes part-way: the text ${this.place(sample, wide)} is UTF-16.`;
    if (isAscii(sample)) return undefined;
    this.classify(sample);
    const { encoding, utf8Place, otherPlace } = this;
    if (utf8Place === undefined) return undefined;
    if (otherPlace !== undefined)
      return `the encoding changes part-way: the text ${utf8Place} is UTF-8, and that ${otherPlace} is not.`;
    if (isUtf8Encoding(encoding)) return undefined;
    return `the text ${utf8Place} is UTF-8, but is read as ${encoding.name}. If all of it is, leave out --encoding.`;
  }

  private classify(sample: Buffer): void {
    const { characters } = this;
    const end = wholeCharacters(sample);
    let start = 0;
    // The later bytes of a character are 10xxxxxx.
    while (this.offset > 0 && start < 3 && sample[start] >> 6 === 2) start++;
    if (this.utf8Place !== undefined && isUtf8(sample.subarray(start, end))) return;
    for (let next; start < end && !(this.utf8Place && this.otherPlace); start = next) {
      next = sample.indexOf(LF, start) + 1 || end;
      const line = sample.subarray(start, next);
      if (isAscii(line)) continue;
      if (!isUtf8(line)) {
        this.otherPlace ??= this.place(sample, start);
        characters.clear();
      } else if (this.utf8Place === undefined) {
        const text = line.toString();
        for (const character of text.replace(/[\0-\x7f]/g, "")) characters.add(character);
        if (characters.size < CONVINCING_CHARACTERS && !ACCENT_IN_WORD.test(text)) continue;
        this.utf8Place = this.place(sample, start);
        if (isUtf8(sample.subarray(start, end))) return;
      }
    }
  }
}

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = 0; (at = bytes.indexOf(LF, at) + 1) > 0;) count++;
  return count;
}
