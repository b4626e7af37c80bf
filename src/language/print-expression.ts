import { printName } from "../core/names.js";
import { isArithmetic } from "./nesting.js";
import { printColumns } from "./print-columns.js";
import { printLiteral, printType } from "./print-literal.js";
import type { Call, Expression } from "./syntax.js";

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
