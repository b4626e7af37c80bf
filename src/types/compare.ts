// Spark's order of values, and the design's order of untyped ones. No value given to a comparator is null.
import { compareBytes } from "./bytes.js";
import { type DataType, isFloating, type Value } from "./data-type.js";
import type { Decimal } from "./decimal/decimal.js";
import type { Settings } from "./settings.js";
import { stringIn, typedIn } from "./untyped/accessors.js";
import { shortNumberOf, tryNumberOf } from "./untyped/number.js";
import { looseTextOf, textOf } from "./untyped/text.js";
import type { Untyped } from "./untyped/untyped.js";

/** Negative, zero or positive. */
export type Comparator = (a: Value, b: Value) => number;
export type Equality = (a: Value, b: Value) => boolean;

/** By code point, which is the order of UTF-8 bytes. JavaScript's own order differs beyond U+FFFF. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let i = 0;
  while (i < shared && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return i === shared ? a.length - b.length : (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
}

/** NaN equals itself and is above everything else. */
export const compareFloating = (a: number, b: number): number =>
  a < b ? -1 : a > b ? 1 : a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));

const comparePrimitives = (a: number, b: number): number => (a < b ? -1 : a > b ? 1 : 0);

/** Maps have no order, nor has anything that holds one. */
export function isOrdered(type: DataType): boolean {
  if (type.kind === "array") return isOrdered(type.element);
  return type.kind === "struct" ? type.fields.every((field) => isOrdered(field.type)) : type.kind !== "map";
}

/** The type must be ordered. Inside an array or a struct, null equals null and comes first. */
export function comparator(type: DataType, settings: Settings): Comparator {
  switch (type.kind) {
    case "string":
      return compareText as Comparator;
    case "float":
    case "double":
      return compareFloating as Comparator;
    case "decimal":
      return (a, b) => (a as Decimal).compare(b as Decimal);
    case "binary":
      return compareBytes as Comparator;
    case "untyped":
      return (a, b) => compareUntyped(a, b, settings);
    case "array": {
      const compare = comparator(type.element, settings);
      return (a, b) => compareLists(a as Value[], b as Value[], () => compare);
    }
    case "struct": {
      const compares = type.fields.map((field) => comparator(field.type, settings));
      return (a, b) => compareLists(a as Value[], b as Value[], (i) => compares[i]);
    }
    default:
      return comparePrimitives as Comparator;
  }
}

function compareLists(a: Value[], b: Value[], comparatorAt: (index: number) => Comparator): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order =
      a[i] === null || b[i] === null
        ? Number(a[i] !== null) - Number(b[i] !== null)
        : comparatorAt(i)(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Spark's `=`. The type must be ordered. */
export function equality(type: DataType, settings: Settings): Equality {
  switch (type.kind) {
    case "untyped":
      return (a, b) => equalUntyped(a, b, settings);
    case "array":
    case "struct": {
      const parts = type.kind === "array" ? [type.element] : type.fields.map((field) => field.type);
      const equals = parts.map((part) => equality(part, settings));
      const same = (a: Value, b: Value, i: number): boolean =>
        a === null || b === null ? a === b : equals[i % equals.length](a, b);
      return (a, b) =>
        (a as Value[]).length === (b as Value[]).length &&
        (a as Value[]).every((item, i) => same(item, (b as Value[])[i], i));
    }
    case "float":
    case "double":
    case "decimal":
    case "binary": {
      const compare = comparator(type, settings);
      return (a, b) => compare(a, b) === 0;
    }
    default:
      return (a, b) => a === b;
  }
}

/** A real NaN or infinity, as opposed to text that spells one. It has no exact value, but it has an order. */
export function nonFiniteIn(value: Untyped): number | undefined {
  const typed = typedIn(value);
  const number = typed !== undefined && isFloating(typed.type) ? (typed.value as number) : 0;
  return Number.isFinite(number) ? undefined : number;
}

function compareUntyped(a: Untyped, b: Untyped, settings: Settings): number {
  const difference = shortNumberOf(a, settings) - shortNumberOf(b, settings);
  if (!Number.isNaN(difference)) return difference;
  const left = tryNumberOf(a, settings);
  const right = tryNumberOf(b, settings);
  if (left !== undefined && right !== undefined) return left.compare(right);
  const leftEnd = left === undefined ? nonFiniteIn(a) : 0;
  const rightEnd = right === undefined ? nonFiniteIn(b) : 0;
  if (leftEnd !== undefined && rightEnd !== undefined) return compareFloating(leftEnd, rightEnd);
  return compareText(textOf(a, settings), textOf(b, settings));
}

/** `007` is a code, not a seven. */
const hasLeadingZero = (value: Untyped): boolean => /^\s*[+-]?0\d/.test(stringIn(value) ?? "");

function equalUntyped(a: Untyped, b: Untyped, settings: Settings): boolean {
  if (Math.abs(shortNumberOf(a, settings) - shortNumberOf(b, settings)) > 0) return false;
  if (looseTextOf(a, settings) === looseTextOf(b, settings)) return true;
  const left = tryNumberOf(a, settings);
  const right = left && tryNumberOf(b, settings);
  return right !== undefined && left?.compare(right) === 0 && !hasLeadingZero(a) && !hasLeadingZero(b);
}
