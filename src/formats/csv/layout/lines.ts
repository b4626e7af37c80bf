import { reserveHeap } from "../../../core/limits.js";
import { decodeLosslessly } from "../../../kernel/lossless.js";
import type { Cell } from "../../../types/untyped/untyped.js";
import { readCell } from "../read/cells.js";
import { CR, type Dialect, isAligned, marksOf } from "../dialect.js";
import { type Damage, pastLineEnd, Scanner } from "../read/scanning/scan.js";

/** About what a cell takes of the heap. */
const CELL_BYTES = 128;

/** A record of the head of a file, taken apart. */
export interface Line {
  readonly dialect: Dialect;
  readonly cells: readonly Cell[];
  /** As it is written, without its line end. */
  readonly text: string;
  readonly start: number;
  /** Where its line end starts, and where that ends. */
  readonly end: number;
  readonly next: number;
  readonly damage: Damage;
  readonly isComment: boolean;
}

/** The record at `start`; undefined if more bytes could still change it. */
export function lineAt(bytes: Buffer, start: number, dialect: Dialect, ended: boolean): Line | undefined {
  const marks = marksOf(dialect);
  const scanner = new Scanner(marks);
  const bounds: number[] = [];
  const end = scanner.record(bytes, start, bytes.length, bounds, 0);
  if (!ended && end >= bytes.length - Number(bytes.at(-1) === CR)) return undefined;
  reserveHeap(bounds.length * CELL_BYTES);
  const cells = [...bounds, end].map((bound, index) =>
    readCell(bytes, index === 0 ? start : bounds[index - 1] + marks.delimiter.length, bound, dialect),
  );
  const { damage, isComment } = scanner;
  return {
    dialect,
    cells,
    text: decodeLosslessly(bytes, start, end),
    start,
    end,
    next: Math.min(pastLineEnd(bytes, end), bytes.length),
    damage,
    isComment,
  };
}

export const isFilled = (cell: Cell): boolean => cell.text.trim() !== "";

export const filledCount = ({ cells }: Line): number => cells.filter(isFilled).length;

export const isBlank = ({ cells }: Line): boolean => cells.length === 1 && cells[0].spelling.trim() === "";

export const isNumber = (cell: Cell): boolean => isFilled(cell) && !Number.isNaN(Number(cell.text));

/** Whether it holds a letter, and is no number such as `1e3`. */
export const isWord = (cell: Cell): boolean => /\p{L}/u.test(cell.text) && !isNumber(cell);

/** Its cells, without the blanks that may end a line of aligned text. */
export const cellsOf = ({ cells, dialect }: Line): readonly Cell[] =>
  isAligned(dialect) && cells.length > 1 && cells[cells.length - 1].spelling.trim() === ""
    ? cells.slice(0, -1)
    : cells;

/** The lines that are neither blank nor comments, as far as they are whole. */
export function recordsIn(bytes: Buffer, dialect: Dialect): Line[] {
  const records: Line[] = [];
  for (
    let line, start = 0;
    start < bytes.length && (line = lineAt(bytes, start, dialect, true));
    start = line.next
  )
    if (!line.isComment && !isBlank(line) && line.damage !== "unclosed quote") records.push(line);
  return records;
}
