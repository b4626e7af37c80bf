// A spreadsheet counts days from 1899-12-30. Spark reads such a number of five digits as a year, without an error.
import { quoteForMessage } from "../../core/errors.js";
import { printName } from "../../core/names.js";
import { childrenOf, type Expr } from "../../functions/expr.js";
import type { InputColumn, Plan } from "../../plan/logical/plan.js";
import { expressionsOf } from "../../plan/logical/steps.js";
import { isDatetime } from "../../types/cast/coercion.js";
import { SERIAL_EPOCH, serialDateRemedy } from "../../types/cast/remedies.js";
import { formatFor } from "../../types/datetime/cell-dates.js";
import { stringIn } from "../../types/untyped/accessors.js";
import type { Untyped } from "../../types/untyped/untyped.js";

/** The input's columns that are declared as dates or timestamps, or cast to them, in the standard form. */
export function dateColumns({ inputs, steps, settings, statements }: Plan): InputColumn[] {
  // A program that names the day from which they count deals with such numbers already.
  if (statements.some(({ text }) => text.includes(SERIAL_EPOCH))) return [];
  const slots = new Set<number>();
  const collect = (expr: Expr): void => {
    const reads =
      expr.kind === "apply" && ["read", "cast", "try_cast"].includes(expr.name) ? expr.args[0] : undefined;
    if (reads?.kind === "slot" && isDatetime(expr.type) && formatFor(expr.type, settings) === undefined)
      slots.add(reads.slot);
    childrenOf(expr).forEach(collect);
  };
  steps.flatMap(expressionsOf).forEach(collect);
  return inputs.filter(({ slot }) => slots.has(slot));
}

export function serialDateNote(name: string, values: readonly Untyped[]): string | undefined {
  const serial = values
    .map((value) => stringIn(value)?.trim() ?? "")
    .find((text) => /^[1-9]\d{4}$/.test(text));
  if (serial === undefined) return undefined;
  return `Column ${quoteForMessage(name)} holds ${serial}, which is read as the year ${serial}. ${serialDateRemedy(serial, printName(name))}`;
}
