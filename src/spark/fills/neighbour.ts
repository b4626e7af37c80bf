import type { FillStep } from "../../fills/fill-step.js";
import { DOUBLE, isFloating } from "../../types/data-type.js";
import type { Query } from "../query.js";
import {
  all,
  any,
  call,
  cases,
  cast,
  coalesce,
  field,
  infix,
  NULL,
  numeral,
  onlyIf,
  Sql,
  TRUE,
} from "../sql.js";
import { hasValue, type SlotSql, type TranslationState } from "../translation-state.js";
import type { Axis } from "./axis.js";
import { powerOfTen, quotient, unitsOf, wholeUnits } from "./quotient.js";
import { nanAsNull, over } from "./windows.js";

const [ZERO, ONE] = [numeral(0), numeral(1)];
const minus = (a: Sql, b: Sql): Sql => infix(a, "-", b);
const plus = (a: Sql, b: Sql): Sql => infix(a, "+", b);
const times = (a: Sql, b: Sql): Sql => infix(a, "*", b);

/** The values at the two ends of a gap, and how far a record is from each. */
interface Ends {
  readonly start: Sql;
  readonly end: Sql;
  readonly fromStart: Sql;
  readonly toEnd: Sql;
}

function floatingLine({ name, type }: SlotSql, ends: Ends, query: Query): Sql {
  const [start, end, fromStart, run] = Object.entries({
    start: ends.start,
    end: ends.end,
    gone: ends.fromStart,
    run: plus(ends.fromStart, ends.toEnd),
  }).map(([part, value]) => query.define(`${name}_${part}`, cast(value, DOUBLE)));
  const slope = infix(minus(end, start), "/", run);
  const share = infix(fromStart, "/", run);
  const line = cases(
    [
      [any([infix(fromStart, "=", ZERO), infix(start, "=", end)]), start],
      [infix(fromStart, "=", run), end],
      [infix(call("abs", slope), "<", new Sql("double('Infinity')")), plus(times(slope, fromStart), start)],
    ],
    plus(times(start, minus(ONE, share)), times(end, share)),
  );
  return cast(call("nanvl", line, NULL), type);
}

function exactLine({ name, type }: SlotSql, ends: Ends, scale: number, query: Query): Sql {
  // The distances are made whole by the least factor that will do, since it spends digits of the result.
  const areWhole = (places: number): Sql =>
    all([ends.fromStart, ends.toEnd].map((part) => infix(call("round", part, numeral(places)), "=", part)));
  const lesser = [0, 3, 9]
    .filter((places) => places < scale)
    .map((places) => [areWhole(places), powerOfTen(places)] as const);
  const factor = scale > 0 ? query.define(`${name}_scale`, cases(lesser, powerOfTen(scale))) : undefined;
  const fromStart = query.define(`${name}_gone`, wholeUnits(ends.fromStart, factor));
  // Where both ends lie at one place, the line keeps its first value.
  const toEnd = query.define(
    `${name}_left`,
    call("if", infix(ends.fromStart, "=", ZERO), ONE, wholeUnits(ends.toEnd, factor)),
  );
  const weighted = plus(times(unitsOf(ends.start, type), toEnd), times(unitsOf(ends.end, type), fromStart));
  return quotient(query, name, query.define(`${name}_weighted`, weighted), plus(fromStart, toEnd), type);
}

/** What `forward`, `backward` or `linear` would put in each record's cell. */
export function neighbourValue(
  column: SlotSql,
  groups: readonly Sql[],
  axis: Axis,
  { method, limit, maxgap }: FillStep,
  { query, position }: TranslationState,
): Sql {
  // Looking ahead is done by looking back in reverse order, for Spark is quadratic on a frame that runs ahead.
  const order = { before: [axis.at, position], after: [`${axis.at} DESC`, `${position} DESC`] };
  const nearest = (value: Sql, side: keyof typeof order): Sql =>
    over(call("last", value, TRUE), groups, order[side]);
  const source = method === "backward" ? "after" : "before";
  const counted = (limit ?? maxgap) !== undefined;
  if (method !== "linear" && !counted && !axis.maxDistance) return nearest(nanAsNull(column), source);

  const row = counted ? query.define("row", over(call("row_number"), groups, order.before)) : ZERO;
  const mark = call(
    "struct",
    new Sql(`${column.value} AS value, ${axis.at} AS at${counted ? `, ${row} AS n` : ""}`),
  );
  const neighbour = (side: keyof typeof order): Sql =>
    side === source || method === "linear" || maxgap !== undefined
      ? query.define(`${column.name}_${side}`, nearest(onlyIf(hasValue(column), mark), side))
      : NULL;
  const [before, after] = [neighbour("before"), neighbour("after")];
  const fromStart = minus(axis.at, field(before, "at"));
  const toEnd = minus(field(after, "at"), axis.at);

  const conditions: Sql[] = [];
  if (limit !== undefined) {
    const steps = source === "before" ? minus(row, field(before, "n")) : minus(field(after, "n"), row);
    conditions.push(infix(steps, "<=", numeral(limit)));
  }
  if (maxgap !== undefined) {
    const size = query.define("size", over(call("count", ONE), groups));
    const last = coalesce([minus(field(after, "n"), ONE), size]);
    conditions.push(infix(minus(last, coalesce([field(before, "n"), ZERO])), "<=", numeral(maxgap)));
  }
  if (axis.maxDistance && method !== "backward") conditions.push(infix(fromStart, "<=", axis.maxDistance));
  if (axis.maxDistance && method !== "forward") conditions.push(infix(toEnd, "<=", axis.maxDistance));
  if (method !== "linear")
    return onlyIf(all(conditions), field(source === "before" ? before : after, "value"));

  const ends = { start: field(before, "value"), end: field(after, "value"), fromStart, toEnd };
  if (!isFloating(column.type)) return onlyIf(all(conditions), exactLine(column, ends, axis.scale, query));
  return onlyIf(
    all([infix(plus(fromStart, toEnd), ">=", ZERO), ...conditions]),
    floatingLine(column, ends, query),
  );
}
