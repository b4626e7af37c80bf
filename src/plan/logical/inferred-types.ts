import { type Field, isUntyped } from "../../types/data-type.js";
import { findByName } from "./names.js";
import type { Scope } from "./scope.js";

/**
 * Gives the input's columns the types that `--infer-types` found. `columns` are those of all the inputs, among
 * which equal names pair off in order. Every cell has been looked at, so none needs a check.
 */
export function applyInferredTypes({ inputs }: Scope, columns: readonly Field[]): void {
  const left = new Set(columns);
  for (const [place, column] of inputs.entries()) {
    const same = columns[place];
    const found =
      left.has(same) && same.name === column.name ? same : findByName([...left], column.name, true).at(0);
    if (!found) continue;
    left.delete(found);
    if (isUntyped(column.type)) column.type = found.type;
  }
}
