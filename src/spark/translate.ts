import { printName } from "../core/names.js";
import type { TableSchema } from "../fills/lookup/table.js";
import type { FormatName } from "../formats/format.js";
import { FORMATS } from "../formats/registry.js";
import { printStatement } from "../language/printer.js";
import type { Statement } from "../language/syntax.js";
import { hasSelect, needsKeys } from "../language/walk.js";
import { analyze } from "../plan/logical/analyze.js";
import { checkListedColumns } from "../plan/logical/listed-columns.js";
import type { ProgramOptions } from "../plan/logical/options.js";
import type { Layout, Plan } from "../plan/logical/plan.js";
import { withSpan } from "../plan/logical/typing.js";
import { type WarningOptions, WarningReporter } from "../plan/logical/warnings/warnings.js";
import { UNTYPED } from "../types/data-type.js";
import { Query } from "./query.js";
import { untranslatable } from "./refusals.js";
import { resultOf, selectAll, selectChanges } from "./result.js";
import { isJsonFormat, readLookupTable, readTable, type Table } from "./source.js";
import { call, field, NULL } from "./sql.js";
import { translateStep } from "./steps.js";
import type { TranslationState } from "./translation-state.js";

/** What the PySpark job adds to a query that is otherwise meant for pasting. */
export interface JobOutput {
  /** The format that the result is written in. */
  readonly to: FormatName;
  /** Whether `--null-as` rewrites every null. */
  readonly respellsNulls: boolean;
  readonly perPartition: boolean;
}

export interface Translated {
  readonly query: string;
  /** The session's settings on which the query's meaning rests. */
  readonly settings: Readonly<Record<string, string>>;
  /** The column in which the job must give each record's place in the input, if the query shuffles. */
  readonly position?: string;
}

function checkNames(names: readonly string[]): void {
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice === undefined) return;
  throw untranslatable(
    `Two columns are called ${printName(twice)}, and Spark cannot tell them apart.`,
    "Give them different headings.",
  );
}

function layoutOf(
  { format, columns, complete }: Table,
  to: FormatName,
  statements: readonly Statement[],
): Layout {
  if (isJsonFormat(format) && isJsonFormat(to) && complete && !hasSelect(statements))
    return { kind: "open", keys: needsKeys(statements) ? columns.map(({ name }) => name) : undefined };
  return { kind: "table", columns, names: isJsonFormat(format) ? "keys" : "headings" };
}

const schemasOf = (lookups: ReadonlyMap<string, Table>): Record<string, TableSchema> =>
  Object.fromEntries(
    [...lookups].map(([name, { format, columns, complete }]) => [
      name,
      { columns: complete ? columns : undefined, loose: !isJsonFormat(format) },
    ]),
  );

function settingsFor({ settings }: Plan, names: readonly string[], depth: number): Record<string, string> {
  const distinct = new Set(names);
  const differInCase = new Set(names.map((name) => name.toLowerCase())).size < distinct.size;
  return {
    "spark.sql.ansi.enabled": String(settings.ansi),
    "spark.sql.session.timeZone": settings.timeZone,
    ...(differInCase && { "spark.sql.caseSensitive": "true" }),
    ...(names.some((name) => name.includes("${")) && { "spark.sql.variable.substitute": "false" }),
    // Spark's analyzer takes a few passes for each stage, and gives up after 100.
    ...(depth > 16 && { "spark.sql.analyzer.maxIterations": String(depth * 10) }),
  };
}

/** Turns a program into one Spark SQL query that means the same, or refuses it and says what to change. */
export function translate(
  statements: readonly Statement[],
  table: Table,
  options: ProgramOptions & WarningOptions,
  lookups: ReadonlyMap<string, Table> = new Map(),
  job?: JobOutput,
): Translated {
  const to = job?.to ?? table.format;
  const known = table.columns.map(({ name }) => name);
  checkNames(known);
  if (isJsonFormat(table.format)) checkListedColumns(statements, options);
  const plan = analyze(statements, layoutOf(table, to, statements), options, {
    fold: false,
    tables: schemasOf(lookups),
  });
  checkNames(plan.outputs.map(({ name }) => name));
  new WarningReporter(options).start(plan);
  const names = [...known, ...plan.outputs.map(({ name }) => name)];
  const variant = isJsonFormat(table.format) || (isJsonFormat(to) && table.format === "csv");
  if (variant && plan.settings.decimalComma) {
    throw untranslatable(
      "Spark cannot apply --decimal-comma to JSON.",
      "Write CSV or Parquet, or leave the flag out.",
    );
  }

  const query = new Query(table.name, names);
  const shuffles = plan.steps.some(
    (step) => step.kind === "complete" || (step.kind === "fill" && !step.across && !step.lookup),
  );
  query.addComment("The place of each record, to break ties and to restore the order");
  const position = !shuffles
    ? NULL
    : job
      ? query.fresh("position")
      : query.define("position", call("monotonically_increasing_id"));
  const partition = job?.perPartition ? [field(position, "file")] : [];
  const listsColumns = table.complete || hasSelect(statements);
  const translation: TranslationState = {
    settings: plan.settings,
    variant,
    open: plan.open,
    verbatim: plan.open || (job?.to === "csv" && table.format === "csv" && !job.respellsNulls),
    query,
    slots: new Map(),
    rest: [],
    position,
    partition,
    tableColumns: listsColumns ? known : undefined,
    readsText: !FORMATS[table.format].hasSchema,
    holdsText: table.format === "csv",
    readLookup: (name, columns) => readLookupTable(lookups.get(name) as Table, columns, plan),
  };
  const read = readTable(plan, table, job !== undefined, translation);
  for (const { syntax, steps } of plan.statements) {
    const text = printStatement(syntax);
    query.addComment(text);
    withSpan(syntax.span, () => steps.forEach((step) => translateStep(step, text, translation)));
  }

  const columns = resultOf(plan, table, read, job?.to, translation);
  if (columns.length === 0 && table.complete) {
    throw untranslatable("No column is left, and a query needs one.", "Keep at least one column.");
  }
  const order = shuffles ? translation.position : undefined;
  return {
    query: listsColumns
      ? selectAll(columns, translation, order)
      : selectChanges(columns, known, translation, order),
    settings: settingsFor(plan, names, query.depth),
    position: job && order && position.text,
  };
}

/** The table as far as a program and its options tell of it: the columns that they read. */
export function impliedTable(
  name: string,
  format: FormatName,
  statements: readonly Statement[],
  options: ProgramOptions,
): Table {
  const { inputs } = analyze(statements, { kind: "table", columns: [], names: "keys" }, options);
  return {
    name,
    format,
    columns: inputs.map((input) => ({ name: input.name, type: UNTYPED })),
    folders: [],
    complete: false,
  };
}
