import { BOOLEAN, isUntyped, STRING, VOID, type DataType } from "../../types/data-type.js";
import { dataError } from "../../core/errors.js";
import { castTo, condition, expect, mismatch, typeList, unify } from "../convert.js";
import type { Context, Definition } from "../definition.js";
import { apply, choose, connect, constant, not, type Expr } from "../expr.js";
import { ifElse } from "./nulls.js";
import { operandType } from "../operands.js";
import { equals } from "./relations.js";

const NULL = constant(null, VOID);

/** Spark pairs a chain from the left, and in ANSI mode reads a string beside a boolean as one. */
function chain(kind: "and" | "or", args: readonly Expr[], { settings }: Context): Expr {
  const types = args.map((arg) => (isUntyped(arg.type) ? BOOLEAN : arg.type));
  let left: DataType = types[0];
  for (const right of types.slice(1)) {
    const type = operandType(left, right, settings.ansi);
    if (type?.kind !== "boolean" && type?.kind !== "void") {
      const others = args.filter((_, i) => types[i].kind !== "boolean");
      throw mismatch(
        `${kind.toUpperCase()} takes booleans, not ${typeList(others)}.`,
        "Compare each side with something.",
      );
    }
    left = BOOLEAN;
  }
  return connect(
    kind,
    args.map((arg) => castTo(arg, BOOLEAN, settings)),
  );
}

/** `args` are conditions and results in turn, and then perhaps the result for when none holds. */
function cases(args: readonly Expr[], test: (when: Expr) => Expr, context: Context): Expr {
  const hasElse = args.length % 2 === 1;
  const results = unify(
    [...args.filter((_, i) => i % 2 === 1), hasElse ? args[args.length - 1] : NULL],
    context,
  );
  const branches = results.slice(0, -1).map((then, i) => ({ when: test(args[2 * i]), then }));
  // Nothing after WHEN true can be reached, so it does not make the result nullable.
  const last = branches.findIndex(({ when }) => when.kind === "constant" && when.value === true);
  if (last < 0) return choose(branches, results[results.length - 1]);
  return last === 0 ? branches[0].then : choose(branches.slice(0, last), branches[last].then);
}

function caseCondition(when: Expr, { settings }: Context): Expr {
  if (when.type.kind !== "void") return condition(when, settings);
  throw mismatch("The condition of a WHEN must be boolean, not a bare null.", "Test for null with IS NULL.");
}

const isResult = (index: number, count: number): boolean => index % 2 === 1 || index === count - 1;

function raise(message: Expr, context: Context): Expr {
  const run = (text: string | null): never => {
    throw dataError("USER_RAISED_EXCEPTION", text ?? "null");
  };
  return apply("raise_error", [expect(message, STRING, context)], VOID, run, {
    strict: false,
    nullable: true,
  });
}

export const LOGIC: readonly Definition[] = [
  {
    names: ["if"],
    signature: "if(condition, yes, no)",
    summary: "The second argument if the condition is true, and the third if it is false or null.",
    examples: [{ call: "if(1 < 2, 'yes', 'no')", result: "yes" }],
    arity: [3, 3],
    chooses: (index) => index > 0,
    build: ([test, yes, no], context) => ifElse(test, yes, no, context),
  },
  {
    names: ["case"],
    signature: "CASE WHEN condition THEN result ... [ELSE result] END",
    summary: "The result of the first condition that is true. Without one, the ELSE result or null.",
    examples: [{ call: "CASE WHEN 1 > 2 THEN 'a' WHEN 2 > 1 THEN 'b' END", result: "b" }],
    arity: [2, Infinity],
    chooses: isResult,
    build: (args, context) => cases(args, (when) => caseCondition(when, context), context),
  },
  {
    names: ["case of"],
    signature: "CASE value WHEN candidate THEN result ... [ELSE result] END",
    summary: "The result of the first candidate that equals the value. A null equals nothing.",
    examples: [{ call: "CASE 2 WHEN 1 THEN 'one' ELSE 'many' END", result: "many" }],
    arity: [3, Infinity],
    chooses: (index, count) => index > 0 && isResult(index - 1, count - 1),
    build: ([subject, ...rest], context) =>
      context.once(subject, (value) => cases(rest, (when) => equals(value, when, context), context)),
  },
  {
    names: ["and"],
    signature: "a AND b",
    summary: "False if either side is false, else null if either is null, else true.",
    examples: [
      { call: "false AND null", result: "false" },
      { call: "true AND null", result: "NULL" },
    ],
    arity: [2, Infinity],
    build: (args, context) => chain("and", args, context),
  },
  {
    names: ["or"],
    signature: "a OR b",
    summary: "True if either side is true, else null if either is null, else false.",
    examples: [{ call: "true OR null", result: "true" }],
    arity: [2, Infinity],
    build: (args, context) => chain("or", args, context),
  },
  {
    names: ["not"],
    signature: "NOT a",
    summary: "The opposite. Null stays null.",
    examples: [{ call: "NOT false", result: "true" }],
    arity: [1, 1],
    build: ([value], context) => not(expect(value, BOOLEAN, context)),
  },
  {
    names: ["raise_error"],
    signature: "raise_error(message)",
    summary: "Makes the record a bad one, with the class USER_RAISED_EXCEPTION.",
    examples: [{ call: "coalesce(1, raise_error('no id'))", result: "1" }],
    arity: [1, 1],
    build: ([message], context) => raise(message, context),
  },
  {
    names: ["assert_true"],
    signature: "assert_true(condition[, message])",
    summary: "Null if the condition is true. Otherwise it fails as raise_error does.",
    examples: [{ call: "assert_true(1 < 2)", result: "NULL" }],
    arity: [1, 2],
    build: ([test, message = constant("The condition of assert_true is not true.", STRING)], context) =>
      ifElse(test, NULL, raise(message, context), context),
  },
];
