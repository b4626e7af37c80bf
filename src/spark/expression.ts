import { type Apply, childrenOf, type Expr, type Let, isCountTrue } from "../functions/expr.js";
import { fold } from "../plan/logical/fold.js";
import type { Assign } from "../plan/logical/plan.js";
import { arrayType, type DataType, isUntyped, sameType, STRING } from "../types/data-type.js";
import { compare, type Comparison } from "./comparison.js";
import { literal } from "./literal.js";
import { partOf, withField } from "./nested.js";
import { needsSchema, untranslatable } from "./refusals.js";
import {
  all,
  any,
  call,
  callWith,
  cases,
  cast,
  coalesce,
  infix,
  isNotNull,
  isNull,
  not,
  NULL,
  type Operator,
  Sql,
  tryCast,
} from "./sql.js";
import { slotSql, type TranslationState } from "./translation-state.js";
import { fromUntypedSql, holds, toUntypedSql, untypedText } from "./untyped.js";

const COMPARISONS = new Set(["=", "<=>", "<", "<=", ">", ">="]);
const OPERATORS = new Set(["+", "-", "*", "/", "%", "div"]);
/** These only move their arguments, so an untyped one does no harm. */
const PASS_THROUGH = new Set(["array", "map", "named_struct"]);
/** A value that is used twice is written out twice, unless it is longer than this. */
const MAX_REPEATED_LENGTH = 120;

const isNullConstant = (expr: Expr): boolean =>
  expr.kind === "constant"
    ? expr.value === null
    : expr.kind === "apply" && expr.name === "cast" && isNullConstant(expr.args[0]);

/** A typed result without its cast to `untyped`, since the query holds it as its own type. */
export const assignedValue = ({ value, typed }: Assign): Expr =>
  typed ??
  (value.kind === "apply" &&
  value.name === "cast" &&
  isUntyped(value.type) &&
  value.args[0].type.kind !== "void"
    ? value.args[0]
    : value);

export function convert(
  value: Sql,
  from: DataType,
  to: DataType,
  translation: TranslationState,
  tried = false,
): Sql {
  if (sameType(from, to)) return value;
  if (isUntyped(to)) return toUntypedSql(value, from, translation);
  if (isUntyped(from)) return fromUntypedSql(value, to, translation, tried);
  if (holds(from, isUntyped) || holds(to, isUntyped)) {
    throw needsSchema("Spark cannot convert the untyped parts of an array, map or struct.", [], "string");
  }
  return cast(value, to, tried ? "try_cast" : "cast");
}

/** The untyped columns that an expression reads, for a message. */
function untypedColumns(expr: Expr, translation: TranslationState): string[] {
  if (expr.kind !== "slot")
    return [...new Set(childrenOf(expr).flatMap((child) => untypedColumns(child, translation)))];
  const slot = translation.slots.get(expr.slot);
  return slot && slot.name !== "" && isUntyped(slot.type) ? [slot.name] : [];
}

function bound({ bindings, body }: Let, translation: TranslationState, loose: boolean): Sql {
  const lambdas = bindings.flatMap(({ slot, value }) => {
    const sql = expressionSql(value, translation);
    const repeats = sql.text.length <= MAX_REPEATED_LENGTH;
    const name = repeats ? sql : translation.query.fresh("value");
    translation.slots.set(slot, { name: "", value: name, type: value.type, blank: NULL });
    return repeats ? [] : [{ name, sql }];
  });
  // SQL has no `let`, and nested repeats would grow exponentially.
  return lambdas.reduceRight(
    (inner, { name, sql }) => new Sql(`transform(array(${sql}), ${name} -> ${inner})[0]`),
    expressionSql(body, translation, loose),
  );
}

/** In `concat_ws`, a JSON array gives its items. */
function piece(arg: Expr, translation: TranslationState): Sql {
  const inner = arg.kind === "apply" && arg.name === "cast" ? arg.args[0] : arg;
  if (!translation.variant || !isUntyped(inner.type)) return expressionSql(arg, translation);
  const value = expressionSql(inner, translation);
  return coalesce([tryCast(value, arrayType(STRING)), call("array", untypedText(value, translation))]);
}

function conversion(expr: Apply, translation: TranslationState): Sql {
  const [arg] = expr.args;
  if (expr.name === "read" && arg.kind === "slot") {
    const { value, type } = slotSql(translation, arg.slot);
    return convert(value, type, expr.type, translation);
  }
  const known = arg.kind === "constant" && (isUntyped(expr.type) || arg.value === null) ? fold(expr) : expr;
  if (known.kind === "constant") return literal(known.value, known.type, translation);
  return convert(expressionSql(arg, translation), arg.type, expr.type, translation, expr.name === "try_cast");
}

/** A balanced tree, so that thousands of terms make no deep expression. */
function sumOf(terms: readonly Sql[]): Sql {
  if (terms.length < 2) return terms.at(0) ?? new Sql("0");
  const half = terms.length >> 1;
  return infix(sumOf(terms.slice(0, half)), "+", sumOf(terms.slice(half)));
}

function application(expr: Apply, translation: TranslationState, loose: boolean): Sql {
  const { name } = expr;
  if (expr.user) {
    throw untranslatable(
      `${name} is a JavaScript function, which cannot run on Spark.`,
      "Write it with the built-in functions, or run the program locally.",
    );
  }
  if (name === "read" || name === "cast" || name === "try_cast") return conversion(expr, translation);
  if (name === "concat_ws")
    return callWith(
      name,
      expr.args.map((arg) => piece(arg, translation)),
    );
  const [first] = expr.args;
  if (name === "try_to_timestamp" && isUntyped(first.type)) {
    return fromUntypedSql(expressionSql(first, translation), expr.type, translation, true);
  }
  if (name === "not" && first.kind === "isnull") return isNotNull(expressionSql(first.arg, translation));
  const args = expr.args.map((arg) => expressionSql(arg, translation));
  if (isCountTrue(expr)) return sumOf(args.map((test) => call("int", test)));
  if (COMPARISONS.has(name)) {
    const [left, right] = args.map((sql, at) => ({ sql, expr: fold(expr.args[at]) }));
    return compare(name as Comparison, left, right, translation, loose);
  }
  if (name === "." || name === "[]") return partOf(expr, args, translation);
  if (name === "with_field")
    return withField(expr, args, translation, (hint) => translation.query.fresh(hint));
  if (!PASS_THROUGH.has(name) && expr.args.some((arg) => holds(arg.type, isUntyped))) {
    const what = OPERATORS.has(name) ? "arithmetic" : name;
    throw needsSchema(`Spark has no exact ${what} for untyped values.`, untypedColumns(expr, translation));
  }
  if (name === "not") return not(args[0]);
  return OPERATORS.has(name) ? infix(args[0], name as Operator, args[1]) : callWith(name, args);
}

/** With `loose`, a boolean may be null in place of false, as suits a condition. */
export function expressionSql(expr: Expr, translation: TranslationState, loose = false): Sql {
  const inner = (child: Expr): Sql => expressionSql(child, translation);
  switch (expr.kind) {
    case "constant":
      return literal(expr.value, expr.type, translation);
    case "slot": {
      const { value, type } = slotSql(translation, expr.slot);
      return convert(value, type, expr.type, translation);
    }
    case "let":
      return bound(expr, translation, loose);
    case "isnull":
      return isNull(inner(expr.arg));
    case "coalesce":
      return coalesce(expr.args.map(inner));
    case "or":
      return any(expr.args.map((arg) => expressionSql(arg, translation, loose)));
    case "and":
      // After a null, AND goes on to its next term, which a false would have kept from failing.
      return all(
        expr.args.map((arg, at) => expressionSql(arg, translation, loose && at === expr.args.length - 1)),
      );
    case "case": {
      // A bare NULL takes its type from the other results.
      const typed = ![expr.otherwise, ...expr.branches.map(({ then }) => then)].every(isNullConstant);
      const result = (child: Expr): Sql => (typed && isNullConstant(child) ? NULL : inner(child));
      const branches = expr.branches.map(
        ({ when, then }) => [expressionSql(when, translation, true), result(then)] as const,
      );
      return cases(branches, result(expr.otherwise));
    }
    case "apply":
      return application(expr, translation, loose);
  }
}
