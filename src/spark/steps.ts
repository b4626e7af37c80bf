import { childrenOf, type Expr } from "../functions/expr.js";
import type { Assign, Step } from "../plan/logical/plan.js";
import { isUntyped, UNTYPED } from "../types/data-type.js";
import { expressionSql } from "./expression.js";
import { translateFill } from "./fills/fill.js";
import { untranslatable } from "./refusals.js";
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

const JSON_NULL = call("parse_json", quoted("null"));

/**
 * Fails the query from within a filter. Spark moves no filter past one that names its partition, so the check
 * sees just the records that reach it.
 */
export const failure = (code: string, message: string, ...shown: Sql[]): Sql =>
  raise(code, message, ...shown, quoted(" (Spark partition "), call("spark_partition_id"), quoted(")"));

/** A typed result without its cast to `untyped`, since the query holds it as its own type. */
const withoutUntypedCast = (value: Expr): Expr =>
  value.kind === "apply" &&
  value.name === "cast" &&
  isUntyped(value.type) &&
  value.args[0].type.kind !== "void"
    ? value.args[0]
    : value;

function assign({ slot, value, typed, absent }: Assign, translation: TranslationState): void {
  const before = slotSql(translation, slot);
  const result = typed ?? withoutUntypedCast(value);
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
  if (step.rule === "any") return all(columns.map(({ has, excused }) => any([has, ...excused])));
  if (step.rule === "all") return any(columns.map(({ has }) => has));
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
  return infix(count, ">=", numeral(step.rule));
}

/** `text` is the statement that the step belongs to. */
export function translateStep(step: Step, text: string, translation: TranslationState): void {
  const { query, slots, rest } = translation;
  switch (step.kind) {
    case "assign":
      return assign(step, translation);
    case "remove":
      slots.set(step.slot, { ...slotSql(translation, step.slot), value: NULL, type: UNTYPED, blank: NULL });
      return;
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
      throw untranslatable("`complete` cannot run on Spark.", "Run the program locally.");
    case "fill":
      return translateFill(step, translation);
  }
}
