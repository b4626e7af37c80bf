// Seeded random expressions, for faults that show only when functions feed each other.
import fc from "fast-check";
import { fillIn } from "../grid.js";
import { NUMERIC, SAMPLES } from "../samples.js";

const LEAVES = [
  ...NUMERIC.flatMap((type) => SAMPLES[type]),
  ..."null 0 7 -3L 2.50 0.001 '2' '0.5'".split(" "),
];
const NUMBERS = [
  ...["+", "-", "*", "/", "%"].map((operator) => `($1 ${operator} $2)`),
  ..."coalesce nvl nullif nanvl greatest least try_add try_multiply try_divide"
    .split(" ")
    .map((name) => `${name}($1, $2)`),
  ..."zeroifnull nullifzero abs negative floor round int float string"
    .split(" ")
    .map((name) => `${name}($1)`),
  "round($1, 1)",
  "try_cast($1 as decimal(4,1))",
  "nvl2($1, $2, $3)",
  "if($1 < $2, $3, null)",
  "if($1 <=> $2, $2, $3)",
  "CASE WHEN $1 IN ($2, 1) THEN $3 ELSE 0 END",
];

const expression = (depth) =>
  depth === 0
    ? fc.constantFrom(...LEAVES)
    : fc
        .tuple(fc.constantFrom(...NUMBERS), expression(depth - 1), expression(depth - 1), expression(0))
        .map(([template, ...args]) => fillIn(template, args));

export default fc.sample(fc.noBias(expression(2)), { seed: 1, numRuns: 400 });

export const differences = [
  {
    reason: "A try_ function never hides an error inside its arguments.",
    cases: ["try_divide((0.001 / 0.1F), nullif('0.5', cast(300 as smallint)))"],
  },
];
