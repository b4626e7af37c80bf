import { commonType } from "../../types/cast/coercion.js";
import { comparator, type Comparator } from "../../types/compare.js";
import { isUntyped, UNTYPED, type Value } from "../../types/data-type.js";
import { orderingAs } from "../../types/untyped/compare-mixed.js";
import { asPlainConstant, castTo, mismatch, typeList, unify } from "../convert.js";
import type { Context, Definition } from "../definition.js";
import { apply, connect, type Expr } from "../expr.js";
import { sameShape } from "../operands.js";
import { checkOrdered, equals, equalsOrBothNull, ordered, type Ordering } from "./relations.js";

const orderOperator = (operator: Ordering, words: string, result: string): Definition => ({
  names: [operator],
  signature: `a ${operator} b`,
  summary: `Whether a is ${words} b. An untyped value that cannot be read as the other side's type is an error.`,
  examples: [{ call: `1 ${operator} 2`, result }],
  arity: [2, 2],
  build: ([a, b], context) => ordered(operator, a, b, context),
});

/** With typed arguments Spark casts the whole list to one type. An untyped value meets each candidate alone. */
function isIn(args: readonly Expr[], context: Context): Expr {
  const { settings } = context;
  const [{ type }] = args;
  let sides = args;
  if (args.every((arg) => sameShape(arg.type, type))) sides = args.map((arg) => castTo(arg, type, settings));
  else if (!args.some((arg) => isUntyped(arg.type))) sides = unify(args, context);
  const [subject, ...candidates] = sides;
  return context.once(subject, (value) =>
    connect(
      "or",
      candidates.map((candidate) => equals(value, candidate, context)),
    ),
  );
}

function leastOrGreatest(sign: 1 | -1, args: readonly Expr[], context: Context): Expr {
  const { name, settings } = context;
  const typed = args.filter((arg) => !isUntyped(arg.type));
  const types = typed.map((arg) => arg.type);
  const common = commonType(types, settings.ansi, false);
  if (common === undefined)
    throw mismatch(`${name} cannot mix ${typeList(typed)}.`, "Cast them to one type.");
  checkOrdered(common, context);
  const type = typed.length === args.length ? common : UNTYPED;
  let compare: Comparator = comparator(type, settings);
  if (isUntyped(type) && common.kind !== "void") {
    const order = orderingAs(common, settings);
    compare = (a, b) => order.compare(order.read(a), order.read(b));
  }
  const run = (...values: Value[]): Value => {
    let best: Value = null;
    for (const value of values)
      if (value !== null && (best === null || sign * compare(value, best) > 0)) best = value;
    return best;
  };
  const cast = args.map((arg) => castTo(arg, type, settings));
  return apply(name, cast, type, run, { strict: false, nullable: cast.every((arg) => arg.nullable) });
}

export const COMPARISON: readonly Definition[] = [
  {
    names: ["="],
    signature: "a = b, a == b, a <> b, a != b",
    summary:
      "Whether the values are equal, or differ; null if either is null. An untyped value that cannot be read as the other side's type is not equal to it.",
    examples: [
      { call: "1.50 = 1.5", result: "true" },
      { call: "1 <> null", result: "NULL" },
    ],
    arity: [2, 2],
    build: ([a, b], context) => equals(a, b, context),
  },
  {
    names: ["<=>"],
    signature: "a <=> b, a IS [NOT] DISTINCT FROM b, a IS [NOT] TRUE, a IS [NOT] FALSE",
    summary: "Equality that is never null: two nulls are equal, and a null differs from any value.",
    examples: [
      { call: "null <=> null", result: "true" },
      { call: "1 IS DISTINCT FROM null", result: "true" },
      { call: "null IS NOT TRUE", result: "true" },
    ],
    arity: [2, 2],
    build: ([a, b], context) => equalsOrBothNull(a, b, context),
  },
  orderOperator("<", "less than", "true"),
  orderOperator("<=", "at most", "true"),
  orderOperator(">", "greater than", "false"),
  orderOperator(">=", "at least", "false"),
  {
    names: ["in"],
    signature: "value [NOT] IN (candidate, ...)",
    summary: "Whether the value equals a candidate. With no match, a null on either side makes it null.",
    examples: [
      { call: "2 IN (1, 2)", result: "true" },
      { call: "3 IN (1, null)", result: "NULL" },
    ],
    arity: [2, Infinity],
    build: isIn,
  },
  {
    names: ["between"],
    signature: "value [NOT] BETWEEN low AND high",
    summary: "Whether the value is at least low and at most high.",
    examples: [{ call: "5 BETWEEN 1 AND 5", result: "true" }],
    arity: [3, 3],
    // Spark binds the value to a name first, so its rules for literals do not apply to it.
    build: ([subject, low, high], context) =>
      context.once(asPlainConstant(subject), (value) =>
        connect("and", [ordered(">=", value, low, context), ordered("<=", value, high, context)]),
      ),
  },
  {
    names: ["greatest"],
    signature: "greatest(a, b, ...)",
    summary: "The largest argument, skipping nulls. An untyped value is carried as written.",
    examples: [{ call: "greatest(1, null, 3)", result: "3" }],
    arity: [2, Infinity],
    build: (args, context) => leastOrGreatest(1, args, context),
  },
  {
    names: ["least"],
    signature: "least(a, b, ...)",
    summary: "The smallest argument, skipping nulls. An untyped value is carried as written.",
    examples: [{ call: "least(1, null, 3)", result: "1" }],
    arity: [2, Infinity],
    build: (args, context) => leastOrGreatest(-1, args, context),
  },
];
