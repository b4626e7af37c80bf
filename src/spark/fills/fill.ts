import { printName } from "../../core/names.js";
import type { FillStep } from "../../fills/fill-step.js";
import { type FillMethod, fillMethod } from "../../fills/registry.js";
import { isUntyped } from "../../types/data-type.js";
import { needsSchema, untranslatable } from "../refusals.js";
import type { Sql } from "../sql.js";
import { isPresent, type SlotSql, slotSql, type TranslationState } from "../translation-state.js";
import { translateAcross } from "./across.js";
import { AGGREGATES } from "./aggregate.js";
import { axisOf } from "./axis.js";
import { translateLookup } from "./lookup.js";
import { NEIGHBOURS, neighbourValue } from "./neighbour.js";
import { filledWith, keyOf } from "./windows.js";

function fillerOf(
  step: FillStep<FillMethod>,
  translation: TranslationState,
): (column: SlotSql, groups: readonly Sql[]) => Sql {
  const statistic = AGGREGATES[step.method];
  if (statistic) return (column, groups) => statistic(column, groups, translation, step.round);
  const sides = NEIGHBOURS[step.method];
  if (!sides)
    throw untranslatable(
      `A ${step.method} fill cannot run on Spark.`,
      "Use another method, or run the program locally.",
    );
  if (!step.along) {
    throw untranslatable(
      `A table in Spark has no order, so a ${step.method} fill cannot tell which records are neighbours.`,
      "Name the column that orders them: add `along COLUMN`.",
    );
  }
  const measured = step.within !== undefined || sides === "both" || sides === "nearer";
  const axis = axisOf(slotSql(translation, step.along.slot), step, measured, translation);
  return (column, groups) => neighbourValue(column, groups, axis, sides, step, translation);
}

/** Translates a fill that takes its values from other records, as window functions. */
export function translateFill(step: FillStep<FillMethod>, translation: TranslationState): void {
  if (step.lookup) return translateLookup(step, translation);
  if (step.across) return translateAcross(step, translation);
  const { query, slots, rest } = translation;
  const filler = fillerOf(step, translation);
  const keys = [
    ...translation.partition,
    ...step.by.map(({ slot }) => keyOf(slotSql(translation, slot), translation)),
  ];
  const fill = (column: SlotSql, optional: boolean): SlotSql => {
    if (fillMethod(step.method).computes && isUntyped(column.type)) {
      const message = `${printName(column.name)} is untyped, and Spark has no exact ${step.method} for untyped numbers.`;
      throw needsSchema(message, [column.name]);
    }
    // Records that lack an optional key form a group of their own, in which there is nothing to fill with.
    const filling = filler(column, optional ? [...keys, isPresent(column)] : keys);
    return { ...column, value: query.define(column.name, filledWith(column, filling)) };
  };
  for (const { slot, name, optional } of step.columns) {
    slots.set(slot, fill({ ...slotSql(translation, slot), name }, optional));
  }
  rest.forEach((column, index) => {
    if (step.rest?.(column.name)) rest[index] = fill(column, true);
  });
}
