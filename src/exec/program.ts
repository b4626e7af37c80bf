import { parseProgram } from "../language/parser/parse.js";
import { printStatement } from "../language/printer.js";
import { type Program, statementsOf } from "../language/program.js";
import type { Statement } from "../language/syntax.js";
import { analyze } from "../plan/logical/analyze.js";
import type { ProgramOptions } from "../plan/logical/options.js";
import type { Layout } from "../plan/logical/plan.js";
import { NullfixError, type ProgramText } from "../core/errors.js";

/** The layout of an input with nothing in it, where every name is a column of nulls. */
export const NO_COLUMNS: Layout = { kind: "table", columns: [], names: "keys" };

/** Faults that no input could put right. */
const INPUT_INDEPENDENT =
  /^(UNRESOLVED_ROUTINE|WRONG_NUM_ARGS|INVALID_OPTION|PARSE_SYNTAX_ERROR|UNSUPPORTED_DATATYPE)/;

/** A program as text, which is the form in which it goes to a worker. */
export function sourcesOf(program: Program): ProgramText[] {
  if (typeof program === "string") return [{ text: program }];
  if (Array.isArray(program)) return program.flatMap(sourcesOf);
  return statementsOf(program).map((statement) => ({ text: printStatement(statement) }));
}

export const parseSources = (sources: readonly ProgramText[]): Statement[] =>
  sources.flatMap((source) => parseProgram(source));

/** Throws for a fault in the program that shows without its input, so that nobody waits on a pipe to hear of it. */
export function checkProgram(statements: readonly Statement[], options: ProgramOptions): void {
  try {
    analyze(statements, NO_COLUMNS, options, { fold: false, choices: {} });
  } catch (error) {
    if (!(error instanceof NullfixError) || !error.span || INPUT_INDEPENDENT.test(error.code)) throw error;
  }
}
