import { programError, type NullfixError, type SourceSpan } from "../core/errors.js";
import type { Call, Expression } from "./syntax.js";

/** Later stages recurse over the tree, so its depth is limited here, once. */
export const MAX_NESTING = 500;

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "div"]);

/** A chain of these leans left and may be of any length, so its left side is walked in a loop. */
export const isArithmetic = (node: Expression): node is Call =>
  node.kind === "call" && node.args.length === 2 && ARITHMETIC.has(node.name);

export const tooDeep = (span: SourceSpan | undefined): NullfixError =>
  programError("EXPRESSION_TOO_DEEP", `The expression is nested more than ${MAX_NESTING} levels deep.`, {
    span,
    hint: "Split it over several statements, or flatten it: coalesce and CASE take any number of branches.",
  });

export function checkNesting(root: Expression): Expression {
  const pending: [Expression, number][] = [[root, 0]];
  for (let next; (next = pending.pop());) {
    const [node, depth] = next;
    if (depth > MAX_NESTING) throw tooDeep(node.span);
    if (node.kind === "field") pending.push([node.target, depth + 1]);
    if (node.kind === "cast") pending.push([node.value, depth + 1]);
    if (node.kind !== "call") continue;
    node.args.forEach((arg, index) => {
      const chained = index === 0 && isArithmetic(node) && isArithmetic(arg);
      pending.push([arg, chained ? depth : depth + 1]);
    });
  }
  return root;
}
