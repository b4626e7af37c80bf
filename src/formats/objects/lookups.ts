import { asBadRecord, NullfixError, programError } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { Cells } from "../../fills/batch/cells.js";
import { type LoadedTable, Lookups } from "../../fills/lookup/lookups.js";
import { explainSize, LookupTable } from "../../fills/lookup/table.js";
import type { AnyRecord } from "../../language/builder/typing.js";
import type { Statement } from "../../language/syntax.js";
import { type ProgramOptions, tokensOf } from "../../plan/logical/options.js";
import { isLookup, usableColumns } from "../../plan/logical/statements/fill-lookup.js";
import { UNTYPED } from "../../types/data-type.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { RecordOptions } from "./options.js";
import { checkRecord, readKey, tokenFilter } from "./values.js";

/** What was given for each table that the statements name. It throws for one that was not given. */
export function tablesUsed<Source>(
  statements: readonly Statement[],
  given: ReadonlyMap<string, Source>,
  howToGive: (name: string) => string,
): Map<string, Source> {
  return new Map(
    statements.filter(isLookup).map(({ lookup: { table }, span }) => {
      const source = given.get(table);
      if (source !== undefined) return [table, source];
      const others = given.size > 0 ? ` Those given are ${[...given.keys()].map(printName).join(", ")}.` : "";
      throw programError("TABLE_OR_VIEW_NOT_FOUND", `There is no lookup table ${printName(table)}.`, {
        span,
        hint: howToGive(table) + others,
      });
    }),
  );
}

function listRecords(name: string, source: unknown): AnyRecord[] {
  if (typeof source !== "object" || source === null || !(Symbol.iterator in source)) {
    throw programError("INVALID_OPTION", `The lookup table ${printName(name)} must be an array of records.`, {
      hint: "Any iterable of objects will do. Only `run` and `createTransform` take the path of a file.",
    });
  }
  // A source may use one object again for its next record.
  return Array.from(source as Iterable<unknown>, (record, index) => {
    try {
      checkRecord(record);
      return { ...record };
    } catch (caught) {
      const { code, message } = asBadRecord(caught);
      throw new NullfixError(
        "data",
        code,
        `Record ${index + 1} of the lookup table ${printName(name)} is bad. ${message}`,
        {
          hint: "Give each record as an object with one key for each column.",
        },
      );
    }
  });
}

/** Reads a table of JavaScript records. Each value that is not null is held as `hold` gives it. */
export function tableOfRecords(
  name: string,
  source: unknown,
  statements: readonly Statement[],
  options: ProgramOptions,
  hold: (value: unknown) => Untyped = (value) => value,
): LoadedTable {
  try {
    const records = listRecords(name, source);
    const keys = new Set<string>();
    for (const record of records) for (const key of Object.keys(record)) keys.add(key);
    const columns = [...keys].map((key) => ({ name: key, type: UNTYPED }));
    const table = new LookupTable(name, usableColumns(statements, name, columns));
    const filter = tokenFilter(tokensOf(options.null));
    const cells = new Cells(NO_SYNTAX, new Int32Array(table.columns.length * 2));
    records.forEach((record, index) => {
      cells.clear();
      table.columns.forEach((column, place) => {
        const value = readKey(record, column.name, filter) ?? null;
        cells.setObject(place, value === null ? null : hold(value));
      });
      table.add(cells, 0, undefined, index + 1);
    });
    return { table, schema: { columns: records.length > 0 ? columns : undefined, loose: false } };
  } catch (error) {
    throw explainSize(error, name);
  }
}

/** The tables of a program that runs over JavaScript records. */
export function recordLookups(statements: readonly Statement[], options: RecordOptions): Lookups {
  const used = tablesUsed(
    statements,
    new Map(Object.entries(options.lookups ?? {})),
    (name) => `Give its records in the options, as lookups: { ${printName(name)}: [...] }.`,
  );
  return new Lookups(
    new Map([...used].map(([name, source]) => [name, tableOfRecords(name, source, statements, options)])),
  );
}
