import { commonType } from "../../types/cast/coercion.js";
import { DOUBLE, INT, isFloating, isUntyped, type DataType } from "../../types/data-type.js";
import { castTo, condition, expect, unify } from "../convert.js";
import type { Context, Definition } from "../definition.js";
import { apply, choose, constant, countTrue, firstValue, isNull, not, type Expr } from "../expr.js";
import { isNan } from "../missing.js";
import { equals, equalsOrBothNull } from "./relations.js";

const ZERO = constant(0, INT);
const always = (): boolean => true;
const firstOnly = (index: number): boolean => index === 0;

export function ifElse(test: Expr, yes: Expr, no: Expr, context: Context): Expr {
  const [then, otherwise] = unify([yes, no], context);
  return choose([{ when: condition(test, context.settings), then }], otherwise);
}

const nullIf = (subject: Expr, other: Expr, context: Context): Expr =>
  context.once(subject, (value) =>
    choose([{ when: equals(value, other, context), then: constant(null, value.type) }], value),
  );

const asFloating = (value: Expr, context: Context): Expr =>
  isFloating(value.type) ? value : expect(value, DOUBLE, context);

const countNulls = (args: readonly Expr[]): Expr => countTrue(args.map(isNull));

function nanvl(args: readonly Expr[], context: Context): Expr {
  const { settings } = context;
  const untyped = args.some((arg) => isUntyped(arg.type));
  let [subject, other] = args;
  if (!untyped) {
    const floats = args.map((arg) =>
      arg.type.kind === "void" && arg === other ? arg : asFloating(arg, context),
    );
    const type = commonType([floats[0].type, floats[1].type], settings.ansi) as DataType;
    [subject, other] = floats.map((arg) => castTo(arg, type, settings));
  }
  return context.once(subject, (value) => {
    // As in `nullif`, text that is no number is left alone.
    const test = isUntyped(value.type)
      ? equals(value, constant(NaN, DOUBLE), context)
      : isNan(asFloating(value, context));
    return ifElse(test, other, value, context);
  });
}

export const NULLS: readonly Definition[] = [
  {
    names: ["coalesce"],
    signature: "coalesce(value, ...)",
    summary: "The first argument that is not null. Later ones are not evaluated.",
    examples: [
      { call: "coalesce(null, 'hello', 'world')", result: "hello" },
      { call: "coalesce(1, 1 / 0)", result: "1.0" },
    ],
    arity: [1, Infinity],
    chooses: always,
    build: (args, context) => firstValue(unify(args, context)),
  },
  {
    names: ["nvl", "ifnull"],
    signature: "nvl(value, fallback)",
    summary: "The value, or the fallback if it is null.",
    examples: [{ call: "nvl(null, 'none')", result: "none" }],
    arity: [2, 2],
    chooses: always,
    build: (args, context) => firstValue(unify(args, context)),
  },
  {
    names: ["nvl2"],
    signature: "nvl2(test, present, absent)",
    summary: "The second argument if the first is not null, and otherwise the third.",
    examples: [
      { call: "nvl2('x', 1, 2)", result: "1" },
      { call: "nvl2(null, 1, 2)", result: "2" },
    ],
    arity: [3, 3],
    chooses: (index) => index > 0,
    build: ([test, present, absent], context) => ifElse(not(isNull(test)), present, absent, context),
  },
  {
    names: ["nullif"],
    signature: "nullif(value, other)",
    summary: "Null if the two are equal, and otherwise the first, in its own type.",
    examples: [
      { call: "nullif(-999, -999)", result: "NULL" },
      { call: "nullif(5, -999)", result: "5" },
    ],
    arity: [2, 2],
    chooses: firstOnly,
    build: ([value, other], context) => nullIf(value, other, context),
  },
  {
    names: ["nullifzero"],
    signature: "nullifzero(value)",
    summary: "Null if the value equals 0, and otherwise the value.",
    examples: [{ call: "nullifzero(0.0)", result: "NULL" }],
    arity: [1, 1],
    chooses: firstOnly,
    build: ([value], context) => nullIf(value, ZERO, context),
  },
  {
    names: ["zeroifnull"],
    signature: "zeroifnull(value)",
    summary: "The value, or 0 if it is null.",
    examples: [
      { call: "zeroifnull(null)", result: "0" },
      { call: "zeroifnull(12.50)", result: "12.50" },
    ],
    arity: [1, 1],
    chooses: firstOnly,
    build: ([value], context) => firstValue(unify([value, ZERO], context)),
  },
  {
    names: ["nanvl"],
    signature: "nanvl(value, fallback)",
    summary: "The value, or the fallback if it is NaN. A null stays null.",
    examples: [{ call: "nanvl(double('NaN'), 0)", result: "0.0" }],
    arity: [2, 2],
    chooses: always,
    build: nanvl,
  },
  {
    names: ["isnull"],
    signature: "isnull(value), value IS NULL",
    summary: "Whether the value is null.",
    examples: [{ call: "isnull(null)", result: "true" }],
    arity: [1, 1],
    build: ([value]) => isNull(value),
  },
  {
    names: ["isnotnull"],
    signature: "isnotnull(value), value IS NOT NULL",
    summary: "Whether the value is not null.",
    examples: [{ call: "'' IS NOT NULL", result: "true" }],
    arity: [1, 1],
    build: ([value]) => not(isNull(value)),
  },
  {
    names: ["isnan"],
    signature: "isnan(value)",
    summary: "Whether the value is NaN. Null is not.",
    examples: [{ call: "isnan(double('NaN'))", result: "true" }],
    arity: [1, 1],
    build: ([value], context) => isNan(asFloating(value, context)),
  },
  {
    names: ["equal_null"],
    signature: "equal_null(a, b)",
    summary: "The same as a <=> b: two nulls are equal, and a null differs from any value.",
    examples: [{ call: "equal_null(null, null)", result: "true" }],
    arity: [2, 2],
    build: ([a, b], context) => equalsOrBothNull(a, b, context),
  },
  {
    names: ["num_nulls"],
    signature: "num_nulls(value, …)",
    summary: "How many arguments are null. It is PostgreSQL's, and Spark lacks it.",
    examples: [{ call: "num_nulls(1, null, null)", result: "2" }],
    arity: [0, Infinity],
    build: countNulls,
  },
  {
    names: ["num_nonnulls"],
    signature: "num_nonnulls(value, …)",
    summary: "How many arguments are not null. It is PostgreSQL's, and Spark lacks it.",
    examples: [{ call: "num_nonnulls(1, null, null)", result: "1" }],
    arity: [0, Infinity],
    build: (args) =>
      apply(
        "-",
        [constant(args.length, INT), countNulls(args)],
        INT,
        (all: number, nulls: number) => all - nulls,
      ),
  },
];
