import { withRoom } from "../../core/arrays.js";
import { textMargin } from "./cell-text.js";
import type { CellSyntax } from "./cell-syntax.js";

/** The words of one change. `Before` and `After` are places in the log's bytes. */
export const enum Word {
  Record,
  Statement,
  Source,
  Column,
  Rank,
  Before,
  After,
  Count,
}

/** The place of a null. */
export const NO_TEXT = 0;
/** In place of a new value that the log does not keep. */
export const IN_CELL = -1;
/** JSON has no bare zero byte, so one ends each text. */
export const END_OF_TEXT = 0;

const encoder = /* @__PURE__ */ new TextEncoder();

/** For each byte: whether it stands for itself in a JSON string, and is a whole character. */
const PLAIN = new Uint8Array(256).fill(1, 0x20, 0x80).fill(0, 0x22, 0x23).fill(0, 0x5c, 0x5d);

/** The length of the character at `at`, if it is one of the usual ones of two or three bytes; otherwise 0. */
function characterLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xef || at + 1 >= end || bytes[at + 1] >> 6 !== 2) return 0;
  if (lead < 0xe0) return 2;
  // The first would be too long a form, and the second half of a surrogate pair.
  const isBanned = bytes[at + 1] < 0xa0 ? lead === 0xe0 : lead === 0xed;
  return !isBanned && at + 2 < end && bytes[at + 2] >> 6 === 2 ? 3 : 0;
}

/**
 * The changes to a block's cells, with no object or string for any. Each text is kept as what stands between the
 * quotes of its JSON string. A structured clone keeps all but the methods, which `from` restores.
 */
export class ChangeLog {
  words: Int32Array = new Int32Array(0);
  used = 0;
  bytes = new Uint8Array(0);
  size = NO_TEXT + 1;
  /** The number of each column that has a change. */
  readonly columns = new Map<string, number>();

  /** Without `keepsValues`, a change has only its old value, since whoever reads the log has the batch's cells. */
  constructor(readonly keepsValues = true) {}

  static from(clone: ChangeLog): ChangeLog {
    return Object.assign(new ChangeLog(), clone);
  }

  /** An empty log with room for about as many changes. */
  next(): ChangeLog {
    return Object.assign(new ChangeLog(this.keepsValues), {
      words: new Int32Array(this.used + (this.used >> 4)),
    });
  }

  clear(): this {
    this.used = 0;
    this.size = NO_TEXT + 1;
    this.columns.clear();
    return this;
  }

  /** A copy in which each change has the record that `placeOf` gives, and is left out if that is negative. */
  moved(placeOf: (record: number) => number): ChangeLog {
    const log = ChangeLog.from({
      ...this,
      bytes: this.bytes.slice(0, this.size),
      columns: new Map(this.columns),
    });
    log.words = new Int32Array(this.used);
    log.used = 0;
    for (let from = 0; from < this.used; from += Word.Count) {
      const place = placeOf(this.words[from + Word.Record]);
      if (place < 0) continue;
      for (let word = 0; word < Word.Count; word++) log.words[log.used + word] = this.words[from + word];
      log.words[log.used + Word.Record] = place;
      log.used += Word.Count;
    }
    return log;
  }

  /** `before` and `after` are what `span` or `text` gave. The others are as in a `Change`. */
  add(
    index: number,
    statement: number,
    source: number,
    column: string,
    rank: number,
    before: number,
    after: number,
  ): void {
    const at = this.used;
    const words = (this.words = withRoom(this.words, (this.used += Word.Count)));
    let number = this.columns.get(column);
    if (number === undefined) this.columns.set(column, (number = this.columns.size));
    words[at + Word.Record] = index;
    words[at + Word.Statement] = statement;
    words[at + Word.Source] = source;
    words[at + Word.Column] = number;
    words[at + Word.Rank] = rank;
    words[at + Word.Before] = before;
    words[at + Word.After] = after;
  }

  /** Keeps the text that these bytes spell, and gives its place; or -1 if it would need an escape. */
  span(syntax: CellSyntax, source: Uint8Array, start: number, end: number): number {
    const margin = textMargin(syntax, source, start, end);
    if (margin < 0) return -1;
    const bytes = this.reserve(end - start);
    let to = this.size;
    for (let at = start + margin, last = end - margin, checked = at; at < last; at++) {
      const byte = (bytes[to++] = source[at]);
      if (PLAIN[byte] !== 0 || at < checked) continue;
      checked = at + characterLength(source, at, last);
      if (checked === at) return -1;
    }
    return this.close(to);
  }

  text(text: string | null): number {
    if (text === null) return NO_TEXT;
    const bytes = this.reserve(text.length);
    let to = this.size;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0xff || PLAIN[code] === 0) return this.escaped(text);
      bytes[to++] = code;
    }
    return this.close(to);
  }

  private escaped(text: string): number {
    const json = JSON.stringify(text).slice(1, -1);
    const room = this.reserve(json.length * 3).subarray(this.size);
    return this.close(this.size + encoder.encodeInto(json, room).written);
  }

  private reserve(length: number): Uint8Array {
    if (this.size + length < this.bytes.length) return this.bytes;
    const bytes = new Uint8Array((this.size + length) * 2 + 1024);
    bytes.set(this.bytes);
    return (this.bytes = bytes);
  }

  private close(end: number): number {
    const start = this.size;
    this.bytes[end] = END_OF_TEXT;
    this.size = end + 1;
    return start;
  }
}
