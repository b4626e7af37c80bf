import { explainLimit, NullfixError } from "../../core/errors.js";
import { bind, type Binding, type Branch, constant, type Expr, mapChildren } from "../../functions/expr.js";

const isNullConstant = (expr: Expr): boolean => expr.kind === "constant" && expr.value === null;

/** The constants that enclosing `let`s have bound, by slot. */
type BoundConstants = ReadonlyMap<number, Expr>;

/**
 * Works out beforehand whatever depends on no record. A constant part that fails is left as it is, since it
 * may lie in a branch that no record reaches. Bindings of the slot `kept` are always evaluated.
 */
export function fold(expr: Expr, kept = -1, known: BoundConstants = new Map()): Expr {
  if (expr.kind === "slot") return known.get(expr.slot) ?? expr;
  if (expr.kind !== "let")
    return hoisted(
      mapChildren(expr, (child) => fold(child, kept, known)),
      kept,
    );
  const inner = new Map(known);
  const bindings: Binding[] = [];
  for (const { slot, value } of expr.bindings) {
    const folded = fold(value, kept, inner);
    if (folded.kind === "constant" && slot !== kept) inner.set(slot, folded);
    else bindings.push({ slot, value: folded });
  }
  const body = fold(expr.body, kept, inner);
  return bindings.length === 0 ? body : { ...expr, bindings, body };
}

/** Moves a binding of `kept` out of a function's only argument, where it would hide what that argument is. */
function hoisted(expr: Expr, kept: number): Expr {
  const arg = expr.kind === "apply" && expr.args.length === 1 ? expr.args[0] : undefined;
  if (arg?.kind !== "let" || arg.bindings.some(({ slot }) => slot !== kept)) return simplify(expr);
  return bind(
    arg.bindings,
    hoisted(
      mapChildren(expr, () => arg.body),
      kept,
    ),
  );
}

function simplify(expr: Expr): Expr {
  switch (expr.kind) {
    case "isnull":
      return expr.arg.kind === "constant" ? constant(expr.arg.value === null, expr.type) : expr;
    case "coalesce": {
      const possible = expr.args.filter((arg) => !isNullConstant(arg));
      const args = possible.slice(0, possible.findIndex((arg) => arg.kind === "constant") + 1 || undefined);
      return args.length > 1 ? { ...expr, args } : (args[0] ?? constant(null, expr.type));
    }
    case "and":
    case "or": {
      const deciding = expr.kind === "or";
      for (const arg of expr.args) {
        if (arg.kind !== "constant") return expr;
        if (arg.value === deciding) return arg;
      }
      return constant(expr.args.some(isNullConstant) ? null : !deciding, expr.type);
    }
    case "case": {
      const branches: Branch[] = [];
      let otherwise = expr.otherwise;
      for (const branch of expr.branches) {
        if (branch.when.kind !== "constant") branches.push(branch);
        else if (branch.when.value === true) {
          otherwise = branch.then;
          break;
        }
      }
      return branches.length === 0 ? otherwise : { ...expr, branches, otherwise };
    }
    case "apply": {
      const values: never[] = [];
      for (const arg of expr.args) {
        if (arg.kind !== "constant") return expr;
        if (arg.value === null && expr.strict) return constant(null, expr.type);
        values.push(arg.value as never);
      }
      if (!expr.deterministic) return expr;
      try {
        return constant(expr.run(...values), expr.type);
      } catch (error) {
        if (explainLimit(error) instanceof NullfixError) return expr;
        throw error;
      }
    }
    default:
      return expr;
  }
}
