import { backticked, printName } from "../core/names.js";
import { printInterval } from "../fills/complete/complete-step.js";
import { type DataType, typeName } from "../types/data-type.js";
import { wordAt } from "./lexer.js";
import { isArithmetic } from "./nesting.js";
import type {
  Call,
  Columns,
  Expression,
  Complete,
  FillFrom,
  Literal,
  SelectItem,
  PathStep,
  Selector,
  Statement,
} from "./syntax.js";

// How tightly each form binds.
const OR = 1;
const AND = 2;
const NOT = 3;
const PREDICATE = 4;
const COMPARISON = 5;
const SUM = 6;
const PRODUCT = 7;
const SIGN = 8;
const PRIMARY = 9;

type Printed = readonly [text: string, level: number];

const COMPARISONS = new Set(["=", "<=>", "<", "<=", ">", ">="]);
const SUFFIXES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "Y",
  smallint: "S",
  bigint: "L",
  float: "F",
  double: "D",
};
const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "'": "\\'",
  "\\": "\\\\",
};

function printString(text: string): string {
  const escaped = text.replace(
    /['\\]|[^ -~\xa0-\uffff]/g,
    (char) => ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `'${escaped}'`;
}

export function printType(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `array<${printType(type.element)}>`;
    case "map":
      return `map<${printType(type.key)},${printType(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${printName(field.name)}:${printType(field.type)}`).join(",")}>`;
    default:
      return typeName(type);
  }
}

function printLiteral({ type, text }: Literal): string {
  if (text === null) return "NULL";
  switch (type.kind) {
    case "string":
      return printString(text);
    case "binary":
      return `X'${text}'`;
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return `${type.kind.toUpperCase()} ${printString(text)}`;
    case "decimal":
      // Only an exponent can give zero more than one digit.
      if (text === "0" && type.precision > 1) return `0e${type.precision - 1}BD`;
      return type.scale === 0 ? `${text}BD` : text;
    default:
      return text + (SUFFIXES[type.kind] ?? "");
  }
}

/** Text that parses back to the same tree. */
export const printExpression = (expression: Expression): string => print(expression)[0];

const wrap = ([text, level]: Printed, lowest: number): string => (level < lowest ? `(${text})` : text);
const operand = (node: Expression, lowest: number): string => wrap(print(node), lowest);
const list = (nodes: readonly Expression[]): string => nodes.map(printExpression).join(", ");

/** A number takes parentheses where a sign or a dot would become part of it. */
const guarded = (node: Expression): string =>
  node.kind === "literal" ? `(${printLiteral(node)})` : operand(node, PRIMARY);

function print(node: Expression): Printed {
  switch (node.kind) {
    case "literal":
      return [printLiteral(node), PRIMARY];
    case "column":
      return [printName(node.name), PRIMARY];
    case "field":
      return [`${guarded(node.target)}.${printName(node.name)}`, PRIMARY];
    case "cast":
      return [
        `${node.try ? "try_cast" : "cast"}(${printExpression(node.value)} AS ${printType(node.type)})`,
        PRIMARY,
      ];
    case "columns":
      return [`columns(${printColumns(node.columns)})`, PRIMARY];
    case "call":
      if (isArithmetic(node)) return printArithmetic(node);
      return printOperator(node) ?? printCall(node);
  }
}

function printCall({ name, args }: Call): Printed {
  return [`${printName(name)}(${list(args)})`, PRIMARY];
}

function printArithmetic(root: Call): Printed {
  const spine: Call[] = [];
  let leftmost: Expression = root;
  for (; isArithmetic(leftmost); leftmost = leftmost.args[0]) spine.push(leftmost);
  return spine.reduceRight<Printed>((left, { name, args }) => {
    const level = name === "+" || name === "-" ? SUM : PRODUCT;
    return [`${wrap(left, level)} ${name.toUpperCase()} ${operand(args[1], level + 1)}`, level];
  }, print(leftmost));
}

/** Undefined for a function, and for an operator that was called with arguments that its syntax cannot hold. */
function printOperator({ name, args }: Call): Printed | undefined {
  const [first, second] = args;
  const count = args.length;
  if (COMPARISONS.has(name) && count === 2) return printComparison(name, args);
  switch (name) {
    case "and":
    case "or": {
      const level = name === "or" ? OR : AND;
      if (count < 2) return undefined;
      return [args.map((arg) => operand(arg, level + 1)).join(` ${name.toUpperCase()} `), level];
    }
    case "not":
      if (count !== 1) return undefined;
      if (first.kind === "call" && first.name === "=" && first.args.length === 2) {
        return printComparison("<>", first.args);
      }
      return [`NOT ${operand(first, SUM)}`, NOT];
    case "negative":
    case "positive":
      return count === 1 ? [(name === "negative" ? "-" : "+") + guarded(first), SIGN] : undefined;
    case "[]":
      return count === 2 ? [`${operand(first, PRIMARY)}[${printExpression(second)}]`, PRIMARY] : undefined;
    case "case":
      return count >= 2 ? printCase("CASE", args) : undefined;
    case "case of":
      return count >= 3 ? printCase(`CASE ${printExpression(first)}`, args.slice(1)) : undefined;
    default: {
      const test = count > 0 ? printTest(name, args.slice(1)) : undefined;
      return test === undefined ? undefined : [`${operand(first, SUM)} ${test}`, PREDICATE];
    }
  }
}

function printComparison(sign: string, [left, right]: readonly Expression[]): Printed {
  return [`${operand(left, SUM)} ${sign} ${operand(right, SUM)}`, COMPARISON];
}

/** What follows the value in a predicate. */
function printTest(name: string, rest: readonly Expression[]): string | undefined {
  const [first, second] = rest;
  switch (`${name}/${rest.length}`) {
    case "isnull/0":
      return "IS NULL";
    case "isnotnull/0":
      return "IS NOT NULL";
    case "between/2":
      return `BETWEEN ${operand(first, SUM)} AND ${operand(second, SUM)}`;
    case "like/1":
    case "ilike/1":
    case "rlike/1":
      return `${name.toUpperCase()} ${operand(first, SUM)}`;
    case "like/2":
    case "ilike/2":
      if (second.kind !== "literal" || second.type.kind !== "string") return undefined;
      return `${name.toUpperCase()} ${operand(first, SUM)} ESCAPE ${printLiteral(second)}`;
    default:
      return name === "in" && rest.length > 0 ? `IN (${list(rest)})` : undefined;
  }
}

function printCase(opening: string, args: readonly Expression[]): Printed {
  const clauses = args.map((arg, index) => {
    const word = index % 2 === 1 ? "THEN" : index === args.length - 1 ? "ELSE" : "WHEN";
    return `${word} ${printExpression(arg)}`;
  });
  return [`${opening} ${clauses.join(" ")} END`, PRIMARY];
}

export const printStep = (step: PathStep): string =>
  typeof step === "string" ? `.${printName(step)}` : step.kind === "glob" ? `.${printSelector(step)}` : "[*]";

export function printSelector(selector: Selector): string {
  if (selector.kind === "test")
    return `${selector.test}(${printColumns(selector.columns)}${selector.share ? `, ${selector.share}` : ""})`;
  if (selector.kind === "nested")
    return [selector.column, ...selector.steps].map(printStep).join("").slice(1);
  if (selector.kind === "range") return `${printName(selector.first)}..${printName(selector.last)}`;
  if (selector.kind === "path") return selector.names.map(printName).join(".");
  return selector.parts
    .map((part) => (wordAt(part, 0) === part && !/^\d/.test(part) ? part : backticked(part)))
    .join("*");
}

function printColumns({ include, except }: Columns): string {
  const included = include.map(printSelector).join(", ");
  return except.length === 0 ? included : `${included} except (${except.map(printSelector).join(", ")})`;
}

function printLookup({ columns, by }: FillFrom, { table, keys }: NonNullable<FillFrom["lookup"]>): string {
  const pairs = (by as Columns).include.map((own, at) => {
    const theirs = keys[at];
    return printSelector(own) + (theirs === undefined ? "" : ` = ${printName(theirs)}`);
  });
  return `fill ${printColumns(columns)} from ${printName(table)} on ${pairs.join(", ")}`;
}

function printFill({
  columns,
  method,
  across,
  by,
  limit,
  maxgap,
  along,
  order,
  within,
  round,
}: FillFrom): string {
  const words = ["fill", printColumns(columns), method];
  if (across) words.push("across");
  if (by) words.push("by", printColumns(by));
  if (limit !== undefined) words.push(`limit ${limit}`);
  if (maxgap !== undefined) words.push(`maxgap ${maxgap}`);
  if (along) words.push("along", printSelector(along));
  if (order) words.push(order);
  if (within) words.push("within", within.amount);
  if (within?.unit) words.push(within.amount === "1" ? within.unit : `${within.unit}s`);
  if (round !== undefined) words.push(`round ${round}`);
  return words.join(" ");
}

function printComplete({ along, order, every, by, maxgap }: Complete): string {
  const words = [
    "complete along",
    printSelector(along),
    ...(order ? [order] : []),
    "every",
    printInterval(every),
  ];
  if (by) words.push("by", printColumns(by));
  if (maxgap !== undefined) words.push(`maxgap ${maxgap}`);
  return words.join(" ");
}

/** One name by itself would make a plain assignment, in which `_` is a column like any other. */
function printTargets({ include, except }: Columns): string {
  const isPlain = include.length === 1 && include[0].kind === "path" && except.length === 0;
  return printColumns({ include: isPlain ? [include[0], include[0]] : include, except });
}

/** The first item may start like a clause, or as what follows a column called `select`. */
function printItem({ value, name }: SelectItem): string {
  const text = printExpression(value);
  const guarded = /^(distinct|is|as|and|or|then|else|in|between|r?like|ilike)\b/i.test(text)
    ? `(${text})`
    : text;
  return name === undefined ? guarded : `${guarded} AS ${printName(name)}`;
}

export function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "assign":
      return `${printSelector(statement.target)} = ${printExpression(statement.value)}`;
    case "fillWith":
      return `fill ${printColumns(statement.columns)} with ${printExpression(statement.value)}`;
    case "fillFrom":
      return statement.lookup ? printLookup(statement, statement.lookup) : printFill(statement);
    case "complete":
      return printComplete(statement);
    case "where":
    case "check":
      return `${statement.kind} ${printExpression(statement.condition)}`;
    case "dropna": {
      const { columns, rule } = statement;
      const written = typeof rule === "number" ? ` thresh ${rule}` : rule === "all" ? " all" : "";
      return `dropna ${printColumns(columns)}${written}`;
    }
    case "drop":
    case "flag":
      return `${statement.kind} ${printColumns(statement.columns)}`;
    case "assignEach":
      return `${printTargets(statement.columns)} = ${printExpression(statement.value)}`;
    case "select": {
      const { items, condition } = statement;
      return `select ${items.map(printItem).join(", ")}${condition ? ` where ${printExpression(condition)}` : ""}`;
    }
  }
}
