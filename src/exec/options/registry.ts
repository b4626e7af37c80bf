// Every option of the command and the library. Parsing, help, completion and checks are all made from this.
import { COMPRESSIONS, DIALECT_NAMES, FORMAT_NAMES, type FormatFlags } from "../../formats/format.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import { lookupSources } from "../lookups/sources.js";
import type { JobOptions } from "../options.js";
import type { CommandName } from "./commands.js";
import { group, type OptionEntry } from "./entry.js";
import { BYTE_SIZE, COMMA_LIST, DELIMITER, oneOf, OUTPUT_FILE, wholeNumber } from "./values.js";

/** What the flags give: a job's options, and those that only the command has. */
export interface CommandOptions extends JobOptions {
  readonly quiet?: boolean;
  readonly preview?: boolean;
  readonly summary?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly by?: string;
  readonly along?: string;
  readonly code?: boolean;
  readonly table?: string;
  readonly master?: string;
  readonly noMultiline?: boolean;
}

/** `expression` and `file` give the program, and so are not kept among the options. */
export type OptionName = keyof CommandOptions | "expression" | "file";

type Registry = Record<OptionName, OptionEntry> &
  Record<keyof ProgramOptions, { sentToWorkers: boolean }> &
  Record<keyof FormatFlags, { sentToFormats: true }>;

const RUNNING: readonly CommandName[] = ["repair", "explain"];
const PLANNING: readonly CommandName[] = [...RUNNING, "sql", "spark"];
const READING: readonly CommandName[] = [...PLANNING, "profile", "suggest"];
const TYPING: readonly CommandName[] = [...READING, "eval"];

const OPTIONS = {
  ...group("Program", PLANNING, {
    expression: {
      short: "e",
      value: "PROGRAM",
      repeats: true,
      help: "run these statements; every other argument is then an input",
    },
    file: { short: "f", value: "RECIPE", repeats: true, help: "run the statements in this file" },
    lookups: {
      flag: "lookup",
      value: "NAME=FILE",
      repeats: true,
      help: "give the table for `fill … from NAME`",
      check: (lookups) => void lookupSources({ lookups } as JobOptions),
    },
  }),
  ...group("Nulls and types", READING, {
    null: {
      value: "TOKEN",
      repeats: true,
      help: "treat this text as null, such as NA or -999",
      sentToWorkers: true,
      settable: "anywhere",
    },
    nullIn: {
      value: "COLUMN=TOKEN",
      repeats: true,
      help: "treat it as null only in this column, or in columns such as q*",
      sentToWorkers: true,
      settable: "anywhere",
    },
    nullAs: {
      value: "TEXT",
      commands: PLANNING,
      help: "write every null as this text in CSV",
      settable: "bytes",
      sentToFormats: true,
    },
    omitNulls: {
      commands: RUNNING,
      help: "leave keys with null values out of JSON output",
      settable: "bytes",
      sentToFormats: true,
    },
    strictNulls: {
      help: 'never treat a quoted cell as null, so that "" is a string',
      sentToWorkers: true,
      settable: "anywhere",
    },
    schema: {
      value: "COLUMNS",
      help: "declare the types of some columns, as in 'amount decimal(10,2), day date'",
      ...COMMA_LIST,
      sentToWorkers: true,
      settable: "anywhere",
      echoed: false,
    },
    inferTypes: {
      commands: RUNNING,
      help: "find the types when converting CSV to JSON or Parquet",
      settable: "bytes",
    },
    noAnsi: {
      commands: TYPING,
      help: "use Spark's legacy mode, where most errors give null",
      sentToWorkers: true,
      settable: "anywhere",
    },
    timeZone: {
      value: "ZONE",
      commands: TYPING,
      help: "the zone of timestamps (default: UTC)",
      sentToWorkers: true,
      settable: "anywhere",
    },
    dateFormat: {
      value: "PATTERN",
      commands: TYPING,
      help: "how dates are written, such as dd/MM/yyyy",
      sentToWorkers: true,
      settable: "anywhere",
    },
    timestampFormat: {
      value: "PATTERN",
      commands: TYPING,
      help: "how timestamps are written",
      sentToWorkers: true,
      settable: "anywhere",
    },
    decimalComma: { help: "read and write numbers as 1,5", sentToWorkers: true, settable: "anywhere" },
    udf: {
      value: "MODULE",
      repeats: true,
      commands: [...PLANNING, "eval"],
      help: "load your own JavaScript functions",
    },
  }),
  ...group("Reading", READING, {
    from: { value: "FORMAT", ...oneOf(FORMAT_NAMES), help: "the input's format", settable: "bytes" },
    dialect: {
      value: "NAME",
      ...oneOf(DIALECT_NAMES),
      help: "read delimited text that is not CSV",
      settable: "bytes",
      sentToFormats: true,
    },
    delimiter: {
      short: "d",
      value: "TEXT",
      help: "what separates cells; \\t or tab for a tab (default: detected)",
      ...DELIMITER,
      settable: "bytes",
      sentToFormats: true,
    },
    quote: {
      value: "CHAR",
      help: "the quote character, or '' for none (default: \")",
      settable: "bytes",
      sentToFormats: true,
    },
    escape: {
      value: "CHAR",
      help: "what escapes a quote in a cell (default: another quote)",
      settable: "bytes",
      sentToFormats: true,
    },
    comment: {
      value: "TEXT",
      help: "copy lines that start with this text unchanged",
      settable: "bytes",
      sentToFormats: true,
    },
    noHeader: { help: "there is no header; call the columns _c0, _c1…", settable: "bytes" },
    columns: {
      value: "NAMES",
      help: "name the columns, as in a,b,c; CSV is then read as having no header",
      sentToWorkers: false,
      settable: "anywhere",
    },
    skip: {
      value: "N",
      help: "copy N lines above the header unchanged",
      ...wholeNumber(0),
      settable: "bytes",
    },
    skipAfterHeader: {
      value: "N",
      help: "copy N lines under the header, such as units",
      ...wholeNumber(0),
      settable: "bytes",
    },
    footer: {
      value: "N",
      help: "copy the last N lines, such as totals",
      ...wholeNumber(0),
      settable: "bytes",
    },
    records: {
      value: "PATH",
      help: "where the records are in a JSON document, such as data.items",
      settable: "bytes",
    },
    encoding: { value: "NAME", help: "the input's encoding, such as windows-1252", settable: "bytes" },
    union: { help: "allow inputs with different columns", settable: "bytes" },
    maxRecordSize: {
      value: "SIZE",
      help: "the longest record allowed (default: 64M)",
      ...BYTE_SIZE,
      settable: "bytes",
    },
  }),
  ...group("Writing", [...RUNNING, "spark"], {
    to: { value: "FORMAT", ...oneOf(FORMAT_NAMES), help: "the output's format" },
    output: {
      short: "o",
      value: "FILE",
      commands: RUNNING,
      help: "write this file, only if the run succeeds",
      ...OUTPUT_FILE,
    },
    outDir: { value: "DIR", help: "write one output for each input" },
    inPlace: { short: "i", commands: RUNNING, help: "replace each input" },
    force: {
      commands: [...RUNNING, "profile"],
      help: "go on despite a warning under -i, and let --audit and the like replace any file",
      echoed: false,
    },
    outDelimiter: {
      value: "TEXT",
      help: "the output's delimiter (default: the input's)",
      ...DELIMITER,
      sentToFormats: true,
    },
    outEncoding: { value: "NAME", help: "the output's encoding (default: the input's)" },
    compression: {
      value: "CODEC",
      ...oneOf(COMPRESSIONS),
      parse: (text) => text.toLowerCase().replace("uncompressed", "none"),
      help: "Parquet's codec, if not the input's",
      sentToFormats: true,
    },
    escapeFormulas: { help: "stop a spreadsheet from running text as a formula", sentToFormats: true },
  }),
  ...group("Running", RUNNING, {
    jobs: {
      short: "j",
      value: "N",
      commands: [...RUNNING, "profile", "suggest"],
      help: "use N threads (default: one for each core, up to 8)",
      ...wholeNumber(1),
      echoed: false,
    },
    perPartition: { commands: PLANNING, help: "start fills afresh for each input" },
    saveFills: { value: "FILE", help: "store the means, medians and modes that the run learns" },
    useFills: { value: "FILE", help: "fill with the values that --save-fills stored" },
    engine: {
      value: "NAME",
      ...oneOf(["auto", "interpreted", "reference"]),
      commands: [...RUNNING, "eval", "profile", "suggest"],
      help: "how the program is run",
      sentToWorkers: false,
      echoed: false,
    },
    onError: {
      value: "WHAT",
      ...oneOf(["fail", "skip"]),
      commands: READING,
      help: "what to do with a record that is malformed or causes an error",
    },
    rejects: { value: "FILE", help: "skip such records, and write them to this file" },
    failOnWarning: { commands: PLANNING, help: "make every warning an error", sentToWorkers: false },
    quiet: { short: "q", commands: READING, help: "print no notes, hints or progress", echoed: false },
  }),
  ...group("Seeing", RUNNING, {
    preview: { help: "show the first changes, and write nothing" },
    summary: { help: "say what each statement changed" },
    summaryJson: { value: "FILE", help: "write that summary as JSON" },
    audit: { value: "FILE", help: "write a line of JSON for each changed cell" },
    report: { value: "FILE", help: "write an HTML page that draws what was filled" },
  }),
  ...group("This command", [], {
    json: { commands: ["eval", "profile", "suggest"], help: "print JSON" },
    html: { value: "FILE", commands: ["profile"], help: "write the profile as a web page" },
    by: {
      value: "COLUMNS",
      commands: ["suggest"],
      help: "the columns that group the records (default: detected)",
      ...COMMA_LIST,
    },
    along: {
      value: "COLUMN",
      commands: ["suggest"],
      help: "the column that orders the records (default: detected)",
    },
    code: { commands: ["explain"], help: "also print the generated JavaScript" },
    table: { value: "NAME", commands: ["sql"], help: "the table that the query reads" },
    master: { value: "URL", commands: ["spark"], help: "the cluster, as spark-submit takes it" },
    noMultiline: {
      commands: ["spark"],
      help: "promise that no cell holds a line break, so that Spark can split big files",
    },
  }),
  ...group("The library", [], {
    functions: { help: "user functions, as objects", sentToWorkers: false },
    fills: { help: "what `fit` learned" },
    values: { help: "the forms of the values in JavaScript records", sentToWorkers: true },
    onReject: { help: "told of each bad record" },
    onChange: { help: "told of each changed cell" },
    onNote: { help: "told of each note" },
    signal: { help: "aborts the run" },
    blockSize: { help: "about how many bytes a block has" },
  }),
} satisfies Registry;

/** In the order of the help. */
export const OPTION_ENTRIES = Object.entries(OPTIONS) as readonly (readonly [OptionName, OptionEntry])[];

/** Those of the options whose entries have the property. */
export const optionsWith = (property: "sentToWorkers" | "sentToFormats", options: JobOptions): object =>
  Object.fromEntries(
    OPTION_ENTRIES.flatMap(([name, entry]) =>
      entry[property] ? [[name, options[name as keyof JobOptions]]] : [],
    ),
  );

/** An option's flag, without the two hyphens that start it. */
export const flagName = (option: string): string =>
  (OPTIONS as Partial<Record<string, OptionEntry>>)[option]?.flag ??
  option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
