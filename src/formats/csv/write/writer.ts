import { isUtf8 } from "node:buffer";
import { programError } from "../../../core/errors.js";
import type { Reader, Writer, WriterRequest } from "../../format.js";
import { encodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import {
  checkMarks,
  type CsvWriteSpec,
  type Dialect,
  dialectOf,
  endsLine,
  givenDelimiter,
  isAligned,
  isTabName,
} from "../dialect.js";
import { isAscii, mixedEncodingError } from "../../foreign-text.js";
import type { CsvReader } from "../read/open.js";
import { formatterFor } from "./formatters.js";
import { headerOf } from "./header.js";
import { passedLines } from "./passed-lines.js";

const isCsv = (reader: Reader | undefined): reader is CsvReader => reader?.readSpec.format === "csv";

const NOTHING = Buffer.alloc(0);

/** The input's dialect, or else the one that the options call for, with the output's delimiter. */
function outputDialect({ first, options, name }: WriterRequest): Dialect {
  const given = isCsv(first)
    ? first.readSpec.dialect
    : dialectOf(options, givenDelimiter(options) ?? (options.decimalComma ? ";" : ","));
  const delimiter = options.outDelimiter ?? (isTabName(name ?? "") ? "\t" : given.delimiter);
  if (delimiter === given.delimiter) return given;
  // With any other delimiter than the space, aligned text becomes CSV.
  return { ...given, name: isAligned(given) ? undefined : given.name, delimiter, padded: false };
}

/** How many of the last bytes are PostgreSQL's line `\.`, if they end with it. */
function endMarkSize(bytes: Uint8Array): number {
  const [mark = ""] = /(?<=^|[\r\n])\\\.(\r\n?|\n|)$/.exec(String.fromCharCode(...bytes.subarray(-5))) ?? [];
  return mark.length;
}

/** Whether the columns that the output has of the first input stand where they stood. */
const keepsPlaces = ({ plan, positions }: WriterRequest, { readSpec }: CsvReader): boolean =>
  plan.outputs.length >= readSpec.width &&
  plan.outputs.slice(0, readSpec.width).every(({ input }, index) => positions[input] === index);

export function csvWriter(request: WriterRequest): Writer<CsvWriteSpec> {
  const { first, options, plan } = request;
  checkMarks(options);
  if (plan.outputs.length === 0 && plan.inputs.length > 0 && first?.layout) {
    throw programError(
      "NO_COLUMNS_LEFT",
      "The program drops every column, which leaves nothing to write as CSV.",
      { hint: "Keep at least one." },
    );
  }
  const source = isCsv(first) ? first : undefined;
  const dialect = outputDialect(request);
  const passed = (lines: Buffer, { readSpec: { dialect: own } }: CsvReader): Buffer =>
    passedLines(
      lines,
      own,
      dialect,
      formatterFor(dialect, own, options, plan.settings),
      options.escapeFormulas ?? false,
    );
  const formatter = formatterFor(dialect, source?.readSpec.dialect ?? dialect, options, plan.settings);
  const hasHeader = (source ? source.header : options.header) && first?.layout && plan.outputs.length > 0;
  const header = hasHeader ? headerOf(request, source, formatter, dialect) : undefined;
  const prelude = source ? passed(source.prelude, source) : NOTHING;
  const foreign = plan.outputs.find(({ name, input }) => name !== plan.inputs[input]?.name && !isAscii(name));
  if (header !== undefined && foreign && (hasStrayBytes(header) || !isUtf8(prelude)))
    throw mixedEncodingError(foreign.name);
  const head = Buffer.concat([
    prelude,
    encodeLosslessly(header === undefined ? "" : header + (source?.readSpec.lineEnd ?? "\n")),
    source ? passed(source.underHeader, source) : NOTHING,
  ]);
  if (source && source.underHeader.length > 0 && !keepsPlaces(request, source))
    request.note(
      "The lines under the header pass through whole, so their cells no longer stand under their columns.",
    );
  const lineEnd = Buffer.from(source?.readSpec.lineEnd || "\n");
  let started = false;
  let midLine = false;
  let isBetweenInputs = false;
  // These wait for the end of the output. PostgreSQL would ignore the records of an input that came after a `\.`.
  let endMark: Uint8Array = NOTHING;
  let footer: Uint8Array = NOTHING;

  // A missing last line end is supplied only when another input's records follow.
  function write(bytes: Uint8Array): Uint8Array[] {
    if (bytes.length === 0) return [];
    const parts = midLine ? [lineEnd, bytes] : [bytes];
    midLine = !endsLine(bytes, bytes.length, dialect);
    return parts;
  }
  function frame(bytes: Uint8Array): Uint8Array[] {
    if (dialect.name !== "postgres" || bytes.length === 0) return write(bytes);
    const earlier = isBetweenInputs ? [] : write(endMark);
    const size = bytes.length - endMarkSize(bytes);
    endMark = Buffer.from(bytes.subarray(size));
    isBetweenInputs = false;
    return [...earlier, ...write(bytes.subarray(0, size))];
  }
  function begin(): Uint8Array[] {
    const parts = started ? [] : frame(head);
    started = true;
    return parts;
  }
  function end(reader: Reader): Uint8Array[] {
    isBetweenInputs = true;
    if (isCsv(reader) && reader.footerLines().length > 0) footer = passed(reader.footerLines(), reader);
    return [];
  }
  return {
    writeSpec: { format: "csv", dialect, header },
    begin,
    frame,
    end,
    finish: () => [...begin(), ...write(endMark), ...write(footer)],
  };
}
