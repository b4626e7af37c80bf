import type { Expr } from "../functions/expr.js";
import type { Parts, Plan, RecordStep, Rest, Row } from "../plan/logical/plan.js";
import type { Value } from "../types/data-type.js";
import type { ChangeCounter } from "./change-counter.js";
import { ValueParts } from "./nested/value-parts.js";

export function interpret(expr: Expr, row: Row): Value {
  switch (expr.kind) {
    case "constant":
      return expr.value;
    case "slot":
      return row[expr.slot] ?? null;
    case "let":
      for (const { slot, value } of expr.bindings) row[slot] = interpret(value, row);
      return interpret(expr.body, row);
    case "isnull":
      return interpret(expr.arg, row) === null;
    case "coalesce":
      for (const arg of expr.args) {
        const value = interpret(arg, row);
        if (value !== null) return value;
      }
      return null;
    case "and":
    case "or": {
      const deciding = expr.kind === "or";
      let result: boolean | null = !deciding;
      for (const arg of expr.args) {
        const value = interpret(arg, row);
        if (value === deciding) return deciding;
        if (value === null) result = null;
      }
      return result;
    }
    case "case":
      return interpret(
        expr.branches.find(({ when }) => interpret(when, row) === true)?.then ?? expr.otherwise,
        row,
      );
    case "apply": {
      const values: never[] = [];
      for (const arg of expr.args) {
        const value = interpret(arg, row);
        if (value === null && expr.strict) return null;
        values.push(value as never);
      }
      return expr.run(...values);
    }
  }
}

/** Whether `dropna` keeps a record that has these many values and nulls. */
export function survives(rule: "any" | "all" | number, present: number, missing: number): boolean {
  return rule === "any" ? missing === 0 : present >= (rule === "all" ? 1 : rule);
}

const PART_LISTS = new WeakMap<Parts, ValueParts>();

function partListOf(parts: Parts, { settings }: Plan): ValueParts {
  if (!PART_LISTS.has(parts)) PART_LISTS.set(parts, new ValueParts(parts, settings));
  return PART_LISTS.get(parts) as ValueParts;
}

/** Runs one step, and says whether the record is kept. Inside `each`, `key` names the column. */
export function interpretStep(
  step: RecordStep,
  row: Row,
  plan: Plan,
  counter?: ChangeCounter,
  key = "",
): boolean {
  switch (step.kind) {
    case "assign": {
      const { slot, absent, watch } = step;
      const before = row[slot];
      if (before === undefined && absent === "skip") return true;
      const after = interpret(step.value, row);
      if (watch)
        counter?.write(watch.statement, row[watch.sourceSlot] as number, watch.column ?? key, before, after);
      if (after !== null || absent === "write" || before !== undefined) row[slot] = after;
      return true;
    }
    case "remove":
      if (!step.when || interpret(step.when, row) === true) row[step.slot] = undefined;
      return true;
    case "filter":
      return interpret(step.condition, row) === true;
    case "verify":
      interpret(step.test, row);
      return true;
    case "dropna": {
      const missing = step.columns
        .filter(({ slot, optional }) => !optional || row[slot] !== undefined)
        .map((column) => interpret(column.missing, row));
      if (step.rest) {
        const { names, values } = row[plan.rest] as Rest;
        for (const [index, name] of names.entries()) {
          if (values[index] !== undefined && step.rest(name)) missing.push(values[index] === null);
        }
      }
      for (const parts of step.nested) {
        const list = partListOf(parts, plan);
        for (let part = 0, count = list.open(row[parts.slot], key); part < count; part++) {
          row[parts.partSlot] = list.valueAt(part);
          missing.push(interpret(parts.missing, row));
        }
      }
      const nulls = missing.filter(Boolean).length;
      return survives(step.rule, missing.length - nulls, nulls);
    }
    case "nested": {
      const list = partListOf(step, plan);
      for (let part = 0, count = list.open(row[step.slot], key); part < count; part++) {
        row[step.partSlot] = list.valueAt(part);
        interpretStep(step.step, row, plan, counter, counter?.audits ? list.nameAt(part) : "");
        list.set(part, row[step.partSlot]);
      }
      row[step.slot] = list.close();
      return true;
    }
    case "each": {
      const { names, values } = row[plan.rest] as Rest;
      for (const [index, name] of names.entries()) {
        if (!step.matches(name)) continue;
        row[step.slot] = values[index];
        interpretStep(step.step, row, plan, counter, name);
        values[index] = row[step.slot];
      }
      return true;
    }
  }
}
