// Arithmetic on the errors of trials, in which NaN stands for a value that was left null.

export const meanOf = (errors: Float64Array): number =>
  errors.reduce((sum, error) => sum + error, 0) / errors.length;

/** The errors of the values that were filled. */
export const filledOf = (errors: Float64Array): Float64Array =>
  errors.filter((error) => !Number.isNaN(error));

/** The errors if another statement filled what this one leaves. */
export const orElse = (errors: Float64Array, fallback: Float64Array): Float64Array =>
  errors.map((error, at) => (Number.isNaN(error) ? fallback[at] : error));

/**
 * The standard error of the difference between two mean errors. The values of one gap are right or wrong together,
 * so it is the gaps that count as independent.
 */
export function noiseBetween(a: Float64Array, b: Float64Array, gaps: Int32Array): number {
  const difference = meanOf(a) - meanOf(b);
  const sums = new Float64Array(gaps[gaps.length - 1] + 1);
  for (let at = 0; at < gaps.length; at++) sums[gaps[at]] += a[at] - b[at] - difference;
  if (sums.length < 2) return Infinity;
  const squares = sums.reduce((sum, each) => sum + each * each, 0);
  return Math.sqrt((squares * sums.length) / (sums.length - 1)) / gaps.length;
}
