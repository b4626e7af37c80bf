import type { FillColumn } from "../../../fills/fill-step.js";
import type { TableSchema } from "../../../fills/lookup/table.js";
import { castTo } from "../../../functions/convert.js";
import { choose, connect, constant, type Expr, isNull, mapChildren, not } from "../../../functions/expr.js";
import { isMissing } from "../../../functions/missing.js";
import { STRING, UNTYPED } from "../../../types/data-type.js";
import { fold } from "../fold.js";
import type { Assign, PlannedStatement, Step, Watch } from "../plan.js";
import type { ScopeColumn } from "../scope.js";
import type { Typer } from "../typing.js";
import { Warnings } from "../warnings/warnings.js";
import type { Selected } from "./selection.js";

/** What all the statements of one analysis share. */
export interface AnalysisContext {
  readonly typer: Typer;
  readonly fold: boolean;
  readonly fitted: boolean;
  /** -1 when changes are not watched. */
  readonly sourceSlot: number;
  readonly notes: string[];
  readonly tables?: Readonly<Record<string, TableSchema>>;
  readonly warnings: Warnings;
}

/** Collects the steps of one statement, and keeps the scope's columns up with what they write. */
export class StepList {
  readonly steps: Step[] = [];
  readonly writes: PlannedStatement["writes"][number][] = [];

  constructor(
    readonly planning: AnalysisContext,
    readonly statement: number,
  ) {}

  finished(expr: Expr): Expr {
    return this.planning.fold ? fold(expr, this.planning.sourceSlot) : expr;
  }

  watch(column?: string): Watch | undefined {
    const { sourceSlot } = this.planning;
    return sourceSlot < 0 ? undefined : { statement: this.statement, column, sourceSlot };
  }

  assignment(column: ScopeColumn, value: Expr, absent: Assign["absent"], watch?: Watch): Assign {
    const { scope } = this.planning.typer;
    return {
      kind: "assign",
      slot: scope.slotOf(column),
      value: this.finished(castTo(value, UNTYPED, scope.settings)),
      absent,
      watch,
    };
  }

  /** `untyped` is the value as the slot should hold it, where that is not simply the value made untyped. */
  write(column: ScopeColumn, value: Expr, absent: Assign["absent"], watch?: Watch, untyped?: Expr): void {
    const step = this.assignment(column, untyped ?? value, absent, watch);
    this.steps.push(untyped ? { ...step, typed: value } : step);
    column.isAbsent &&= absent === "skip";
    if (value.type.kind !== "void") column.type = value.type;
    column.nullable = value.nullable || absent === "skip";
    this.wrote(column, absent === "write" ? "assigned" : "filled");
  }

  /** Fills an untyped column as the template fills its own slot. */
  writeAs(template: Assign, column: ScopeColumn): void {
    const { value } = this.instantiate(template, column);
    column.nullable = (column.nullable && value.nullable) || template.absent === "skip";
    this.wrote(column, "filled");
  }

  /** The same for an assignment, whose result is `typed` before it is made untyped. */
  assignAs(template: Assign, column: ScopeColumn, typed: Expr): void {
    this.instantiate(template, column);
    if (typed.type.kind !== "void") column.type = typed.type;
    column.nullable = typed.nullable || template.absent === "skip";
    this.wrote(column, "assigned");
  }

  private instantiate(template: Assign, column: ScopeColumn): Assign {
    const untyped = this.planning.typer.scope.slotValue(column);
    const substitute = (expr: Expr): Expr =>
      expr.kind === "slot" && expr.slot === template.slot ? untyped : mapChildren(expr, substitute);
    const value = substitute(template.value);
    const step = { ...template, slot: column.slot, value, watch: this.watch(column.name), template };
    this.steps.push(step);
    column.isAbsent &&= template.absent === "skip";
    return step;
  }

  wrote(column: ScopeColumn, how: "assigned" | "filled"): void {
    if (column.written !== "assigned") column.written = how;
    if (!column.isTemporary)
      this.writes.push({ name: column.name, type: column.type, nullable: column.nullable });
  }

  read({ column, fields }: Pick<Selected, "column" | "fields">): Expr {
    const { typer } = this.planning;
    return fields.reduce((target, field) => typer.field(target, field), typer.scope.read(column));
  }

  /** A copy of `target` in which the nested field holds `value`. */
  replaced(target: Expr, [field, ...deeper]: readonly string[], value: Expr): Expr {
    const { typer } = this.planning;
    return typer.context("with_field").once(target, (bound) => {
      const inner = deeper.length > 0 ? this.replaced(typer.field(bound, field), deeper, value) : value;
      return typer.build("with_field", [bound, constant(field, STRING), inner]);
    });
  }

  /** The column as an operator sees it. One that is `optional` is passed over where its key is absent. */
  fillColumn(column: ScopeColumn, optional = false): FillColumn {
    return { name: column.name, type: column.type, slot: this.planning.typer.scope.slotOf(column), optional };
  }

  /** The selected value as a column: itself, or for a nested field a temporary copy. */
  extractField(selected: Pick<Selected, "column" | "fields" | "inStruct">): ScopeColumn {
    if (selected.fields.length === 0) return selected.column;
    const value = this.read(selected);
    const copy = this.planning.typer.scope.temporary(
      [selected.column.name, ...selected.fields].join("."),
      value.type,
    );
    this.steps.push(this.assignment(copy, value, "write"));
    if (selected.inStruct) {
      const when = this.finished(isNull(this.read({ ...selected, fields: selected.fields.slice(0, -1) })));
      this.steps.push({ kind: "remove", slot: copy.slot, when });
    }
    return copy;
  }

  /** Puts an extracted field back, if it was missing and now is not. */
  writeFieldBack(selected: Selected, copy: ScopeColumn): void {
    const { column, fields } = selected;
    if (fields.length === 0) return;
    const { scope } = this.planning.typer;
    const filled = connect("and", [isMissing(this.read(selected)), not(isMissing(scope.read(copy)))]);
    const then = this.replaced(scope.read(column), fields, scope.read(copy));
    this.write(
      column,
      choose([{ when: filled, then }], castTo(scope.read(column), then.type, scope.settings)),
      "fill",
    );
  }
}
