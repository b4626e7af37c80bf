import { dataError } from "../../../core/errors.js";
import { condition } from "../../../functions/convert.js";
import { apply, type Expr } from "../../../functions/expr.js";
import { isMissing } from "../../../functions/missing.js";
import { printExpression } from "../../../language/print-expression.js";
import { printStatement } from "../../../language/printer.js";
import type { Columns, Expression, Path, Statement } from "../../../language/syntax.js";
import { UNTYPED, VOID } from "../../../types/data-type.js";
import { dropFields, splitNested, testedParts } from "../nested/targets.js";
import type { PlannedStatement } from "../plan.js";
import { withSpan } from "../typing.js";
import { withForeignSyntaxHint } from "../warnings/advice.js";
import { checkExpressions, checkStringToNumber } from "../warnings/mistakes.js";
import { withColumnsListed } from "./arguments.js";
import { planComplete } from "./complete.js";
import { planFillFrom } from "./fill-from.js";
import { isLookup, planLookup } from "./fill-lookup.js";
import { planFillWith } from "./fill-with.js";
import { planAssignEach, planFlag } from "./many-columns.js";
import { planSelect } from "./select.js";
import { selectColumns } from "./selection.js";
import { asWritten, Sources } from "./sources.js";
import { type AnalysisContext, StepList } from "./step-list.js";

function planAssign(target: Path, expression: Expression, list: StepList): readonly string[] {
  const { typer, sourceSlot } = list.planning;
  const { scope } = typer;
  const sources = new Sources(typer, sourceSlot, asWritten(expression, printExpression));
  const value = sources.reset(withSpan(expression.span, () => sources.whole(expression)));
  const [name, ...fields] = scope.split(target.names);
  if (fields.length === 0) {
    const column = scope.target(name, target.span);
    checkStringToNumber(column, expression, value, list.planning);
    list.write(column, value, "write", list.watch(column.name));
    return sources.texts;
  }
  const column = scope.mustExist ? scope.resolve(name, target.span) : scope.target(name, target.span);
  let inner = value;
  if (sourceSlot >= 0) {
    // The change is reported for the field, so its old value is extracted first.
    const isNew =
      column.type.kind === "struct" && !column.type.fields.some((field) => field.name === fields[0]);
    const copy = isNew
      ? scope.temporary(target.names.join("."), UNTYPED)
      : list.extractField({ column, fields });
    list.write(copy, value, "write", list.watch(copy.name));
    inner = scope.read(copy);
  }
  list.write(column, list.replaced(scope.read(column), fields, inner), "write");
  return sources.texts;
}

function planDrop(columns: Columns, list: StepList): void {
  const { scope } = list.planning.typer;
  const { selected, rest } = selectColumns(scope, dropFields(columns, list));
  if (!scope.open) {
    const dropped = new Set(selected.map(({ column }) => column));
    scope.columns = scope.columns.filter((column) => !dropped.has(column));
    return;
  }
  for (const { column } of selected) {
    list.steps.push({ kind: "remove", slot: scope.slotOf(column) });
    Object.assign(column, { type: UNTYPED, nullable: true, written: "assigned", isAbsent: true });
  }
  if (rest) {
    const slot = scope.newSlot();
    list.steps.push({ kind: "each", matches: rest, slot, step: { kind: "remove", slot } });
  }
}

function checkExpr(test: Expr, text: string): Expr {
  const run = (result: boolean | null): null => {
    if (result === true) return null;
    throw dataError("CHECK_FAILED", `The check ${text} is ${result} for this record.`, {
      hint: "Mend the record, or repair the value in an earlier statement.",
    });
  };
  return apply("assert_true", [test], VOID, run, { strict: false, nullable: true });
}

/** Adds the statement's steps to the list, and gives the sources of what it writes. */
function planSteps(statement: Statement, list: StepList): readonly string[] {
  const { typer } = list.planning;
  const listed = (expression: Expression): Expression =>
    withSpan(expression.span, () => withColumnsListed(expression, typer));
  const test = (expression: Expression): Expr =>
    withSpan(expression.span, () => condition(typer.type(listed(expression)), typer.scope.settings));
  switch (statement.kind) {
    case "assign":
      return planAssign(statement.target, listed(statement.value), list);
    case "assignEach":
      return planAssignEach(statement.columns, listed(statement.value), list);
    case "flag":
      return planFlag(statement.columns, list);
    case "select":
      if (statement.condition)
        list.steps.push({ kind: "filter", condition: list.finished(test(statement.condition)) });
      return planSelect(statement.items, list);
    case "fillWith":
      return planFillWith(statement.columns, listed(statement.value), list);
    case "fillFrom":
      if (isLookup(statement)) planLookup(statement, list);
      else planFillFrom(statement, list);
      return [statement.lookup?.table ?? statement.method];
    case "complete":
      planComplete(statement, list);
      return ["complete"];
    case "where":
      list.steps.push({ kind: "filter", condition: list.finished(test(statement.condition)) });
      return [];
    case "check":
      list.steps.push({
        kind: "verify",
        test: list.finished(
          checkExpr(test(statement.condition), asWritten(statement.condition, printExpression)),
        ),
      });
      return [];
    case "dropna": {
      const { plain, nested } = splitNested(typer.scope, statement.columns);
      const { selected, rest } = selectColumns(typer.scope, plain);
      const columns = selected.map((each) => ({
        slot: typer.scope.slotOf(each.column),
        missing: isMissing(list.read(each)),
        optional: each.optional,
      }));
      list.steps.push({
        kind: "dropna",
        rule: statement.rule,
        columns,
        nested: testedParts(typer.scope, nested),
        rest,
      });
      return [];
    }
    case "drop":
      planDrop(statement.columns, list);
      return [];
  }
}

export function planStatement(syntax: Statement, index: number, planning: AnalysisContext): PlannedStatement {
  const list = new StepList(planning, index);
  // A select takes away the columns that its expressions are checked against.
  if (syntax.kind === "select") withSpan(syntax.span, () => checkExpressions(syntax, planning));
  const sources = withSpan(syntax.span, () => withForeignSyntaxHint(syntax, () => planSteps(syntax, list)));
  if (syntax.kind !== "select") checkExpressions(syntax, planning);
  const chosen = [...planning.typer.scope.chosen.values()];
  planning.typer.scope.chosen.clear();
  const { steps, writes } = list;
  return { syntax, text: asWritten(syntax, printStatement), sources, steps, chosen, writes };
}
