import { childrenOf } from "../functions/expr.js";
import type { Assign, Step } from "../plan/logical/plan.js";
import { UNTYPED } from "../types/data-type.js";
import { assignedValue, expressionSql } from "./expression.js";
import { translateComplete } from "./fills/complete.js";
import { translateFill } from "./fills/fill.js";
import { editedParts, missingParts } from "./parts.js";
import {
  all,
  any,
  call,
  callWith,
  cases,
  coalesce,
  FALSE,
  infix,
  isNotNull,
  isNull,
  not,
  NULL,
  numeral,
  onlyIf,
  quoted,
  raise,
  type Sql,
  TRUE,
} from "./sql.js";
import { isPresent, slotSql, type TranslationState } from "./translation-state.js";
import { JSON_NULL } from "./untyped.js";

/**
 * Fails the query from within a filter. Spark moves no filter past one that names its partition, so the check
 * sees just the records that reach it.
 */
export const failure = (code: string, message: string, ...shown: Sql[]): Sql =>
  raise(code, message, ...shown, quoted(" (Spark partition "), call("spark_partition_id"), quoted(")"));

function assign(step: Assign, translation: TranslationState): void {
  const { slot, absent } = step;
  const before = slotSql(translation, slot);
  const result = assignedValue(step);
  const sql = expressionSql(result, translation);
  const written = translation.query.define(
    before.name,
    absent === "skip" ? onlyIf(isPresent(before), sql) : sql,
  );
  const blank = translation.open && absent === "write" ? coalesce([before.blank, JSON_NULL]) : before.blank;
  translation.slots.set(slot, { name: before.name, value: written, type: result.type, blank });
}

function enoughValues(step: Step & { kind: "dropna" }, translation: TranslationState): Sql {
  const named = step.columns.map(({ slot, missing, optional }) => {
    const has =
      missing.kind === "isnull"
        ? isNotNull(expressionSql(missing.arg, translation))
        : not(expressionSql(missing, translation));
    return { has, excused: optional ? [isNull(slotSql(translation, slot).blank)] : [] };
  });
  const others = translation.rest
    .filter(({ name }) => step.rest?.(name))
    .map(({ value, blank }) => ({ has: isNotNull(value), excused: [isNull(blank)] }));
  const columns = [...named, ...others];
  const nested = step.nested.map((parts) => missingParts(parts, parts.missing, translation));
  const someAre = (missing: Sql): Sql[] => nested.map((parts) => call("array_contains", parts, missing));
  if (step.rule === "any")
    return all([...columns.map(({ has, excused }) => any([has, ...excused])), ...someAre(TRUE).map(not)]);
  if (step.rule === "all") return any([...columns.map(({ has }) => has), ...someAre(FALSE)]);
  const count = call(
    "size",
    call(
      "array_remove",
      callWith(
        "array",
        columns.map(({ has }) => has),
      ),
      FALSE,
    ),
  );
  const counts = nested.map((parts) => call("size", call("array_remove", parts, TRUE)));
  const total = [...(columns.length > 0 || counts.length === 0 ? [count] : []), ...counts].reduce(
    (sum, each) => infix(sum, "+", each),
  );
  return infix(total, ">=", numeral(step.rule));
}

/** `text` is the statement that the step belongs to. */
export function translateStep(step: Step, text: string, translation: TranslationState): void {
  const { query, slots, rest } = translation;
  switch (step.kind) {
    case "assign":
      return assign(step, translation);
    case "remove": {
      const before = slotSql(translation, step.slot);
      // Only a field whose struct is null is removed on a condition, and its value is null already.
      const after = step.when
        ? { blank: onlyIf(not(expressionSql(step.when, translation)), TRUE) }
        : { value: NULL, type: UNTYPED, blank: NULL };
      slots.set(step.slot, { ...before, ...after });
      return;
    }
    case "nested": {
      const before = slotSql(translation, step.slot);
      const value = query.define(before.name, editedParts(step, translation));
      slots.set(step.slot, { ...before, value, type: step.resultType });
      return;
    }
    case "filter":
      return query.where(expressionSql(step.condition, translation, true), true);
    case "verify": {
      if (step.advisory) return;
      const [test] = childrenOf(step.test);
      const holds = expressionSql(test, translation, true);
      return query.where(cases([[holds, TRUE]], failure("CHECK_FAILED", `A record fails ${text}`)));
    }
    case "dropna":
      return query.where(enoughValues(step, translation));
    case "each":
      return rest.forEach((column, index) => {
        if (!step.matches(column.name)) return;
        slots.set(step.slot, column);
        translateStep(step.step, text, translation);
        rest[index] = slotSql(translation, step.slot);
      });
    case "complete":
      return translateComplete(step, translation);
    case "fill":
      return translateFill(step, translation);
  }
}
