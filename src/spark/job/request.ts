// What job.py is asked to do, with the options that make Spark read and write as nullfix does.
import { formatOptionsOf } from "../../exec/options/format-options.js";
import type { Dialect } from "../../formats/csv/dialect.js";
import type { FormatName, FormatOptions } from "../../formats/format.js";
import { type FormatEntry, FORMATS } from "../../formats/registry.js";
import { untranslatable } from "../refusals.js";
import { isJsonFormat } from "../source.js";
import type { Translated } from "../translate.js";
import type { Inspection } from "./inspect.js";

type SparkOptions = Readonly<Record<string, string | undefined>>;

export interface RequestOptions {
  readonly format: FormatOptions;
  readonly to: FormatName;
  readonly strictNulls: boolean;
  readonly multiline: boolean;
  /** Whether the program has a `select`, after which every record has every column. */
  readonly selects: boolean;
  readonly union: boolean;
  /** Whether the user has said what the input's encoding is. */
  readonly encodingNamed: boolean;
  readonly outEncoding?: string;
}

/** How some files become the view `table`. */
interface TableRequest {
  readonly table: string;
  readonly from: FormatName;
  /** The columns that the files hold, and those that their folders supply. */
  readonly columns: readonly string[];
  readonly folders: readonly string[];
  readonly union: boolean;
  /** Whether to fail on U+FFFD, which Spark puts in place of bytes that it cannot decode. */
  readonly checkDecoding: boolean;
  readonly read: SparkOptions;
}

export interface Request extends Translated, TableRequest {
  readonly to: FormatName;
  readonly write: SparkOptions;
  readonly lookups: readonly (TableRequest & { readonly path: string })[];
}

/** A lookup table: its view, where its files are, and what they hold. */
export interface LookupFiles extends Inspection {
  readonly name: string;
  readonly path: string;
}

const COMMAS: Dialect = { delimiter: ",", quote: '"', escape: '"', padded: false };
/** Spark reads `""` as a string only if some other text is its `nullValue`. These are noncharacters. */
const NO_SUCH_CELL = "\ufdd0\ufdd1";
const TIMESTAMP = "yyyy-MM-dd HH:mm:ss.SSSSSS";

const JOB_SETTINGS = {
  "spark.sql.caseSensitive": "true",
  // Spark notices a row's extra cells only if it parses them all.
  "spark.sql.csv.parser.columnPruning.enabled": "false",
  "spark.sql.legacy.javaCharsets": "true",
  "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
};

/** Spark takes a backslash in a delimiter for an escape. */
const marks = ({ delimiter, quote, escape }: Dialect): SparkOptions => ({
  sep: delimiter.replaceAll("\\", "\\\\"),
  quote,
  escape,
});

const hasHeader = ({ header, columns }: FormatOptions): boolean => header && !columns;

function csvReadOptions(
  { columns, encoding, dialect = COMMAS, irregular, hasRowNames }: Inspection,
  options: RequestOptions,
): SparkOptions {
  const viaParquet = "Convert the file here first, as with `nullfix '' INPUT -o table.parquet`.";
  if (irregular || options.format.skip > 0)
    throw untranslatable("Spark cannot skip the lines above a header.", viaParquet);
  if (options.format.skipAfterHeader > 0 || options.format.footer > 0) {
    const flag = options.format.footer > 0 ? "--footer" : "--skip-after-header";
    throw untranslatable(`Spark cannot pass over the lines of ${flag}.`, viaParquet);
  }
  if (hasRowNames)
    throw untranslatable("Spark cannot read a header that is shorter than its records.", viaParquet);
  if (columns.length === 1) {
    throw untranslatable(
      "Spark drops blank lines, which in a CSV file of one column are its nulls.",
      viaParquet,
    );
  }
  if ((dialect.comment?.length ?? 1) > 1)
    throw untranslatable("Spark takes one character for --comment.", viaParquet);
  const wide = /^utf-(16|32)/.exec(encoding?.name ?? "");
  if (wide && !options.multiline)
    throw untranslatable(`Spark cannot split ${wide[0]} text.`, "Leave out --no-multiline.");
  return {
    ...marks(dialect),
    comment: dialect.comment,
    header: String(hasHeader(options.format)),
    encoding: wide && encoding?.bom ? wide[0] : (encoding?.name ?? "utf-8"),
    multiLine: String(options.multiline),
    ignoreLeadingWhiteSpace: String(dialect.padded),
    ignoreTrailingWhiteSpace: "false",
    nullValue: options.strictNulls ? NO_SUCH_CELL : "",
    maxColumns: String(Math.max(20_480, columns.length * 2)),
  };
}

function jsonReadOptions(
  inspection: Inspection,
  { format: { records, bareNulls = [] } }: RequestOptions,
): SparkOptions {
  if (records) {
    throw untranslatable(
      "Spark cannot do --records.",
      "Take the records out first: nullfix '' INPUT --records PATH -o records.jsonl",
    );
  }
  if (inspection.irregular || (inspection.encoding?.name ?? "utf-8") !== "utf-8") {
    throw untranslatable(
      `The Spark job reads JSON only as one record a line, in UTF-8${bareNulls.length > 0 ? `, and with no bare ${bareNulls.join(" or ")}` : ""}.`,
      `Convert it first: nullfix '' INPUT -o records.jsonl --out-encoding utf-8${bareNulls.map((word) => ` --null=${word}`).join("")}`,
    );
  }
  // Spark would take a bare NaN for a number, in a file that is not on this machine to be looked at.
  const allowNonNumericNumbers = bareNulls.length > 0 ? "false" : undefined;
  return { mode: "FAILFAST", allowSingleQuotes: "false", allowNonNumericNumbers };
}

function jsonWriteOptions({ format }: Inspection, options: RequestOptions): SparkOptions {
  return {
    encoding: options.outEncoding,
    // From JSON, the query gives JSON's null as a variant, and SQL's NULL only for an absent key.
    ignoreNullFields: String(isJsonFormat(format) && !options.selects),
    timestampFormat: TIMESTAMP,
    timestampNTZFormat: TIMESTAMP,
  };
}

function csvWriteOptions({ format, dialect = COMMAS }: Inspection, options: RequestOptions): SparkOptions {
  return {
    ...marks({
      ...(dialect.quote === "" ? COMMAS : dialect),
      delimiter: options.format.outDelimiter ?? dialect.delimiter,
    }),
    encoding: options.outEncoding,
    header: String(hasHeader(options.format) || format !== "csv"),
    ignoreLeadingWhiteSpace: "false",
    ignoreTrailingWhiteSpace: "false",
    nullValue: options.format.nullAs ?? "",
  };
}

function parquetWriteOptions(_: Inspection, { format: { compression } }: RequestOptions): SparkOptions {
  if (compression === "brotli")
    throw untranslatable("Spark comes without Brotli.", "Use --compression zstd.");
  return { compression: compression === "lz4" ? "lz4_raw" : compression };
}

/** How Spark reads and writes a family of formats. */
interface DataSource {
  /** As job.py knows it. */
  readonly name: FormatName;
  read(inspection: Inspection, options: RequestOptions): SparkOptions;
  write(inspection: Inspection, options: RequestOptions): SparkOptions;
}

const DATA_SOURCES: Record<FormatEntry["family"], DataSource> = {
  csv: { name: "csv", read: csvReadOptions, write: csvWriteOptions },
  json: { name: "jsonl", read: jsonReadOptions, write: jsonWriteOptions },
  parquet: { name: "parquet", read: () => ({ mergeSchema: "true" }), write: parquetWriteOptions },
};

function tableRequest(table: string, inspection: Inspection, options: RequestOptions): TableRequest {
  if (inspection.compressor?.name === "zstd") {
    throw untranslatable(
      "Spark reads .zst files only with Hadoop's native libraries.",
      "Convert it first, as with `nullfix '' INPUT -o table.csv.gz`.",
    );
  }
  const { format, columns, folders } = inspection;
  const from = DATA_SOURCES[FORMATS[format].family];
  return {
    table,
    from: from.name,
    columns: columns.map(({ name }) => name).filter((name) => !folders.includes(name)),
    folders,
    union: options.union,
    checkDecoding: !options.encodingNamed,
    read: from.read(inspection, options),
  };
}

export function requestFor(
  table: string,
  translated: Translated,
  inspection: Inspection,
  options: RequestOptions,
  lookups: readonly LookupFiles[],
): Request {
  const to = DATA_SOURCES[FORMATS[options.to].family];
  // The flags for reading are the input's.
  const own = {
    ...options,
    format: formatOptionsOf({}),
    multiline: true,
    union: false,
    encodingNamed: false,
  };
  return {
    ...translated,
    ...tableRequest(table, inspection, options),
    settings: { ...translated.settings, ...JOB_SETTINGS },
    to: to.name,
    write: to.write(inspection, options),
    lookups: lookups.map((files) => ({ ...tableRequest(files.name, files, own), path: files.path })),
  };
}
