import { MARK, SIZE } from "../../../../fills/assembly/typed-cell.js";
import type { CellSyntax } from "../../../../fills/batch/cell-syntax.js";
import { isTypedCell, readTypedCell, writeTypedCell } from "../../../../fills/batch/typed-cells.js";
import type { Untyped } from "../../../../types/untyped/untyped.js";
import { asBuffer } from "../../../feed.js";
import { asByteString } from "../../../syntaxes.js";

/** A string is its UTF-8, with no quotes. Any other scalar is a typed cell. */
export const PARQUET_SYNTAX: CellSyntax = {
  typed: true,
  quote: MARK,
  escape: -1,
  point: 0,
  bareStarts: Uint8Array.from({ length: 256 }, (_, byte) => Number(byte !== MARK)),
  read: (bytes, start, end) =>
    isTypedCell(bytes, start, end)
      ? readTypedCell(bytes, start)
      : asBuffer(bytes).toString("utf8", start, end),
  spellingOf: (value) =>
    typeof value === "string" && value.isWellFormed() ? asByteString(value) : undefined,
};

/** Undefined for a value that cannot be a cell. */
export function cellBytes(value: Untyped): Buffer | undefined {
  if (typeof value === "string") return value.isWellFormed() ? Buffer.from(value) : undefined;
  const bytes = Buffer.alloc(SIZE);
  return writeTypedCell(value, bytes, 0) ? bytes : undefined;
}
