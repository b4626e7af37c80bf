// Finds the mistakes that show in a program's text and types.
import { printName } from "../../../core/names.js";
import { mismatch } from "../../../functions/convert.js";
import { apply, type Expr } from "../../../functions/expr.js";
import { printExpression } from "../../../language/print-expression.js";
import type { Call, Expression, Statement } from "../../../language/syntax.js";
import { expressionsIn } from "../../../language/walk.js";
import { isNumeric, isUntyped, typeName, VOID } from "../../../types/data-type.js";
import { itemsIn } from "../../../types/untyped/accessors.js";
import { jsonKind } from "../../../types/untyped/json-text.js";
import { Json, type Untyped } from "../../../types/untyped/untyped.js";
import { findByName } from "../names.js";
import type { ScopeColumn } from "../scope.js";
import type { Selected } from "../statements/selection.js";
import { asWritten } from "../statements/sources.js";
import { type AnalysisContext, StepList } from "../statements/step-list.js";
import { warning, type Warning, Warnings } from "./warnings.js";

const isNullLiteral = (node: Expression): boolean => node.kind === "literal" && node.text === null;
const written = (node: Expression): string => asWritten(node, printExpression);

/** Functions that test their first argument, so that a string there decides the result by itself. */
const TESTS_FIRST = new Set([
  "coalesce",
  "nvl",
  "ifnull",
  "nvl2",
  "nullif",
  "nanvl",
  "zeroifnull",
  "nullifzero",
  "if",
  "case of",
]);
const TESTS_ALL_BUT_LAST = new Set(["coalesce", "nvl", "ifnull"]);

function checkNullComparison(call: Call, negation: Call | undefined, warnings: Warnings): void {
  if (call.name !== "=" || !call.args.some(isNullLiteral)) return;
  const subject = call.args.find((arg) => !isNullLiteral(arg)) ?? call.args[0];
  const whole = negation ?? call;
  warnings.certain.push(
    warning(
      "NULL_COMPARISON",
      `${written(whole)} is never true, since a comparison with null gives null.`,
      `Write ${written(subject)} IS ${negation ? "NOT " : ""}NULL.`,
      whole.span,
    ),
  );
}

function checkQuotedNames(call: Call, { typer, warnings }: AnalysisContext): void {
  const { chooses } = typer.definition(call.name);
  if (!chooses) return;
  const { scope } = typer;
  call.args.forEach((arg, index) => {
    if (arg.kind !== "literal" || arg.type.kind !== "string" || !arg.text) return;
    const isLast = index === call.args.length - 1;
    const isTested =
      index === 0
        ? TESTS_FIRST.has(call.name) && (!isLast || !TESTS_ALL_BUT_LAST.has(call.name))
        : !isLast && TESTS_ALL_BUT_LAST.has(call.name);
    // A branch may well give a column's name as a label, so only SQL's quotes for names are suspect there.
    const isSuspectResult = !isLast && chooses(index, call.args.length) && written(arg).startsWith('"');
    if (!isTested && !isSuspectResult) return;
    const mistake = (name: string): Warning =>
      warning(
        "QUOTED_COLUMN_NAME",
        `${written(arg)} is a string, not the column of that name.`,
        `For the column, write ${printName(name)}.${isTested ? "" : " For the text, put it in single quotes."}`,
        arg.span,
      );
    const [column] = findByName(scope.columns, arg.text, scope.loose && isTested);
    if (column) warnings.certain.push(mistake(column.name));
    else if (scope.open) warnings.ifKeyExists.set(arg.text, mistake(arg.text));
  });
}

/** Looks for comparisons with null, and for strings where a column was meant. */
export function checkExpressions(statement: Statement, planning: AnalysisContext): void {
  // A chain of operators may be thousands deep, so this does not recurse.
  const pending: [node: Expression, parent?: Call][] = expressionsIn(statement)
    .reverse()
    .map((root) => [root]);
  for (let next; (next = pending.pop());) {
    const [node, parent] = next;
    if (node.kind === "field") pending.push([node.target]);
    else if (node.kind === "cast") pending.push([node.value]);
    else if (node.kind === "call") {
      checkNullComparison(node, parent?.name === "not" ? parent : undefined, planning.warnings);
      checkQuotedNames(node, planning);
      for (const arg of node.args.toReversed()) pending.push([arg, node]);
    }
  }
}

/** `zip = coalesce(zip, 0)` on a string column gives numbers, as it does in Spark, and so loses leading zeros. */
export function checkStringToNumber(
  column: ScopeColumn,
  expression: Expression,
  value: Expr,
  planning: AnalysisContext,
): void {
  if (column.type.kind !== "string" || !isNumeric(value.type) || expression.kind !== "call") return;
  const { typer, warnings } = planning;
  const { name, args, span } = expression;
  const results = args.filter((_, index) => typer.definition(name).chooses?.(index, args.length));
  const isOwn = (arg: Expression): boolean => arg.kind === "column" && typer.find(arg.name) === column;
  if (!results.some(isOwn)) return;
  const fallback = results.findLast((arg) => !isOwn(arg));
  const target = column.isPath ? column.name : printName(column.name);
  warnings.certain.push(
    warning(
      "STRING_TO_NUMBER",
      `${written(expression)} turns the strings of ${target} into ${typeName(value.type)}, so "007" becomes 7.`,
      `To fill the nulls and keep the strings, write fill ${target} with ${fallback ? written(fallback) : "0"}.`,
      span,
    ),
  );
}

/** `fill items.qty` finds no field in an array. */
export function checkFieldOfArray({ column, fields }: Selected, list: StepList): void {
  fields.forEach((_, depth) => {
    const parent = list.read({ column, fields: fields.slice(0, depth) });
    const array = [column.name, ...fields.slice(0, depth)].map(printName).join(".");
    const field = fields.slice(depth).map(printName).join(".");
    const mistake = warning(
      "FIELD_OF_ARRAY",
      `${array} is an array, so ${array}.${field} fills none of its elements.`,
      `To fill that field of each element, write fill ${array}[*].${field} with a value.`,
    );
    if (parent.type.kind === "array") throw mismatch(mistake.message, mistake.hint);
    if (!isUntyped(parent.type)) return;
    const raise = list.planning.warnings.whenRaised(mistake);
    const test = apply("warn_if_array", [parent], VOID, (value: Untyped) => {
      if (isArray(value)) raise();
      return null;
    });
    list.steps.push({ kind: "verify", test, advisory: true });
  });
}

const isArray = (value: Untyped): boolean =>
  value instanceof Json ? jsonKind(value.source) === "array" : itemsIn(value) !== undefined;
