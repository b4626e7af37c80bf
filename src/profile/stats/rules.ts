import { asBadRecord } from "../../core/errors.js";
import { type CsvReadSpec, DUMP_NULL, isDump } from "../../formats/csv/dialect.js";
import type { FormatName, ReadSpec } from "../../formats/format.js";
import type { Plan } from "../../plan/logical/plan.js";
import { type DataType, DATE, isUntyped, TIMESTAMP, UNTYPED } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { Cell, type Untyped } from "../../types/untyped/untyped.js";
import type { Notation } from "./measure.js";

export interface ColumnRules {
  readonly type: DataType;
  /** Whether the column's declared type takes a value. */
  readonly fits?: (value: Untyped) => boolean;
}

/** What the flags say of how to read each column. */
export interface ProfileRules {
  readonly settings: Settings;
  readonly strictNulls: boolean;
  readonly notation: Notation;
  /** What to call a null that has no spelling of its own. */
  readonly plainNull: string;
  /** A table's column goes by its place, and a key by its name. */
  column(index: number, name: string): ColumnRules;
}

const PLAIN_NULLS: Record<FormatName, string> = {
  csv: "empty",
  jsonl: "absent",
  json: "absent",
  parquet: "null",
};

function typeTest(type: DataType, settings: Settings): (value: Untyped) => boolean {
  const read = columnReader(type, settings);
  return (value) => {
    try {
      read(value);
      return true;
    } catch (error) {
      asBadRecord(error);
      return false;
    }
  };
}

export function rulesOf(plan: Plan, readSpec: ReadSpec): ProfileRules {
  const { format } = readSpec;
  const { settings } = plan;
  const others: ColumnRules = { type: UNTYPED };
  const columns = plan.inputs.map(({ type }) => ({
    type,
    fits: isUntyped(type) ? undefined : typeTest(type, settings),
  }));
  const keys = new Map(plan.open ? plan.inputs.map(({ name }, index) => [name, columns[index]]) : []);
  const matcher = (type: DataType, pattern: string | undefined): Notation["isDate"] => {
    if (pattern === undefined) return undefined;
    const fits = typeTest(type, settings);
    return (text) => fits(new Cell(text, text, false));
  };
  return {
    settings,
    strictNulls: plan.strictNulls,
    notation: {
      decimalComma: settings.decimalComma,
      isDate: matcher(DATE, settings.dateFormat),
      isTimestamp: matcher(TIMESTAMP, settings.timestampFormat),
    },
    plainNull:
      format === "csv" && isDump((readSpec as CsvReadSpec).dialect) ? DUMP_NULL : PLAIN_NULLS[format],
    column: (index, name) => (plan.open ? keys.get(name) : columns[index]) ?? others,
  };
}
