import { call, form, product } from "../grid.js";
import { EDGES, NESTED, nothing, one, other, TYPES } from "../samples.js";

const pairs = product(TYPES, TYPES);
const edges = Object.values(EDGES);
const MIXED = ["int", "float", "decimal(10,2)", "string", "date"];
const UNARY = ["nullifzero", "zeroifnull", "isnull", "isnotnull", "isnan", "coalesce"];
const BINARY = ["coalesce", "nvl", "ifnull", "nullif", "nanvl", "equal_null"];

const everyPairOfTypes = pairs.flatMap(([a, b]) => [
  call("coalesce", nothing(a), other(b)),
  call("nvl", other(a), one(b)),
  call("ifnull", one(a), nothing(b)),
  call("nvl2", "1", one(a), other(b)),
  call("nullif", one(a), one(b)),
  call("nanvl", other(a), one(b)),
  call("equal_null", one(a), other(b)),
  call("if", "false", other(a), one(b)),
]);

const nullsInEveryPosition = TYPES.flatMap((type) => {
  const [first, second] = [one, other].map((value) => [value(type), nothing(type)]);
  return [
    ...product(UNARY, [...first, other(type)]).map((each) => call(...each)),
    ...product(BINARY, first, second).map((each) => call(...each)),
    ...product(first, first, second).map((args) => call("nvl2", ...args)),
    call("if", one(type), "1", "2"),
    form("CASE WHEN $1 THEN 1 END", one(type)),
    form("CASE $1 WHEN $2 THEN 'a' WHEN $3 THEN 'b' END", other(type), nothing(type), other(type)),
    form("CASE WHEN null THEN $1 WHEN true THEN $2 END", one(type), other(type)),
  ];
});

export default [
  ...everyPairOfTypes,
  ...nullsInEveryPosition,
  ...product(MIXED, MIXED, MIXED).map(([a, b, c]) => call("coalesce", nothing(a), one(b), other(c))),
  ...product(MIXED, MIXED).map(([a, b]) => form("CASE $1 WHEN $2 THEN $2 ELSE $1 END", one(a), one(b))),
  ...product(NESTED, NESTED).map(([a, b]) => call("if", "false", a, b)),
  ...product(UNARY.slice(0, 2), edges.flat()).map((each) => call(...each)),
  ...edges.flatMap((values) => product(values, values)).map((args) => call("nullif", ...args)),
  ...edges
    .flat()
    .flatMap((value) => [call("isnan", value), call("nanvl", value, "1Y"), call("nvl", value, "0.5")]),
  ...["'NaN'", "'nan'", "''", "' 0 '", "'0.0'", "'1.5'"].flatMap((text) =>
    UNARY.map((name) => call(name, text)),
  ),
  ...product([...UNARY, ...BINARY, "nvl2", "if"], ["", "1", "1, 2", "1, 2, 3", "1, 2, 3, 4"]).map(
    ([name, args]) => `${name}(${args})`,
  ),
  // A branch that is not reached cannot fail.
  ...product(
    [
      "coalesce($1, 1 / $2)",
      "nvl($1, 1 / $2)",
      "nvl2($1, 1, 1 / $2)",
      "nanvl($1, 1 / $2)",
      "if($1 = 1, 1, 1 / $2)",
    ],
    ["1", "null"],
  ).map(([template, value]) => form(template, value, "0")),
  "CASE WHEN true THEN 1 WHEN 1 / 0 > 1 THEN 2 END",
  "CASE WHEN false THEN 1 WHEN true THEN 2 ELSE null END",
  "CASE WHEN 1 = 1 THEN 1 ELSE raise_error('no') END",
  "coalesce(null, raise_error('no'))",
  "coalesce(null, null, null)",
  "nullif(1.5, 1)",
  "nullif(0.00000000000000000000000000000000000001, 0)",
  "nullifzero(0.00000000000000000000000000000000000001)",
  "nullifzero(cast(0.00000000000000000000000000000000000001 as decimal(38,38)))",
  "nullif(1 / 0, null)",
  "typeof(1 / 0)",
];
