import { NullfixError, withHint } from "../../../core/errors.js";
import { foreignSyntaxHint } from "../../../language/foreign-syntax/advice.js";
import type { Statement } from "../../../language/syntax.js";
import { quoted } from "../../../types/cast/remedies.js";

function adviceFor(statement: Statement, { code, span, hint }: NullfixError): string | undefined {
  if (!statement.span) return undefined;
  const { source, start, end } = statement.span;
  const text = source.text.slice(start, end);
  if (code === "UNRESOLVED_ROUTINE") {
    const advice = foreignSyntaxHint(text);
    return advice?.startsWith("In nullfix") ? advice : undefined;
  }
  const value = "value" in statement ? statement.value : undefined;
  if (
    code === "WRONG_NUM_ARGS" &&
    value?.kind === "call" &&
    value.name === "isnull" &&
    value.args.length === 2
  )
    return "isnull only tests a value. To replace a null, write coalesce(value, fallback).";
  if (code !== "UNRESOLVED_COLUMN" || value?.kind !== "column" || span?.start !== value.span?.start)
    return undefined;
  if (statement.kind === "assign" && /^(none|na|nan|nil)$/i.test(value.name))
    return `A missing value is written null. ${hint}`;
  const advice = foreignSyntaxHint(text);
  if (advice !== undefined)
    return hint?.startsWith("Did you mean") ? `${advice}\nOr is it a column? ${hint}` : advice;
  // The shell takes away single quotes that stand inside single quotes.
  return `${hint} For text, write ${quoted(value.name)}.`;
}

/** Runs `plan`. Some syntax of other tools parses, as `fill n with mean` does, and fails only here. */
export function withForeignSyntaxHint<T>(statement: Statement, plan: () => T): T {
  try {
    return plan();
  } catch (error) {
    throw error instanceof NullfixError ? withHint(error, adviceFor(statement, error)) : error;
  }
}
