/** A double tells apart all numbers of this many digits, and keeps their order. */
const MAX_DIGITS = 15;

/**
 * The value of a plain number of up to 15 digits, such as `-12.50`, and NaN for any other text. Most cells are
 * such numbers, and comparing them as doubles is exact and makes no bigint.
 */
export function shortNumber(text: string, decimalComma = false): number {
  const mark = decimalComma ? 0x2c : 0x2e;
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  let digits = 0;
  let whole = 0;
  let unit = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === mark && unit === 0) unit = 1;
    else if (code < 0x30 || code > 0x39 || ++digits > MAX_DIGITS) return NaN;
    else {
      whole = whole * 10 + (code - 0x30);
      unit *= 10;
    }
  }
  // Both sides of the division are exact, so it gives the nearest double.
  const size = digits === 0 ? NaN : whole / (unit || 1);
  return start === 1 ? -size : size;
}
