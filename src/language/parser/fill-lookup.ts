import type { Columns, FillFrom } from "../syntax.js";
import { readPath } from "./columns.js";
import { type Cursor, isName } from "./cursor.js";

export const LOOKUP_HINT = "Write it as in `fill zip from cities on city = name, country`.";

/** What follows `fill COLUMNS from`. */
export function readLookup(cursor: Cursor, columns: Columns): FillFrom {
  if (!isName(cursor.token) || cursor.peek().key === ".") {
    const hint = "A program opens no file. Write `from cities`, and give --lookup cities=FILE.";
    throw cursor.unexpected("the name of a table", hint);
  }
  const table = cursor.take().text;
  cursor.expect("on", LOOKUP_HINT);
  const pairs = cursor.list(() => ({
    own: readPath(cursor),
    theirs: cursor.accept("=") ? cursor.name("a column of the table") : undefined,
  }));
  return {
    kind: "fillFrom",
    columns,
    method: "from",
    by: { include: pairs.map(({ own }) => own), except: [] },
    lookup: { table, keys: pairs.map(({ theirs }) => theirs) },
  };
}
