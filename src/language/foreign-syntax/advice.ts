// Our spelling of what people write out of habit from other tools. It is looked for only once a statement has
// failed, so no word here is reserved, and it only ever changes an error's hint.
import { NullfixError } from "../../core/errors.js";
import { Cursor } from "../parser/cursor.js";
import { readStatement } from "../parser/statement.js";
import { fromDataFrame } from "./data-frames.js";
import { fromSql } from "./sql.js";
import { fromWords } from "./words.js";

const MAX_STATEMENT_LENGTH = 2000;
const STATEMENT = /^(?:\s|--.*|\/\*[^]*?\*\/)*((?:[^;'"`]|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`)*)/;

/** For syntax that is recognised, but cannot be translated exactly. */
const GENERAL_HINTS: readonly (readonly [RegExp, string])[] = [
  [
    /^set\s+[\w-]+(\s*$|-\w+\s*=|\s+["'\d])/i,
    'An option is set as in `set null_in = "age=-1"` or `set strict_nulls = true`: its name has underscores, and = follows it.',
  ],
  [
    /^(update\s.*\sset|delete\s+from)\s/is,
    "Assign with `name = if(CONDITION, value, name)`, and keep records with `where CONDITION`. Statements run in order, so each sees what the ones before it wrote.",
  ],
  [
    /\b(fillna|fill_null|replace_na|na\.fill|[fb]fill|interpolate)\s*\(|^fill-(down|empty)\b/,
    "Fills work down each column. Write `fill COLUMNS with VALUE`, or `fill COLUMNS forward`, or backward, linear, nearest, mean, median or mode.",
  ],
  [
    /\b(dropna|drop_na|drop_nulls|na\.drop)\s*\(/,
    "`dropna COLUMNS` drops records, and takes any, all or thresh N. `drop COLUMNS` drops columns.",
  ],
];

function parses(text: string): boolean {
  const cursor = new Cursor({ text });
  while (!cursor.atEnd()) if (!cursor.accept(";")) readStatement(cursor);
  return text !== "";
}

/** The remedy for the statement that starts `text`, if it is written as another tool would have it. */
export function foreignSyntaxHint(text: string): string | undefined {
  const statement = STATEMENT.exec(text.slice(0, MAX_STATEMENT_LENGTH))?.[1].trim() ?? "";
  if (text.length > MAX_STATEMENT_LENGTH && !text.slice(0, MAX_STATEMENT_LENGTH).includes(";"))
    return undefined;
  for (const translate of [fromSql, fromDataFrame, fromWords]) {
    try {
      const ours = translate(statement);
      if (ours !== undefined && ours !== statement && parses(ours)) return `In nullfix, write: ${ours}`;
    } catch (error) {
      if (!(error instanceof NullfixError)) throw error;
    }
  }
  return GENERAL_HINTS.find(([pattern]) => pattern.test(statement))?.[1];
}
