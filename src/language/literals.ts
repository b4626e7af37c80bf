import { type NullfixError, programError, quoteForMessage, type SourceSpan } from "../core/errors.js";
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from "../types/data-type.js";
import { unsupported } from "./parser/unsupported.js";
import type { Literal } from "./syntax.js";

export const literal = (type: DataType, text: string | null): Literal => ({ kind: "literal", type, text });

export const NULL = literal(VOID, null);
export const booleanLiteral = (value: boolean): Literal => literal(BOOLEAN, String(value));
export const stringLiteral = (text: string): Literal => literal(STRING, text);

const INTEGERS: Readonly<Record<string, readonly [DataType, bits: number]>> = {
  y: [TINYINT, 8],
  s: [SMALLINT, 16],
  l: [BIGINT, 64],
};

const MAX_FLOAT = 2 ** 128 - 2 ** 104;

const fits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits, value) === value;

const outOfRange = (written: string, type: DataType, span?: SourceSpan): NullfixError =>
  programError(
    "INVALID_NUMERIC_LITERAL_RANGE",
    `${quoteForMessage(written)} is outside the range of ${type.kind}.`,
    {
      span,
      hint: "Use a wider type. The suffixes are Y, S and L for integers, F and D for floats, and BD for a decimal.",
    },
  );

/** A number token, with its minus sign if it has one. Equal values of one type get the same text. */
export function numberLiteral(written: string, span?: SourceSpan): Literal {
  const digits = written.replace(/[a-z]+$/i, "");
  const suffix = written.slice(digits.length).toLowerCase();
  const whole = /^-?\d+$/.test(digits);

  if (suffix === "f" || suffix === "d" || (suffix === "" && /e/i.test(digits))) {
    const type = suffix === "f" ? FLOAT : DOUBLE;
    const value = Number(digits);
    if (Math.abs(value) > (type === FLOAT ? MAX_FLOAT : Number.MAX_VALUE))
      throw outOfRange(written, type, span);
    return literal(type, Object.is(value, -0) ? "-0" : String(value));
  }
  if (suffix === "bd" || (suffix === "" && !whole)) return decimalLiteral(digits, span);
  if (!whole) {
    throw programError(
      "PARSE_SYNTAX_ERROR",
      `${quoteForMessage(written)} has an integer's suffix, but is not one.`,
      {
        span,
        hint: "Drop the suffix, or use D for a double or BD for a decimal.",
      },
    );
  }
  const value = BigInt(digits);
  if (suffix === "") {
    if (!fits(value, 64)) return decimalLiteral(digits, span);
    return literal(fits(value, 32) ? INT : BIGINT, String(value));
  }
  const [type, bits] = INTEGERS[suffix];
  if (!fits(value, bits)) throw outOfRange(written, type, span);
  return literal(type, String(value));
}

function decimalLiteral(written: string, span?: SourceSpan): Literal {
  const [mantissa, exponent = "0"] = written.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.replace("-", "").split(".");
  const significant = (whole + fraction).replace(/^0+/, "");
  const places = fraction.length - Number(exponent);
  const zeros = Math.max(0, -places);
  const scale = Math.max(0, places);
  const precision = Math.max((significant.length || 1) + zeros, scale);
  if (precision > MAX_PRECISION) throw tooPrecise(precision, span);

  const digits = (significant && significant + "0".repeat(zeros)).padStart(scale + 1, "0");
  const sign = mantissa.startsWith("-") && significant !== "" ? "-" : "";
  const plain = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return literal(decimalType(precision, scale), sign + plain);
}

export const tooPrecise = (precision: number, span?: SourceSpan): NullfixError =>
  programError(
    "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
    `Decimal precision ${precision} exceeds the maximum of ${MAX_PRECISION}.`,
    { span, hint: "Use fewer digits, or a double." },
  );

const TYPED: ReadonlyMap<string, DataType> = new Map([
  ["date", DATE],
  ["timestamp", TIMESTAMP],
  ["timestamp_ltz", TIMESTAMP],
  ["timestamp_ntz", TIMESTAMP_NTZ],
]);

/** A word before a string, such as `DATE '2024-01-31'`. Dates are checked by analysis, which knows the zone. */
export function typedLiteral(word: string, text: string, span?: SourceSpan): Literal {
  const type = TYPED.get(word);
  if (type) return literal(type, text);
  if (word === "interval") throw unsupported("interval", span);
  if (word !== "x") {
    throw programError(
      "UNSUPPORTED_TYPED_LITERAL",
      `Literals of type ${quoteForMessage(word)} are not supported.`,
      {
        span,
        hint: "DATE, TIMESTAMP, TIMESTAMP_NTZ and X go before a string. Otherwise an operator or a comma is missing.",
      },
    );
  }
  if (/[^\da-f]/i.test(text)) {
    throw programError("INVALID_TYPED_LITERAL", `${quoteForMessage(text)} is not a valid binary literal.`, {
      span,
      hint: "Write hexadecimal digits, as in X'1F0A'.",
    });
  }
  return literal(BINARY, (text.length % 2 === 0 ? text : `0${text}`).toUpperCase());
}
