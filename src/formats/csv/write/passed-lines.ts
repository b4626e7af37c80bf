import { encodeLosslessly } from "../../../kernel/lossless.js";
import type { Dialect } from "../dialect.js";
import { cellsOf, lineAt } from "../layout/lines.js";
import { escapeFormulasIn, type FieldFormatter } from "./field-formatter.js";

/** Titles, units or a footer: as they were, unless the dialect changes or formulas are escaped. */
export function passedLines(
  lines: Buffer,
  source: Dialect,
  dialect: Dialect,
  formatter: FieldFormatter,
  escapes: boolean,
): Buffer {
  if (formatter.verbatim) return lines;
  let text = "";
  for (
    let line, start = 0;
    start < lines.length && (line = lineAt(lines, start, source, true));
    start = line.next
  ) {
    const declares = /^"?sep=."?$/i.test(line.text);
    const raw = line.isComment || line.damage !== "none";
    const joined = cellsOf(line)
      .map((cell, index) =>
        raw || cell.spelling === "" ? cell.spelling : formatter.unmoved(cell, index === 0),
      )
      .join(dialect.delimiter);
    text +=
      (declares ? `sep=${dialect.delimiter}` : raw && escapes ? escapeFormulasIn(joined, dialect) : joined) +
      lines.toString("latin1", line.end, line.next);
  }
  return encodeLosslessly(text);
}
