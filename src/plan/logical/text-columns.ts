import { childrenOf, type Expr } from "../../functions/expr.js";
import { isComplex, isUntyped } from "../../types/data-type.js";
import type { Plan } from "./plan.js";

/** These give a number, or a part of the JSON that a cell holds, and never the cell itself. */
const GIVE_NO_TEXT = new Set([
  "+",
  "-",
  "*",
  "/",
  "%",
  "div",
  "try_add",
  "try_subtract",
  "try_multiply",
  "try_divide",
  "negative",
  "positive",
  "abs",
  "round",

  "floor",
  "ceil",
  "ceiling",
  ".",
  "[]",
  "with_field",
  "element_at",
  "get",
  "try_element_at",
]);

/** For CSV input: the slots that can end up holding a string, such as a cell's text. */
export function textSlots(plan: Plan): Set<number> {
  const slots = new Set(plan.inputs.map(({ slot }) => slot));
  const record = (slot: number, value: Expr): void =>
    void (canBeText(value) ? slots.add(slot) : slots.delete(slot));

  function canBeText(expr: Expr): boolean {
    if (!isUntyped(expr.type)) return expr.type.kind === "string";
    switch (expr.kind) {
      case "constant":
        return typeof expr.value === "string";
      case "slot":
        return slots.has(expr.slot);
      case "let":
        for (const { slot, value } of expr.bindings) record(slot, value);
        return canBeText(expr.body);
      case "case":
        return canBeText(expr.otherwise) || expr.branches.some(({ then }) => canBeText(then));
      case "apply": {
        const [first] = expr.args;
        // An item of array(a, b) is one of those cells.
        if (first && isComplex(first.type) && expr.name !== "cast") return !expr.user;
        return !expr.user && !GIVE_NO_TEXT.has(expr.name) && expr.args.some(canBeText);
      }
      default:
        return childrenOf(expr).some(canBeText);
    }
  }

  for (const step of plan.steps) {
    if (step.kind === "assign") record(step.slot, step.value);
    if (step.kind === "fill" && step.lookup)
      for (const { slot, type } of step.columns) if (isUntyped(type)) slots.add(slot);
  }
  return slots;
}
