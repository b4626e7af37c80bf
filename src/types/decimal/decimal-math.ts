import type { DecimalType } from "../data-type.js";
import { Decimal, digitCount, divideHalfUp, magnitude, powerOfTen, unscaledAt } from "./decimal.js";
import { floorDivide } from "../integers.js";

export type Rounding = "round" | "floor" | "ceil";

export const wholeDecimal = (value: number | bigint): Decimal => new Decimal(BigInt(value), 0);

/** The shortest decimal that reads back as `value`; undefined for NaN and the infinities. */
export const shortestDecimal = (value: number): Decimal | undefined =>
  Number.isSafeInteger(value) ? wholeDecimal(value) : Decimal.tryParse(String(value));

export const truncate = (value: Decimal): bigint => value.unscaled / powerOfTen(value.scale);

export const isWhole = (value: Decimal): boolean => value.unscaled % powerOfTen(value.scale) === 0n;

export const absolute = (value: Decimal): Decimal => (value.unscaled < 0n ? value.negate() : value);

/** The value rounded to the type's scale, or null if it then has too many digits. */
export function fitDecimal(value: Decimal, type: DecimalType): Decimal | null {
  const scaled = value.rescale(type.scale);
  return magnitude(scaled.unscaled) < powerOfTen(type.precision) ? scaled : null;
}

/** The quotient with `scale` places, rounded half up. */
export const divideAt = (a: Decimal, b: Decimal, scale: number): Decimal =>
  new Decimal(
    divideHalfUp(a.unscaled * powerOfTen(b.scale + scale), b.unscaled * powerOfTen(a.scale)),
    scale,
  );

export function wholeQuotient(a: Decimal, b: Decimal): bigint {
  const scale = Math.max(a.scale, b.scale);
  return unscaledAt(a, scale) / unscaledAt(b, scale);
}

/** Has the sign of the dividend. */
export function remainder(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return new Decimal(unscaledAt(a, scale) % unscaledAt(b, scale), scale);
}

/** Keeps at most `places` places; a negative count rounds to tens, hundreds and so on. */
export function roundDecimal(value: Decimal, places: number, rounding: Rounding): Decimal {
  if (places >= value.scale) return value;
  const { unscaled } = value;
  // Any unit two digits longer than the value gives the same quotient, so a huge one is never made.
  const unit = powerOfTen(Math.min(value.scale - places, digitCount(unscaled) + 1));
  const kept = divideRounding(unscaled, unit, rounding);
  if (places >= 0) return new Decimal(kept, places);
  return new Decimal(kept === 0n ? 0n : kept * powerOfTen(-places), 0);
}

function divideRounding(value: bigint, unit: bigint, rounding: Rounding): bigint {
  switch (rounding) {
    case "round":
      return divideHalfUp(value, unit);
    case "floor":
      return floorDivide(value, unit);
    case "ceil":
      return -floorDivide(-value, unit);
  }
}
