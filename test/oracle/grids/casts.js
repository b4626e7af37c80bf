import { call, form, product } from "../grid.js";
import { EDGES, NESTED, NUMERIC, one, other, TYPES } from "../samples.js";

const cast = (value, type) => form(`cast($1 as ${type})`, value);
const tryCast = (value, type) => form(`try_cast($1 as ${type})`, value);
const quoted = (texts) => texts.split("|").map((text) => `'${text}'`);

const NUMBER_TEXTS = quoted(
  "| |+|-|.|1.|.5|-.5|+1|-0|007| 1 |\\t1\\n|1 2|1.9|1.9x|1,5|1e2|1E+2|1e|1e-2|1d|1F|1L|0x10|0x1.8p1|127|128|-129|" +
    "2147483648|9223372036854775807|9223372036854775808|-9223372036854775808|000000000000000000000001|" +
    "99999999.995|1e37|1e38|1e400|1e-400|1e999999999|NaN|nan|+NaN|-nan|inf|-INF|+Infinity|infinit|1_000|\u00a01|1\u007f|" +
    "1.00000005960464477539062500001",
);
const BOOLEAN_TEXTS = quoted("t|TRUE| y |Yes|1|f|False|n|NO|0||on|2|1.0|tru");
const TIME_TEXTS = quoted(
  "2024|2024-2|2024-2-9|2024-02-30| 2024-01-31 |2024-01-31T|2024-01-31 x|2024-01-31T09:30|2024-01-31 09:30:00.1234567|" +
    "2024-01-31 09:30:00Z|2024-01-31 23:30:00-08:00|2024-01-31 24:00:00|31/01/2024|20240131|0001-01-01|+12345-01-01|",
);
const FRACTIONS = [
  "127.9D",
  "-128.9D",
  "128.0F",
  "2147483647.5D",
  "3e9D",
  "-1e19D",
  "0.1F",
  "-0.5",
  "300.7",
  "1e-7D",
];
const PRINTED =
  "0.001 0.00099 9999999 1e7 12345678.9 123456789 1e15 9007199254740993 1.2345678e18 1e21 1e22 1e23 2e23 1e-5 100 0.3";
const COMPLEX = [
  "array<int>",
  "array<string>",
  "array<array<tinyint>>",
  "map<int,string>",
  "map<string,string>",
  "struct<x:int,y:string>",
  "string",
];
const SHORT = "boolean tinyint smallint int bigint float double decimal string binary date timestamp".split(
  " ",
);

export default [
  ...product(TYPES, TYPES).flatMap(([from, to]) => [cast(other(from), to), tryCast(one(from), to)]),
  ...product(NUMBER_TEXTS, ["tinyint", "bigint", "float", "double", "decimal(10,2)"]).map((each) =>
    cast(...each),
  ),
  ...NUMBER_TEXTS.map((text) => tryCast(text, "int")),
  ...BOOLEAN_TEXTS.map((text) => cast(text, "boolean")),
  ...product(TIME_TEXTS, ["date", "timestamp", "timestamp_ntz"]).map((each) => cast(...each)),
  ...product([...Object.values(EDGES).flat(), ...FRACTIONS], [...NUMERIC, "string", "boolean"]).map((each) =>
    cast(...each),
  ),
  ...[...Object.values(EDGES).flat(), ...FRACTIONS].flatMap((value) => [
    tryCast(value, "smallint"),
    form("cast(cast($1 as timestamp) as bigint)", value),
  ]),
  ...NUMERIC.map((type) => cast(one("timestamp"), type)),
  ...product(PRINTED.split(" "), ["F", "D"]).map(([digits, suffix]) => cast(digits + suffix, "string")),
  ...["0.0000001", "0.000001", "-0.000000120", "0.0000000000", "array(0.0000001)"].map((value) =>
    cast(value, "string"),
  ),
  ...product([...NESTED, "array('x', '1')", "map('x', 'y')", "map(1.1, 1, 1.2, 2)"], COMPLEX).flatMap(
    (each) => [cast(...each), tryCast(...each)],
  ),
  ...SHORT.flatMap((name) => [call(name, "'1'"), call(name, "1.5"), `${name}()`, `${name}(1, 2)`]),
  cast("X'FF'", "string"),
  cast("'١'", "decimal"),
  cast("'١'", "int"),
  cast("'١'", "double"),
  form("hex(cast($1 as binary))", "-2S"),
  form("$1::int::string", "1.5"),
  cast("9007199791611905L", "float"),
  cast("3218213.25F", "string"),
  cast("7.2598816E25F", "string"),
  cast("3218213.75F", "string"),
  cast("true", "decimal(1,1)"),
  cast("9.99", "decimal(2,1)"),
  ...[
    "1e2",
    "1.",
    ".5",
    "00.50",
    "1e2BD",
    "1e-2BD",
    "2147483648",
    "9223372036854775808",
    "128Y",
    "1e400",
    "X'1'",
  ],
  ...["DATE '2024-02-30'", "TIMESTAMP 'x'", "X'G'", "-0.0", "-0.0D", "1e39F"],
];

export const differences = [
  {
    reason: "Java 17 does not always print the nearest last digit.",
    cases: ["cast(7.2598816E25F as string)"],
  },
  {
    reason: "Spark rounds a decimal to 34 digits on the way.",
    cases: (sql) => /9{38}' as decimal.* as (tinyint|smallint|int|timestamp)\)/.test(sql),
  },
  { reason: "Numbers are read with the digits 0 to 9 only.", cases: ["cast('١' as decimal)"] },
  { reason: "A string is always valid text.", cases: ["cast(X'FF' as string)"] },
];
