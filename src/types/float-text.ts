// Spark prints floating-point numbers as Java does: plainly from 0.001 up to ten million, and otherwise
// as 1.0E7, always with a digit after the point.

const MOST_FLOAT_DIGITS = 9;
const LEAST_NORMAL_FLOAT = 2 ** -126;

export const formatDouble = (value: number): string => formatFloating(value, 53, shortestDouble);

export const formatFloat = (value: number): string => formatFloating(value, 24, shortestFloat);

/** The double that is written with the same few digits as the float: 0.1, not 0.10000000149011612. */
export function shortestFloat(value: number): number {
  // Six digits always survive a trip through a normal float, so fewer need not be tried.
  let digits = Math.abs(value) < LEAST_NORMAL_FLOAT ? 2 : 6;
  let nearest = Number(value.toPrecision(digits));
  while (digits < MOST_FLOAT_DIGITS && Math.fround(nearest) !== value)
    nearest = Number(value.toPrecision(++digits));
  if (digits <= 6) return nearest;
  // JavaScript rounds an exact half up, and Java to the even digit.
  const longer = value.toExponential(digits);
  const roundsDown = Number(longer) === value && /[02468]5e/.test(longer);
  return roundsDown ? Number(longer.replace("5e", "e")) : nearest;
}

const shortestDouble = (value: number): number => value;

function formatFloating(value: number, bits: number, shortest: (value: number) => number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(shortest(value));
  const [digits, exponent] =
    size >= 2 ** bits && size < 2 ** 63 ? wholeDigits(size, bits) : digitsOf(shortest(size));
  return `${value < 0 ? "-" : ""}${digits[0]}.${digits.slice(1).replace(/0+$/, "") || "0"}E${exponent}`;
}

function digitsOf(size: number): [digits: string, exponent: number] {
  const shortest = size.toExponential();
  // Java takes the nearest two digits where one would do, so the least double is 4.9E-324.
  const [mantissa, exponent] = (shortest.includes(".") ? shortest : size.toExponential(1)).split("e");
  return [mantissa.replace(".", ""), Number(exponent)];
}

/** Java 17 writes a whole number that fits a long in full, less the digits well below its precision. */
function wholeDigits(size: number, bits: number): [digits: string, exponent: number] {
  const whole = BigInt(size);
  const spareBits = whole.toString(2).length - bits - 2;
  const dropped = Math.max(0, Math.floor(spareBits * Math.log10(2)));
  const unit = 10n ** BigInt(dropped);
  const digits = String((whole + unit / 2n) / unit);
  return [digits, digits.length + dropped - 1];
}
