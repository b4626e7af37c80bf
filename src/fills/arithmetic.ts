import { type DataType, isFloating, isNumeric } from "../types/data-type.js";
import { divideAt, wholeDecimal } from "../types/decimal/decimal-math.js";
import type { Decimal } from "../types/decimal/decimal.js";
import { columnReader } from "../types/untyped/declared.js";
import type { Settings } from "../types/settings.js";
import { divideExactly, numberOf } from "../types/untyped/number.js";
import { carry, Exact, type Untyped } from "../types/untyped/untyped.js";
import { type Amount, Short, shorten, shortOf } from "./amount.js";
import type { Reading } from "./cells.js";

/** The numbers of an untyped, integer or decimal column. */
export interface ExactNumbers extends Reading<Amount> {
  readonly kind: "exact";
  /** Whether the column's values have spellings of their own. */
  readonly untyped: boolean;
  read(value: Untyped): Amount;
  /** The quotient as a value of the column. `scale` is the largest among the numbers that it comes from. */
  divide(dividend: Decimal, divisor: Decimal, scale: number): Untyped;
}

/** The numbers of a float or double column, where NaN is missing. */
export interface FloatingNumbers extends Reading<number> {
  readonly kind: "floating";
  carry(value: number): Untyped;
}

export type Numbers = ExactNumbers | FloatingNumbers;

export function numbersOf(type: DataType, settings: Settings): Numbers {
  if (isFloating(type)) return floatingNumbers(type, settings);
  return isNumeric(type) ? typedNumbers(type, settings) : untypedNumbers(settings);
}

function floatingNumbers(type: DataType, settings: Settings): FloatingNumbers {
  const read = columnReader(type, settings);
  return {
    kind: "floating",
    read(value) {
      const number = read(value) as number;
      return Number.isNaN(number) ? null : number;
    },
    carry: (value) => carry(type.kind === "float" ? Math.fround(value) : value, type),
  };
}

function untypedNumbers(settings: Settings): ExactNumbers {
  return {
    kind: "exact",
    untyped: true,
    read: (value) =>
      shortOf(value, settings.decimalComma) ?? shorten(numberOf(value, settings), value instanceof Exact),
    divide: (dividend, divisor, scale) => new Exact(divideExactly(dividend, divisor, scale)),
  };
}

function typedNumbers(type: DataType, settings: Settings): ExactNumbers {
  const read = columnReader(type, settings);
  return {
    kind: "exact",
    untyped: false,
    read(value) {
      const number = read(value) as number | bigint | Decimal;
      if (typeof number === "number") return new Short(number, 0, true);
      return shorten(typeof number === "bigint" ? wholeDecimal(number) : number, true);
    },
    // Every result lies between two values of the column, so none can overflow its type.
    divide(dividend, divisor) {
      const result = divideAt(dividend, divisor, type.kind === "decimal" ? type.scale : 0);
      if (type.kind === "decimal") return carry(result, type);
      return carry(type.kind === "bigint" ? result.unscaled : Number(result.unscaled), type);
    },
  };
}
