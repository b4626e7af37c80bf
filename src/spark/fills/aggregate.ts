import type { FillMethod } from "../../fills/registry.js";
import { isFloating } from "../../types/data-type.js";
import { call, infix, numeral, onlyIf, type Sql, tuple } from "../sql.js";
import type { SlotSql, TranslationState } from "../translation-state.js";
import { quotient, roundedFloating, unitsOf } from "./quotient.js";
import { keyOf, nanAsNull, over } from "./windows.js";

function mean(
  values: Sql,
  { name, type }: SlotSql,
  groups: readonly Sql[],
  { query }: TranslationState,
  round: number | undefined,
): Sql {
  if (isFloating(type)) return roundedFloating(over(call("avg", values), groups), type, round);
  const sum = query.define(`${name}_sum`, over(call("sum", unitsOf(values, type)), groups));
  const count = query.define(`${name}_count`, over(call("count", values), groups));
  return quotient(query, name, sum, call("nullif", count, numeral(0)), type, round);
}

/** The mean of the middle one or two. Spark's own `median` goes through a double. */
function median(
  column: SlotSql,
  groups: readonly Sql[],
  translation: TranslationState,
  round: number | undefined,
): Sql {
  const { query } = translation;
  const values = nanAsNull(column);
  const rank = query.define(
    `${column.name}_rank`,
    over(call("row_number"), groups, [`${values} NULLS LAST`]),
  );
  const size = query.define(`${column.name}_size`, over(call("count", values), groups));
  const middle = [1, 2].map((step) => infix(infix(size, "+", numeral(step)), "div", numeral(2)));
  return mean(onlyIf(infix(rank, "IN", tuple(middle)), values), column, groups, translation, round);
}

function mode(column: SlotSql, groups: readonly Sql[], translation: TranslationState): Sql {
  const values = nanAsNull(column);
  const alike = [...groups, keyOf(column, translation)];
  const count = translation.query.define(`${column.name}_count`, over(call("count", values), alike));
  return over(call("first", values), groups, [`${count} DESC`, translation.position]);
}

type Aggregate = (
  column: SlotSql,
  groups: readonly Sql[],
  translation: TranslationState,
  round: number | undefined,
) => Sql;

/** The fills that give every gap of a group the same value. */
export const AGGREGATES: Partial<Record<FillMethod, Aggregate>> = {
  mean: (column, ...others) => mean(nanAsNull(column), column, ...others),
  median,
  mode,
};
