// A glob passes over the columns that its statement cannot write.
import { printName } from "../../../core/names.js";
import { typeName } from "../../../types/data-type.js";
import type { ScopeColumn } from "../scope.js";

const MAX_NAMED = 8;

/** `action` completes "which cannot". */
export function passedOverNote(columns: readonly ScopeColumn[], action: string, statement = "fill"): string {
  const named = columns
    .slice(0, MAX_NAMED)
    .map(
      ({ name, type, opaque, isPath }) => `${isPath ? name : printName(name)} (${opaque ?? typeName(type)})`,
    );
  const others = columns.length > MAX_NAMED ? ` and ${columns.length - MAX_NAMED} more` : "";
  return `The ${statement} passes over ${named.join(", ")}${others}, which cannot ${action}.`;
}

export const isOpaqueInGlob = ({ byGlob, column }: { byGlob: boolean; column: ScopeColumn }): boolean =>
  byGlob && column.opaque !== undefined && column.written === "never";
