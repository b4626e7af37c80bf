import type { Settings } from "../../types/settings.js";
import type { FillStep, LookupColumns } from "../fill-step.js";
import { TableIndex } from "./table-index.js";
import { TableValues } from "./table-values.js";
import { explainSize, type LookupTable, type TableSchema } from "./table.js";

export interface LoadedTable {
  readonly table: LookupTable;
  readonly schema: TableSchema;
}

/** A table as one statement uses it. */
export interface Lookup {
  readonly index: TableIndex;
  readonly values: TableValues;
}

/** The tables of a program, by name. Each statement's index is made once, however many passes or runs use it. */
export class Lookups {
  readonly schemas: Readonly<Record<string, TableSchema>>;
  private readonly made = new WeakMap<FillStep, Lookup>();

  constructor(readonly tables: ReadonlyMap<string, LoadedTable>) {
    this.schemas = Object.fromEntries([...tables].map(([name, { schema }]) => [name, schema]));
  }

  lookupFor(step: FillStep, settings: Settings, holdsText = false): Lookup {
    const known = this.made.get(step);
    if (known) return known;
    const { table } = this.tables.get((step.lookup as LookupColumns).table) as LoadedTable;
    try {
      const index = new TableIndex(table, step, settings);
      const lookup = { index, values: new TableValues(index, step.columns, settings, holdsText) };
      this.made.set(step, lookup);
      return lookup;
    } catch (error) {
      throw explainSize(error, table.name, table.placeOf(0).file);
    }
  }

  /** Undefined if no operator has run the step. */
  indexOf(step: FillStep): TableIndex | undefined {
    return this.made.get(step)?.index;
  }
}
