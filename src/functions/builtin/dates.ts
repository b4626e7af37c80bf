import { dataError, programError, quoteForMessage } from "../../core/errors.js";
import { isDatetime } from "../../types/cast/coercion.js";
import {
  type DataType,
  DATE,
  INT,
  isInteger,
  isNumeric,
  isUntyped,
  STRING,
  TIMESTAMP,
} from "../../types/data-type.js";
import { civilOf, compilePattern, dayOf, toLocal } from "../../types/datetime/index.js";
import { castTo, expect } from "../convert.js";
import type { Context, Definition } from "../definition.js";
import { apply, type Expr } from "../expr.js";
import { compiled, expectAll, fixed, wrongType } from "../signature.js";

/** Other tools write the day of the month as DD. */
const patternMistake = (pattern: string): string =>
  /D/.test(pattern) && /M/.test(pattern) ? "D is the day of the year, and d of the month. " : "";

function parseBy(given: readonly Expr[], type: DataType, lenient: boolean, context: Context): Expr {
  const { name, settings } = context;
  const args = expectAll(given, [STRING, STRING], context);
  const patternOf = compiled(args[1], args, context, (pattern) => compilePattern(pattern, "parse"));
  const run = (text: string, pattern: string): bigint | number | null => {
    const micros = patternOf(pattern).parse(text, settings.timeZone);
    if (micros !== undefined)
      return type.kind === "date" ? dayOf(toLocal(micros, settings.timeZone)) : micros;
    if (lenient) return null;
    throw dataError(
      "CANNOT_PARSE_TIMESTAMP",
      `${quoteForMessage(text)} is not a ${type.kind} in the pattern ${quoteForMessage(pattern)}.`,
      {
        hint: `${patternMistake(pattern)}Check the pattern. ${type.kind === "date" ? "date(try_to_timestamp(…))" : "try_to_timestamp"} would turn every value that does not fit it into null, so use that only if those may be lost.`,
      },
    );
  };
  return apply(name, args, type, run, lenient ? { nullable: true } : {});
}

const parseFunction =
  (type: DataType, tries: boolean): Definition["build"] =>
  (args, context) => {
    const { settings } = context;
    const [value, pattern] = args;
    const lenient = tries || !settings.ansi;
    if (pattern && !isDatetime(value.type)) return parseBy(args, type, lenient, context);
    if (pattern) {
      // A date or a timestamp needs no pattern, so Spark ignores it.
      const nullable = expect(pattern, STRING, context).nullable || value.nullable || lenient;
      return { ...castTo(value, type, settings), nullable };
    }
    const direct =
      isDatetime(value.type) || isUntyped(value.type) || (type.kind !== "date" && isNumeric(value.type));
    const cast = castTo(direct ? value : expect(value, STRING, context), type, {
      ...settings,
      ansi: !lenient,
    });
    // Under its own name it stays a legacy cast when it is printed as SQL.
    return tries && cast !== value && cast.kind === "apply" ? { ...cast, name: context.name } : cast;
  };

function daysFrom(arg: Expr, context: Context): Expr {
  const { kind } = arg.type;
  if (kind === "string" && !context.settings.ansi) {
    if (context.fold(arg).kind !== "constant")
      throw wrongType(context.name, arg, "an int as its number of days");
    const days = context.fold(castTo(arg, INT, { ...context.settings, ansi: true }));
    if (days.kind === "constant") return days;
    throw programError(
      "SECOND_FUNCTION_ARGUMENT_NOT_INTEGER",
      `${context.name} takes a whole number of days.`,
      {
        hint: "Write the number without quotes.",
      },
    );
  }
  const whole =
    (isInteger(arg.type) && kind !== "bigint") || kind === "void" || kind === "untyped" || kind === "string";
  if (!whole) throw wrongType(context.name, arg, "an int as its number of days");
  return expect(arg, INT, context);
}

const dateShiftFunction =
  (sign: number): Definition["build"] =>
  ([date, days], context) => {
    const args = [expect(date, DATE, context), daysFrom(days, context)];
    // Spark lets the sum wrap around, in either mode.
    return apply(context.name, args, DATE, (start: number, count: number) => (start + sign * count) | 0);
  };

const datePartFunction = (name: "year" | "month" | "day", summary: string, result: string): Definition => ({
  names: [name],
  signature: `${name}(date)`,
  summary,
  examples: [{ call: `${name}('2024-03-09')`, result }],
  arity: [1, 1],
  build: fixed([DATE], INT, (days: number) => civilOf(days)[name]),
});

export const DATES: readonly Definition[] = [
  {
    names: ["to_date"],
    signature: "to_date(value[, pattern])",
    summary:
      "Reads a date by a pattern, or as a cast does. Text that does not fit is an error, or null with `--no-ansi`.",
    examples: [{ call: "to_date('09/03/2024', 'dd/MM/yyyy')", result: "2024-03-09" }],
    arity: [1, 2],
    build: parseFunction(DATE, false),
  },
  {
    names: ["to_timestamp"],
    signature: "to_timestamp(value[, pattern])",
    summary:
      "Reads a timestamp by a pattern, or as a cast does. Text that does not fit is an error, or null with `--no-ansi`.",
    examples: [
      { call: "to_timestamp('9 Mar 2024 1:05 PM', 'd MMM y h:mm a')", result: "2024-03-09 13:05:00" },
    ],
    arity: [1, 2],
    build: parseFunction(TIMESTAMP, false),
  },
  {
    names: ["try_to_timestamp"],
    signature: "try_to_timestamp(value[, pattern])",
    summary: "`to_timestamp`, but null for text that does not fit.",
    examples: [{ call: "try_to_timestamp('0000-00-00')", result: "NULL" }],
    arity: [1, 2],
    build: parseFunction(TIMESTAMP, true),
  },
  {
    names: ["date_format"],
    signature: "date_format(timestamp, pattern)",
    summary: "Writes a date or a timestamp by a pattern.",
    examples: [{ call: "date_format('2024-03-09', 'EEE d MMMM y')", result: "Sat 9 March 2024" }],
    arity: [2, 2],
    build(given, context) {
      const { timeZone } = context.settings;
      const args = expectAll(given, [TIMESTAMP, STRING], context);
      const patternOf = compiled(args[1], args, context, (pattern) => compilePattern(pattern));
      return apply("date_format", args, STRING, (micros: bigint, pattern: string) =>
        patternOf(pattern).format(micros, timeZone),
      );
    },
  },
  {
    names: ["date_add"],
    signature: "date_add(date, days)",
    summary: "The date a number of days later.",
    examples: [{ call: "date_add('2024-02-28', 2)", result: "2024-03-01" }],
    arity: [2, 2],
    build: dateShiftFunction(1),
  },
  {
    names: ["date_sub"],
    signature: "date_sub(date, days)",
    summary: "The date a number of days earlier.",
    examples: [{ call: "date_sub('2024-01-01', 1)", result: "2023-12-31" }],
    arity: [2, 2],
    build: dateShiftFunction(-1),
  },
  {
    names: ["datediff"],
    signature: "datediff(end, start)",
    summary: "The number of days from the start to the end.",
    examples: [{ call: "datediff('2024-03-01', '2024-02-01')", result: "29" }],
    arity: [2, 2],
    build: fixed([DATE, DATE], INT, (end: number, start: number) => (end - start) | 0),
  },
  datePartFunction("year", "The year of a date.", "2024"),
  datePartFunction("month", "The month of a date, from 1 to 12.", "3"),
  datePartFunction("day", "The day of the month.", "9"),
];
