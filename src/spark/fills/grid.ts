// The positions that `complete` finds between two records, as fills/complete/ counts them.
import type { CompleteStep } from "../../fills/complete/complete-step.js";
import { MICROS_PER_DAY, timeStepOf } from "../../fills/complete/interval.js";
import { BIGINT, DATE, type DataType, decimalType, INT, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Query } from "../query.js";
import { call, cast, infix, numeral, Sql } from "../sql.js";

/** A record's axis: in its own type, and as `Axis.at`. */
interface End {
  readonly value: Sql;
  readonly at: Sql;
}

export interface GridSql {
  /** How many positions lie between two records; none if the first is null. */
  readonly count: (from: End, to: End) => Sql;
  /** The position that lies `steps` from a value of the axis. */
  readonly valueAt: (from: Sql, steps: Sql) => Sql;
}

const ZERO = numeral(0);

export function grid({ every, order }: CompleteStep, type: DataType, query: Query): GridSql {
  const sign = order === "desc" ? "-" : "+";
  const step = every.unit && timeStepOf(every);
  if (step?.unit === "month") return calendarGrid("month", Number(step.length), sign, type, query);
  if (step && (step.unit === "day" || type.kind === "date"))
    return calendarGrid("day", Number(step.length) / MICROS_PER_DAY, sign, type, query);
  const length = numeral(step ? step.length.toString() : every.amount);
  return {
    count(from, to) {
      const distance = call("abs", infix(to.at, "-", from.at));
      const isOnGrid = cast(infix(infix(distance, "%", length), "=", ZERO), INT);
      return call("greatest", infix(infix(distance, "div", length), "-", isOnGrid), ZERO);
    },
    valueAt: (from, steps) => moved(from, sign, infix(steps, "*", length), type),
  };
}

function moved(from: Sql, sign: "+" | "-", distance: Sql, type: DataType): Sql {
  if (type.kind === "timestamp")
    return call("timestamp_micros", infix(call("unix_micros", from), sign, distance));
  if (type.kind === "timestamp_ntz")
    return infix(from, sign, infix(new Sql("INTERVAL '0.000001' SECOND"), "*", distance));
  const wider = type.kind === "decimal" ? decimalType(type.precision + 1, type.scale) : decimalType(20, 0);
  return cast(infix(from, sign, cast(distance, wider)), type);
}

function calendarGrid(
  unit: "day" | "month",
  length: number,
  sign: "+" | "-",
  type: DataType,
  query: Query,
): GridSql {
  const dayOf = (value: Sql): Sql => cast(value, DATE);
  const numberOf = (value: Sql): Sql =>
    unit === "day"
      ? call("unix_date", dayOf(value))
      : infix(infix(call("year", value), "*", numeral(12)), "+", call("month", value));

  function valueAt(from: Sql, steps: Sql): Sql {
    const units = cast(infix(steps, "*", numeral(sign === "-" ? -length : length)), INT);
    const day = dayOf(from);
    const later = call("add_months", day, units);
    const keepingEnds = call("if", infix(day, "=", call("last_day", day)), call("last_day", later), later);
    const days = unit === "day" ? units : call("datediff", keepingEnds, day);
    return cast(infix(cast(from, TIMESTAMP_NTZ), "+", call("make_dt_interval", days)), type);
  }

  return {
    valueAt,
    count(from, to) {
      const distance = cast(call("abs", infix(numberOf(to.value), "-", numberOf(from.value))), BIGINT);
      const most = query.define("steps", infix(distance, "div", numeral(length)));
      const isReached = infix(valueAt(from.value, most), sign === "-" ? "<=" : ">=", to.value);
      return call("greatest", infix(most, "-", cast(isReached, INT)), ZERO);
    },
  };
}
