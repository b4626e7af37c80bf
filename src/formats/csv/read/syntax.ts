import type { CellSyntax } from "../../../fills/batch/cell-syntax.js";
import { DEFAULT_SETTINGS } from "../../../types/settings.js";
import { Cell } from "../../../types/untyped/untyped.js";
import { asBuffer } from "../../feed.js";
import { asByteString, internSyntax } from "../../syntaxes.js";
import { type Dialect, isAligned, isDump, marksOf, SPACE, spellsAnyText, TAB } from "../dialect.js";
import { formatterFor } from "../write/formatters.js";
import { isQuoted, readCell, withoutPadding } from "./cells.js";

/** The decimal mark, if the kernel can read and write this dialect's numbers as their bare digits. */
function pointOf(dialect: Dialect, decimalComma: boolean): string | undefined {
  const point = decimalComma ? "," : ".";
  const isUsual = dialect.quote === '"' || isDump(dialect);
  return isUsual && !`${point}-0123456789`.includes(dialect.delimiter) ? point : undefined;
}

export const csvSyntax = (dialect: Dialect, decimalComma: boolean): CellSyntax =>
  internSyntax([dialect, decimalComma], () => {
    const { quote, escape, style } = marksOf(dialect);
    const formatter = formatterFor(dialect, dialect, { nullTokens: [] }, DEFAULT_SETTINGS);
    return {
      quote,
      escape,
      style,
      point: pointOf(dialect, decimalComma)?.charCodeAt(0) ?? 0,
      bareStarts: Uint8Array.from({ length: 256 }, (_, byte) =>
        Number(
          byte !== quote && !(dialect.padded && byte === SPACE) && !(isAligned(dialect) && byte === TAB),
        ),
      ),
      read: (bytes, start, end) => readCell(asBuffer(bytes), start, end, dialect),
      cellFor: (text) => (spellsAnyText(dialect) ? new Cell(text, formatter.text(text, true), false) : text),
      spellingOf(value) {
        if (!(value instanceof Cell)) return undefined;
        const spelling = isAligned(dialect) ? withoutPadding(value.spelling, dialect) : value.spelling;
        if (spelling.startsWith(" ")) return undefined;
        return isQuoted(spelling, dialect) || !spelling.includes(dialect.delimiter)
          ? asByteString(spelling)
          : undefined;
      },
    };
  });
