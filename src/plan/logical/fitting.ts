// Ties fills to the statements of a program that learn from the whole input.
import { NullfixError } from "../../core/errors.js";
import { FittedFills } from "../../fills/fitted/fitted-fills.js";
import {
  checkFills,
  damagedFills,
  type Fills,
  FILLS_VERSION,
  mismatchedFills,
} from "../../fills/fitted/format.js";
import type { Learner } from "../../fills/fitted/learner.js";
import { parseProgram, parseType } from "../../language/parser/parse.js";
import { printSelector } from "../../language/print-columns.js";
import { printStatement } from "../../language/printer.js";
import type { Statement } from "../../language/syntax.js";
import { columnTestsIn, learns } from "../../language/walk.js";
import type { ColumnChoices } from "./column-choices.js";

/** What a run takes from fills in place of its first passes. */
export interface Fitting {
  readonly fitted: FittedFills;
  readonly choices: ColumnChoices;
}

const learning = (statements: readonly Statement[]): { index: number; text: string }[] =>
  statements.flatMap((each, index) => (learns(each) ? { index, text: printStatement(each) } : []));

export const fillsOf = (
  statements: readonly Statement[],
  learner: Learner,
  chosen: ColumnChoices = {},
): Fills => ({
  version: FILLS_VERSION,
  fills: learning(statements).map(({ index, text }) => ({
    statement: text,
    ...(learner.statements.get(index) ?? { by: [], columns: [], groups: [] }),
  })),
  chosen,
});

/** Stored text is parsed again, so that it matches however this release prints it. */
function reread(text: string, file: string | undefined): Statement {
  try {
    const statements = parseProgram({ text });
    if (statements.length === 1) return statements[0];
  } catch (error) {
    if (!(error instanceof NullfixError)) throw error;
  }
  throw damagedFills(`${JSON.stringify(text)} is no statement`, file);
}

function checkSame(own: readonly string[], stored: readonly string[], file: string | undefined): void {
  const at = [...own, ""].findIndex((text, index) => text !== (stored[index] ?? ""));
  if (at < 0) return;
  const [wanted, had] = [own[at], stored[at]].map((text) => (text === undefined ? "nothing" : `\`${text}\``));
  throw mismatchedFills(
    `The fills are for another program: they have ${had} where this one has ${wanted}.`,
    file,
  );
}

/** Throws unless the fills are whole, and are for just the statements that this program learns with. */
export function fittingOf(
  statements: readonly Statement[],
  given: unknown,
  { file, note }: { readonly file?: string; readonly note?: (message: string) => void },
): Fitting {
  const { fills, chosen } = checkFills(given, file);
  const own = learning(statements);
  checkSame(
    own.map(({ text }) => text),
    fills.map(({ statement }) => printStatement(reread(statement, file))),
    file,
  );
  const selectors = (tested: readonly Statement[]): string[] => [
    ...new Set(columnTestsIn(tested).map(printSelector)),
  ];
  const choices = Object.fromEntries(
    Object.entries(chosen).map(([text, keys]) => [
      selectors([reread(`drop ${text}`, file)]).at(0) ?? text,
      keys,
    ]),
  );
  checkSame(selectors(statements).sort(), Object.keys(choices).sort(), file);
  const stored = new Map(own.map(({ index }, at) => [index, fills[at]]));
  return { fitted: new FittedFills(stored, { file, note, parseType }), choices };
}
