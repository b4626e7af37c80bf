import { programError } from "../../../core/errors.js";
import { savedNameFinder } from "../../../core/names.js";
import { printSelector } from "../../../language/print-columns.js";
import type { ColumnTest } from "../../../language/syntax.js";
import { isNumeric, isUntyped } from "../../../types/data-type.js";
import { type ColumnKey, columnKeys } from "../column-choices.js";
import type { Scope, ScopeColumn } from "../scope.js";

/** Those of the candidates that pass the test. A column that the program makes never does. */
export function passing(
  scope: Scope,
  selector: ColumnTest,
  candidates: readonly ScopeColumn[],
): ScopeColumn[] {
  const text = printSelector(selector);
  const inputs = candidates.filter(({ input }) => input >= 0);
  const passes = scope.choices ? isListed(scope, scope.choices[text] ?? []) : bySchema(selector, inputs);
  const chosen = inputs.filter(passes);
  scope.chosen.set(text, { selector: text, columns: chosen.map(({ name }) => name) });
  return chosen;
}

function isListed({ inputs, loose }: Scope, keys: readonly ColumnKey[]): (column: ScopeColumn) => boolean {
  const own = columnKeys(inputs);
  const spell = (key: ColumnKey): string => JSON.stringify(key);
  const listed = new Set(keys.map(spell));
  const savedName = savedNameFinder(
    keys.filter((key) => typeof key === "string"),
    inputs.map(({ name }) => name),
  );
  return ({ input }) => {
    const { name } = inputs[input];
    const isRespelled = loose && (savedName(name) ?? name) !== name;
    return isRespelled || listed.has(spell(own[input]));
  };
}

/** A plan for Spark is made without the data. */
function bySchema(selector: ColumnTest, inputs: readonly ScopeColumn[]): (column: ScopeColumn) => boolean {
  if (selector.test === "numeric" && !inputs.some(({ type }) => isUntyped(type)))
    return ({ type }) => isNumeric(type);
  throw programError(
    "UNSUPPORTED_ON_SPARK",
    `${printSelector(selector)} chooses by the values of the whole input, and a query must name its columns before it reads any.`,
    { span: selector.span, hint: "Name the columns instead. `nullfix explain` lists those that it chooses." },
  );
}
