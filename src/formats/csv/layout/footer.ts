import { type ByteSource, recordTooLarge } from "../../feed.js";
import { CR, LF } from "../dialect.js";

const MIN_READ = 1 << 16;

/** Where the last `count` lines start; 0 if there are no more than that. An unfinished line counts. */
function startOfLast(bytes: Uint8Array, count: number): number {
  for (let at = bytes.length - 1; at > 0; at--) {
    const startsLine = bytes[at - 1] === LF || (bytes[at - 1] === CR && bytes[at] !== LF);
    if (startsLine && --count === 0) return at;
  }
  return 0;
}

/** A source without its last lines. It holds back that many, and so gives each other line once they have begun. */
export class WithoutFooter implements ByteSource {
  /** The lines that are held back. Once `read` has given 0, they are the footer. */
  held: Uint8Array = new Uint8Array(0);
  /** Bytes that are known to come before the footer, and had no room. */
  private ready = this.held;

  constructor(
    private readonly source: ByteSource,
    private readonly lines: number,
    private readonly maxSize: number,
  ) {}

  async read(target: Uint8Array): Promise<number> {
    while (this.ready.length === 0) {
      const { held } = this;
      if (held.length > this.maxSize) throw recordTooLarge(this.maxSize);
      // Usually the bytes are read straight into the target.
      const room = held.length * 2 < target.length ? target : Buffer.allocUnsafe(held.length * 2 + MIN_READ);
      room.set(held);
      const count = await this.source.read(room.subarray(held.length));
      if (count === 0) return 0;
      const size = held.length + count;
      const start = startOfLast(room.subarray(0, size), this.lines);
      this.held = Buffer.from(room.subarray(start, size));
      if (room !== target) this.ready = room.subarray(0, start);
      else if (start > 0) return start;
    }
    const given = this.ready.subarray(0, target.length);
    target.set(given);
    this.ready = this.ready.subarray(given.length);
    return given.length;
  }

  close(): Promise<void> {
    return this.source.close();
  }
}
