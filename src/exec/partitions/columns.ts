import { dataError } from "../../core/errors.js";
import { normalizeHeading, printName } from "../../core/names.js";
import type { OutputColumn, Plan } from "../../plan/logical/plan.js";
import { type Field, sameType, typeName } from "../../types/data-type.js";

/** Where each of the table's columns stands among `own`, or -1. Equal names pair off in order. */
export function positionsOf(table: readonly Field[], own: readonly Field[], loose: boolean): number[] {
  const positions = table.map(() => -1);
  const taken = new Set<number>();
  for (const key of loose ? [(name: string) => name, normalizeHeading] : [(name: string) => name]) {
    const free = new Map<string, number[]>();
    own.forEach(({ name }, position) => {
      if (!taken.has(position)) free.set(key(name), [...(free.get(key(name)) ?? []), position]);
    });
    table.forEach(({ name }, index) => {
      if (positions[index] < 0) taken.add((positions[index] = free.get(key(name))?.shift() ?? -1));
    });
  }
  return positions;
}

function checkType(column: Field, own: Field, file: string): void {
  if (own.type.kind === "void" || sameType(column.type, own.type)) return;
  const hint =
    column.type.kind === "void"
      ? "Add --union to take the types from all the inputs."
      : "Repair such inputs in separate runs, casting the column to one type.";
  throw dataError(
    "COLUMN_MISMATCH",
    `${printName(own.name)} is ${typeName(own.type)} here, and ${typeName(column.type)} in an earlier input.`,
    { file, hint },
  );
}

/** The table's columns, followed by those that only `own` has. */
export function unionColumns(
  table: readonly Field[],
  own: readonly Field[],
  loose: boolean,
  file: string,
): Field[] {
  const positions = positionsOf(table, own, loose);
  const known = table.map((column, index) => {
    const match = own[positions[index]] ?? column;
    if (column.type.kind === "void") return { name: column.name, type: match.type };
    checkType(column, match, file);
    return column;
  });
  const taken = new Set(positions);
  return [...known, ...own.filter((_, position) => !taken.has(position))];
}

/** Matches an input's columns to the table's by name. Unless `partial`, it must have them all. */
export function matchColumns(
  table: readonly Field[],
  own: readonly Field[],
  partial: boolean,
  file: string,
): number[] {
  const positions = positionsOf(table, own, true);
  const taken = new Set(positions);
  const list = (columns: readonly Field[]): string => columns.map(({ name }) => printName(name)).join(", ");
  const extra = own.filter((_, position) => !taken.has(position));
  const lacking = partial ? [] : table.filter((_, index) => positions[index] < 0);
  if (extra.length + lacking.length > 0) {
    const differences = [
      ...(extra.length > 0 ? [`adds ${list(extra)}`] : []),
      ...(lacking.length > 0 ? [`lacks ${list(lacking)}`] : []),
    ];
    throw dataError(
      "COLUMN_MISMATCH",
      `This input's columns are not the first input's: it ${differences.join(" and ")}.`,
      {
        file,
        hint: "Add --union to take every column, with nulls where an input lacks one.",
      },
    );
  }
  table.forEach((column, index) => checkType(column, own[positions[index]] ?? column, file));
  return positions;
}

/** The plan that all inputs share, writing the columns in the order in which one of them has them. */
export function inOwnOrder(plan: Plan, positions: readonly number[]): Plan {
  const rank = ({ input }: OutputColumn): number =>
    positions[input] >= 0 ? positions[input] : positions.length;
  return plan.open ? plan : { ...plan, outputs: plan.outputs.toSorted((a, b) => rank(a) - rank(b)) };
}
