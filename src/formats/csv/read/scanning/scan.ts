import { ALIGNED, POSTGRES } from "../../../../kernel/assembly/layout.js";
import { ANY_LINE_END, LF_ONLY } from "../../assembly/line-ends.js";
import { BACKSLASH, CR, LF, type Marks, SPACE, TAB } from "../../dialect.js";

const FULL_STOP = 46;

export type Damage = "none" | "text after a quote" | "unclosed quote" | "open escape";

/** Bytes, and the offsets that divide them into cells. A long delimiter is listed by its last byte. */
export interface Bounds {
  readonly bytes: Buffer;
  readonly words: Int32Array | readonly number[];
}

export function holdsAt(bytes: Uint8Array, at: number, mark: Uint8Array): boolean {
  for (let index = 0; index < mark.length; index++) if (bytes[at + index] !== mark[index]) return false;
  return true;
}

/** Where the next record starts, after one whose line end is at `end`. */
export const pastLineEnd = (bytes: Uint8Array, end: number): number =>
  bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1;

/** Reads records a byte at a time. It is the definition of our CSV, and takes whatever the kernel does not. */
export class Scanner {
  /** Of the last record: the index in `bounds` after its last delimiter, and what was wrong with it. */
  next = 0;
  damage: Damage = "none";
  /** PostgreSQL's `\.` counts as one. */
  isComment = false;

  constructor(private readonly marks: Marks) {}

  /**
   * Scans the record at `start`, and lists the offsets of its delimiters in `bounds` from `next` on.
   * Gives the offset of its line end, or `end` if there is none.
   */
  record(bytes: Uint8Array, start: number, end: number, bounds: Int32Array | number[], next: number): number {
    const { delimiter, quote, comment, padded, style } = this.marks;
    const lead = delimiter[0];
    // In aligned text, a tab does whatever a space does.
    const tab = style === ALIGNED ? TAB : -1;
    const single = delimiter.length === 1;
    let at = start;
    this.damage = "none";
    this.isComment = comment !== undefined && holdsAt(bytes, at, comment);
    if (this.isComment) while (at < end && bytes[at] !== LF && bytes[at] !== CR) at++;
    if (style >= POSTGRES) return this.dumpRecord(bytes, at, end, bounds, next);
    for (;;) {
      if (padded) while (at < end && (bytes[at] === SPACE || bytes[at] === tab)) at++;
      const isQuoted = at < end && bytes[at] === quote;
      if (isQuoted) at = this.pastQuoted(bytes, at + 1, end);
      for (; at < end; at++) {
        const byte = bytes[at];
        if (
          byte === LF ||
          byte === CR ||
          byte === tab ||
          (byte === lead && (single || holdsAt(bytes, at, delimiter)))
        )
          break;
        if (isQuoted && byte !== SPACE) this.damage = "text after a quote";
      }
      if (at >= end || bytes[at] === LF || bytes[at] === CR) break;
      bounds[next++] = at;
      at += delimiter.length;
    }
    this.next = next;
    return Math.min(at, end);
  }

  private dumpRecord(
    bytes: Uint8Array,
    start: number,
    end: number,
    bounds: Int32Array | number[],
    next: number,
  ): number {
    const { delimiter, lineEnd, style } = this.marks;
    let at = start;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === BACKSLASH) at++;
      else if (byte === delimiter[0]) bounds[next++] = at;
      else if (byte === LF && (lineEnd === ANY_LINE_END || lineEnd === LF_ONLY)) break;
      else if (
        byte === CR &&
        (lineEnd === ANY_LINE_END || (lineEnd !== LF_ONLY && at + 1 < end && bytes[at + 1] === LF))
      )
        break;
    }
    if (at > end) this.damage = "open escape";
    this.isComment ||=
      style === POSTGRES && at === start + 2 && bytes[start] === BACKSLASH && bytes[start + 1] === FULL_STOP;
    this.next = next;
    return Math.min(at, end);
  }

  private pastQuoted(bytes: Uint8Array, at: number, end: number): number {
    const { quote, escape } = this.marks;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === escape && at + 1 < end && (bytes[at + 1] === quote || bytes[at + 1] === escape)) at++;
      else if (byte === quote) return at + 1;
    }
    this.damage = "unclosed quote";
    return end;
  }
}

/** How many line ends (LF, CR or CRLF) lie between two offsets. */
export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === CR || (bytes[at] === LF && (at === start || bytes[at - 1] !== CR))) count++;
  }
  return count;
}
