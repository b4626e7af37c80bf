// The columns that `--columns` lists, for an input that does not state its own.
import { NullfixError, programError } from "../../core/errors.js";
import type { Statement } from "../../language/syntax.js";
import { UNTYPED } from "../../types/data-type.js";
import { analyze } from "./analyze.js";
import { listedColumns, type ProgramOptions } from "./options.js";

/** Records with keys of their own take any name for a null. With `--columns`, this refuses those that it does not list. */
export function checkListedColumns(statements: readonly Statement[], options: ProgramOptions): void {
  const columns = listedColumns(options)?.map((name) => ({ name, type: UNTYPED }));
  if (!columns) return;
  try {
    analyze(statements, { kind: "table", columns, names: "listed" }, options, { fold: false, choices: {} });
  } catch (error) {
    // Any other fault is for the plan that runs to find.
    if (!(error instanceof NullfixError)) throw error;
    if (error.code !== "UNRESOLVED_COLUMN") return;
    throw programError(error.code, error.message, {
      span: error.span,
      hint: `${error.hint} If the records do have that key, add it to --columns.`,
    });
  }
}
