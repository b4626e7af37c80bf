import type { Block } from "../../format.js";
import { CR, LF } from "../dialect.js";
import { recordsIn } from "../layout/lines.js";
import { footNote } from "./foot.js";
import { dataHeaderNote, titleNote, unitsNote } from "./head.js";
import type { Sample } from "./sample.js";
import { alignmentNote, escapesNote, spacedQuoteNote } from "./syntax.js";

/** The sample ends at whichever of these it reaches first. */
const SAMPLE_SIZE = 1 << 15;
const SAMPLE_LINES = 100;
const TAIL_SIZE = 1 << 13;

const endsLineAt = (bytes: Buffer, at: number): boolean =>
  bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF);

/**
 * Looks at the first and the last lines of an input as they go by, and notes any sign that it needs a flag. It never
 * holds up a record, and how the input is cut into blocks does not change what it says.
 */
export class LayoutWatcher {
  private start: Buffer = Buffer.alloc(0);
  private tail: Buffer = Buffer.alloc(0);
  private size = 0;
  private sample?: Sample;
  /** Whether the lines are split wrongly, so that their cells tell nothing. */
  private isMisread = false;

  constructor(
    private readonly head: Omit<Sample, "bytes" | "records">,
    private readonly note: (message: string) => void,
  ) {}

  async *watch(blocks: AsyncIterable<Block>): AsyncGenerator<Block> {
    for await (const block of blocks) {
      const { bytes } = block;
      this.size += bytes.length;
      this.tail = Buffer.concat([this.tail, bytes.subarray(-TAIL_SIZE)]).subarray(-TAIL_SIZE);
      if (!this.sample) {
        this.start = Buffer.concat([this.start, bytes.subarray(0, SAMPLE_SIZE + 1 - this.start.length)]);
        if (this.start.length > SAMPLE_SIZE || this.wholeLines().count === SAMPLE_LINES) this.noteStart();
      }
      yield block;
    }
    const sample = this.sample ?? this.noteStart(this.start);
    const cut = this.size > TAIL_SIZE ? this.tail.findIndex((_, at) => endsLineAt(this.tail, at)) + 1 : 0;
    if (!this.isMisread)
      this.tell(footNote(sample, this.tail.subarray(cut), sample.bytes.length === this.size));
  }

  /** For a run that ends early, as it may for the very reason that a note gives. `unread` follows the blocks so far. */
  close(unread: Buffer): void {
    if (this.sample) return;
    if (this.size === 0) this.start = unread.subarray(0, SAMPLE_SIZE + 1);
    this.noteStart();
  }

  private wholeLines(): { count: number; end: number } {
    let [count, end] = [0, 0];
    for (let at = 0; at < Math.min(this.start.length, SAMPLE_SIZE) && count < SAMPLE_LINES; at++)
      if (endsLineAt(this.start, at)) [count, end] = [count + 1, at + 1];
    return { count, end };
  }

  private noteStart(bytes = this.start.subarray(0, this.wholeLines().end)): Sample {
    const { dialect, header } = this.head;
    const isRecord = ({ text }: { text: string }): boolean => text.replace(/^\ufeff/, "") !== header?.text;
    const sample = (this.sample = {
      ...this.head,
      bytes,
      records: recordsIn(bytes, dialect).filter(isRecord),
    });
    const cause =
      escapesNote(sample) ?? titleNote(sample) ?? alignmentNote(sample) ?? spacedQuoteNote(sample);
    this.isMisread = cause !== undefined;
    this.tell(cause ?? dataHeaderNote(sample) ?? unitsNote(sample));
    return sample;
  }

  private tell(message: string | undefined): void {
    if (message !== undefined) this.note(message);
  }
}
