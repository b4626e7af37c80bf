import { Decimal } from "../../types/decimal/decimal.js";
import { stringIn } from "../../types/untyped/accessors.js";
import { Exact, type Untyped } from "../../types/untyped/untyped.js";
import { SPELLED, TEXT } from "./cell-layout.js";

/** How a format spells its values, as far as working on their bytes needs to know. */
export interface CellSyntax {
  /** Whether a string is its bare UTF-8, and any other scalar a cell of ./typed-cells.ts. */
  readonly typed?: boolean;
  /** The byte around a quoted text, and the one that starts an escape within it, or in any text where nothing is quoted; -1 for none. */
  readonly quote: number;
  readonly escape: number;
  /** For delimited text: one of the styles in kernel/assembly/layout.ts. */
  readonly style?: number;
  /** The decimal mark, if a number is read and written as its bare digits; otherwise 0. */
  readonly point: number;
  /** For each byte: whether a spelling that starts with it is its own text, but for escapes. */
  readonly bareStarts: Uint8Array;
  read(bytes: Uint8Array, start: number, end: number): Untyped;
  /** The bytes, one character for each, of a value that was read from some input, if they mean the same in this one. */
  spellingOf(value: Untyped): string | undefined;
  /** What `read` would give for a cell that holds this text, where that is not the string itself and can be spelled. */
  cellFor?(text: string): Untyped;
}

/** For sources that give values and no bytes. */
export const NO_SYNTAX: CellSyntax = {
  quote: -1,
  escape: -1,
  point: 0,
  bareStarts: new Uint8Array(256),
  read: () => null,
  spellingOf: () => undefined,
};

/** The value that bytes of one of the three spelled kinds stand for. */
export function decodeCell(
  syntax: CellSyntax,
  kind: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): Untyped {
  if (kind === SPELLED) return syntax.read(bytes, start, end);
  if (kind === TEXT) return stringIn(syntax.read(bytes, start, end));
  let digits = "";
  for (let at = start; at < end; at++)
    digits += bytes[at] === syntax.point ? "." : String.fromCharCode(bytes[at]);
  return new Exact(Decimal.parse(digits));
}
