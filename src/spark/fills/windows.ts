import { isComplex, isFloating, isUntyped } from "../../types/data-type.js";
import { call, coalesce, NULL, onlyIf, Sql } from "../sql.js";
import { hasValue, type SlotSql, type UntypedForm } from "../translation-state.js";
import { untypedText } from "../untyped.js";

export function over(value: Sql, groups: readonly Sql[], order: readonly (Sql | string)[] = []): Sql {
  const clauses = [
    groups.length > 0 ? `PARTITION BY ${groups.join(", ")}` : "",
    order.length > 0 ? `ORDER BY ${order.join(", ")}` : "",
  ];
  return new Sql(`${value} OVER (${clauses.join(" ").trim()})`);
}

/** What tells a column's values apart. Spark cannot group by a variant or a map. */
export function keyOf({ value, type }: SlotSql, dialect: UntypedForm): Sql {
  if (isUntyped(type)) return untypedText(value, dialect);
  return isComplex(type) ? call("to_json", value) : value;
}

/** The column with NaN made null. */
export const nanAsNull = (column: SlotSql): Sql =>
  isFloating(column.type) ? onlyIf(hasValue(column), column.value) : column.value;

/** A NaN for which there is no filling stays a NaN. */
export const filledWith = (column: SlotSql, filling: Sql): Sql =>
  coalesce([nanAsNull(column), filling, isFloating(column.type) ? column.value : NULL]);
