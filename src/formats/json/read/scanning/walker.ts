import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isSpace,
  LF,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from "../../bytes.js";

/**
 * Finds where a record that may span lines ends, by its brackets alone, so that a broken record has an end
 * too. It can stop anywhere and go on when more bytes have come, so chunking never moves a boundary.
 */
export class Walker {
  private depth = 0;
  private arrays = 0;
  private inString = false;
  private escaped = false;
  /** The last byte that was not white space; 0 before the record's first. */
  private last = 0;

  constructor(private readonly framing: "pretty" | "array") {}

  /**
   * Walks on from `from`, and gives the record's end, or -1 if it lies beyond `limit`. A pretty-printed record
   * takes its line end with it. `bytes` must hold the record from its start.
   */
  walk(bytes: Uint8Array, from: number, limit: number): number {
    const inArray = this.framing === "array";
    let { depth, last } = this;
    let at = this.inString ? this.string(bytes, from, limit) : from;
    while (at < limit) {
      const byte = bytes[at++];
      if (byte === QUOTE) at = this.string(bytes, at, limit);
      else if (isSpace(byte)) {
        if (depth === 0 && inArray) return this.end(at - 1);
        if (depth === 0 && byte === LF) return this.end(at);
        continue;
      } else if (byte === OPEN_OBJECT) {
        if (!inArray && this.startsAnother(depth, last, bytes[at - 2])) return this.end(at - 1);
        depth++;
      } else if (byte === OPEN_ARRAY) {
        depth++;
        this.arrays++;
      } else if (depth === 0) {
        if (inArray && (byte === COMMA || byte === CLOSE_ARRAY)) return this.end(at - 1);
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
        if (byte === CLOSE_ARRAY) this.arrays--;
        if (--depth === 0 && inArray) return this.end(at);
      }
      last = byte;
    }
    this.depth = depth;
    this.last = last;
    return -1;
  }

  /** A brace at the margin, where no value can stand, follows a record that was cut short. */
  private startsAnother(depth: number, last: number, before: number): boolean {
    if (depth === 0) return last === CLOSE_OBJECT;
    return before === LF && last !== COLON && last !== OPEN_ARRAY && (last !== COMMA || this.arrays <= 0);
  }

  /** No string holds a line feed, so one that is never closed spoils only its own line. */
  private string(bytes: Uint8Array, from: number, limit: number): number {
    let { escaped } = this;
    for (let at = from; at < limit; at++) {
      const byte = bytes[at];
      if (byte === LF || (byte === QUOTE && !escaped)) {
        this.inString = this.escaped = false;
        return byte === LF ? at : at + 1;
      }
      escaped = byte === BACKSLASH && !escaped;
    }
    this.inString = true;
    this.escaped = escaped;
    return limit;
  }

  private end(at: number): number {
    this.depth = this.arrays = this.last = 0;
    return at;
  }
}
