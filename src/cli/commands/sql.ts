import { howToGiveTable, lookupSources } from "../../exec/lookups/sources.js";
import { refuseOption } from "../../exec/options.js";
import { choosesColumns, readsOtherRecords } from "../../language/walk.js";
import { columnTokensOf } from "../../plan/logical/options.js";
import { isLookup } from "../../plan/logical/statements/fill-lookup.js";
import { printable } from "../../spark/printable.js";
import { untranslatable } from "../../spark/refusals.js";
import { isJsonFormat, type Table } from "../../spark/source.js";
import { comment, identifier } from "../../spark/sql.js";
import { impliedTable, translate } from "../../spark/translate.js";
import { UNTYPED } from "../../types/data-type.js";
import type { CommandLine } from "../arguments/command-line.js";
import { print } from "../display/messages.js";
import { forLookup, inspectHere, prepare, type Prepared } from "./spark-setup.js";

/** `catalog.schema.table`, in which any part may be in backticks. */
function tableName(written: string): string {
  const parts = [...`${written}.`.matchAll(/(?:`((?:[^`]|``)+)`|([^.]+))\./gy)];
  if (parts.map(([whole]) => whole).join("") !== `${written}.`) {
    refuseOption("--table has an empty name in it.", "Write it as table, or as catalog.schema.table.");
  }
  return parts.map(([, quoted, bare]) => identifier(bare ?? quoted.replaceAll("``", "`"))).join(".");
}

/** Whether the name has a scheme, as `s3a://lake` and `hdfs:/data` do. */
const isUrl = (name: string): boolean => /^[a-z][a-z0-9+.-]+:\//i.test(name);

async function tableFor(name: string, prepared: Prepared): Promise<Table> {
  const { statements, options, inputs, inspecting } = prepared;
  if (inputs.some(isUrl)) {
    refuseOption(
      "`nullfix sql` reads only files on this machine.",
      "Name a sample of the table, or leave INPUT out.",
    );
  }
  if (inputs.length > 0) return { name, ...(await inspectHere(prepared)), complete: true };
  const columns = inspecting.options.columns?.map((column) => ({ name: column, type: UNTYPED }));
  if (columns) return { name, format: options.from ?? "csv", columns, folders: [], complete: true };
  const table = impliedTable(name, options.from ?? "csv", statements, options);
  const [starred] = columnTokensOf(options, () => false).find(([column]) => column.includes("*")) ?? [];
  if (starred !== undefined)
    inspecting.note(
      `With no INPUT, --null-in takes ${starred} for a column's name. For a glob, name a file of the table.`,
    );
  if (!choosesColumns(statements)) return table;
  if (options.schema === undefined) {
    throw untranslatable(
      "A glob, a range or a bare `dropna` needs to know the table's columns.",
      "Name a file of the table as INPUT, or list every column in --columns or --schema.",
    );
  }
  inspecting.note("With no INPUT, globs reach only the columns that --schema and the program name.");
  return table;
}

/** The query reads each lookup table by its name. A file, if one is given, shows its columns. */
async function lookupTables(prepared: Prepared): Promise<Map<string, Table>> {
  const paths = lookupSources(prepared.options) as Map<string, string>;
  const tables = new Map<string, Table>();
  for (const { columns, lookup } of prepared.statements.filter(isLookup)) {
    const name = identifier(lookup.table).text;
    const path = paths.get(lookup.table);
    if (path === undefined && columns.include.some(({ kind }) => kind !== "path")) {
      throw untranslatable(
        "A glob or a range needs to know the lookup table's columns.",
        howToGiveTable(lookup.table),
      );
    }
    // A table of unknown types is read as text.
    const table: Table =
      path === undefined
        ? { name, format: "parquet", columns: [], folders: [], complete: false }
        : { name, ...(await inspectHere(forLookup(prepared, path))), complete: true };
    tables.set(lookup.table, table);
  }
  return tables;
}

function assumptions({ format, complete }: Table, strictNulls: boolean): string[] {
  const lines = [];
  if (format === "csv") lines.push("Untyped columns are STRING, as Spark reads CSV without inferSchema.");
  if (format === "csv" && strictNulls)
    lines.push('Read the CSV with a nullValue that no cell holds, so that "" stays a string.');
  if (isJsonFormat(format)) lines.push("Untyped columns are VARIANT.");
  if (!complete) lines.push("A column that the program assigns and never reads is taken to be new.");
  return lines;
}

export async function sqlCommand(call: CommandLine): Promise<void> {
  const prepared = await prepare(call);
  const { statements, options } = prepared;
  if (options.perPartition && statements.some(readsOtherRecords)) {
    throw untranslatable(
      "A table has no inputs for --per-partition to tell apart.",
      "Name a column that does after `by`.",
    );
  }
  const table = await tableFor(tableName(options.table ?? "input"), prepared);
  const { query, settings } = translate(statements, table, options, await lookupTables(prepared));
  const { text, leastSpark } = printable(query);
  const needed = Object.entries(settings).map((setting) => setting.join("="));
  const head = [
    `For Spark ${leastSpark}, with ${needed.join(" and ")}.`,
    ...assumptions(table, options.strictNulls ?? false),
  ];
  await print([...head.map(comment), text, ""].join("\n"));
}
