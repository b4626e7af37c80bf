import { type DataType, isFloating, isNumeric } from "../../types/data-type.js";
import { divideAt, wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { divideExactly, numberOf } from "../../types/untyped/number.js";
import { Exact, toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { Cells, SPELLED } from "../batch/cells.js";
import { type Amount, doubleOf, Short, shorten } from "./amount.js";
import { ShortReader } from "./short-reader.js";

/** The numbers of an untyped, integer or decimal column. */
export interface ExactNumbers {
  readonly kind: "exact";
  /** Whether the column's values have spellings of their own. */
  readonly untyped: boolean;
  /** The most places that a cell can have and still be its own value, without rounding. */
  readonly maxScale: number;
  /** The result is good until the next call, of this or of `readCell`. */
  read(value: Untyped): Amount;
  readCell(cells: Cells, cell: number): Amount;
  /** The quotient as a value of the column. `scale` is the largest among the numbers that it comes from. */
  divide(dividend: Decimal, divisor: Decimal, scale: number): Untyped;
}

/** The numbers of a float or double column, where NaN is missing. */
export interface FloatingNumbers {
  readonly kind: "floating";
  read(value: Untyped): number | null;
  readCell(cells: Cells, cell: number): number | null;
  carry(value: number): Untyped;
}

export type Numbers = ExactNumbers | FloatingNumbers;

export function numbersOf(type: DataType, settings: Settings): Numbers {
  if (isFloating(type)) return floatingNumbers(type, settings);
  return isNumeric(type) ? typedNumbers(type, settings) : untypedNumbers(settings);
}

function floatingNumbers(type: DataType, settings: Settings): FloatingNumbers {
  const readColumn = columnReader(type, settings);
  const reader = new ShortReader(settings);
  const { short } = reader;
  function read(value: Untyped): number | null {
    const number = readColumn(value) as number;
    return Number.isNaN(number) ? null : number;
  }
  return {
    kind: "floating",
    read,
    // A zero may have a sign, which a short number does not keep.
    readCell: (cells, cell) =>
      type.kind === "double" && cells.kind(cell) >= SPELLED && reader.read(cells, cell) && short.units !== 0
        ? doubleOf(short)
        : read(cells.get(cell)),
    carry: (value) => toUntyped(type.kind === "float" ? Math.fround(value) : value, type),
  };
}

function untypedNumbers(settings: Settings): ExactNumbers {
  const reader = new ShortReader(settings);
  const read = (value: Untyped): Amount =>
    reader.readValue(value) ? reader.short : shorten(numberOf(value, settings), value instanceof Exact);
  return {
    kind: "exact",
    untyped: true,
    maxScale: 15,
    read,
    readCell: (cells, cell) => (reader.read(cells, cell) ? reader.short : read(cells.get(cell))),
    divide: (dividend, divisor, scale) => new Exact(divideExactly(dividend, divisor, scale)),
  };
}

function typedNumbers(type: DataType, settings: Settings): ExactNumbers {
  const readColumn = columnReader(type, settings);
  const reader = new ShortReader(settings);
  const { short } = reader;
  const scale = type.kind === "decimal" ? type.scale : 0;
  function read(value: Untyped): Amount {
    const number = readColumn(value) as number | bigint | Decimal;
    if (typeof number === "number") return new Short(number, 0, true);
    return shorten(typeof number === "bigint" ? wholeDecimal(number) : number, true);
  }
  return {
    kind: "exact",
    untyped: false,
    maxScale: scale,
    read,
    // The cells of a typed column have been checked already, so one that needs no rounding is its own value.
    readCell(cells, cell) {
      if (!reader.read(cells, cell) || short.scale > scale) return read(cells.get(cell));
      short.plain = true;
      return short;
    },
    // Every result lies between two values of the column, so none can overflow its type.
    divide(dividend, divisor) {
      const result = divideAt(dividend, divisor, scale);
      if (type.kind === "decimal") return toUntyped(result, type);
      return toUntyped(type.kind === "bigint" ? result.unscaled : Number(result.unscaled), type);
    },
  };
}
