import { createInterface } from "node:readline";
import { evaluateExpression } from "../../codegen/steps.js";
import { explainLimit, NullfixError, programError } from "../../core/errors.js";
import { refuseOption } from "../../exec/options.js";
import type { CommandOptions } from "../../exec/options/registry.js";
import { withSetOptions } from "../../exec/options/set.js";
import { withFunctions } from "../../exec/udf.js";
import { parseExpression, parseProgram, splitSets } from "../../language/parser/parse.js";
import type { Expression } from "../../language/syntax.js";
import { analyzeExpression } from "../../plan/logical/analyze.js";
import { settingsOf } from "../../plan/logical/options.js";
import { typeName } from "../../types/data-type.js";
import { printValue } from "../../types/print.js";
import type { CommandLine } from "../arguments/command-line.js";
import { print, printFailure } from "../display/messages.js";

/** An expression, or a `select` of one. */
function expressionIn(text: string): Expression {
  const statements = /^\s*select\b/i.test(text) ? parseProgram({ text }) : [];
  const [query] = statements;
  if (query?.kind !== "select") return parseExpression({ text });
  if (statements.length === 1 && query.items.length === 1 && !query.condition) return query.items[0].value;
  throw programError("UNSUPPORTED_FEATURE", "`nullfix eval` takes a select of one item, with no where.", {
    span: query.span,
    hint: "Give each item a line of its own on standard input, or run the select over a file.",
  });
}

function answer(written: string, given: CommandOptions): string {
  const [sets, text] = splitSets(written);
  const flags = withSetOptions([{ text: sets }], given, "eval");
  const { expr, slotCount } = analyzeExpression(expressionIn(text), flags);
  const value = evaluateExpression(expr, slotCount, flags.engine !== undefined && flags.engine !== "auto");
  const printed = value === null ? null : printValue(value, expr.type, settingsOf(flags));
  return flags.json ? JSON.stringify({ type: typeName(expr.type), value: printed }) : (printed ?? "NULL");
}

function failure(caught: unknown, json: boolean | undefined): string {
  const error = explainLimit(caught);
  if (!(error instanceof NullfixError)) throw error;
  return json
    ? JSON.stringify({ error: error.code, message: error.message })
    : `[${error.code}] ${error.message}`;
}

export async function evalCommand(call: CommandLine): Promise<void> {
  const flags = await withFunctions(call.flags);
  const [expression, ...others] = call.positionals;
  if (others.length > 0)
    refuseOption(
      "`nullfix eval` takes one expression.",
      "Put quotes around it, or give one a line on standard input.",
    );
  settingsOf(flags);
  if (expression !== undefined) {
    try {
      return await print(`${answer(expression, flags)}\n`);
    } catch (error) {
      if (flags.json) await print(`${failure(error, true)}\n`);
      process.exitCode = printFailure(explainLimit(error));
      return;
    }
  }
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    if (line.trim() === "") continue;
    let result: string;
    try {
      result = answer(line, flags);
    } catch (error) {
      result = failure(error, flags.json);
    }
    await print(`${result}\n`);
  }
}
