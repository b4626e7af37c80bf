import { unicodeEscape } from "../core/unicode-escape.js";
import { type DataType, typeName } from "../types/data-type.js";

// How tightly each form binds.
const LEVELS = {
  OR: 1,
  AND: 2,
  NOT: 3,
  IS: 4,
  IN: 4,
  "NOT IN": 4,
  RLIKE: 4,
  "=": 4,
  "<>": 4,
  "<=>": 4,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
  div: 6,
};
const SIGNED = 7;
const PRIMARY = 8;

export type Operator = keyof typeof LEVELS;

/** An expression in Spark SQL. Names and text enter one only through `identifier` and `quoted`. */
export class Sql {
  constructor(
    readonly text: string,
    private readonly level = PRIMARY,
  ) {}

  /** The text, in parentheses if it binds less tightly than `level`. */
  within(level = PRIMARY): string {
    return this.level < level ? `(${this.text})` : this.text;
  }

  toString(): string {
    return this.text;
  }
}

export const NULL = new Sql("NULL");
export const TRUE = new Sql("true");
export const FALSE = new Sql("false");

// Reserved under spark.sql.ansi.enforceReservedKeywords, or ambiguous where a column can stand.
const RESERVED = new Set(
  `all and anti any as authorization between both call case cast check collate collation column constraint create
  cross current_date current_path current_time current_timestamp current_user default distinct div else end escape
  except execute exists false fetch filter for foreign from full grant group having ilike in inner intersect
  interval into is join lateral leading left like limit minus natural not null offset on only or order outer over
  overlaps primary recursive references regexp right rlike select semi session_user some sql table then time to
  trailing true union unique unknown user using when where window with`.split(/\s+/),
);

export const identifier = (name: string): Sql =>
  new Sql(
    /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name.toLowerCase())
      ? name
      : `\`${name.replaceAll("`", "``")}\``,
  );

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "'": "\\'",
  "\\": "\\\\",
};

/** Spark puts its variables in place of `${…}` even inside quotes, so that is escaped too. */
export function quoted(text: string): Sql {
  const escaped = text.replace(
    /['\\]|\$(?=\{)|[^ -~\xa0-\uffff]/g,
    (char) => ESCAPES[char] ?? unicodeEscape(char),
  );
  return new Sql(`'${escaped}'`);
}

/** A comment of one line. In Spark a backslash at its end would carry it on to the next. */
export const comment = (text: string): string =>
  `-- ${text.replace(/[^ -~\xa0-\uffff]|\\$/g, " ").replaceAll("${", "$ {")}`;

export const numeral = (value: number | bigint | string, suffix = ""): Sql =>
  new Sql(`${value}${suffix}`, String(value).startsWith("-") ? SIGNED : PRIMARY);

export const call = (name: string, ...args: readonly Sql[]): Sql => callWith(name, args);
export const callWith = (name: string, args: readonly Sql[]): Sql => new Sql(`${name}(${args.join(", ")})`);
export const tuple = (items: readonly Sql[]): Sql => callWith("", items);

export function infix(first: Sql, operator: Operator, second: Sql): Sql {
  const level = LEVELS[operator];
  const left = first.within(level === LEVELS.IS ? level + 1 : level);
  return new Sql(`${left} ${operator} ${second.within(level + 1)}`, level);
}

function connect(operator: "AND" | "OR", neutral: Sql, terms: readonly Sql[]): Sql {
  const needed = terms.filter((term) => term !== neutral);
  return needed.length === 0 ? neutral : needed.reduce((left, right) => infix(left, operator, right));
}

export const all = (terms: readonly Sql[]): Sql => connect("AND", TRUE, terms);
export const any = (terms: readonly Sql[]): Sql => connect("OR", FALSE, terms);
export const not = (value: Sql): Sql => new Sql(`NOT ${value.within()}`, LEVELS.NOT);
export const isNull = (value: Sql): Sql => infix(value, "IS", NULL);
export const isNotNull = (value: Sql): Sql => infix(value, "IS", new Sql("NOT NULL"));
export const isTrue = (value: Sql): Sql => infix(value, "<=>", TRUE);

export function coalesce(values: readonly Sql[]): Sql {
  const possible = values.filter((value) => value !== NULL);
  return possible.length > 1 ? callWith("coalesce", possible) : (possible[0] ?? NULL);
}

export function cases(branches: readonly (readonly [when: Sql, then: Sql])[], otherwise = NULL): Sql {
  const arms = branches.map(([when, then]) => `WHEN ${when} THEN ${then}`).join(" ");
  return new Sql(`CASE ${arms}${otherwise === NULL ? "" : ` ELSE ${otherwise}`} END`);
}

/** The value where the condition is true, and else null. */
export const onlyIf = (condition: Sql, value: Sql): Sql =>
  condition === TRUE ? value : cases([[condition, value]]);

export function spellType(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${spellType(type.element)}>`;
    case "map":
      return `MAP<${spellType(type.key)}, ${spellType(type.value)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((field) => `${identifier(field.name)}: ${spellType(field.type)}`).join(", ")}>`;
    default:
      return typeName(type).toUpperCase();
  }
}

export const cast = (value: Sql, type: DataType | "VARIANT", how: "cast" | "try_cast" = "cast"): Sql =>
  new Sql(`${how}(${value} AS ${type === "VARIANT" ? type : spellType(type)})`);

export const tryCast = (value: Sql, type: DataType): Sql => cast(value, type, "try_cast");

/** What a terminal acts on. Tabs and line breaks are common in headings, and hide nothing. */
// eslint-disable-next-line no-control-regex
export const CONTROL = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)/;

/** A subscript is a string, which unlike a name can hold escapes. */
export const field = (target: Sql, name: string): Sql =>
  new Sql(`${target.within()}${CONTROL.test(name) ? `[${quoted(name)}]` : `.${identifier(name)}`}`);

/** Fails the query. The job finds the class in the message. */
export function raise(code: string, message: string, ...details: readonly Sql[]): Sql {
  const text = quoted(`[${code}] ${message}`);
  return call("raise_error", details.length > 0 ? call("concat", text, ...details) : text);
}
