import { literalOf } from "../../../functions/convert.js";
import type { Constant } from "../../../functions/expr.js";
import { printExpression } from "../../../language/print-expression.js";
import { type Naming, sparkName } from "../../../language/spark-name.js";
import type { Columns, Expression, SelectItem, Selector } from "../../../language/syntax.js";
import { printValue } from "../../../types/print.js";
import { pathOf } from "../names.js";
import { dropFields } from "../nested/targets.js";
import type { ScopeColumn } from "../scope.js";
import { withSpan } from "../typing.js";
import { asUserCall, listColumns, referenceTo, withColumnsListed } from "./arguments.js";
import { pathStepsOf } from "./selection.js";
import { asWritten, Sources } from "./sources.js";
import type { StepList } from "./step-list.js";

/** Makes the items the only columns. Each sees the columns as they were, and failing that the names before it. */
export function planSelect(items: readonly SelectItem[], list: StepList): readonly string[] {
  const { typer, sourceSlot } = list.planning;
  const { scope } = typer;
  const sources = new Sources(typer, sourceSlot, "select");
  const outputs: ScopeColumn[] = [];
  const aliases: ScopeColumn[] = [];
  const exceptedFields: Selector[] = [];
  const moved = new Set<ScopeColumn>();

  const naming: Naming = {
    textOf(literal) {
      const { value, type } = literalOf(literal, scope.settings) as Constant;
      return printValue(value, type, {
        ...scope.settings,
        dateFormat: undefined,
        timestampFormat: undefined,
        decimalComma: false,
      });
    },
    isAlias: (name) =>
      aliases.includes(typer.find(name) as ScopeColumn) && typer.find(name) !== scope.find(name),
  };

  /** A column is moved the first time that it is chosen, which leaves its cells as they are, and copied after that. */
  function take(column: ScopeColumn, name: string): ScopeColumn {
    if (!moved.has(column) && !aliases.includes(column)) {
      moved.add(column);
      return scope.renamed(column, name);
    }
    const copy = scope.created(name);
    list.write(copy, scope.read(column), "write", undefined, scope.slotValue(column));
    copy.opaque = column.opaque;
    return copy;
  }

  function compute(expression: Expression, alias: string | undefined): ScopeColumn {
    const listed = withColumnsListed(expression, typer);
    sources.startValue(asWritten(expression, printExpression));
    const value = sources.reset(withSpan(expression.span, () => sources.whole(listed)));
    const column = scope.created(alias ?? sparkName(listed, naming));
    list.write(column, value, "write", list.watch(column.name));
    return column;
  }

  function add({ value, name }: SelectItem): void {
    const names = pathOf(value);
    const [whole, ...fields] = names ? scope.split(names) : [];
    const column =
      whole !== undefined && fields.length === 0
        ? take(
            withSpan(value.span, () => typer.column(whole)),
            name ?? whole,
          )
        : compute(value, name);
    outputs.push(column);
    if (name !== undefined) aliases.push(column);
  }

  /** As in Spark, `* except (buyer.fax)` keeps `buyer` without that field. */
  function withWholeColumns({ include, except }: Columns): Columns {
    if (include.some((selector) => pathStepsOf(scope, selector))) return { include, except };
    exceptedFields.push(...except.filter((selector) => pathStepsOf(scope, selector)));
    return { include, except: except.filter((selector) => !pathStepsOf(scope, selector)) };
  }

  typer.withAliases(aliases, () => {
    for (const { value, name } of items) {
      const item = (value.kind === "columns" && asUserCall(value, typer)) || value;
      if (item.kind !== "columns") add({ value: item, name });
      else
        for (const each of listColumns(scope, withWholeColumns(item.columns))) {
          if (each.fields.length === 0) outputs.push(take(each.column, each.column.name));
          else add({ value: referenceTo(each) });
        }
    }
  });
  scope.keepOnly(outputs);
  dropFields({ include: exceptedFields, except: [] }, list);
  return sources.texts;
}
