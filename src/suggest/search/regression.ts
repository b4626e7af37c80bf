// Linear regression of one column of numbers on a few others.

export interface LinearFit {
  /** One for each predictor. */
  readonly slopes: readonly number[];
  readonly intercept: number;
}

/** `xs` are the predictors. Every one of the `records` has all of them, and `ys`. */
export interface Observations {
  readonly xs: readonly Float64Array[];
  readonly ys: Float64Array;
  readonly records: Int32Array;
}

const REWEIGHTINGS = 10;
/** A predictor is left out if the earlier ones leave less than this share of its variance. */
const COLLINEAR = 1e-9;

export function predict(
  { slopes, intercept }: LinearFit,
  xs: readonly Float64Array[],
  record: number,
): number {
  let sum = intercept;
  for (let term = 0; term < slopes.length; term++) sum += slopes[term] * xs[term][record];
  return sum;
}

/** Solves the normal equations, each of whose rows ends with its right side, by Gauss-Jordan elimination. */
function solve(rows: Float64Array[]): number[] {
  const least = rows.map((row, at) => row[at] * COLLINEAR);
  rows.forEach((pivot, at) => {
    const divisor = pivot[at] > least[at] ? pivot[at] : Infinity;
    pivot.set(pivot.map((value) => value / divisor));
    for (const row of rows)
      if (row !== pivot) row.set(row.map((value, column) => value - row[at] * pivot[column]));
  });
  return rows.map((row) => row[rows.length]);
}

export function leastSquares(
  { xs, ys, records }: Observations,
  hasIntercept: boolean,
  weights?: Float64Array,
): LinearFit {
  const columns = [...xs, ys];
  const weighted = (a: Float64Array, meanOfA: number, b?: Float64Array, meanOfB = 0): number => {
    let sum = 0;
    for (let at = 0; at < records.length; at++)
      sum += (weights ? weights[at] : 1) * (a[records[at]] - meanOfA) * (b ? b[records[at]] - meanOfB : 1);
    return sum;
  };
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? records.length;
  const means = columns.map((column) => (hasIntercept ? weighted(column, 0) / total : 0));
  const slopes = solve(
    xs.map((x, row) =>
      Float64Array.from(columns, (column, at) => weighted(x, means[row], column, means[at])),
    ),
  );
  return {
    slopes,
    intercept: slopes.reduce((left, slope, at) => left - slope * means[at], means[xs.length]),
  };
}

export function errorsOf(fit: LinearFit, { xs, ys, records }: Observations): Float64Array {
  const errors = new Float64Array(records.length);
  for (let at = 0; at < records.length; at++)
    errors[at] = Math.abs(predict(fit, xs, records[at]) - ys[records[at]]);
  return errors;
}

/** The fit of least absolute error, by least squares that are weighted again and again. */
export function leastAbsolute(observations: Observations, hasIntercept: boolean): LinearFit {
  let fit = leastSquares(observations, hasIntercept);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const errors = errorsOf(fit, observations);
    // A point that is met exactly must not get all the weight.
    const least = errors.reduce((sum, error) => sum + error, 0) / errors.length / 1000;
    if (!(least > 0)) break;
    fit = leastSquares(
      observations,
      hasIntercept,
      errors.map((error) => 1 / Math.max(error, least)),
    );
  }
  return fit;
}
