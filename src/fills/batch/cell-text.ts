import { Cell, type Untyped } from "../../types/untyped/untyped.js";
import type { CellSyntax } from "./cell-syntax.js";
import { Cells, SPELLED, TEXT } from "./cells.js";

/** Longer strings are no number or date, and are seldom a key. */
const MAX_STRING_LENGTH = 64;

/** How many bytes at each end of a spelling are not its text: 0, or 1 for quotes. It is -1 if the text must be decoded. */
export function textMargin(syntax: CellSyntax, bytes: Uint8Array, start: number, end: number): number {
  if (end === start) return -1;
  const { quote, escape } = syntax;
  if (syntax.bareStarts[bytes[start]] !== 0) {
    if (quote < 0 && escape >= 0) for (let at = start; at < end; at++) if (bytes[at] === escape) return -1;
    return 0;
  }
  if (bytes[start] !== quote || bytes[end - 1] !== quote) return -1;
  for (let at = start + 1; at < end - 1; at++) if (bytes[at] === quote || bytes[at] === escape) return -1;
  return 1;
}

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
    const margin = textMargin(syntax, bytes, start, end);
    this.bytes = bytes;
    this.start = start + margin;
    this.end = end - margin;
    this.bare = margin === 0 && kind !== TEXT;
    return margin >= 0;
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
