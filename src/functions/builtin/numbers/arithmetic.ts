import type { Definition, Example } from "../../definition.js";
import { arithmetic } from "./binary-arithmetic.js";
import { type Operator, tryNameOf } from "./typed-arithmetic.js";

const operator = (name: Operator, summary: string, ...examples: Example[]): Definition => ({
  names: [name],
  signature: `a ${name} b`,
  summary,
  examples,
  arity: [2, 2],
  build: (args, context) => arithmetic(name, args, context),
});

function tryOperator(symbol: Operator, failure: string, args: string): Definition {
  const name = tryNameOf(symbol) as string;
  return {
    names: [name],
    signature: `${name}(a, b)`,
    summary: `a ${symbol} b, or null if a side is no number or ${failure}.`,
    examples: [{ call: `${name}(${args})`, result: "NULL" }],
    arity: [2, 2],
    build: (operands, context) => arithmetic(symbol, operands, context, true),
  };
}

export const ARITHMETIC: readonly Definition[] = [
  operator(
    "+",
    "The sum, or a date some days later. Untyped values are added exactly, keeping the larger scale.",
    { call: "0.1 + 0.20", result: "0.30" },
    { call: "DATE '2024-02-28' + 2", result: "2024-03-01" },
  ),
  operator("-", "The difference, or a date some days earlier.", { call: "5 - 7", result: "-2" }),
  operator("*", "The product. Untyped values are multiplied exactly, adding their scales.", {
    call: "1.5 * 1.5",
    result: "2.25",
  }),
  operator(
    "/",
    "The quotient: a double for integers, and 15 significant digits for untyped values. Dividing by zero is an error, or null with --no-ansi.",
    { call: "7 / 2", result: "3.5" },
  ),
  operator("%", "The remainder, which has the sign of a.", { call: "-7 % 3", result: "-1" }),
  operator("div", "The quotient without its fraction.", { call: "7 div 2", result: "3" }),
  tryOperator("+", "it overflows", "2147483647, 1"),
  tryOperator("-", "it overflows", "-2147483648, 1"),
  tryOperator("*", "it overflows", "2147483647, 2"),
  tryOperator("/", "b is zero", "1, 0"),
];
