import type { DataType, IntegerKind } from "./data-type.js";

const BITS: Record<IntegerKind, number> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

export const bitsOf = (type: DataType): number => BITS[type.kind as IntegerKind];

/** A whole number as a value of the integer type, keeping only the low bits as Java does. */
export function wrapInteger(value: bigint, type: DataType): number | bigint {
  const wrapped = BigInt.asIntN(bitsOf(type), value);
  return type.kind === "bigint" ? wrapped : Number(wrapped);
}

/** A whole number as a value of the integer type, or null if it is out of range. */
export function fitInteger(value: bigint, type: DataType): number | bigint | null {
  if (BigInt.asIntN(bitsOf(type), value) !== value) return null;
  return type.kind === "bigint" ? value : Number(value);
}

/** The nearest whole number that has `bits` bits. */
export function clampInteger(value: bigint, bits: number): bigint {
  const limit = 1n << BigInt(bits - 1);
  return value >= limit ? limit - 1n : value < -limit ? -limit : value;
}

/** Java's cast of a double to an int or a long: toward zero, stopping at the ends, and 0 for NaN. */
export function saturate(value: number, bits: number): bigint {
  if (Number.isNaN(value)) return 0n;
  return clampInteger(BigInt(Math.trunc(Math.max(-(2 ** bits), Math.min(value, 2 ** bits)))), bits);
}

export const floorDivide = (value: bigint, unit: bigint): bigint =>
  value / unit - (value % unit < 0n ? 1n : 0n);
