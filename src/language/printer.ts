import { printName } from "../core/names.js";
import { printInterval } from "../fills/complete/complete-step.js";
import { printColumns, printSelector } from "./print-columns.js";
import { printExpression } from "./print-expression.js";
import type { Columns, Complete, FillFrom, SelectItem, Statement } from "./syntax.js";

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
