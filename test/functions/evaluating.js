import { evaluateExpression } from "../../src/codegen/steps.js";
import { parseExpression } from "../../src/language/parser/parse.js";
import { analyzeExpression } from "../../src/plan/logical/analyze.js";
import { settingsOf } from "../../src/plan/logical/options.js";
import { printValue } from "../../src/types/print.js";

export const typed = (text, options = {}) => analyzeExpression(parseExpression({ text }), options);

/** What `nullfix eval` prints. */
export function printed(text, options = {}) {
  const { expr, slotCount } = typed(text, options);
  const value = evaluateExpression(expr, slotCount, false);
  return value === null ? "NULL" : printValue(value, expr.type, settingsOf(options));
}

/** The error that `work` throws. */
export function failure(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
