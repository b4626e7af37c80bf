import { printName } from "../../core/names.js";
import { type LoadedTable, Lookups } from "../../fills/lookup/lookups.js";
import { tableOfRecords, tablesUsed } from "../../formats/objects/lookups.js";
import { isSameFile } from "../../io/identity.js";
import { type Input, listInputs } from "../../io/read/inputs.js";
import { settingsOf } from "../../plan/logical/options.js";
import { jsonOf } from "../../types/untyped/text.js";
import { Json } from "../../types/untyped/untyped.js";
import { refuseOption } from "../options.js";
import { destinationsOf, ownOutput } from "../outputs/destinations.js";
import type { Binder } from "../partitions/binder.js";
import { findForeignText, readTable } from "./read-table.js";
import { howToGiveTable, lookupSources } from "./sources.js";

/** Refuses a run that would write over a table's file, or that needs one pipe twice. */
function checkFiles(name: string, files: readonly Input[], { job, options, separate }: Binder): void {
  const written = [
    ...destinationsOf(options),
    ...(separate ? job.inputs.map((input) => ownOutput(input, options)) : []),
  ];
  for (const file of files) {
    const { path } = file;
    if (path === undefined && job.inputs.some((input) => input.name === file.name))
      refuseOption(
        `${file.name} cannot be both an input and the lookup table ${printName(name)}.`,
        "Give one of them as a file.",
      );
    const clash = written.find(
      (other) => other !== undefined && path !== undefined && isSameFile(other, path),
    );
    if (clash !== undefined)
      refuseOption(
        `Writing ${clash} would replace the lookup table ${printName(name)}.`,
        "Write to another file, or look up in a copy.",
      );
  }
}

/** Among values from files, JavaScript's stand as the JSON that they would be written as. */
function tableForJob(name: string, records: unknown, { statements, options }: Binder): LoadedTable {
  const settings = settingsOf(options);
  const { table, schema } = tableOfRecords(name, records, statements, options, (value) =>
    typeof value === "string" ? value : new Json(jsonOf(value, settings)),
  );
  return { table, schema: { ...schema, foreignText: findForeignText(table) } };
}

/** Reads the tables that a job's program names. They stay on this thread, where the operators run. */
export async function loadLookups(binder: Binder): Promise<Lookups> {
  const { statements, options } = binder;
  const sources = lookupSources(options);
  const used = tablesUsed(statements, sources, howToGiveTable);
  const tables = new Map<string, LoadedTable>();
  for (const [name, source] of sources) {
    if (typeof source !== "string") {
      if (used.has(name)) tables.set(name, tableForJob(name, source, binder));
      continue;
    }
    const files = await listInputs([source], { note: options.onNote });
    try {
      checkFiles(name, files, binder);
      if (used.has(name)) tables.set(name, await readTable(name, files, statements, options));
    } finally {
      await Promise.all(files.map((file) => file.release()));
    }
  }
  return new Lookups(tables);
}
