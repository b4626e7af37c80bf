import { type NullfixError, programError } from "../core/errors.js";
import { printName } from "../core/names.js";
import { shellFlag } from "../profile/shell.js";

/** For what Spark cannot be made to do exactly as nullfix does. */
export const untranslatable = (message: string, hint: string): NullfixError =>
  programError("UNSUPPORTED_ON_SPARK", message, { hint });

/** Asks for a type for `columns`, which may be unknown. */
export function needsSchema(
  message: string,
  columns: readonly string[],
  type = "decimal(18,2)",
): NullfixError {
  const schema = (columns.length > 0 ? columns : ["amount"]).map((name) => `${printName(name)} ${type}`);
  return untranslatable(
    message,
    `Declare the type, as in ${shellFlag("--schema", schema.join(", "))}, or cast the value.${type.startsWith("decimal") ? " Give a decimal enough places, since a longer fraction is rounded." : ""}`,
  );
}
