import { call, form, product } from "../grid.js";
import { EDGES, NESTED, nothing, one, other, TYPES } from "../samples.js";

const TRUTHS = ["true", "false", "cast(null as boolean)"];
const LOGICAL = ["boolean", "void", "string", "int"].map(one);
const OPERATORS = ["=", "<>", "<=>", "<", "<=", ">", ">="];
const TEXTS = ["''", "'a'", "'B'", "'a '", "'é'", "'\uff5e'", "'😀'"];
const NUMBERS = ["1", "2", "cast(null as int)"];

export default [
  ...product(TYPES, TYPES).flatMap(([a, b]) => [
    form("$1 < $2", other(a), one(b)),
    form("$1 IN ($2)", one(a), one(b)),
    call("greatest", one(a), other(b)),
  ]),
  ...TYPES.flatMap((type) => [
    ...OPERATORS.map((operator) => form(`$1 ${operator} $2`, one(type), other(type))),
    form("$1 = $2", one(type), nothing(type)),
    form("$1 IS DISTINCT FROM $2", nothing(type), nothing(type)),
    form("$1 IS TRUE", one(type)),
    form("$1 IS NOT FALSE", nothing(type)),
    form("NOT $1", one(type)),
    form("$1 BETWEEN $2 AND $1", one(type), other(type)),
    call("least", nothing(type), one(type), other(type)),
    call("typeof", one(type)),
    call("assert_true", one(type)),
    call("raise_error", one(type)),
  ]),
  ...Object.values(EDGES).flatMap((values) =>
    product(values, values).flatMap((args) => [form("$1 <= $2", ...args), call("least", ...args)]),
  ),
  ...product(NESTED, NESTED)
    .filter(([a, b]) => a[0] === b[0])
    .flatMap((args) => [form("$1 >= $2", ...args), form("$1 IN ($2)", ...args)]),
  ...product(TEXTS, TEXTS).map((args) => form("$1 < $2", ...args)),
  ...product(["AND", "OR"], TRUTHS, TRUTHS, TRUTHS).map(([word, ...args]) =>
    form(`$1 ${word} $2 ${word} $3`, ...args),
  ),
  ...product(["AND", "OR"], LOGICAL, LOGICAL).map(([word, ...args]) => form(`$1 ${word} $2`, ...args)),
  ...product(NUMBERS, NUMBERS, NUMBERS).flatMap((args) => [
    form("$1 NOT IN ($2, $3)", ...args),
    form("$1 BETWEEN $2 AND $3", ...args),
  ]),
  ...product(
    ["'1.5'", "' 1 '", "'x'", "'2024-01-31 10:00'"],
    ["int", "float", "decimal(10,2)", "date", "boolean"],
  ).map(([text, type]) => form("$1 = $2", text, one(type))),
  ...TRUTHS.map((truth) => call("assert_true", truth, "'no'")),
  form("$1 = $2", "true", "2"),
  form("$1 <=> $2", "false", "0.0"),
  form("$1 IN ($2, $3)", "1", "'1'", "2.5"),
  form("$1 IN ($2, $3)", "'01'", "'1'", "2"),
  form("$1 < $2", "X'7F'", "X'80'"),
  form("$1 AND 1 / $2 > 1", "false", "0"),
  form("$1 OR 1 / $2 > 1", "true", "0"),
  form("$1 = $2", "array(double('NaN'), -0.0D)", "array(double('NaN'), 0.0D)"),
  "0.00000000000000000000000000000000000001 > 0",
  "0.00000000000000000000000000000000000001 > cast(0 as int)",
  "0.00000000000000000000000000000000000001 BETWEEN 0 AND 0",
  "greatest(1)",
  "least()",
  "typeof()",
  "assert_true()",
  "raise_error()",
];
