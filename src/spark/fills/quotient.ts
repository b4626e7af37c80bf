// Exact means and interpolation. Spark's decimal division rounds at a scale of its own choosing, and rounding
// that again can be off by one in the last place, so these work in whole units of the column's last place.
import { type DataType, decimalType, MAX_PRECISION } from "../../types/data-type.js";
import type { Query } from "../query.js";
import { call, cast, infix, numeral, quoted, type Sql } from "../sql.js";

const WHOLE = decimalType(MAX_PRECISION, 0);
const BIGINT_DIGITS = 18;

export const scaleOf = (type: DataType): number => (type.kind === "decimal" ? type.scale : 0);

export const powerOfTen = (exponent: number): Sql => numeral(10n ** BigInt(exponent));

/** The value times `factor`, which must make it whole. */
export const wholeUnits = (value: Sql, factor?: Sql): Sql =>
  cast(factor ? infix(value, "*", factor) : value, WHOLE);

export const unitsOf = (value: Sql, type: DataType): Sql =>
  wholeUnits(value, scaleOf(type) > 0 ? powerOfTen(scaleOf(type)) : undefined);

/** `units / count` as a value of `type`, rounded half up to at most `round` places. The count is positive or null. */
export function quotient(
  query: Query,
  hint: string,
  units: Sql,
  count: Sql,
  type: DataType,
  round = Infinity,
): Sql {
  const places = Math.min(round, scaleOf(type));
  const divisor =
    places < scaleOf(type) ? wholeUnits(cast(count, WHOLE), powerOfTen(scaleOf(type) - places)) : count;
  const two = numeral(2);
  const half = infix(divisor, "*", call("if", infix(units, "<", numeral(0)), numeral(-1), numeral(1)));
  const top = infix(infix(two, "*", units), "+", half);
  const bottom = infix(two, "*", divisor);
  let whole = infix(top, "div", bottom);
  if (type.kind === "decimal" && type.precision > BIGINT_DIGITS) {
    // `div` gives a bigint, which is too short here.
    const doubled = query.define(`${hint}_doubled`, top);
    whole = wholeUnits(infix(infix(doubled, "-", infix(doubled, "%", bottom)), "/", bottom));
  }
  // Multiplying by 0.01 would drop places from a long decimal. An exponent in text does not.
  return cast(places > 0 ? call("concat", whole, quoted(`E-${places}`)) : whole, type);
}

/** A double as a value of the floating `type`. */
export const roundedFloating = (value: Sql, type: DataType, round: number | undefined): Sql =>
  round === undefined ? cast(value, type) : call("round", cast(value, type), numeral(round));
