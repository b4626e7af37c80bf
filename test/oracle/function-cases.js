// Ways to write the grids of the string, pattern, date and collection functions compactly.
import { call, form } from "./grid.js";

/** A value of each kind of type, to see which of them a function takes. */
export const KINDS = [
  "null",
  "true",
  "2Y",
  "2",
  "2L",
  "2.5",
  "2.5D",
  "'2'",
  "X'32'",
  "DATE'2024-03-09'",
  "TIMESTAMP'2024-03-09 23:30:00'",
  "TIMESTAMP_NTZ'2024-03-09 23:30:00'",
  "array(2)",
  "map(2, 2)",
  "named_struct('a', 2)",
];

/** The lines of a template, with backslashes as written. */
export const rows = (...template) =>
  String.raw(...template)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

/** Each call with each of the values in place of its last `?`. */
export const each = (calls, values) =>
  calls.flatMap((call) => values.map((value) => call.replace(/\?(?!.*\?)/s, () => value)));

/** A SQL string that holds exactly `text`. */
export const quoted = (text) =>
  `'${text.replace(/['\\]/g, "\\$&").replace(/[\p{Cc}\xa0\u2028]/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)}'`;

/** The difference that most grids share. */
export const UNCLASSED = {
  reason:
    "Spark fails with a bare Java exception or an internal error, where nullfix gives a value or a class.",
  cases: (_, spark) => typeof spark === "string" && /Exception$|^INTERNAL_ERROR$/.test(spark),
};

/** The same text, with what lies in strings and brackets blanked out. */
function outline(sql) {
  let text = sql.replace(/'(?:[^'\\]|\\.)*'/g, (string) => "_".repeat(string.length));
  for (let before; before !== text;) {
    before = text;
    text = text.replace(/\([^()]*\)/g, (group) => "_".repeat(group.length));
  }
  return text;
}

function splitArguments(sql) {
  const commas = [...outline(sql).matchAll(/,/g)].map((match) => match.index);
  return [-1, ...commas].map((comma, i) => sql.slice(comma + 1, commas[i]).trim());
}

/** Spark wants an argument of these constant, or they are no plain calls, or their result may be void. */
const AS_WRITTEN = /^(?:struct|named_struct|like|date_add|date_sub)\(| FROM |ESCAPE|\^\.\|\$|\(\)[,[]|\(\)$/;

/** A case whose operands are replayed as columns too, where they can be. */
export function asColumns(sql) {
  if (AS_WRITTEN.test(sql)) return sql;
  const shape = outline(sql);
  const name = /^([a-z_\d]+)\(/.exec(sql)?.[1];
  if (name && /^\w+$/.test(shape)) {
    const args = splitArguments(sql.slice(name.length + 1, -1));
    return name === "regexp_replace" && args.length > 3 ? sql : { ...call(name, ...args), sql };
  }
  const operator = / (?:NOT )?[IR]?LIKE /.exec(shape);
  if (operator) {
    const sides = [sql.slice(0, operator.index), sql.slice(operator.index + operator[0].length)];
    return form(`$1${operator[0]}$2`, ...sides);
  }
  const bracket = /^(?:array|map)_+\[[^[]+$/.test(shape) && !sql.includes("struct") ? shape.indexOf("[") : -1;
  return bracket < 0 ? sql : form("$1[$2]", sql.slice(0, bracket), sql.slice(bracket + 1, -1));
}
