/** What the program did to a cell. */
export const enum State {
  Kept,
  Written,
  Missing,
  Count,
}

/** The y of a missing point is its x, so that thinning keeps the ends of a run of nulls. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly state: State;
}

/** A point is stored as its x, its y and its state. */
export const STRIDE = 3;

export const pointsIn = (stored: Float64Array, count: number): Point[] =>
  Array.from({ length: count }, (_, at) => ({
    x: stored[at * STRIDE],
    y: stored[at * STRIDE + 1],
    state: stored[at * STRIDE + 2],
  }));
