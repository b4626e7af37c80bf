import { Cell, type Untyped } from "../../types/untyped/untyped.js";
import { Cells, SPELLED, TEXT } from "./cells.js";

/** Longer strings are no number or date, and are seldom a key. */
const MAX_STRING_LENGTH = 64;

/** The text of one cell at a time, as bytes. */
export class CellText {
  bytes: Uint8Array;
  start = 0;
  end = 0;
  /** Whether the text is all of the cell's spelling, as that of a computed number is. */
  bare = false;
  private readonly own = new Uint8Array(MAX_STRING_LENGTH);

  constructor() {
    this.bytes = this.own;
  }

  /** Looks at a cell that has a value. False says only that its text must be had from `Cells.get`. */
  view(cells: Cells, cell: number): boolean {
    const kind = cells.kind(cell);
    if (kind < SPELLED) return this.viewObject(cells.get(cell));
    const { syntax, bytes } = cells;
    const start = cells.start(cell);
    const end = cells.end(cell);
    this.bytes = bytes;
    if (end === start) return false;
    if (syntax.bareStarts[bytes[start]] !== 0) {
      this.start = start;
      this.end = end;
      this.bare = kind !== TEXT;
      return true;
    }
    const { quote, escape } = syntax;
    if (bytes[start] !== quote || bytes[end - 1] !== quote) return false;
    for (let at = start + 1; at < end - 1; at++)
      if (bytes[at] === quote || bytes[at] === escape) return false;
    this.start = start + 1;
    this.end = end - 1;
    this.bare = false;
    return true;
  }

  /** Looks at a string, if it is short and ASCII. */
  viewString(text: string, bare: boolean): boolean {
    if (text.length > MAX_STRING_LENGTH) return false;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 127) return false;
      this.own[at] = code;
    }
    this.bytes = this.own;
    this.start = 0;
    this.end = text.length;
    this.bare = bare;
    return true;
  }

  private viewObject(value: Untyped): boolean {
    if (value instanceof Cell) return this.viewString(value.text, value.spelling === value.text);
    return typeof value === "string" && this.viewString(value, false);
  }
}
