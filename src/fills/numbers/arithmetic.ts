import { dataError } from "../../core/errors.js";
import { type DataType, isFloating, isNumeric, typeName } from "../../types/data-type.js";
import { divideAt, fitDecimal, wholeDecimal } from "../../types/decimal/decimal-math.js";
import { Decimal } from "../../types/decimal/decimal.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import { formWith } from "../../types/untyped/number-forms.js";
import { divideExactly, numberOf } from "../../types/untyped/number.js";
import { Exact, type NumberForm, toUntyped, type Untyped } from "../../types/untyped/untyped.js";
import { Cells, DOUBLE, FLOATING, PLAIN, SCALE, SHORT, SPELLED, UNREAD } from "../batch/cells.js";
import {
  type Amount,
  decimalOf,
  divideShort,
  doubleOf,
  POWERS_OF_TEN,
  Short,
  SHORT_LIMIT,
  shorten,
} from "./amount.js";
import { fitsShort, roundDouble, roundedQuotient } from "./rounding.js";
import { ShortReader } from "./short-reader.js";

interface NumberReader {
  /** For each form of a parsed cell: its form as a number of this column, or UNREAD if `readCell` must say. */
  readonly takenForms: Uint8Array;
}

/** The numbers of an untyped, integer or decimal column. */
export interface ExactNumbers extends NumberReader {
  readonly kind: "exact";
  /** Whether a result that is one of the column's values is written as that value was. */
  readonly keepsSpellings: boolean;
  /** The result is good until the next call, of this or of `readCell`. */
  read(value: Untyped): Amount;
  readCell(cells: Cells, cell: number): Amount;
  /** The quotient as a value of the column. `scale` is the largest among the numbers that it comes from. */
  divide(dividend: Decimal, divisor: Decimal, scale: number): Untyped;
  /** The same in doubles, if they suffice. `units` are the dividend's digits. The result is good until the next call. */
  divideShort(units: number, divisor: number, scale: number): Short | undefined;
  /** What that gave, as a value of the column. */
  valueOf(quotient: Short): Untyped;
}

/** The numbers of a float or double column, where NaN is missing. */
export interface FloatingNumbers extends NumberReader {
  readonly kind: "floating";
  read(value: Untyped): number | null;
  readCell(cells: Cells, cell: number): number | null;
  carry(value: number): Untyped;
}

export type Numbers = ExactNumbers | FloatingNumbers;

const formTables = new Map<string, Uint8Array>();

/** A table of `takenForms`. Those with the same name are the same, and a wide table's columns share them. */
function formTable(name: string, take: (shortForm: number) => number, floating = UNREAD): Uint8Array {
  const table =
    formTables.get(name) ??
    new Uint8Array(PLAIN * 2).map((_, form) =>
      form & SHORT ? take(form) : form === FLOATING ? floating : UNREAD,
    );
  formTables.set(name, table);
  return table;
}

/** With `round`, results have that many decimal places. */
export function numbersOf(type: DataType, settings: Settings, round?: number): Numbers {
  if (isFloating(type)) return floatingNumbers(type, settings, round);
  return isNumeric(type) ? typedNumbers(type, settings, round) : untypedNumbers(settings, round);
}

function floatingNumbers(type: DataType, settings: Settings, round: number | undefined): FloatingNumbers {
  const readColumn = columnReader(type, settings);
  const reader = new ShortReader(settings);
  const { short } = reader;
  function read(value: Untyped): number | null {
    const number = readColumn(value) as number;
    return Number.isNaN(number) ? null : number;
  }
  const narrow = (value: number): number => (type.kind === "float" ? Math.fround(value) : value);
  return {
    kind: "floating",
    // A zero with a sign is not plain, and a short number does not keep the sign.
    takenForms: formTable(
      type.kind,
      (form) => (type.kind === "double" && form >= PLAIN ? DOUBLE : UNREAD),
      DOUBLE,
    ),
    read,
    // A zero may have a sign, which a short number does not keep.
    readCell: (cells, cell) =>
      type.kind === "double" && cells.kind(cell) >= SPELLED && reader.read(cells, cell) && short.units !== 0
        ? doubleOf(short)
        : read(cells.get(cell)),
    carry: (value) =>
      toUntyped(narrow(round === undefined ? value : roundDouble(narrow(value), round)), type),
  };
}

function untypedNumbers(settings: Settings, round: number | undefined): ExactNumbers {
  const reader = new ShortReader(settings);
  const quotient = new Short(0, 0, true);
  const read = (value: Untyped): Amount =>
    reader.readValue(value) ? reader.short : shorten(numberOf(value, settings), value instanceof Exact);
  /** That of the column's values so far. */
  let form: NumberForm | undefined;
  return {
    kind: "exact",
    keepsSpellings: round === undefined,
    takenForms: formTable("untyped", (form) => form),
    read,
    readCell(cells, cell) {
      if (settings.native) form = formWith(form, cells.get(cell));
      return reader.read(cells, cell) ? reader.short : read(cells.get(cell));
    },
    divide: (dividend, divisor, scale) =>
      new Exact(
        round === undefined ? divideExactly(dividend, divisor, scale) : divideAt(dividend, divisor, round),
        form,
      ),
    divideShort(units, divisor, scale) {
      if (round !== undefined) return roundedQuotient(units, divisor, scale, round, quotient);
      return fitsShort(units, divisor) ? divideShort(units, divisor, scale, quotient) : undefined;
    },
    valueOf: (short) => new Exact(decimalOf(short), form),
  };
}

function typedNumbers(type: DataType, settings: Settings, round = Infinity): ExactNumbers {
  const readColumn = columnReader(type, settings);
  const reader = new ShortReader(settings);
  const { short } = reader;
  const scale = type.kind === "decimal" ? type.scale : 0;
  function read(value: Untyped): Amount {
    const number = readColumn(value) as number | bigint | Decimal;
    if (typeof number === "number") return new Short(number, 0, true);
    return shorten(typeof number === "bigint" ? wholeDecimal(number) : number, true);
  }
  const quotient = new Short(0, scale, true);
  const places = Math.min(round, scale);
  const limit = Math.min(10 ** (type.kind === "decimal" ? type.precision : Infinity), SHORT_LIMIT);
  // A result lies between two values of the column, so only rounding it to fewer places can overflow the type.
  function carry(number: Decimal): Untyped {
    if (type.kind !== "decimal")
      return toUntyped(type.kind === "bigint" ? number.unscaled : Number(number.unscaled), type);
    const fitted = fitDecimal(number, type);
    if (fitted !== null) return toUntyped(fitted, type);
    const message = `\`round ${round}\` gives ${number.toString()}, which does not fit ${typeName(type)}.`;
    throw dataError("NUMERIC_VALUE_OUT_OF_RANGE", message, {
      hint: "Keep more places, or give the column a type with more digits.",
    });
  }
  return {
    kind: "exact",
    keepsSpellings: false,
    takenForms: formTable(`scale ${scale}`, (form) => ((form & SCALE) <= scale ? form | PLAIN : UNREAD)),
    read,
    // The cells of a typed column have been checked already, so one that needs no rounding is its own value.
    readCell(cells, cell) {
      if (!reader.read(cells, cell) || short.scale > scale) return read(cells.get(cell));
      short.plain = true;
      return short;
    },
    divide: (dividend, divisor) => carry(divideAt(dividend, divisor, places)),
    divideShort(digits, divisor, digitsScale) {
      if (!roundedQuotient(digits, divisor, digitsScale, places, quotient)) return undefined;
      const units = quotient.units * POWERS_OF_TEN[scale - places];
      return Math.abs(units) < limit ? quotient.set(units, scale) : undefined;
    },
    valueOf: (short) => carry(decimalOf(short)),
  };
}
