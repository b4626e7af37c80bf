import type { CellSyntax } from "../fills/batch/cell-syntax.js";
import { encodeLosslessly } from "../kernel/lossless.js";
import { isAscii } from "./foreign-text.js";

const syntaxes = new Map<string, CellSyntax>();
const MAX_SYNTAXES = 64;

/** Gives one object for each syntax, since cells are copied as bytes only between those that share theirs. */
export function internSyntax(description: unknown, create: () => CellSyntax): CellSyntax {
  const key = JSON.stringify(description);
  if (syntaxes.size >= MAX_SYNTAXES && !syntaxes.has(key)) syntaxes.clear();
  const syntax = syntaxes.get(key) ?? create();
  syntaxes.set(key, syntax);
  return syntax;
}

/** The bytes of a spelling, one character for each. */
export const asByteString = (spelling: string): string =>
  isAscii(spelling) ? spelling : encodeLosslessly(spelling).toString("latin1");
