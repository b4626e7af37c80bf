import { programError } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { commonType, isDatetime } from "../../../types/cast/coercion.js";
import { type DataType, isNumeric, isUntyped, sameType, typeName } from "../../../types/data-type.js";
import type { ScopeColumn } from "../scope.js";
import { widen } from "./fill-with.js";
import type { StepList } from "./step-list.js";

/** Unlike `coalesce`, this reads no string as a number: it is more likely an identifier that a glob took in. */
const mix = (a: DataType, b: DataType): boolean =>
  sameType(a, b) ||
  [a, b].some((type) => isUntyped(type) || type.kind === "void") ||
  [isNumeric, isDatetime].some((isKind) => isKind(a) && isKind(b));

/** Gives the columns of a fill `across` one type, so that a value can go from any of them to any other. */
export function unifyColumns(columns: readonly ScopeColumn[], list: StepList): void {
  const { ansi } = list.planning.typer.scope.settings;
  const byType = [...new Map(columns.map((column) => [typeName(column.type), column])).values()];
  if (byType.length < 2) return;
  let type = byType[0].type;
  for (const column of byType) {
    const other = byType.find((each) => !mix(each.type, column.type));
    const common = other ? undefined : commonType([type, column.type], ansi);
    if (common === undefined) throw cannotMix(column, other ?? byType[0]);
    type = common;
  }
  for (const column of columns) if (!sameType(column.type, type)) widen(column, type, list);
}

const cannotMix = (...columns: ScopeColumn[]): Error =>
  programError(
    "DATATYPE_MISMATCH",
    `A fill across needs columns of one kind, and ${columns.map(({ name, type }) => `${printName(name)} is ${typeName(type)}`).join(" while ")}.`,
    { hint: "Leave one of them out, as with `except (…)` or `numeric(…)`, or cast it first." },
  );
