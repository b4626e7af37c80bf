import { type Format, FORMAT_NAMES, type FormatName, type FormatOptions } from "./format.js";

/** What is known of a format without loading its code. */
export interface FormatEntry {
  /** As messages name it. */
  readonly title: string;
  /** In lower case, without the dot. The format's name must be among them. */
  readonly extensions: readonly string[];
  /** Formats of one family share their code: they can be read in one run, and one is patched into another. */
  readonly family: "csv" | "json" | "parquet";
  /**
   * How every file of a binary format starts. Text formats have no signature. A binary file has no character
   * encoding, is not shown on a terminal, and does not keep its input's gzip or zstd.
   */
  readonly signature?: string;
  /** Whether each record has keys of its own. Any other format needs all its columns before it is written. */
  readonly hasOpenRecords: boolean;
  /** Whether a file states its columns' types, so that all the outputs of a run must agree on them. */
  readonly hasSchema: boolean;
  /** Whether `key=value` folders supply columns, as in Hive. */
  readonly hasFolderColumns: boolean;
  /** Its code is loaded only when a run needs it. */
  load(options: FormatOptions): Promise<{ format: Format }>;
}

const isLong = (delimiter: string | undefined): boolean =>
  delimiter !== undefined && Buffer.byteLength(delimiter) > 1;

/** Whether CSV is read by csv-parse and written by csv-stringify. They know none of the other dialects. */
const usesReference = (options: FormatOptions): boolean =>
  options.dialect === undefined && (options.engine === "reference" || isLong(options.delimiter));

const JSON_FAMILY = {
  family: "json",
  hasOpenRecords: true,
  hasSchema: false,
  hasFolderColumns: false,
  load: () => import("./json/index.js"),
} as const;

export const FORMATS: Readonly<Record<FormatName, FormatEntry>> = {
  csv: {
    title: "CSV",
    extensions: ["csv", "tsv"],
    family: "csv",
    hasOpenRecords: false,
    hasSchema: false,
    hasFolderColumns: false,
    load: (options) =>
      usesReference(options) ? import("./csv/reference/index.js") : import("./csv/index.js"),
  },
  jsonl: { ...JSON_FAMILY, title: "JSON Lines", extensions: ["jsonl", "ndjson"] },
  json: { ...JSON_FAMILY, title: "JSON", extensions: ["json"] },
  parquet: {
    title: "Parquet",
    extensions: ["parquet"],
    family: "parquet",
    // A CSV header may start with PAR1 too, but a Parquet file goes on with a Thrift field.
    signature: "PAR1\x15",
    hasOpenRecords: false,
    hasSchema: true,
    hasFolderColumns: true,
    load: () => import("./parquet/index.js"),
  },
};

export const isBinary = (name: FormatName): boolean => FORMATS[name].signature !== undefined;

export const formatByExtension = (extension: string): FormatName | undefined =>
  FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension));

/** The binary format of a file that starts so. `start` has one character for each byte. */
export const formatBySignature = (start: string): FormatName | undefined =>
  FORMAT_NAMES.find((name) => {
    const { signature } = FORMATS[name];
    return signature !== undefined && start.startsWith(signature);
  });

export const loadFormat = async (name: FormatName, options: FormatOptions): Promise<Format> =>
  (await FORMATS[name].load(options)).format;
