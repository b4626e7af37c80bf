import { decodeLosslessly } from "../../../../kernel/lossless.js";
import { jsonString, MAX_JSON_DEPTH } from "../../../../types/untyped/json-text.js";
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
import type { DocumentPath } from "./path.js";

/** The rest of a longer key is not kept. */
const MAX_KEY_SIZE = 1 << 12;
/** Arrays of objects are looked for this deep, and this many are remembered. */
const [SEARCH_DEPTH, MAX_FOUND] = [5, 5];

/**
 * Follows the strings and brackets of one document through any number of chunks, to find the value at `target`.
 * On its way it notes the arrays of objects that keys lead to.
 */
export class DocumentScanner {
  readonly arrays: DocumentPath[] = [];
  /** How many line feeds have been passed. */
  lines = 0;
  /** Whether the document's last bracket has been passed. */
  ended = false;
  /** For each open container: its closing bracket, and the key or index that is being read in it. */
  private readonly closers: number[] = [];
  private readonly path: (string | number)[] = [];
  /** Only the keys and values of this many open containers are looked at. */
  private watched = 0;
  private awaits: "key" | "value" | "mark" = "value";
  private string: "none" | "open" | "escaped" = "none";
  private key?: number[];

  /** `onKey` is told of each key of the top object. */
  constructor(
    private readonly target?: DocumentPath,
    private readonly onKey?: (key: string) => void,
  ) {}

  /**
   * Gives where it stopped, and why. At the `target`, the caller takes that value and scans on from its end.
   * A `fault` is a byte that cannot stand there, which after the document's end is any but white space.
   */
  scan(bytes: Uint8Array): { at: number; stop: "target" | "fault" | "more" } {
    const { closers, path } = this;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.string !== "none") {
        if (byte === LF) return { at, stop: "fault" };
        this.inString(byte);
      } else if (isSpace(byte)) this.lines += Number(byte === LF);
      else if (this.ended) return { at, stop: "fault" };
      else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
        if (closers.pop() !== byte) return { at, stop: "fault" };
        path.pop();
        this.watched = Math.min(this.watched, closers.length);
        this.ended = closers.length === 0;
        this.awaits = "mark";
      } else if (byte === COMMA) {
        const step = path[path.length - 1];
        if (typeof step === "number") path[path.length - 1] = step + 1;
        this.awaits = typeof step === "number" ? "value" : "key";
      } else if (byte === COLON) this.awaits = "value";
      else {
        const awaited = closers.length <= this.watched ? this.awaits : "mark";
        this.awaits = "mark";
        if (awaited === "value" && this.isTarget(byte)) return { at, stop: "target" };
        if (byte === QUOTE) {
          this.string = "open";
          if (awaited === "key") this.key = [byte];
        } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
          // In ASCII each closing bracket comes two after its opening one.
          if (closers.push(byte + 2) > MAX_JSON_DEPTH) return { at, stop: "fault" };
          path.push(byte === OPEN_ARRAY ? 0 : "");
          this.awaits = byte === OPEN_ARRAY ? "value" : "key";
        } else if (closers.length === 0) return { at, stop: "fault" };
      }
    }
    return { at: bytes.length, stop: "more" };
  }

  private inString(byte: number): void {
    const { key, string } = this;
    if (key && key.length < MAX_KEY_SIZE) key.push(byte);
    this.string =
      string === "escaped" ? "open" : byte === BACKSLASH ? "escaped" : byte === QUOTE ? "none" : "open";
    if (!key || this.string !== "none") return;
    this.key = undefined;
    const name = nameOf(Buffer.from(key));
    this.path[this.path.length - 1] = name;
    if (this.path.length === 1) this.onKey?.(name);
  }

  /** Looks at a value by its first byte, and decides whether to watch what is in it. */
  private isTarget(first: number): boolean {
    const { path, target, arrays } = this;
    const isOnTheWay = path.every((step, depth) => step === target?.[depth]);
    if (isOnTheWay && path.length === target?.length) return true;
    const step = path.at(-1);
    if (step === 0 && first === OPEN_OBJECT && arrays.length < MAX_FOUND) arrays.push(path.slice(0, -1));
    const isSearched = typeof step !== "number" && path.length <= SEARCH_DEPTH;
    this.watched = path.length + Number(isOnTheWay || isSearched);
    return false;
  }
}

function nameOf(spelling: Buffer): string {
  const source = decodeLosslessly(spelling, 0, spelling.length);
  try {
    return jsonString(source);
  } catch {
    // It has a bad escape or was cut short, so it is no key that a path names.
    return source;
  }
}
