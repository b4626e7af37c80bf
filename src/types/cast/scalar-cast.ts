// Casts among booleans, numbers, dates and timestamps, and of an integer to its bytes.
import { dataError } from "../../core/errors.js";
import {
  type DataType,
  type DecimalType,
  isFloating,
  isInteger,
  typeName,
  type Value,
} from "../data-type.js";
import { MICROS_PER_SECOND } from "../datetime/calendar.js";
import { dayOf, fromLocal, MICROS_PER_DAY, toLocal } from "../datetime/index.js";
import { fitDecimal, shortestDecimal, truncate, wholeDecimal } from "../decimal/decimal-math.js";
import { Decimal } from "../decimal/decimal.js";
import { bitsOf, clampInteger, fitInteger, floorDivide, saturate, wrapInteger } from "../integers.js";
import type { CastMode } from "./cast-rules.js";
import { nearestFloat } from "./parse-text.js";
import { scalarText } from "./scalar-text.js";

/** Converts a value that is not null. Its static type says which form it has. */
export type Converter = (value: never) => Value;

const RANGE_HINT = "Cast to a wider type. try_cast would lose such values, by making them null.";

export function castOverflow(text: string, to: DataType): Error {
  const code = to.kind === "decimal" ? "NUMERIC_VALUE_OUT_OF_RANGE" : "CAST_OVERFLOW";
  return dataError(code, `${text} is out of the range of ${typeName(to)}.`, { hint: RANGE_HINT });
}

/** The cast must be one that Spark allows. */
export function scalarCaster(from: DataType, to: DataType, zone: string, mode: CastMode): Converter {
  const overflow = (value: Value): null => {
    if (mode === "ansi") throw castOverflow(scalarText(value, from, zone), to);
    return null;
  };
  if (to.kind === "date" || to.kind === "timestamp_ntz") return toLocalType(from, to, zone);
  if (to.kind === "timestamp") return toTimestamp(from, zone, mode, overflow);
  if (from.kind === "date") return () => null;
  if (to.kind === "binary") return (value: number | bigint) => bigEndian(BigInt(value), bitsOf(from) / 8);
  if (to.kind === "boolean") {
    return from.kind === "decimal"
      ? (value: Decimal) => value.unscaled !== 0n
      : (value) => Number(value) !== 0;
  }
  if (to.kind === "decimal") return toDecimal(from, to, overflow);
  return isInteger(to) ? toInteger(from, to, mode, overflow) : toFloating(from, to);
}

type Overflow = (value: Value) => null;

const bigEndian = (value: bigint, length: number): Uint8Array =>
  Uint8Array.from({ length }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * (length - 1 - i)))));

const seconds = (micros: bigint): number => Number(micros) / 1e6;

function toInteger(from: DataType, to: DataType, mode: CastMode, overflow: Overflow): Converter {
  const legacy = mode === "legacy";
  if (from.kind === "timestamp") {
    return (value: bigint) => fitInteger(floorDivide(value, MICROS_PER_SECOND), to) ?? overflow(value);
  }
  if (isFloating(from)) {
    const bits = bitsOf(to);
    if (legacy) return (value: number) => wrapInteger(saturate(value, Math.max(bits, 32)), to);
    // Spark compares as doubles, in which the largest bigint is 2 ** 63.
    const limit = 2 ** (bits - 1);
    return (value: number) =>
      Math.floor(value) <= limit - 1 && Math.ceil(value) >= -limit
        ? wrapInteger(saturate(value, bits), to)
        : overflow(value);
  }
  if (from.kind === "boolean" || (isInteger(from) && bitsOf(from) <= bitsOf(to))) {
    return to.kind === "bigint" ? BigInt : Number;
  }
  const whole: (value: never) => bigint = from.kind === "decimal" ? truncate : BigInt;
  if (legacy) return (value) => wrapInteger(whole(value), to);
  return (value) => fitInteger(whole(value), to) ?? overflow(value);
}

function toFloating(from: DataType, to: DataType): Converter {
  const double: (value: never) => number =
    from.kind === "decimal"
      ? (value: Decimal) => value.toNumber()
      : from.kind === "timestamp"
        ? seconds
        : Number;
  if (to.kind === "double") return double;
  if (from.kind === "decimal") return (value) => nearestFloat(double(value), () => value);
  if (from.kind === "bigint") return (value) => nearestFloat(double(value), () => wholeDecimal(value));
  return (value) => Math.fround(double(value));
}

function toDecimal(from: DataType, to: DecimalType, overflow: Overflow): Converter {
  if (from.kind === "decimal") return (value: Decimal) => fitDecimal(value, to) ?? overflow(value);
  if (!isFloating(from) && from.kind !== "timestamp") {
    return (value) => fitDecimal(wholeDecimal(value), to) ?? overflow(value);
  }
  const double: (value: never) => number = isFloating(from) ? Number : seconds;
  return (value) => {
    const exact = shortestDecimal(double(value));
    return exact === undefined ? null : (fitDecimal(exact, to) ?? overflow(value));
  };
}

function toTimestamp(from: DataType, zone: string, mode: CastMode, overflow: Overflow): Converter {
  if (from.kind === "date" || from.kind === "timestamp_ntz") {
    const local = toLocalType(from, { kind: "timestamp_ntz" }, zone);
    return (value) => fromLocal(local(value) as bigint, zone);
  }
  if (from.kind === "boolean") return BigInt;
  if (isInteger(from)) return (value: number | bigint) => clampInteger(BigInt(value) * MICROS_PER_SECOND, 64);
  if (from.kind === "decimal") {
    return (value: Decimal) =>
      BigInt.asIntN(64, truncate(new Decimal(value.unscaled * MICROS_PER_SECOND, value.scale)));
  }
  return (value: number) => {
    if (Number.isFinite(value)) {
      return mode === "legacy" || Math.abs(value * 1e6) <= 2 ** 63
        ? saturate(value * 1e6, 64)
        : overflow(value);
    }
    if (mode !== "ansi") return null;
    throw dataError("CAST_INVALID_INPUT", `${value} is not a timestamp.`, {
      hint: "Use try_cast to get null.",
    });
  };
}

function toLocalType(from: DataType, to: DataType, zone: string): Converter {
  if (from.kind === "date") return (days: number) => BigInt(days) * MICROS_PER_DAY;
  const local = (micros: bigint): bigint => (from.kind === "timestamp" ? toLocal(micros, zone) : micros);
  return to.kind === "date" ? (micros: bigint) => dayOf(local(micros)) : local;
}
