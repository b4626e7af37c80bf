// A glob or a range that is a whole argument stands for its columns.
import { NULL } from "../../../language/literals.js";
import { parseExpression } from "../../../language/parser/parse.js";
import type { ColumnList, Columns, Expression } from "../../../language/syntax.js";
import { mapExpression, nodesOf } from "../../../language/walk.js";
import type { Scope } from "../scope.js";
import type { Typer } from "../typing.js";
import { selectColumns, type Selected } from "./selection.js";

/** The columns that are chosen, when each is needed by name. */
export function listColumns(scope: Scope, columns: Columns): readonly Selected[] {
  return selectColumns(scope, columns, [], scope.known === "all").selected.filter(
    ({ column, byGlob }) => !(byGlob && column.isAbsent),
  );
}

export const referenceTo = ({ column, fields }: Selected): Expression =>
  fields.reduce<Expression>((target, name) => ({ kind: "field", target, name }), {
    kind: "column",
    name: column.name,
  });

/** `columns(a, b)` is a call if the user has a function of that name. */
export function asUserCall({ span }: ColumnList, typer: Typer): Expression | undefined {
  const text = span?.source.text.slice(span.start, span.end) ?? "";
  return typer.has("columns") && /^columns\s*\(/i.test(text) ? parseExpression({ text }) : undefined;
}

export function withColumnsListed(root: Expression, typer: Typer): Expression {
  if (![...nodesOf(root)].some(({ kind }) => kind === "columns")) return root;
  const { scope } = typer;
  return mapExpression(root, (node) => {
    if (node.kind !== "call" || !node.args.some(({ kind }) => kind === "columns")) return node;
    // An unknown function is a likelier fault than its arguments, as in count(*).
    const [fewest] = typer.definition(node.name).arity;
    const args = node.args.flatMap((arg) =>
      arg.kind === "columns"
        ? (asUserCall(arg, typer) ?? listColumns(scope, arg.columns).map(referenceTo))
        : arg,
    );
    // A record may lack keys that others have, and no column may pass a test.
    const mayBeFew = scope.known !== "all" || scope.chosen.size > 0;
    while (mayBeFew && args.length < fewest) args.push(NULL);
    return { ...node, args };
  });
}
