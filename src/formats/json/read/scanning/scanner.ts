import { withRoom } from "../../../../core/arrays.js";
import { MAX_JSON_DEPTH } from "../../../../types/untyped/json-text.js";
import {
  BACKSLASH,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isBlank,
  LF,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
} from "../../bytes.js";

/** What should have stood where a scan stopped. */
export type Expected =
  | "object"
  | "value"
  | "key"
  | "colon"
  | "next member"
  | "next element"
  | "closing quote"
  | "escape"
  | "digit"
  | "less depth"
  | "line end";

/** A member takes four places in `Scanner.members`: where its key starts and ends, then its value. */
export const MEMBER_SIZE = 4;

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isHex = (byte: number): boolean => isDigit(byte) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);

/**
 * Validates one object and lists its members. It accepts what `JSON.parse` accepts, and any bytes above 127
 * inside strings. Its steps give the position after what they read, or -1.
 */
export class Scanner {
  members = new Int32Array(16 * MEMBER_SIZE);
  /** How much of `members` is in use. */
  size = 0;
  /** How many line feeds the object holds. */
  breaks = 0;
  expected: Expected = "object";
  stoppedAt = 0;
  /** The bracket that closes each open container. There is no recursion, so depth cannot exhaust the stack. */
  private readonly closers = new Uint8Array(MAX_JSON_DEPTH + 1);

  constructor(private readonly multiline: boolean) {}

  /** A zero byte must follow the input. */
  scan(bytes: Buffer, start: number): number {
    if (bytes[start] !== OPEN_OBJECT) return this.fail("object", start);
    const { closers } = this;
    this.size = this.breaks = 0;
    for (let at = start, depth = 0; at >= 0;) {
      const byte = bytes[at];
      if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (depth === MAX_JSON_DEPTH) return this.fail("less depth", at);
        // In ASCII each closing bracket comes two after its opening one.
        const closer = byte + 2;
        at = this.space(bytes, at + 1);
        if (bytes[at] !== closer) {
          closers[++depth] = closer;
          if (byte === OPEN_OBJECT) at = this.key(bytes, at, depth);
          continue;
        }
        at++;
      } else if ((at = byte === QUOTE ? this.string(bytes, at) : this.scalar(bytes, at)) < 0) break;

      for (; ; depth--, at++) {
        if (depth === 0) return at;
        if (depth === 1) this.members[this.size - 1] = at;
        at = this.space(bytes, at);
        if (bytes[at] !== closers[depth]) break;
      }
      const inObject = closers[depth] === CLOSE_OBJECT;
      if (bytes[at] !== COMMA) return this.fail(inObject ? "next member" : "next element", at);
      at = this.space(bytes, at + 1);
      if (inObject) at = this.key(bytes, at, depth);
    }
    return -1;
  }

  private fail(expected: Expected, at: number): number {
    this.expected = expected;
    this.stoppedAt = at;
    return -1;
  }

  private space(bytes: Uint8Array, from: number): number {
    let at = from;
    for (let byte; (byte = bytes[at]) <= SPACE; at++) {
      if (byte === LF && this.multiline) this.breaks++;
      else if (!isBlank(byte)) break;
    }
    return at;
  }

  /** Reads a key and its colon, up to the value. */
  private key(bytes: Uint8Array, start: number, depth: number): number {
    if (bytes[start] !== QUOTE) return this.fail("key", start);
    const end = this.string(bytes, start);
    if (end < 0) return -1;
    const colon = this.space(bytes, end);
    if (bytes[colon] !== COLON) return this.fail("colon", colon);
    const value = this.space(bytes, colon + 1);
    if (depth > 1) return value;
    if (this.size === this.members.length) this.members = withRoom(this.members, this.size + MEMBER_SIZE);
    const { members, size } = this;
    members[size] = start;
    members[size + 1] = end;
    members[size + 2] = value;
    this.size += MEMBER_SIZE;
    return value;
  }

  private string(bytes: Uint8Array, start: number): number {
    for (let at = start + 1; ; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return at + 1;
      if (byte < SPACE) return this.fail("closing quote", at);
      if (byte !== BACKSLASH) continue;
      const escape = at++;
      if (bytes[at] === 0x75) {
        while (at < escape + 5) if (!isHex(bytes[++at])) return this.fail("escape", escape);
      } else if (!'"\\/bfnrt'.includes(String.fromCharCode(bytes[at]))) return this.fail("escape", escape);
    }
  }

  private scalar(bytes: Uint8Array, start: number): number {
    const first = bytes[start];
    if (first === 0x2d || isDigit(first)) return this.number(bytes, start);
    const word = first === 0x6e ? "null" : first === 0x74 ? "true" : "false";
    for (let index = 0; index < word.length; index++) {
      if (bytes[start + index] !== word.charCodeAt(index)) return this.fail("value", start);
    }
    return start + word.length;
  }

  private number(bytes: Uint8Array, start: number): number {
    let at = bytes[start] === 0x2d ? start + 1 : start;
    if (!isDigit(bytes[at]) || (bytes[at] === 0x30 && isDigit(bytes[at + 1])))
      return this.fail("value", start);
    at = this.digits(bytes, at);
    if (bytes[at] === 0x2e && (at = this.digits(bytes, at + 1)) < 0) return -1;
    if ((bytes[at] | 0x20) !== 0x65) return at;
    return this.digits(bytes, bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
  }

  private digits(bytes: Uint8Array, start: number): number {
    let at = start;
    while (isDigit(bytes[at])) at++;
    return at > start ? at : this.fail("digit", at);
  }
}
