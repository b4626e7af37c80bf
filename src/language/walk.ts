// The parts of statements and expressions. A chain of operators may be thousands deep, so nothing here recurses on it.
import { isAggregate } from "../fills/registry.js";
import { isArithmetic } from "./nesting.js";
import type { Call, Columns, ColumnTest, Expression, Selector, Statement } from "./syntax.js";

export function expressionsIn(statement: Statement): Expression[] {
  if (statement.kind === "select")
    return [
      ...(statement.condition ? [statement.condition] : []),
      ...statement.items.map(({ value }) => value),
    ];
  return "value" in statement ? [statement.value] : "condition" in statement ? [statement.condition] : [];
}

/** Every node of an expression, the outermost and the leftmost first. */
export function* nodesOf(root: Expression): Generator<Expression> {
  for (let pending = [root], node; (node = pending.pop());) {
    yield node;
    if (node.kind === "field") pending.push(node.target);
    else if (node.kind === "cast") pending.push(node.value);
    else if (node.kind === "call") for (const arg of node.args.toReversed()) pending.push(arg);
  }
}

/** The lists of columns that stand for arguments or for items of a `select`. */
const argumentListsIn = (statement: Statement): Columns[] =>
  expressionsIn(statement).flatMap((root) =>
    [...nodesOf(root)].flatMap((node) => (node.kind === "columns" ? node.columns : [])),
  );

export const columnListsIn = (statement: Statement): Columns[] => [
  ...("columns" in statement ? [statement.columns] : []),
  ...("by" in statement && statement.by ? [statement.by] : []),
  ...argumentListsIn(statement),
];

/** A copy of the tree in which `change` has had its say on each node, the innermost first. */
export function mapExpression(root: Expression, change: (node: Expression) => Expression): Expression {
  const map = (node: Expression): Expression => mapExpression(node, change);
  if (root.kind === "field") return change({ ...root, target: map(root.target) });
  if (root.kind === "cast") return change({ ...root, value: map(root.value) });
  if (root.kind !== "call") return change(root);
  const chain: Call[] = [];
  let first: Expression = root;
  for (; isArithmetic(first); first = first.args[0]) chain.push(first);
  if (chain.length === 0) return change({ ...root, args: root.args.map(map) });
  return chain.reduceRight((left, link) => change({ ...link, args: [left, map(link.args[1])] }), map(first));
}

const hasGlob = ({ include }: Columns): boolean =>
  include.some((each) => (each.kind === "nested" ? typeof each.column !== "string" : each.kind !== "path"));
const hasRange = (columns: Columns): boolean => selectorsIn(columns).some(({ kind }) => kind === "range");

/** Every selector of a list, and those inside them. */
export const selectorsIn = ({ include, except }: Columns): Selector[] =>
  [...include, ...except].flatMap((each) =>
    each.kind === "test" ? [each, ...selectorsIn(each.columns)] : each,
  );

export const columnTestsIn = (statements: readonly Statement[]): ColumnTest[] =>
  statements
    .flatMap(columnListsIn)
    .flatMap(selectorsIn)
    .filter((each) => each.kind === "test");

/** Whether a program chooses columns that it does not name. */
export const choosesColumns = (statements: readonly Statement[]): boolean =>
  statements.flatMap(columnListsIn).some(hasGlob);

export const readsOtherRecords = (statement: Statement): boolean =>
  statement.kind === "complete" || (statement.kind === "fillFrom" && !statement.across && !statement.lookup);

/** Whether it has an operator, which serves all of a run's inputs, so that they must have the same columns. */
export const hasOperator = ({ kind }: Statement): boolean => kind === "fillFrom" || kind === "complete";

/** Whether it works out its values from whole columns, so that they can be saved as fills. */
export const learns = (statement: Statement): boolean =>
  statement.kind === "fillFrom" && !statement.across && isAggregate(statement.method);

export const hasSelect = (statements: readonly Statement[]): boolean =>
  statements.some(({ kind }) => kind === "select");

/** Whether a program over records that each have their own keys can be planned only once those are known. */
export const needsKeys = (statements: readonly Statement[]): boolean =>
  (hasSelect(statements) && choosesColumns(statements)) ||
  statements.some(
    (statement) =>
      columnListsIn(statement).some(hasRange) ||
      argumentListsIn(statement).some(hasGlob) ||
      ((statement.kind === "flag" || (statement.kind === "fillFrom" && statement.across)) &&
        hasGlob(statement.columns)),
  );
