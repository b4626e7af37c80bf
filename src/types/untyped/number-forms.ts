// Under `values: "native"`, a computed number takes the JavaScript form of the values that it came from.
import { Exact, type NumberForm, Typed, type Untyped } from "./untyped.js";

/** A result has the last of these that any of its operands has. */
const ORDER: readonly (NumberForm | undefined)[] = [undefined, "number", "bigint", "decimal"];

function formOf(value: Untyped): NumberForm | undefined {
  if (value instanceof Exact) return value.form;
  // A constant in the program goes along with any form.
  if (value instanceof Typed) return undefined;
  const kind = typeof value;
  return kind === "number" || kind === "bigint" ? kind : "decimal";
}

export const formWith = (form: NumberForm | undefined, operand: Untyped): NumberForm | undefined =>
  ORDER[Math.max(ORDER.indexOf(form), ORDER.indexOf(formOf(operand)))];
