import { isUtf8 } from "node:buffer";
import { programError } from "../../../core/errors.js";
import type { Reader, Writer, WriterRequest } from "../../format.js";
import { encodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import { checkMarks, CR, type CsvWriting, type Dialect, dialectOf, LF } from "../dialect.js";
import { isAscii, mixedEncodingError } from "../../foreign-text.js";
import { lineAt } from "../read/lines.js";
import type { CsvReader } from "../read/open.js";
import { escapeFormulasIn, Speller } from "./field-formatter.js";

const isCsv = (reader: Reader | undefined): reader is CsvReader => reader?.reading.format === "csv";

/** The lines above the header, as they were unless the dialect changes or formulas are escaped. */
function preludeOf(
  { prelude, reading }: CsvReader,
  speller: Speller,
  dialect: Dialect,
  escapes: boolean,
): Buffer {
  if (speller.verbatim) return prelude;
  let text = "";
  for (
    let line, start = 0;
    start < prelude.length && (line = lineAt(prelude, start, reading.dialect, true));
    start = line.next
  ) {
    const declares = /^"?sep=."?$/i.test(prelude.toString("latin1", start, line.end));
    const raw = line.isComment || line.damage !== "none";
    const joined = line.cells
      .map((cell, index) => (raw ? cell.spelling : speller.unmoved(cell, index === 0)))
      .join(dialect.delimiter);
    text +=
      (declares ? `sep=${dialect.delimiter}` : raw && escapes ? escapeFormulasIn(joined, dialect) : joined) +
      prelude.toString("latin1", line.end, line.next);
  }
  return encodeLosslessly(text);
}

function headOf({ plan, options, first, positions }: WriterRequest, dialect: Dialect): Buffer {
  const source = isCsv(first) ? first : undefined;
  const speller = new Speller(dialect, source?.reading.dialect ?? dialect, options, plan.settings);
  const prelude = source ? preludeOf(source, speller, dialect, options.escapeFormulas) : Buffer.alloc(0);
  if (!options.header || !first?.layout || plan.outputs.length === 0) return prelude;
  const cells = source?.header?.cells ?? [];
  const width = source?.reading.width ?? 0;
  const names = plan.outputs.map(({ name, input }, index) => {
    const cell = cells[positions[input]];
    if (!cell) return speller.text(name, index === 0);
    return (cell === cells[0]) === (index === 0)
      ? speller.unmoved(cell, index === 0)
      : speller.cell(cell, index === 0);
  });
  const foreign = plan.outputs.find(({ name, input }) => input < 0 && !isAscii(name));
  if (foreign && (names.some(hasStrayBytes) || !isUtf8(prelude))) throw mixedEncodingError(foreign.name);
  const spare = cells.slice(width).map((cell) => cell.spelling);
  return Buffer.concat([
    prelude,
    encodeLosslessly([...names, ...spare].join(dialect.delimiter) + (source?.lineEnd ?? "\n")),
  ]);
}

export function csvWriter(request: WriterRequest): Writer<CsvWriting> {
  const { first, options, plan, name } = request;
  checkMarks(options);
  if (plan.outputs.length === 0 && plan.inputs.length > 0 && first?.layout) {
    throw programError(
      "NO_COLUMNS_LEFT",
      "The program drops every column, which leaves nothing to write as CSV.",
      { hint: "Keep at least one." },
    );
  }
  const byName = name !== undefined && /\.(tsv|tab)(\.gz)?$/i.test(name) ? "\t" : undefined;
  const given = isCsv(first)
    ? first.reading.dialect
    : dialectOf(options, options.delimiter ?? (options.decimalComma ? ";" : ","));
  const delimiter = options.outDelimiter ?? byName ?? given.delimiter;
  const dialect = { ...given, delimiter, padded: given.padded && delimiter === given.delimiter };
  const head = headOf(request, dialect);
  const lineEnd = Buffer.from((isCsv(first) && first.lineEnd) || "\n");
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
  return { writing: { format: "csv", dialect }, begin, frame, end: () => [], finish: begin };
}
