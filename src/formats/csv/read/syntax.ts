import type { CellSyntax } from "../../../fills/batch/cells.js";
import { DEFAULT_SETTINGS } from "../../../types/settings.js";
import { Cell } from "../../../types/untyped/untyped.js";
import { asBuffer } from "../../feed.js";
import { asByteString, internSyntax } from "../../syntaxes.js";
import { type Dialect, marksOf, SPACE } from "../dialect.js";
import { FieldFormatter } from "../write/field-formatter.js";
import { isQuoted, readCell } from "./cells.js";

/** The decimal mark, if the kernel can read and write this dialect's numbers as their bare digits. */
function pointOf({ delimiter, quote }: Dialect, decimalComma: boolean): string | undefined {
  const point = decimalComma ? "," : ".";
  return quote === '"' && !`${point}-0123456789`.includes(delimiter) ? point : undefined;
}

export const csvSyntax = (dialect: Dialect, decimalComma: boolean): CellSyntax =>
  internSyntax([dialect, decimalComma], () => {
    const { quote, escape } = marksOf(dialect);
    const formatter = new FieldFormatter(dialect, dialect, { escapeFormulas: false }, DEFAULT_SETTINGS);
    return {
      quote,
      escape,
      point: pointOf(dialect, decimalComma)?.charCodeAt(0) ?? 0,
      bareStarts: Uint8Array.from({ length: 256 }, (_, byte) =>
        Number(byte !== quote && !(dialect.padded && byte === SPACE)),
      ),
      read: (bytes, start, end) => readCell(asBuffer(bytes), start, end, dialect),
      // Without quotes, not every text can be spelled.
      cellFor: (text) => (dialect.quote === "" ? text : new Cell(text, formatter.text(text, true), false)),
      spellingOf(value) {
        if (!(value instanceof Cell) || value.spelling.startsWith(" ")) return undefined;
        const { spelling } = value;
        return isQuoted(spelling, dialect) || !spelling.includes(dialect.delimiter)
          ? asByteString(spelling)
          : undefined;
      },
    };
  });
