/** New values wait in a plain array until there are this many, since a typed array costs much to make. */
const PENDING = 16;
const MAX_PAGE = 1 << 13;

/** The double at some rank, with how many are smaller and how many are the same. */
export interface Rank {
  readonly value: number;
  readonly below: number;
  readonly equal: number;
}

/** A list of doubles at 8 bytes each. It grows by pages, so it is never copied, and a short one is small. */
export class Doubles {
  private length = 0;
  private readonly pending: number[] = [];
  private readonly pages: Float64Array[] = [];
  /** How much of the last page is free. */
  private free = 0;

  add(value: number): void {
    this.pending[this.length++ % PENDING] = value;
    if (this.length % PENDING !== 0) return;
    if (this.free === 0)
      this.pages.push(
        new Float64Array((this.free = Math.min(Math.ceil(this.length / (PENDING * 2)) * PENDING, MAX_PAGE))),
      );
    const page = this.pages[this.pages.length - 1];
    for (let at = 0; at < PENDING; at++) page[page.length - this.free--] = this.pending[at];
  }

  /** The two middle ranks, which are one for an odd length. It can be asked once. */
  takeMiddle(): [Rank, Rank] {
    const { length, pending, free } = this;
    const pages = [...this.pages.splice(0), Float64Array.from(pending.splice(0).slice(0, length % PENDING))];
    const sizes = pages.map((page, index) => page.length - (index === pages.length - 2 ? free : 0));
    const [low, next] = select(pages, sizes, length, Math.floor((length - 1) / 2));
    return [low, Math.floor(length / 2) < low.below + low.equal ? low : (next as Rank)];
  }
}

/**
 * The value at a rank, and the next larger one. This is quickselect that throws away the side it does not want,
 * with no branch on a comparison. The pivot is random, so no order of the input is slow; the result is not.
 */
function select(
  pages: readonly Float64Array[],
  sizes: number[],
  length: number,
  rank: number,
): [Rank, Rank | undefined] {
  let [left, passed] = [length, 0];
  let above: Rank | undefined;
  for (;;) {
    let [page, place] = [0, Math.floor(Math.random() * left)];
    while (place >= sizes[page]) place -= sizes[page++];
    // Adding zero turns -0 into 0, so it does not matter which of the two was the pivot.
    const pivot = pages[page][place] + 0;
    const smaller = pages.reduce((sum, values, index) => sum + count(values, sizes[index], pivot, 1), 0);
    const larger = pages.reduce((sum, values, index) => sum + count(values, sizes[index], pivot, -1), 0);
    const found = { value: pivot, below: passed + smaller, equal: left - smaller - larger };
    const isBelow = rank < found.below;
    pages.forEach((values, index) => (sizes[index] = keep(values, sizes[index], pivot, isBelow ? 1 : -1)));
    left = isBelow ? smaller : larger;
    if (isBelow) above = found;
    else if (rank >= (passed = found.below + found.equal)) continue;
    else return [found, left > 0 ? smallest(pages, sizes, passed) : above];
  }
}

/** How many values are below the pivot, or with a `sign` of -1 above it. */
function count(values: Float64Array, size: number, pivot: number, sign: number): number {
  let found = 0;
  for (let at = 0; at < size; at++) found += Number(values[at] * sign < pivot * sign);
  return found;
}

/** Moves those values to the front, and says how many they are. */
function keep(values: Float64Array, size: number, pivot: number, sign: number): number {
  let kept = 0;
  for (let at = 0; at < size; at++) {
    const value = (values[kept] = values[at]);
    kept += Number(value * sign < pivot * sign);
  }
  return kept;
}

function smallest(pages: readonly Float64Array[], sizes: readonly number[], below: number): Rank {
  let [value, equal] = [Infinity, 0];
  pages.forEach((values, page) => {
    for (let at = 0; at < sizes[page]; at++) {
      if (values[at] < value) [value, equal] = [values[at], 0];
      if (values[at] === value) equal++;
    }
  });
  return { value: value + 0, below, equal };
}
