import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { type Interval, printInterval } from "../../../fills/complete/complete-step.js";
import { isMultiple, isWholeDays } from "../../../fills/complete/interval.js";
import { shifted } from "../../../fills/axis/position.js";
import type { Complete } from "../../../language/syntax.js";
import { isInteger, typeName } from "../../../types/data-type.js";
import { Decimal } from "../../../types/decimal/decimal.js";
import type { ScopeColumn } from "../scope.js";
import { checkAxis, selectGroups } from "./fill-from.js";
import { selectColumns } from "./selection.js";
import type { StepList } from "./step-list.js";

/** Refuses a step that would lead to positions which the axis's type cannot hold. */
function checkStep({ name, type }: ScopeColumn, every: Interval): void {
  const places = type.kind === "decimal" ? type.scale : isInteger(type) ? 0 : undefined;
  const fits =
    type.kind === "date"
      ? isWholeDays(every)
      : places === undefined || isMultiple(shifted(Decimal.parse(every.amount), places), 1);
  if (fits) return;
  throw programError(
    "DATATYPE_MISMATCH",
    `${printName(name)} is ${typeName(type)}, which cannot hold a position every ${printInterval(every)}.`,
    {
      hint: `Give a longer step, or first cast the column to ${type.kind === "date" ? "timestamp" : "a decimal with more places"}.`,
    },
  );
}

export function planComplete(statement: Complete, list: StepList): void {
  const { scope } = list.planning.typer;
  const { order, every, maxgap } = statement;
  const [axis] = selectColumns(scope, { include: [statement.along], except: [] }).selected;
  const keys = selectGroups(scope, statement.by, [axis.column]);
  const held = [...keys, axis];
  const columns = held.map((each) => list.extractField(each));
  const along = columns[keys.length];
  if (
    keys.some(
      ({ column, fields }) =>
        column === axis.column && fields.every((field, at) => field === axis.fields[at]),
    )
  ) {
    throw programError("INVALID_FILL_OPTION", `${printName(along.name)} cannot be both the axis and a key.`, {
      hint: "After `by`, name only the columns that tell one series from another.",
    });
  }
  checkAxis(along, every, "every");
  checkStep(along, every);
  list.steps.push({
    kind: "complete",
    statement: list.statement,
    along: list.fillColumn(along),
    order,
    every,
    by: columns.slice(0, -1).map((column) => list.fillColumn(column)),
    maxgap,
  });
  for (const column of scope.columns) column.nullable ||= !columns.includes(column);
  columns.forEach((column, index) => {
    list.wrote(column, "filled");
    list.writeFieldBack(held[index], column);
  });
}
