// The name that Spark gives an item of a select that has no alias.
import { isArithmetic } from "./nesting.js";
import { printType } from "./print-literal.js";
import type { Call, Expression, Literal } from "./syntax.js";

/** What the text alone does not tell. */
export interface Naming {
  /** A literal's value as a cast to string gives it. */
  textOf(literal: Literal): string;
  /** Whether a name stands for an earlier item of the same select. */
  isAlias(name: string): boolean;
}

const INFIX = new Set(["=", "<=>", "<", "<=", ">", ">=", "and", "or"]);
const CASTS = new Set(
  "boolean tinyint smallint int bigint float double decimal string binary date timestamp".split(" "),
);
const TRIMS: Readonly<Record<string, string>> = { trim: "BOTH", ltrim: "LEADING", rtrim: "TRAILING" };
/** By a function's name and its number of arguments: the one that Spark adds. */
const DEFAULTS: Readonly<Record<string, string>> = {
  "substr/2": "2147483647",
  "substring/2": "2147483647",
  "round/1": "0",
  "lpad/2": " ",
  "rpad/2": " ",
  "replace/2": "",
  "split/2": "-1",
  "regexp_replace/3": "1",
  "regexp_extract/2": "1",
};

/** The word before a call's parenthesis; undefined if it was written as an operator. */
function writtenName({ name, span, args }: Call): string | undefined {
  if (!span) return name;
  const word = /^(\w+)\s*\(/.exec(span.source.text.slice(span.start, span.start + 64))?.[1];
  return args[0]?.span?.start === span.start ? undefined : word?.toLowerCase();
}

function literalName(literal: Literal, naming: Naming): string {
  const { type, text } = literal;
  if (text === null) return "NULL";
  if (type.kind === "binary") return `X'${text.toUpperCase()}'`;
  const value = naming.textOf(literal);
  return /^(date|timestamp)/.test(type.kind) ? `${type.kind.toUpperCase()} '${value}'` : value;
}

function caseName(conditions: readonly string[]): string {
  const word = (index: number): string =>
    index % 2 === 1 ? "THEN" : index === conditions.length - 1 ? "ELSE" : "WHEN";
  return `CASE ${conditions.map((part, index) => `${word(index)} ${part}`).join(" ")} END`;
}

function structName(call: Call, args: readonly string[]): string | undefined {
  const written = writtenName(call);
  if (call.name === "struct" && written === undefined) {
    const nameOf = (arg: Expression, index: number): string =>
      arg.kind === "column" || arg.kind === "field" ? arg.name : `col${index + 1}`;
    return `named_struct(${call.args.map((arg, index) => `${nameOf(arg, index)}, ${args[index]}`).join(", ")})`;
  }
  if (call.name !== "named_struct" || written !== "struct") return undefined;
  const fields = args.flatMap((value, at) =>
    at % 2 === 0 ? [] : value === args[at - 1] ? value : `${value} AS ${args[at - 1]}`,
  );
  return `struct(${fields.join(", ")})`;
}

function callName(call: Call, args: readonly string[]): string {
  const { name } = call;
  const [first, second, third] = args;
  const plain = (word: string, list = args): string => `${word}(${list.join(", ")})`;
  const isOperator = writtenName(call) === undefined;
  if (INFIX.has(name)) return args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`);
  if (CASTS.has(name)) return first;
  if (Object.hasOwn(TRIMS, name) && args.length === 2) return `TRIM(${TRIMS[name]} ${first} FROM ${second})`;
  switch (name) {
    case "isnull":
      return `(${first} IS NULL)`;
    case "isnotnull":
      return `(${first} IS NOT NULL)`;
    case "not":
      return `(NOT ${first})`;
    case "positive":
      return `(+ ${first})`;
    case "negative":
      return isOperator ? `(- ${first})` : plain(name);
    case "concat":
      return isOperator ? args.reduce((left, right) => plain(name, [left, right])) : plain(name);
    case "[]":
      return `${first}[${second}]`;
    case "in":
      return `(${first} IN (${args.slice(1).join(", ")}))`;
    case "like":
      return `${first} LIKE ${second}${third === undefined ? "" : ` ESCAPE '${third}'`}`;
    case "ilike":
      return plain(name, args.slice(0, 2));
    case "rlike":
      return plain("RLIKE");
    case "floor":
      return plain(args.length === 1 ? "FLOOR" : name);
    case "if":
      return `(${plain("IF")})`;
    case "case":
      return caseName(args);
    case "case of":
      return caseName(
        args
          .slice(1)
          .map((part, at, all) => (at % 2 === 0 && at < all.length - 1 ? `(${first} = ${part})` : part)),
      );
    default: {
      const added = DEFAULTS[`${name}/${args.length}`];
      return structName(call, args) ?? plain(name, added === undefined ? args : [...args, added]);
    }
  }
}

function nameOf(node: Expression, naming: Naming): string {
  switch (node.kind) {
    case "literal":
      return literalName(node, naming);
    case "column":
      return naming.isAlias(node.name) ? `lateralAliasReference(${node.name})` : node.name;
    case "field":
      return `${nameOf(node.target, naming)}.${node.name}`;
    case "cast":
      return `${node.try ? "TRY_CAST" : "CAST"}(${nameOf(node.value, naming)} AS ${printType(node.type).toUpperCase()})`;
    case "columns":
      return "*";
    case "call": {
      const chain: Call[] = [];
      let first: Expression = node;
      for (; isArithmetic(first); first = first.args[0]) chain.push(first);
      if (chain.length === 0)
        return callName(
          node,
          node.args.map((arg) => nameOf(arg, naming)),
        );
      return chain.reduceRight(
        (left, { name, args }) => `(${left} ${name} ${nameOf(args[1], naming)})`,
        nameOf(first, naming),
      );
    }
  }
}

const isPath = (node: Expression): boolean =>
  node.kind === "column" || (node.kind === "field" && isPath(node.target));

export function sparkName(item: Expression, naming: Naming): string {
  if (item.kind === "cast" && item.value.kind === "column") return item.value.name;
  return item.kind === "field" && isPath(item) ? item.name : nameOf(item, naming);
}
