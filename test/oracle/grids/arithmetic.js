import { call, form, product } from "../grid.js";
import { EDGES, nothing, NUMERIC, one, other, TYPES } from "../samples.js";

const OPERATORS = ["+", "-", "*", "/", "%", "div"];
const TRIED = ["try_add", "try_subtract", "try_multiply", "try_divide"];
const UNARY = ["negative", "positive", "abs", "round", "floor", "ceil"];
const OPERANDS = [...NUMERIC, "string", "void"];
const OTHERS = TYPES.filter((type) => !OPERANDS.includes(type));
const edges = Object.values(EDGES);

const operate = (operator, ...args) => form(`$1 ${operator} $2`, ...args);
const first = (type) => (type === "string" ? "'7'" : other(type));

const HALVES = [
  "2.5",
  "-2.5",
  "0.285",
  "999.95",
  "-0.004",
  "1.005D",
  "-0.4D",
  "2.675F",
  "1250",
  "125Y",
  "-15L",
];
const DECIMALS = [
  "1.5",
  "-0.001",
  "12345678901234567890.123456789",
  "0.3333333333333333333333333333333333333",
  "7BD",
];

export default [
  ...product(["+", "/", "%", "div"], OPERANDS, OPERANDS).map(([operator, a, b]) =>
    operate(operator, first(a), first(b)),
  ),
  ...product(["+", "-", "*"], OTHERS, ["int", "bigint", "void", "string", "date"]).flatMap(
    ([operator, a, b]) => [operate(operator, one(a), one(b)), operate(operator, one(b), one(a))],
  ),
  ...edges.flatMap((values) => product(OPERATORS, values, values)).map((each) => operate(...each)),
  ...edges
    .flatMap((values) => product(TRIED, [values[0], values.at(-1)], values))
    .map((each) => call(...each)),
  ...product(TRIED, TYPES).map(([name, type]) => call(name, other(type), "cast(2 as int)")),
  ...product(OPERATORS, DECIMALS, DECIMALS).map((each) => operate(...each)),
  // An integer literal beside a decimal has only the digits that it needs, so these cannot be columns.
  ...product(OPERATORS, ["1", "100L", "2Y", "30S", "(1 + 1)", "-5"]).map(
    ([operator, n]) => `1.50 ${operator} ${n}`,
  ),
  ...OPERATORS.flatMap((operator) => [
    operate(operator, nothing("int"), "0"),
    operate(operator, "'1.5'", "2"),
  ]),
  ...TRIED.flatMap((name) => [
    call(name, "'x'", "1"),
    call(name, "'1'", "'1'"),
    `${name}(1.5, 1)`,
    `${name}(1)`,
  ]),
  ...product(UNARY, [...TYPES.map(other), "'-1.5'", ...edges.flat(), ...HALVES]).map((each) => call(...each)),
  ...product(["round", "floor", "ceil"], HALVES, [-40, -2, -1, 1, 2, 40]).map(([name, value, places]) =>
    form(`${name}($1, ${places})`, value),
  ),
  ...product(["round", "floor"], edges.flat(), [-1, 1]).map(([name, value, places]) =>
    form(`${name}($1, ${places})`, value),
  ),
  ...product(
    ["round", "ceil"],
    ["1.25", "125", "1.25D", "'1.25'", "null"],
    ["null", "'1'", "1L", "1.5", "0 + 1", "true", "int(null)"],
  ).map(([name, value, places]) => form(`${name}($1, ${places})`, value)),
  ...UNARY.flatMap((name) => [`${name}()`, `${name}(1, 2, 3)`]),
  "ceiling(1.5)",
  "try_add(1, 2147483647 + 1)",
  "try_divide(1, 1 / 0)",
  "try_add('1', int('x'))",
  "try_divide(1, 2147483647 + 1)",
  "DATE '2024-01-31' + 2147483647",
];

const LEAST = "cast('4.9e-324' as double)";

export const differences = [
  { reason: "A try_ function never hides an error inside its arguments.", cases: ["try_add('1', int('x'))"] },
  {
    reason: "There are no interval types.",
    cases: (sql) =>
      /^((DATE|TIMESTAMP\w*) '[^']*'|'1'|null) - (DATE|TIMESTAMP|'1'|null)/.test(sql) &&
      /DATE|TIME/.test(sql),
  },
  {
    reason: "Java 17 does not always print the nearest last digit.",
    cases: [`${LEAST} + ${LEAST}`, `try_add(${LEAST}, ${LEAST})`],
  },
  {
    reason: "Spark rounds a decimal to 34 digits on the way.",
    cases: (sql) => /^negative\(cast\('(0\.)?9{38}'/.test(sql),
  },
];
