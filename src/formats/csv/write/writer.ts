import { isUtf8 } from "node:buffer";
import { programError } from "../../../core/errors.js";
import type { Reader, Writer, WriterRequest } from "../../format.js";
import { encodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import { checkMarks, CR, type CsvWriteSpec, type Dialect, dialectOf, LF } from "../dialect.js";
import { isAscii, mixedEncodingError } from "../../foreign-text.js";
import { lineAt } from "../read/lines.js";
import type { CsvReader } from "../read/open.js";
import { escapeFormulasIn, FieldFormatter } from "./field-formatter.js";

const isCsv = (reader: Reader | undefined): reader is CsvReader => reader?.readSpec.format === "csv";

/** The lines above the header, as they were unless the dialect changes or formulas are escaped. */
function preludeOf(
  { prelude, readSpec }: CsvReader,
  formatter: FieldFormatter,
  dialect: Dialect,
  escapes: boolean,
): Buffer {
  if (formatter.verbatim) return prelude;
  let text = "";
  for (
    let line, start = 0;
    start < prelude.length && (line = lineAt(prelude, start, readSpec.dialect, true));
    start = line.next
  ) {
    const declares = /^"?sep=."?$/i.test(prelude.toString("latin1", start, line.end));
    const raw = line.isComment || line.damage !== "none";
    const joined = line.cells
      .map((cell, index) => (raw ? cell.spelling : formatter.unmoved(cell, index === 0)))
      .join(dialect.delimiter);
    text +=
      (declares ? `sep=${dialect.delimiter}` : raw && escapes ? escapeFormulasIn(joined, dialect) : joined) +
      prelude.toString("latin1", line.end, line.next);
  }
  return encodeLosslessly(text);
}

function headOf({ plan, options, first, positions }: WriterRequest, dialect: Dialect): Buffer {
  const source = isCsv(first) ? first : undefined;
  const formatter = new FieldFormatter(dialect, source?.readSpec.dialect ?? dialect, options, plan.settings);
  const prelude = source ? preludeOf(source, formatter, dialect, options.escapeFormulas) : Buffer.alloc(0);
  if (!(source ? source.header : options.header) || !first?.layout || plan.outputs.length === 0)
    return prelude;
  const cells = source?.header?.cells ?? [];
  const width = source?.readSpec.width ?? 0;
  const names = plan.outputs.map(({ name, input }, index) => {
    const cell = cells[positions[input]];
    if (!cell || name !== plan.inputs[input].name) return formatter.text(name, index === 0);
    return (cell === cells[0]) === (index === 0)
      ? formatter.unmoved(cell, index === 0)
      : formatter.cell(cell, index === 0);
  });
  const foreign = plan.outputs.find(({ name, input }) => name !== plan.inputs[input]?.name && !isAscii(name));
  if (foreign && (names.some(hasStrayBytes) || !isUtf8(prelude))) throw mixedEncodingError(foreign.name);
  const spare = cells.slice(width).map((cell) => cell.spelling);
  return Buffer.concat([
    prelude,
    encodeLosslessly([...names, ...spare].join(dialect.delimiter) + (source?.readSpec.lineEnd ?? "\n")),
  ]);
}

export function csvWriter(request: WriterRequest): Writer<CsvWriteSpec> {
  const { first, options, plan, name } = request;
  checkMarks(options);
  if (plan.outputs.length === 0 && plan.inputs.length > 0 && first?.layout) {
    throw programError(
      "NO_COLUMNS_LEFT",
      "The program drops every column, which leaves nothing to write as CSV.",
      { hint: "Keep at least one." },
    );
  }
  const byName = name !== undefined && /\.(tsv|tab)(\.gz|\.zst)?$/i.test(name) ? "\t" : undefined;
  const given = isCsv(first)
    ? first.readSpec.dialect
    : dialectOf(options, options.delimiter ?? (options.decimalComma ? ";" : ","));
  const delimiter = options.outDelimiter ?? byName ?? given.delimiter;
  const dialect = { ...given, delimiter, padded: given.padded && delimiter === given.delimiter };
  const head = headOf(request, dialect);
  const lineEnd = Buffer.from((isCsv(first) && first.readSpec.lineEnd) || "\n");
  let started = false;
  let midLine = false;

  // A missing last line end is supplied only when another input's records follow.
  function frame(bytes: Uint8Array): Uint8Array[] {
    if (bytes.length === 0) return [];
    const parts = midLine ? [lineEnd, bytes] : [bytes];
    midLine = bytes.at(-1) !== LF && bytes.at(-1) !== CR;
    return parts;
  }
  function begin(): Uint8Array[] {
    const parts = started ? [] : frame(head);
    started = true;
    return parts;
  }
  return { writeSpec: { format: "csv", dialect }, begin, frame, end: () => [], finish: begin };
}
