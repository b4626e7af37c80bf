// Comparisons with an untyped side. No Spark type holds every number, so two numbers are compared as doubles,
// which have the range, and where those tie, as decimals, which have the digits.
import type { Expr } from "../functions/expr.js";
import { decimalFor, isExact } from "../types/cast/coercion.js";
import {
  type DataType,
  decimalType,
  DOUBLE,
  isComplex,
  isUntyped,
  MAX_PRECISION,
} from "../types/data-type.js";
import { needsSchema } from "./refusals.js";
import {
  all,
  any,
  cases,
  cast,
  coalesce,
  infix,
  isNotNull,
  isNull,
  isTrue,
  numeral,
  onlyIf,
  quoted,
  type Sql,
  tryCast,
} from "./sql.js";
import type { UntypedForm } from "./translation-state.js";
import { holds, numberText, orFail, readText, untypedText } from "./untyped.js";

export type Comparison = "=" | "<=>" | "<" | "<=" | ">" | ">=";

export interface Side {
  readonly expr: Expr;
  readonly sql: Sql;
}

const MIRRORED = { "=": "=", "<=>": "<=>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const MAX_PLACES = 30;
const NUMBER = "([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?";

function bothUntyped(operator: Comparison, a: Sql, b: Sql, dialect: UntypedForm): Sql {
  const equality = operator === "=" || operator === "<=>";
  // For equality, 007 is a code and not a seven.
  const pattern = quoted(`^\\s*[+-]?${equality ? "(?!0[0-9])" : ""}${NUMBER}\\s*$`);
  const [left, right] = [a, b].map((text) => numberText(text, dialect));
  const as = (type: DataType, how: Comparison = equality ? "=" : operator): Sql =>
    infix(tryCast(left, type), how, tryCast(right, type));
  const asText = infix(a, operator, b);
  const digits = coalesce([as(decimalType(MAX_PRECISION, 18)), as(decimalType(MAX_PRECISION, 0)), asText]);
  const asNumbers = cases([[as(DOUBLE, "="), digits]], as(DOUBLE));
  return cases([[all([left, right].map((text) => infix(text, "RLIKE", pattern))), asNumbers]], asText);
}

/** The typed side of a comparison of exact numbers, and the decimal that holds it with the most places. */
function exactSide({ expr, sql }: Side): { number: Sql; wide: DataType; nonzero: boolean } {
  const { precision, scale } = decimalFor(expr.type);
  const text = expr.kind === "constant" && expr.value !== null ? String(expr.value) : undefined;
  const whole = text === undefined ? precision - scale : text.replace(/^-|\..*/g, "").length;
  const places = Math.max(scale, Math.min(MAX_PRECISION - whole - 1, MAX_PLACES));
  const nonzero = text !== undefined && /[1-9]/.test(text);
  return {
    number: text === undefined ? sql : numeral(text),
    wide: decimalType(MAX_PRECISION, places),
    nonzero,
  };
}

/** Null where the text is not of the other side's type. */
function equalsTyped(text: Sql, typed: Side, dialect: UntypedForm): Sql {
  const { type } = typed.expr;
  if (!isExact(type)) return infix(readText(text, type, dialect), "=", typed.sql);
  const { number, wide, nonzero } = exactSide(typed);
  // 1e-99 rounds to zero in any decimal.
  const types = nonzero ? [wide] : [wide, DOUBLE];
  return all(types.map((each) => infix(readText(text, each, dialect), "=", number)));
}

function orderedWithTyped(operator: Comparison, text: Sql, typed: Side, dialect: UntypedForm): Sql {
  const { settings } = dialect;
  const plain =
    settings.ansi &&
    !settings.decimalComma &&
    (settings.dateFormat ?? settings.timestampFormat) === undefined;
  const read = (type: DataType): Sql =>
    plain ? cast(text, type) : orFail(readText(text, type, dialect), text, type);
  if (!isExact(typed.expr.type)) return infix(read(typed.expr.type), operator, typed.sql);
  const { number, wide } = exactSide(typed);
  const tied = infix(read(DOUBLE), "=", number);
  return cases(
    [[tied, infix(readText(text, wide, dialect), operator, number)]],
    infix(read(DOUBLE), operator, number),
  );
}

/** With `loose`, the result may be null in place of false, as suits a condition. */
export function compare(
  operator: Comparison,
  left: Side,
  right: Side,
  dialect: UntypedForm,
  loose: boolean,
): Sql {
  const types = [left.expr.type, right.expr.type];
  if (!types.some((type) => holds(type, isUntyped))) return infix(left.sql, operator, right.sql);
  if (types.some(isComplex)) {
    throw needsSchema(
      "Spark cannot compare untyped values with, or inside, arrays and structs.",
      [],
      "string",
    );
  }
  if (!isUntyped(types[0])) return compare(MIRRORED[operator], right, left, dialect, loose);
  const text = untypedText(left.sql, dialect);
  if (isUntyped(types[1])) return bothUntyped(operator, text, untypedText(right.sql, dialect), dialect);
  if (types[1].kind === "string") return infix(text, operator, right.sql);
  if (operator !== "=" && operator !== "<=>") return orderedWithTyped(operator, text, right, dialect);
  const equal = equalsTyped(text, right, dialect);
  const nullable = right.expr.nullable ? [left.sql, right.sql] : [left.sql];
  if (operator === "=") return loose ? equal : onlyIf(all(nullable.map(isNotNull)), isTrue(equal));
  return right.expr.nullable ? any([isTrue(equal), all(nullable.map(isNull))]) : isTrue(equal);
}
