import { programError } from "../../core/errors.js";
import type { Cursor } from "./cursor.js";
import { readToken, wordAt } from "../lexer.js";
import type { Columns, Glob, Path } from "../syntax.js";

export const EVERY_COLUMN: Columns = { include: [{ kind: "glob", parts: ["", ""] }], except: [] };

export function readColumns(cursor: Cursor): Columns {
  const include = cursor.list(() => readSelector(cursor));
  if (!cursor.accept("except")) return { include, except: [] };
  cursor.expect("(", "Write * except (a, b).");
  const except = cursor.list(() => readSelector(cursor));
  cursor.expect(")");
  return { include, except };
}

/** Read by character, since the pieces of `*_2024` touch each other and none of them is a number. */
function readSelector(cursor: Cursor): Path | Glob {
  const { source } = cursor;
  const { start } = cursor.token;
  const parts: string[] = [];
  let at = start;
  for (;;) {
    const quoted = source.text[at] === "`" ? readToken(source, at) : undefined;
    const part = quoted?.text ?? wordAt(source.text, at);
    parts.push(part);
    at = quoted?.end ?? at + part.length;
    if (source.text[at] !== "*") break;
    at++;
  }
  if (at === start) {
    const hint =
      "List names, globs such as q*, or *. A name that holds spaces or punctuation goes in backticks.";
    throw cursor.unexpected("a column", hint);
  }
  cursor.moveTo(at);
  return parts.length > 1
    ? { kind: "glob", parts, span: cursor.since(start) }
    : readFields(cursor, parts, start);
}

/** One column, or a field nested in one. */
export function readPath(cursor: Cursor): Path {
  const { start } = cursor.token;
  return readFields(cursor, [cursor.name("a column's name")], start);
}

function readFields(cursor: Cursor, names: string[], start: number): Path {
  while (cursor.accept(".")) {
    if (!cursor.at("*")) names.push(cursor.name("a field's name"));
    if (cursor.at("*") && cursor.token.start === cursor.position) {
      throw programError("UNSUPPORTED_FEATURE", "Globs over nested fields are not supported.", {
        span: cursor.here(),
        hint: "Name each field. If the dot is part of the columns' names, use backticks: `a.`*",
      });
    }
  }
  return { kind: "path", names, span: cursor.since(start) };
}
