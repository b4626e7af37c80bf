// `fill COLUMNS with EXPR`, which writes the missing cells and leaves every other cell as it is.
import { printName } from "../../../core/names.js";
import { castTo, mismatch, typeList } from "../../../functions/convert.js";
import { apply, choose, constant, type Expr, firstValue } from "../../../functions/expr.js";
import { isNan } from "../../../functions/missing.js";
import { printExpression } from "../../../language/print-expression.js";
import type { Columns, Expression } from "../../../language/syntax.js";
import { caster, type Caster } from "../../../types/cast/cast.js";
import { commonType } from "../../../types/cast/coercion.js";
import { equality } from "../../../types/compare.js";
import {
  type DataType,
  isFloating,
  isNumeric,
  isUntyped,
  sameType,
  typeName,
  UNTYPED,
} from "../../../types/data-type.js";
import { printValue } from "../../../types/print.js";
import type { Settings } from "../../../types/settings.js";
import { stringIn } from "../../../types/untyped/accessors.js";
import { columnReader } from "../../../types/untyped/declared.js";
import { untypedReader } from "../../../types/untyped/reader.js";
import { textOf } from "../../../types/untyped/text.js";
import { toUntyped, type Untyped } from "../../../types/untyped/untyped.js";
import { fold } from "../fold.js";
import { splitNested, writeParts } from "../nested/targets.js";
import type { Assign } from "../plan.js";
import { Scope, type ScopeColumn } from "../scope.js";
import { checkFieldOfArray } from "../warnings/mistakes.js";
import { isOpaqueInGlob, passedOverNote } from "./passed-over.js";
import { selectColumns } from "./selection.js";
import { asWritten, Sources } from "./sources.js";
import { StepList } from "./step-list.js";

/** The results among which an expression chooses. */
function resultsOf(expr: Expr): Expr[] {
  if (expr.kind === "coalesce") return expr.args.flatMap(resultsOf);
  if (expr.kind === "case")
    return [...expr.branches.map(({ then }) => then), expr.otherwise].flatMap(resultsOf);
  return expr.kind === "let" ? resultsOf(expr.body) : [expr];
}

/** A constant's text after it is cast to each type in turn; undefined if a cast fails. */
function textAfterCasts(value: Expr, types: readonly DataType[], settings: Settings): string | undefined {
  let result = value;
  for (const type of types) {
    if (!caster(result.type, type, settings, "try")) return undefined;
    result = fold(castTo(result, type, settings, "try"));
  }
  return result.kind === "constant" && result.value !== null
    ? printValue(result.value, result.type, settings)
    : undefined;
}

/** Whether a column of this type can hold every value of the expression, which is folded, exactly. */
function fitsExactly(value: Expr, type: DataType, settings: Settings): boolean {
  return resultsOf(value).every((result) => {
    const common = commonType([type, result.type], true);
    if (common === undefined || isUntyped(common)) return false;
    if (sameType(common, type)) return true;
    if (result.kind !== "constant")
      return type.kind === "float" && (result.type.kind === "tinyint" || result.type.kind === "smallint");
    if (result.value === null) return true;
    return [result.type, common].some((other) => {
      const text = textAfterCasts(result, [type, other], settings);
      return text !== undefined && text === textAfterCasts(result, [other], settings);
    });
  });
}

/** The column's type once it is filled; undefined if the two types do not mix. */
function typeAfterFill(type: DataType, value: Expr, settings: Settings): DataType | undefined {
  if (type.kind === "string") return type;
  const common = commonType([type, value.type], settings.ansi);
  return common && fitsExactly(value, type, settings) ? type : common;
}

/** Whether filling a column of this type with the value could only fail. */
function cannotTake(type: DataType, value: Expr, settings: Settings): boolean {
  const after = typeAfterFill(type, value, settings);
  if (after === undefined) return true;
  const isConstant = value.kind === "constant" && value.value !== null;
  return isConstant && after.kind !== "string" && textAfterCasts(value, [after], settings) === undefined;
}

/** A string column takes the text that a cell would hold. */
const converted = (value: Expr, type: DataType, settings: Settings): Expr =>
  castTo(
    type.kind === "string" && value.type.kind !== "string" ? castTo(value, UNTYPED, settings) : value,
    type,
    settings,
  );

/** The value as the column's slot will hold it. A string from another cell keeps its bytes. */
function stored(value: Expr, type: DataType, settings: Settings): Expr {
  if (type.kind !== "string" || !isUntyped(value.type))
    return castTo(converted(value, type, settings), UNTYPED, settings);
  return apply("string", [value], UNTYPED, (untyped: Untyped) =>
    stringIn(untyped) === undefined ? textOf(untyped, settings) : untyped,
  );
}

/** A cell that has a value. It is converted only if the wider type would read it as something else. */
function kept(scope: Scope, column: ScopeColumn, type: DataType): Expr {
  const { settings } = scope;
  const untyped = scope.slotValue(column);
  const readsAlike = isUntyped(type) || sameType(column.type, type) || isNumeric(type);
  if (readsAlike || column.type.kind === "void") return untyped;
  const readNarrow = columnReader(column.type, settings, column.name);
  const readWide = untypedReader(type, settings, "declared");
  const widen = caster(column.type, type, settings) as Caster;
  const equal = type.kind === "string" ? () => true : equality(type, settings);
  return apply("widen", [untyped], UNTYPED, (cell: Untyped) => {
    const [wide, reread] = [widen(readNarrow(cell)), readWide(cell)];
    return reread !== null && equal(wide, reread) ? cell : toUntyped(wide, type);
  });
}

/** Gives a column a wider type, which changes no value. */
export function widen(column: ScopeColumn, type: DataType, list: StepList): void {
  const { scope } = list.planning.typer;
  const typed = castTo(scope.read(column), type, scope.settings);
  list.write(column, typed, "fill", undefined, kept(scope, column, type));
}

/** The result as the slot holds it, and in the column's type. */
function filled(
  scope: Scope,
  column: ScopeColumn,
  value: Expr,
  type: DataType,
): { untyped: Expr; typed: Expr } {
  const { settings } = scope;
  const unlessNan = (cell: Expr): Expr =>
    isFloating(column.type)
      ? choose([{ when: isNan(scope.read(column)), then: constant(null, cell.type) }], cell)
      : cell;
  return {
    untyped: firstValue([unlessNan(kept(scope, column, type)), stored(value, type, settings)]),
    typed: firstValue([
      castTo(unlessNan(scope.read(column)), type, settings),
      converted(value, type, settings),
    ]),
  };
}

/** Adds the statement's steps to the list, and gives the sources of what it writes. */
export function planFillWith(columns: Columns, expression: Expression, list: StepList): readonly string[] {
  const { typer, sourceSlot, notes } = list.planning;
  const { scope } = typer;
  const { settings } = scope;
  const sources = new Sources(typer, sourceSlot, "its own value");
  // Typed once by itself, so that its faults show and its keys are known even if no column is chosen.
  sources.candidate(expression);

  const { plain, nested } = splitNested(scope, columns);
  const { selected, rest } = selectColumns(scope, plain);
  const passedOver: ScopeColumn[] = [];
  const anyColumn = scope.temporary("*", UNTYPED);
  const templateFor = (absent: Assign["absent"]): Assign => {
    const { untyped } = filled(scope, anyColumn, sources.candidate(expression), UNTYPED);
    return { ...list.assignment(anyColumn, sources.reset(untyped), absent, list.watch()), onlyFills: true };
  };

  /** False if a glob passes over the column. */
  function fillByType(column: ScopeColumn, absent: Assign["absent"], byGlob: boolean): boolean {
    const value = fold(typer.type(expression));
    if (byGlob && !isUntyped(column.type) && cannotTake(column.type, value, settings)) return false;
    const type = typeAfterFill(column.type, value, settings);
    if (type === undefined) {
      const message = `Cannot fill ${column.isPath ? column.name : printName(column.name)}, because ${typeList([scope.read(column), value])} have no common type.`;
      throw mismatch(
        message,
        `Fill it with a value of type ${typeName(column.type)}, in a statement of its own.`,
      );
    }
    const { untyped, typed } = filled(scope, column, sources.candidate(expression), type);
    list.write(column, typed, absent, list.watch(column.name), sources.reset(untyped));
    return true;
  }

  let template: Assign | undefined;
  for (const each of selected) {
    checkFieldOfArray(each, list);
    const column = list.extractField(each);
    const absent = each.optional ? "skip" : "fill";
    if (isOpaqueInGlob(each)) {
      passedOver.push(column);
      continue;
    }
    if (isUntyped(column.type) && column === each.column) {
      if (template?.absent !== absent) template = templateFor(absent);
      list.writeAs(template, column);
      continue;
    }
    // The value may read this column, whose type may now change.
    template = undefined;
    if (fillByType(column, absent, each.byGlob)) list.writeFieldBack(each, column);
    else passedOver.push(column);
  }
  if (rest) list.steps.push({ kind: "each", matches: rest, slot: anyColumn.slot, step: templateFor("skip") });

  for (const target of nested) {
    writeParts(list, target, (part) => {
      if (isUntyped(part.type)) list.writeAs(templateFor("fill"), part);
      else if (!fillByType(part, "fill", target.byGlob))
        passedOver.push(...target.names.map((name) => ({ ...part, name })));
    });
  }
  if (passedOver.length > 0)
    notes.push(passedOverNote(passedOver, `take ${asWritten(expression, printExpression)}`));
  return sources.texts;
}
