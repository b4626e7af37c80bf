import type { TableFormat } from "../../table-writer/convert-sink.js";
import { type CsvConversion, isAligned, marksOf } from "../dialect.js";
import { formatterFor } from "./formatters.js";

/** How the plan's output columns are written as CSV. */
export function csvTable({ plan, writeSpec: { dialect }, options }: CsvConversion): TableFormat {
  const { nullAs, escapeFormulas = false } = options;
  const { decimalComma } = plan.settings;
  const formatter = formatterFor(dialect, dialect, options, plan.settings);
  return {
    columns: plan.outputs.map((_, index) => ({
      prefix: index > 0 ? dialect.delimiter : "",
      nullText: formatter.writesNull(index === 0) ? formatter.null(index === 0) : undefined,
    })),
    suffix: "\n",
    // A backslash starts one of JSON's escapes, and a full stop may be a decimal point.
    marks: [dialect.delimiter, dialect.quote, "\\", decimalComma ? "." : ""],
    csv: {
      ...dialect,
      style: marksOf(dialect).style,
      padded: dialect.padded && !isAligned(dialect),
      nullAs,
      escapeFormulas,
      decimalComma,
    },
    spell: (value, index) => formatter.value(value, index === 0),
  };
}
