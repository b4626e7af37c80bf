// Under `values: "native"`, NaN is read as null in the keys that a `fill` or a `dropna` takes.
import type { AnyRecord } from "../../language/builder/typing.js";
import type { KeyTests } from "../../plan/logical/column-tokens.js";
import type { Plan } from "../../plan/logical/plan.js";
import type { TokenFilter } from "./values.js";

type Filters = KeyTests<TokenFilter | undefined>;

const nanAsNull =
  (filter: TokenFilter | undefined): TokenFilter =>
  (value) =>
    Number.isNaN(value) ? null : filter ? filter(value) : value;

export function withMissingNans(
  plan: Plan,
  filtersFor: (record: AnyRecord) => Filters,
): (record: AnyRecord) => Filters {
  const slots = new Set<number>();
  const globs: ((name: string) => boolean)[] = [];
  for (const { syntax, steps } of plan.statements) {
    if (syntax.kind !== "fillWith" && syntax.kind !== "fillFrom" && syntax.kind !== "dropna") continue;
    for (const step of steps) {
      if (step.kind === "assign") slots.add(step.slot);
      if (step.kind === "each") globs.push(step.matches);
      if (step.kind !== "fill" && step.kind !== "dropna") continue;
      for (const { slot } of step.columns) slots.add(slot);
      if (step.rest) globs.push(step.rest);
    }
  }
  const known = new WeakMap<Filters, Filters>();
  const convert = ({ inputs, other }: Filters): Filters => ({
    inputs: inputs.map((filter, at) => (slots.has(plan.inputs[at].slot) ? nanAsNull(filter) : filter)),
    other: (name) => (globs.some((matches) => matches(name)) ? nanAsNull(other(name)) : other(name)),
  });
  return (record) => {
    const given = filtersFor(record);
    if (!known.has(given)) known.set(given, convert(given));
    return known.get(given) as Filters;
  };
}
