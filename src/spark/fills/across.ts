import type { FillStep } from "../../fills/fill-step.js";
import type { FillMethod } from "../../fills/registry.js";
import { untranslatable } from "../refusals.js";
import { call, onlyIf, Sql } from "../sql.js";
import { hasValue, isPresent, slotSql, type TranslationState } from "../translation-state.js";
import { filledWith } from "./windows.js";

/** Translates a fill along the record. Its values are put in an array, so that the query grows only as the columns do. */
export function translateAcross(step: FillStep<FillMethod>, translation: TranslationState): void {
  const { method, limit = Infinity, maxgap } = step;
  if ((method !== "forward" && method !== "backward") || maxgap !== undefined) {
    throw untranslatable(
      `\`${method} across\`${maxgap === undefined ? "" : " with `maxgap`"} cannot run on Spark.`,
      "Only forward and backward can, with `limit` if you like. Otherwise run the program locally.",
    );
  }
  const { query, slots } = translation;
  const ordered = method === "forward" ? step.columns : step.columns.toReversed();
  const columns = ordered.map(({ slot, name }) => ({ ...slotSql(translation, slot), name }));
  if (columns.length < 2) return;
  const values = query.define(
    "across",
    call("array", ...columns.map((column) => onlyIf(hasValue(column), column.value))),
  );
  columns.forEach((column, at) => {
    if (at === 0) return;
    const count = Math.min(at, limit);
    const last = new Sql(`try_element_at(array_compact(slice(${values}, ${at - count + 1}, ${count})), -1)`);
    const filling = ordered[at].optional ? onlyIf(isPresent(column), last) : last;
    slots.set(ordered[at].slot, { ...column, value: query.define(column.name, filledWith(column, filling)) });
  });
}
