// The statements that do the same for each of many columns: `COLUMNS = EXPR`, and `flag`.
import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { choose, constant, type Expr } from "../../../functions/expr.js";
import { isMissing } from "../../../functions/missing.js";
import { printExpression } from "../../../language/print-expression.js";
import type { Columns, Expression } from "../../../language/syntax.js";
import { nodesOf } from "../../../language/walk.js";
import { BOOLEAN, isUntyped, UNTYPED } from "../../../types/data-type.js";
import { splitNested, writeParts } from "../nested/targets.js";
import type { Assign } from "../plan.js";
import type { ScopeColumn } from "../scope.js";
import { withSpan } from "../typing.js";
import { checkStringToNumber } from "../warnings/mistakes.js";
import { listColumns } from "./arguments.js";
import { isOpaqueInGlob, passedOverNote } from "./passed-over.js";
import { selectColumns } from "./selection.js";
import { asWritten, Sources } from "./sources.js";
import type { StepList } from "./step-list.js";

/** Adds one assignment for each column, in which `_` is that column. It gives the sources of what they write. */
export function planAssignEach(columns: Columns, expression: Expression, list: StepList): readonly string[] {
  const { typer, sourceSlot, notes } = list.planning;
  const { scope } = typer;
  const sources = new Sources(typer, sourceSlot, asWritten(expression, printExpression));
  const valueFor = (column: ScopeColumn): Expr =>
    typer.withCurrent(column, () =>
      sources.reset(withSpan(expression.span, () => sources.whole(expression))),
    );
  const anyColumn = scope.temporary("*", UNTYPED);
  // Typed once by itself, so that its faults show and its keys are known even if no column is chosen.
  const anyValue = valueFor(anyColumn);
  const templateFor = (absent: Assign["absent"]): Assign =>
    list.assignment(anyColumn, anyValue, absent, list.watch());
  const { plain, nested } = splitNested(scope, columns, true);
  const { selected, rest } = selectColumns(scope, plain, [], scope.known === "all");
  // A column that the value names may change its type from one assignment to the next.
  const named = new Set(
    [...nodesOf(expression)].flatMap((node) => (node.kind === "column" ? (scope.find(node.name) ?? []) : [])),
  );
  const isAlike = !selected.some(({ column }) => named.has(column));

  let template: Assign | undefined;
  for (const each of selected) {
    if (isOpaqueInGlob(each)) continue;
    const absent = each.optional ? "skip" : "write";
    const column = list.extractField(each);
    if (isAlike && isUntyped(column.type) && column === each.column) {
      if (template?.absent !== absent) template = templateFor(absent);
      list.assignAs(template, column, anyValue);
      continue;
    }
    const value = valueFor(column);
    typer.withCurrent(column, () => checkStringToNumber(column, expression, value, list.planning));
    list.write(column, value, absent, list.watch(column.name));
    column.written = "assigned";
    if (column !== each.column)
      list.write(
        each.column,
        list.replaced(scope.read(each.column), each.fields, scope.read(column)),
        "write",
      );
  }
  const passedOver = selected.filter(isOpaqueInGlob).map(({ column }) => column);
  if (passedOver.length > 0) notes.push(passedOverNote(passedOver, "be computed with", "assignment"));
  if (rest) {
    const step = list.assignment(anyColumn, valueFor(anyColumn), "skip", list.watch());
    list.steps.push({ kind: "each", matches: rest, slot: anyColumn.slot, step });
  }
  for (const target of nested) {
    writeParts(list, target, (part) => {
      const value = valueFor(part);
      typer.withCurrent(part, () => checkStringToNumber(part, expression, value, list.planning));
      list.write(part, value, "write", list.watch());
    });
  }
  return sources.texts;
}

/** Appends a boolean for each column, which says whether it is missing. */
export function planFlag(columns: Columns, list: StepList): readonly string[] {
  const { typer, sourceSlot } = list.planning;
  const { scope } = typer;
  const sources = new Sources(typer, sourceSlot, "flag");
  for (const each of listColumns(scope, columns)) {
    const name = `${[each.column.name, ...each.fields].join("_")}_missing`;
    const taken = scope.find(name);
    if (taken && !taken.unseen && !scope.open) {
      throw programError("COLUMN_ALREADY_EXISTS", `There is already a column ${printName(taken.name)}.`, {
        hint: `To replace it, put \`drop ${printName(taken.name)}\` first. To keep it, leave ${printName(each.column.name)} out.`,
      });
    }
    // A choice between constants is written without spelling a value for each record.
    const value = sources.reset(
      choose([{ when: isMissing(list.read(each)), then: constant(true, BOOLEAN) }], constant(false, BOOLEAN)),
    );
    list.write(scope.target(name), value, "write", list.watch(name));
  }
  return sources.texts;
}
