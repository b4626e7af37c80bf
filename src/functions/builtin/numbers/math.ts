import { isFloating, isUntyped, typeName, type DataType, type Value } from "../../../types/data-type.js";
import { absolute } from "../../../types/decimal/decimal-math.js";
import type { Decimal } from "../../../types/decimal/decimal.js";
import { dataError } from "../../../core/errors.js";
import { bitsOf } from "../../../types/integers.js";
import type { Settings } from "../../../types/settings.js";
import { numberOf } from "../../../types/untyped/number.js";
import { Exact, type Untyped } from "../../../types/untyped/untyped.js";
import type { Definition, Example } from "../../definition.js";
import { apply, type Implementation } from "../../expr.js";
import { asNumber, round, roundToward } from "./rounding.js";

type Sign = "negative" | "positive" | "abs";

const ON_DECIMALS: Record<Sign, (value: Decimal) => Decimal> = {
  negative: (value) => value.negate(),
  positive: (value) => value,
  abs: absolute,
};

function signOperation(sign: Sign, type: DataType, settings: Settings): Implementation {
  const exact = ON_DECIMALS[sign];
  if (isUntyped(type)) return (value: Untyped) => new Exact(exact(numberOf(value, settings)));
  if (type.kind === "decimal") return exact;
  if (sign === "positive") return (value: Value) => value;
  if (isFloating(type)) return sign === "abs" ? Math.abs : (value: number) => -value;
  const least = type.kind === "bigint" ? -(2n ** 63n) : -(2 ** (bitsOf(type) - 1));
  return (value: number | bigint) => {
    // An integer must never become JavaScript's negative zero.
    if (value === 0 || (sign === "abs" && value > 0)) return value;
    if (value !== least) return -value;
    if (!settings.ansi) return value;
    throw dataError("ARITHMETIC_OVERFLOW", `${sign}(${value}) is out of the range of ${typeName(type)}.`, {
      hint: "Cast it to a wider type first.",
    });
  };
}

const signFunction = (sign: Sign, signature: string, summary: string, example: Example): Definition => ({
  names: [sign],
  signature,
  summary,
  examples: [example],
  arity: [1, 1],
  build([arg], context) {
    const value = asNumber(arg, context);
    return apply(sign, [value], value.type, signOperation(sign, value.type, context.settings));
  },
});

export const MATH: readonly Definition[] = [
  signFunction("negative", "-value", "The value with the opposite sign.", {
    call: "-(1.50)",
    result: "-1.50",
  }),
  signFunction("positive", "+value", "The value as a number.", { call: "+'1'", result: "1.0" }),
  signFunction("abs", "abs(value)", "The value without its sign.", { call: "abs(-1.50)", result: "1.50" }),
  {
    names: ["round"],
    signature: "round(value[, places])",
    summary: "Rounds to a constant number of places, 0 by default. A half goes away from zero.",
    examples: [
      { call: "round(2.345, 2)", result: "2.35" },
      { call: "round(1250, -2)", result: "1300" },
    ],
    arity: [1, 2],
    build: ([value, places], context) => round(asNumber(value, context), places, context),
  },
  {
    names: ["floor"],
    signature: "floor(value[, places])",
    summary: "Rounds down, to a whole number or to a constant number of places.",
    examples: [{ call: "floor(-0.1)", result: "-1" }],
    arity: [1, 2],
    build: ([value, places], context) => roundToward("floor", value, places, context),
  },
  {
    names: ["ceil", "ceiling"],
    signature: "ceil(value[, places])",
    summary: "Rounds up, to a whole number or to a constant number of places.",
    examples: [{ call: "ceil(3.141, 1)", result: "3.2" }],
    arity: [1, 2],
    build: ([value, places], context) => roundToward("ceil", value, places, context),
  },
];
