import { printName } from "../../core/names.js";
import { holdingOf } from "../../fills/registry.js";
import type { Expr } from "../../functions/expr.js";
import type { Parts, Plan, PlannedStatement, Step } from "../../plan/logical/plan.js";
import { expressionsOf } from "../../plan/logical/steps.js";
import { isUntyped, typeName } from "../../types/data-type.js";
import { printValue } from "../../types/print.js";
import { looseTextOf } from "../../types/untyped/text.js";

const nullability = (nullable: boolean): string => (nullable ? "nullable" : "not null");

/** An expression as it will run: after rewrites, casts and folding. */
function show(expr: Expr, plan: Plan, names: ReadonlyMap<number, string>): string {
  const inner = (child: Expr): string => show(child, plan, names);
  switch (expr.kind) {
    case "constant": {
      if (expr.value === null) return "NULL";
      const text = isUntyped(expr.type)
        ? looseTextOf(expr.value, plan.settings)
        : printValue(expr.value, expr.type, plan.settings);
      return typeof expr.value === "string" ? JSON.stringify(text) : text;
    }
    case "slot":
      return names.get(expr.slot) ?? `$${expr.slot}`;
    case "let":
      return `(let ${expr.bindings.map(({ slot, value }) => `$${slot} = ${inner(value)}`).join(", ")} in ${inner(expr.body)})`;
    case "isnull":
      return `isnull(${inner(expr.arg)})`;
    case "case":
      return `CASE ${expr.branches.map(({ when, then }) => `WHEN ${inner(when)} THEN ${inner(then)}`).join(" ")} ELSE ${inner(expr.otherwise)} END`;
    case "apply": {
      const args = expr.args.map(inner);
      if (expr.name === "read" || (expr.name === "cast" && isUntyped(expr.type))) return args[0];
      if (expr.name.endsWith("cast") && !expr.user)
        return `${expr.name}(${args[0]} AS ${typeName(expr.type)})`;
      return /^[-+*/%=<>]+$/.test(expr.name)
        ? `(${args.join(` ${expr.name} `)})`
        : `${expr.name}(${args.join(", ")})`;
    }
    default:
      return expr.kind === "coalesce"
        ? `coalesce(${expr.args.map(inner).join(", ")})`
        : `(${expr.args.map(inner).join(` ${expr.kind.toUpperCase()} `)})`;
  }
}

/** What a step runs. Where it goes through the parts of a column, each is called `_`. */
function describeStep(step: Step, plan: Plan, names: ReadonlyMap<number, string>): string[] {
  const forEach = (parts: Parts, expr: Expr | undefined): string =>
    `for each ${parts.names.join(", ")}: ${expr ? show(expr, plan, new Map([...names, [parts.partSlot, "_"]])) : "remove it"}`;
  if (step.kind === "each") return describeStep(step.step, plan, names);
  if (step.kind === "nested") return [forEach(step, expressionsOf(step).at(0))];
  if (step.kind === "dropna") {
    return [
      ...step.columns.map(({ missing }) => show(missing, plan, names)),
      ...step.nested.map((parts) => forEach(parts, parts.missing)),
    ];
  }
  return step.kind === "verify" && step.advisory
    ? []
    : expressionsOf(step).map((expr) => show(expr, plan, names));
}

function describeStatement(
  { text, steps, chosen, writes }: PlannedStatement,
  index: number,
  plan: Plan,
  names: ReadonlyMap<number, string>,
): string[] {
  const holdings = steps.flatMap((step) =>
    step.kind === "complete"
      ? `one position${step.by.length > 0 ? " for each group" : ""}`
      : step.kind === "fill" && !step.across
        ? [step.fitted ? "the fills that it was given" : holdingOf(step)]
        : [],
  );
  return [
    `${index + 1}. ${text.replace(/\s*\n\s*/g, " ")}`,
    ...chosen.map(
      ({ selector, columns }) =>
        `   chooses ${selector}: ${columns.map(printName).join(", ") || "no column"}`,
    ),
    ...steps.flatMap((step) => describeStep(step, plan, names)).map((line) => `   runs    ${line}`),
    ...writes.map(
      ({ name, type, nullable }) =>
        `   writes  ${printName(name)}: ${typeName(type)}, ${nullability(nullable)}`,
    ),
    `   holds   ${holdings[0] ?? "nothing"}`,
  ];
}

/** Each statement as it will run, with what it writes and holds. */
export function describeStatements(plan: Plan): string[] {
  const names = new Map([...plan.outputs, ...plan.inputs].map(({ slot, name }) => [slot, printName(name)]));
  return plan.statements.flatMap((statement, index) => [
    "",
    ...describeStatement(statement, index, plan, names),
  ]);
}
