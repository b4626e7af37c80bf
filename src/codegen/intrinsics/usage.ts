// A typed value in untyped form remembers its type, and a cell that spells it does not. So a cell may stand for
// the value only where nothing can tell them apart, which this file works out.
import { childrenOf, type Expr, type Implementation } from "../../functions/expr.js";
import type { Plan, Step } from "../../plan/logical/plan.js";
import { isExact } from "../../types/cast/coercion.js";
import { isUntyped } from "../../types/data-type.js";
import { NUMBERS } from "./numbers.js";

/** What becomes of an untyped value. Each asks more of it than the one before. */
export const enum Usage {
  /** It ends in a column of its own type, so even a cell of the input can stand for it. */
  Column,
  /** It is written, or read as a type or as a number. A scratch cell, which knows a number from text, serves. */
  Written,
  /** Some function may look at its type. */
  Inspected,
}

/**
 * For each cast to untyped in the plan, by its function: what becomes of its result. `inferred` says that the
 * output's types are found from its values.
 */
export function usagesOf(plan: Plan, inferred = false): Map<Implementation, Usage> {
  const casts = new Map<Implementation, Usage>();
  const slots = new Map<number, Usage>();
  const ofSlot = (slot: number): Usage => slots.get(slot) ?? Usage.Column;
  const raise = (slot: number, usage: Usage): void => void slots.set(slot, Math.max(ofSlot(slot), usage));

  /** `asNumber` says that an exact number is only computed with. */
  function visit(expr: Expr, usage: Usage, asNumber = false): void {
    if (expr.kind === "slot") raise(expr.slot, usage);
    else if (expr.kind === "let") {
      visit(expr.body, usage, asNumber);
      for (const { slot, value } of expr.bindings.toReversed()) visit(value, ofSlot(slot));
    } else if (expr.kind === "isnull") visit(expr.arg, Usage.Column);
    else if (expr.kind !== "apply") for (const child of childrenOf(expr)) visit(child, usage, asNumber);
    else {
      const name = expr.user ? "" : expr.name;
      if (name === "cast" && isUntyped(expr.type)) {
        const own = asNumber && isExact(expr.args[0].type) ? Usage.Written : usage;
        casts.set(expr.run, Math.max(own, casts.get(expr.run) ?? own));
      }
      for (const arg of expr.args)
        visit(arg, name === "read" ? Usage.Column : Usage.Inspected, Object.hasOwn(NUMBERS, name));
    }
  }

  let fillFollows = false;
  function visitStep(step: Step, least: Usage): void {
    if (step.kind === "assign") {
      raise(step.slot, least);
      visit(step.value, ofSlot(step.slot));
      // The column may have had another type before.
      raise(step.slot, Usage.Written);
    } else if (step.kind === "each") visitStep(step.step, Usage.Inspected);
    else if (step.kind === "nested") {
      raise(step.slot, Math.max(least, Usage.Written));
      visitStep(step.step, ofSlot(step.slot));
    } else if (step.kind === "filter") visit(step.condition, least);
    else if (step.kind === "verify") visit(step.test, least);
    else if (step.kind === "dropna")
      for (const { missing } of [...step.columns, ...step.nested]) visit(missing, least);
    else if (step.kind !== "remove") fillFollows = true;
  }

  for (const { slot, type } of plan.outputs)
    if (isUntyped(type)) raise(slot, inferred ? Usage.Inspected : Usage.Written);
  for (const { steps, writes } of plan.statements.toReversed()) {
    // A fill reads a typed column by its type, but looks at what an untyped one holds.
    const typed = writes.length > 0 && !writes.some(({ type }) => isUntyped(type));
    for (const step of steps.toReversed())
      visitStep(step, fillFollows && !typed ? Usage.Inspected : Usage.Column);
  }
  return casts;
}
