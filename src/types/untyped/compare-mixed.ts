// An untyped value beside a typed one is read as that type, and beside an exact number as an exact decimal.
import { isExact } from "../cast/coercion.js";
import {
  comparator,
  compareFloating,
  equality,
  nonFiniteIn,
  type Comparator,
  type Equality,
} from "../compare.js";
import type { DataType, Value } from "../data-type.js";
import { wholeDecimal } from "../decimal/decimal-math.js";
import type { Decimal } from "../decimal/decimal.js";
import type { Settings } from "../settings.js";
import { shortNumber } from "../decimal/short-number.js";
import { notANumber, unreadable } from "../cast/unreadable.js";
import { shortNumberOf, tryNumberOf } from "./number.js";
import { untypedReader } from "./reader.js";
import { textOf } from "./text.js";
import type { Untyped } from "./untyped.js";

export const exactReader = (type: DataType): ((value: Value) => Decimal) =>
  type.kind === "decimal" ? (value) => value as Decimal : (value) => wholeDecimal(value as number | bigint);

/** The untyped value less the typed one, where doubles tell its sign for certain, and otherwise NaN. */
function quickDifference(type: DataType, settings: Settings): Comparator {
  if (type.kind !== "decimal" && type.kind !== "bigint") {
    return (untyped, typed) => shortNumberOf(untyped, settings) - (typed as number);
  }
  // The typed side is nearly always a constant, so it is converted only when it changes.
  let last: Value;
  let short = NaN;
  return (untyped, typed) => {
    if (typed !== last) short = shortNumber(String((last = typed)));
    return shortNumberOf(untyped, settings) - short;
  };
}

/** Whether an untyped value equals one of `type`. It does not if it cannot be read as that type. */
export function equalityWith(type: DataType, settings: Settings): Equality {
  if (isExact(type)) {
    const exact = exactReader(type);
    const subtract = quickDifference(type, settings);
    return (untyped, typed) => {
      const difference = subtract(untyped, typed);
      if (!Number.isNaN(difference)) return difference === 0;
      return tryNumberOf(untyped, settings)?.compare(exact(typed)) === 0;
    };
  }
  const read = untypedReader(type, settings, "compared");
  const equal = equality(type, settings);
  return (untyped, typed) => {
    const value = read(untyped);
    return value !== null && equal(value, typed);
  };
}

/** Reads an untyped value that is to be ordered among values of `type`, and says how such values compare. */
export function orderingAs(
  type: DataType,
  settings: Settings,
): { read(value: Untyped): Value; compare: Comparator } {
  if (isExact(type)) {
    const read = (value: Untyped): Value => {
      const number = tryNumberOf(value, settings) ?? nonFiniteIn(value);
      if (number === undefined) throw notANumber(value, settings);
      return number;
    };
    return { read, compare: compareNumbers as Comparator };
  }
  const reader = untypedReader(type, settings, "compared");
  const read = (untyped: Untyped): Value => {
    const value = type.kind === "string" ? textOf(untyped, settings) : reader(untyped);
    if (value === null) throw unreadable(untyped, type, settings, "cast");
    return value;
  };
  return { read, compare: comparator(type, settings) };
}

/** A `number` here is NaN or infinite, so any finite value can stand as zero beside it. */
function compareNumbers(a: Decimal | number, b: Decimal | number): number {
  if (typeof a !== "number" && typeof b !== "number") return a.compare(b);
  return compareFloating(typeof a === "number" ? a : 0, typeof b === "number" ? b : 0);
}

export function comparatorWith(type: DataType, settings: Settings): Comparator {
  const { read, compare } = orderingAs(type, settings);
  if (!isExact(type)) return (untyped, typed) => compare(read(untyped), typed);
  const exact = exactReader(type);
  const subtract = quickDifference(type, settings);
  return (untyped, typed) => {
    const difference = subtract(untyped, typed);
    return Number.isNaN(difference) ? compare(read(untyped), exact(typed)) : difference;
  };
}
