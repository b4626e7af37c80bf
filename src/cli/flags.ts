import { FORMAT_NAMES } from "../formats/registry.js";

export type CommandName =
  "repair" | "eval" | "explain" | "functions" | "profile" | "sql" | "spark" | "completion";

export const COMMANDS: readonly string[] = [
  "eval",
  "explain",
  "functions",
  "profile",
  "sql",
  "spark",
  "completion",
] satisfies CommandName[];

export interface Flag {
  readonly group: string;
  readonly help: string;
  /** The name of its value in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: boolean;
  readonly choices?: readonly string[];
  readonly commands: readonly CommandName[];
}

const RUNNING: readonly CommandName[] = ["repair", "explain"];
const PLANNING: readonly CommandName[] = [...RUNNING, "sql", "spark"];
const READING: readonly CommandName[] = [...PLANNING, "profile"];
const TYPING: readonly CommandName[] = [...READING, "eval"];

type Entry = Omit<Flag, "group" | "commands"> & Partial<Pick<Flag, "commands">>;

const group = (
  name: string,
  commands: readonly CommandName[],
  flags: Record<string, Entry>,
): [string, Flag][] =>
  Object.entries(flags).map(([flag, entry]) => [flag, { group: name, commands, ...entry }]);

/** Every flag of every command. Parsing, help and completion are all made from this. */
export const FLAGS: ReadonlyMap<string, Flag> = new Map([
  ...group("Program", PLANNING, {
    expression: {
      short: "e",
      value: "PROGRAM",
      repeats: true,
      help: "statements to run; every positional is then an input",
    },
    file: { short: "f", value: "RECIPE", repeats: true, help: "a file of statements, likewise" },
  }),
  ...group("Nulls and types", READING, {
    null: { value: "TOKEN", repeats: true, help: "a spelling of null, such as NA" },
    "null-in": { value: "COLUMN=TOKEN", repeats: true, help: "a spelling of null in one column" },
    "null-as": { value: "TEXT", commands: PLANNING, help: "how every null is written in CSV" },
    "strict-nulls": { help: 'only bare cells are null, so "" is a string' },
    schema: { value: "COLUMNS", help: "types of any columns: 'amount decimal(10,2), day date'" },
    "no-ansi": { commands: TYPING, help: "Spark's legacy mode, where most faults give null" },
    "time-zone": { value: "ZONE", commands: TYPING, help: "for timestamps; UTC unless given" },
    "date-format": { value: "PATTERN", commands: TYPING, help: "of dates in cells, such as dd/MM/yyyy" },
    "timestamp-format": { value: "PATTERN", commands: TYPING, help: "of timestamps in cells" },
    "decimal-comma": { help: "numbers in cells are written 1,5" },
    udf: {
      value: "MODULE",
      repeats: true,
      commands: [...PLANNING, "eval"],
      help: "a module of user functions",
    },
  }),
  ...group("Reading", READING, {
    from: { value: "FORMAT", choices: FORMAT_NAMES, help: "the input's format" },
    delimiter: { short: "d", value: "TEXT", help: "detected unless given; \\t or tab for a tab" },
    quote: { value: "CHAR", help: "\" unless given; '' for none" },
    escape: { value: "CHAR", help: "what precedes a quote in a cell; a quote unless given" },
    comment: { value: "TEXT", help: "lines that start so pass through" },
    "no-header": { help: "the columns are _c0, _c1…" },
    skip: { value: "N", help: "lines to pass through before the header" },
    encoding: { value: "NAME", help: "such as windows-1252" },
    union: { help: "inputs may have different columns" },
    "max-record-size": { value: "SIZE", help: "64M unless given" },
  }),
  ...group("Writing", [...RUNNING, "spark"], {
    to: { value: "FORMAT", choices: FORMAT_NAMES, help: "the output's format" },
    output: { short: "o", value: "FILE", commands: RUNNING, help: "it appears whole or not at all" },
    "out-dir": { value: "DIR", help: "one output for each input" },
    "in-place": { short: "i", commands: RUNNING, help: "replace each input" },
    force: {
      commands: [...RUNNING, "profile"],
      help: "go on despite a warning under -i; let a side file replace any file",
    },
    "out-delimiter": { value: "TEXT", help: "the input's unless given" },
    "out-encoding": { value: "NAME", help: "the input's unless given" },
    "escape-formulas": { help: "keep text from running in a spreadsheet" },
  }),
  ...group("Running", RUNNING, {
    jobs: {
      short: "j",
      value: "N",
      commands: [...RUNNING, "profile"],
      help: "threads; one for each core, up to 8, unless given",
    },
    "per-partition": { commands: PLANNING, help: "fills start afresh for each input" },
    engine: {
      value: "NAME",
      choices: ["auto", "interpreted", "reference"],
      commands: [...RUNNING, "eval", "profile"],
      help: "how the program is run",
    },
    "on-error": {
      value: "WHAT",
      choices: ["fail", "skip"],
      commands: READING,
      help: "what a bad record does",
    },
    rejects: { value: "FILE", help: "skip bad records, and write them here" },
    "fail-on-warning": { commands: PLANNING, help: "make every warning an error" },
    quiet: { short: "q", commands: READING, help: "no notes, hints or progress" },
  }),
  ...group("Seeing", RUNNING, {
    preview: { help: "show the first changes, and write nothing" },
    summary: { help: "say what each statement changed" },
    "summary-json": { value: "FILE", help: "the same as JSON" },
    audit: { value: "FILE", help: "a JSON line for each changed cell" },
  }),
  ...group("This command", [], {
    json: { commands: ["eval", "profile"], help: "print JSON" },
    html: { value: "FILE", commands: ["profile"], help: "write a self-contained page" },
    code: { commands: ["explain"], help: "add the generated code" },
    table: { value: "NAME", commands: ["sql"], help: "the table that the query reads" },
    master: { value: "URL", commands: ["spark"], help: "the cluster, as spark-submit takes it" },
    "no-multiline": { commands: ["spark"], help: "no cell holds a line break, so big files can be split" },
  }),
]);
