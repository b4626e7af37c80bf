import { escapeUnseen, visible } from "../core/wording.js";
import { CONTROL, quoted } from "./sql.js";

/** A comment, a string or a name in backticks, as sql.ts writes them. */
const TEXT = /--[^\n]*|'(?:[^'\\]|\\.)*'|`(?:[^`]|``)*`/g;

/**
 * The same query, safe to show on a terminal. Backticks have no escapes, so a name with a control character
 * becomes `IDENTIFIER('…')`, which Spark takes for the name of a column or table from 4.1 on.
 */
export function printable(query: string): { text: string; leastSpark: string } {
  let leastSpark = "4";
  const text = query.replace(TEXT, (part) => {
    if (part.startsWith("--")) return visible(part);
    if (part.startsWith("'")) return escapeUnseen(part);
    if (!CONTROL.test(part)) return part;
    leastSpark = "4.1 or later";
    return `IDENTIFIER(${escapeUnseen(quoted(part).text)})`;
  });
  return { text, leastSpark };
}
