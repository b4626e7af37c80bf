import type { FillStep } from "../../fills/fill-step.js";
import type { FillMethod } from "../../fills/registry.js";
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
import { powerOfTen, quotient, roundedFloating, unitsOf, wholeUnits } from "./quotient.js";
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

function floatingLine({ name }: SlotSql, ends: Ends, query: Query): Sql {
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
  return call("nanvl", line, NULL);
}

function exactLine(
  { name, type }: SlotSql,
  ends: Ends,
  scale: number,
  query: Query,
  round: number | undefined,
): Sql {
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
  return quotient(
    query,
    name,
    query.define(`${name}_weighted`, weighted),
    plus(fromStart, toEnd),
    type,
    round,
  );
}

type Side = "before" | "after";

/** Which ends of its gap a cell takes its value from. */
type Sides = Side | "both" | "nearer";

/** The fills that take their values from the ends of a gap. */
export const NEIGHBOURS: Partial<Record<FillMethod, Sides>> = {
  forward: "before",
  backward: "after",
  linear: "both",
  nearest: "nearer",
};

/** What such a fill would put in each record's cell. */
export function neighbourValue(
  column: SlotSql,
  groups: readonly Sql[],
  axis: Axis,
  sides: Sides,
  { limit, maxgap, order: axisOrder, round }: FillStep,
  { query, position }: TranslationState,
): Sql {
  const falls = axisOrder === "desc";
  const [up, down] = [axis.at, `${axis.at} DESC`];
  // Looking ahead is done by looking back in reverse order, for Spark is quadratic on a frame that runs ahead.
  const order = { before: [falls ? down : up, position], after: [falls ? up : down, `${position} DESC`] };
  const lastSeen = (value: Sql, side: Side): Sql => over(call("last", value, TRUE), groups, order[side]);
  const isOneSided = sides === "before" || sides === "after";
  const counted = (limit ?? maxgap) !== undefined;
  if (isOneSided && !counted && !axis.maxDistance) return lastSeen(nanAsNull(column), sides);

  const row = counted ? query.define("row", over(call("row_number"), groups, order.before)) : ZERO;
  const mark = call(
    "struct",
    new Sql(`${column.value} AS value, ${axis.at} AS at${counted ? `, ${row} AS n` : ""}`),
  );
  const neighbour = (side: Side): Sql =>
    side === sides || !isOneSided || maxgap !== undefined
      ? query.define(`${column.name}_${side}`, lastSeen(onlyIf(hasValue(column), mark), side))
      : NULL;
  const [before, after] = [neighbour("before"), neighbour("after")];
  const distance = (from: Sql, to: Sql): Sql => (falls ? minus(from, to) : minus(to, from));
  const ends = {
    start: field(before, "value"),
    end: field(after, "value"),
    fromStart: distance(field(before, "at"), axis.at),
    toEnd: distance(axis.at, field(after, "at")),
  };

  const atMost = (value: Sql, most: Sql | undefined): Sql[] => (most ? [infix(value, "<=", most)] : []);
  const maxSteps = limit === undefined ? undefined : numeral(limit);
  const reachesStart = [
    ...atMost(minus(row, field(before, "n")), maxSteps),
    ...atMost(ends.fromStart, axis.maxDistance),
  ];
  const reachesEnd = [
    ...atMost(minus(field(after, "n"), row), sides === "both" ? undefined : maxSteps),
    ...atMost(ends.toEnd, axis.maxDistance),
  ];
  const isShort: Sql[] = [];
  if (maxgap !== undefined) {
    const size = query.define("size", over(call("count", ONE), groups));
    const last = coalesce([minus(field(after, "n"), ONE), size]);
    isShort.push(infix(minus(last, coalesce([field(before, "n"), ZERO])), "<=", numeral(maxgap)));
  }
  const copies = {
    before: onlyIf(all([...reachesStart, ...isShort]), ends.start),
    after: onlyIf(all([...reachesEnd, ...isShort]), ends.end),
  };
  if (isOneSided) return copies[sides];
  if (sides === "nearer") {
    const takesStart = any([call("isnull", after), infix(ends.fromStart, "<=", ends.toEnd)]);
    return cases([[takesStart, copies.before]], copies.after);
  }

  const conditions = [...reachesStart, ...reachesEnd, ...isShort];
  if (!isFloating(column.type))
    return onlyIf(all(conditions), exactLine(column, ends, axis.scale, query, round));
  return onlyIf(
    all([infix(plus(ends.fromStart, ends.toEnd), ">=", ZERO), ...conditions]),
    roundedFloating(floatingLine(column, ends, query), column.type, round),
  );
}
