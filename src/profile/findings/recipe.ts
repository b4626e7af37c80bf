import { OPTION_ENTRIES, flagName } from "../../exec/options/registry.js";
import { setName } from "../../exec/options/set.js";
import { escapeUnseen, wrapWords } from "../../core/wording.js";
import type { RepairCommand } from "./repair-command.js";

/** A string literal in which nothing acts on a terminal. */
export const quoteText = (text: string): string => `"${escapeUnseen(text.replace(/["\\]/g, "\\$&"))}"`;

/** The repair command as the head of a recipe: a `set` for each flag that a program can give. */
export function recipeLines(
  { flags, schema }: Pick<RepairCommand, "flags" | "schema">,
  width: number,
  measure: (text: string) => number,
): string[] {
  return OPTION_ENTRIES.filter(([, { settable }]) => settable).flatMap(([option]) => {
    const values =
      option === "schema"
        ? schema
        : flags.filter(([flag]) => flag === `--${flagName(option)}`).map(([, value]) => value);
    const opening = `set ${setName(option)} = `;
    const pieces = values.map(
      (value, index) =>
        (value === undefined ? "true" : quoteText(value)) + (index < values.length - 1 ? "," : ";"),
    );
    return wrapWords(pieces, width - opening.length, measure).map(
      (line, index) => (index === 0 ? opening : " ".repeat(opening.length)) + line,
    );
  });
}
