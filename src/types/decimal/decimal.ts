import { dataError, quoteForMessage, tooLong } from "../../core/errors.js";

const BRAND = Symbol.for("nullfix.Decimal");

/** Far beyond any double, yet small enough that writing the number out in full costs nothing. */
export const MAX_EXPONENT = 1000;

/** A `number` holds this many digits exactly. */
const SAFE_DIGITS = 15;
/** A product may have about ten million digits. V8's own limit is reached only after minutes. */
const MAX_DIGITS = 10_000_000;
const MAX_BITS = 33_219_282;
const LARGE = 1n << 256n;
const CACHED_POWERS = 128;
const powers: bigint[] = [1n];

export function powerOfTen(exponent: number): bigint {
  if (exponent >= CACHED_POWERS) return 10n ** BigInt(exponent);
  while (powers.length <= exponent) powers.push(powers[powers.length - 1] * 10n);
  return powers[exponent];
}

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

export const digitCount = (value: bigint): number => magnitude(value).toString().length;

/** The quotient, with a half rounded away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  if (magnitude(dividend % divisor) * 2n < magnitude(divisor)) return quotient;
  return dividend < 0n === divisor < 0n ? quotient + 1n : quotient - 1n;
}

/** An exact decimal number of any size: `unscaled` divided by ten to the power of `scale`. */
export class Decimal {
  declare readonly unscaled: bigint;
  declare readonly scale: number;

  constructor(unscaled: bigint, scale: number) {
    if (typeof unscaled !== "bigint" || !Number.isInteger(scale) || scale < 0) {
      throw new TypeError("A Decimal takes a bigint and a scale of 0 or more: new Decimal(150n, 2) is 1.50.");
    }
    this.unscaled = unscaled;
    this.scale = scale;
  }

  /** A module of user functions may load its own copy of this package, and its decimals must count too. */
  static [Symbol.hasInstance](value: unknown): value is Decimal {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** Reads `-12.50` or `1.5e3`, keeping the scale as written. */
  static parse(text: string): Decimal {
    const value = Decimal.tryParse(text);
    if (value === undefined)
      throw dataError("CAST_INVALID_INPUT", `${quoteForMessage(text)} is not a number.`);
    return value;
  }

  /** Like `parse`, but gives undefined for anything else, and for an exponent beyond ±1000. */
  static tryParse(text: string): Decimal | undefined {
    const first = text.charCodeAt(0);
    const start = first === 0x2d || first === 0x2b ? 1 : 0;
    let small = 0;
    let point = -1;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 0x30 && code <= 0x39) small = small * 10 + (code - 0x30);
      else if (code === 0x2e && point < 0) point = end;
      else break;
    }
    const digits = end - start - (point < 0 ? 0 : 1);
    const exponent = end === text.length ? 0 : exponentOf(text.slice(end));
    if (digits === 0 || exponent === undefined) return undefined;
    const size = BigInt(digits <= SAFE_DIGITS ? small : text.slice(start, end).replace(".", ""));
    const unscaled = first === 0x2d ? -size : size;
    const scale = (point < 0 ? 0 : end - point - 1) - exponent;
    return scale < 0 ? new Decimal(unscaled * powerOfTen(-scale), 0) : new Decimal(unscaled, scale);
  }

  /** Keeps the larger scale. */
  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(unscaledAt(this, scale) + unscaledAt(other, scale), scale);
  }

  /** Keeps the larger scale. */
  subtract(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(unscaledAt(this, scale) - unscaledAt(other, scale), scale);
  }

  /** Adds the scales. */
  multiply(other: Decimal): Decimal {
    const product = this.unscaled * other.unscaled;
    const scale = this.scale + other.scale;
    if (scale > MAX_DIGITS || (magnitude(product) > LARGE && BigInt.asIntN(MAX_BITS, product) !== product))
      throw tooLong("10,000,000 digits");
    return new Decimal(product, scale);
  }

  negate(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  /** -1, 0 or 1, by value: `1.50` equals `1.5`. */
  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const left = unscaledAt(this, scale);
    const right = unscaledAt(other, scale);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  /** The value with `scale` places, a half rounded away from zero. */
  rescale(scale: number): Decimal {
    if (scale === this.scale) return this;
    if (scale > this.scale) return new Decimal(unscaledAt(this, scale), scale);
    return new Decimal(divideHalfUp(this.unscaled, powerOfTen(this.scale - scale)), scale);
  }

  /** Every place of the scale, and no exponent. */
  toString(): string {
    if (this.scale === 0) return this.unscaled.toString();
    const digits = String(magnitude(this.unscaled)).padStart(this.scale + 1, "0");
    const point = digits.length - this.scale;
    return `${this.unscaled < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
  }

  /** The nearest `number`. */
  toNumber(): number {
    return Number(this.toString());
  }

  /** A string, since a JSON number would lose digits on the way back. */
  toJSON(): string {
    return this.toString();
  }
}

/** The digits of `value` at a scale no smaller than its own. */
export const unscaledAt = (value: Decimal, scale: number): bigint =>
  scale === value.scale ? value.unscaled : value.unscaled * powerOfTen(scale - value.scale);

function exponentOf(suffix: string): number | undefined {
  if (!/^e[+-]?\d+$/i.test(suffix)) return undefined;
  const exponent = Number(suffix.slice(1));
  return Math.abs(exponent) <= MAX_EXPONENT ? exponent : undefined;
}
