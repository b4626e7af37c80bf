const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;
const IN_PAGE = PAGE_SIZE - 1;

/** The double at some rank, with how many are smaller and how many are the same. */
export interface Rank {
  readonly value: number;
  readonly below: number;
  readonly equal: number;
}

/** A list of doubles at 8 bytes each. It grows by pages, so it is never copied, and a short one is small. */
export class Doubles {
  length = 0;
  private readonly pages: Float64Array[] = [];
  private tail: number[] = [];

  add(value: number): void {
    this.tail[this.length++ & IN_PAGE] = value;
    if ((this.length & IN_PAGE) === 0) this.pages.push(Float64Array.from(this.tail));
  }

  /** The two middle ranks, which are one for an odd length. The list is empty afterwards. */
  takeMiddle(): [Rank, Rank] {
    const { length } = this;
    const pages = [...this.pages.splice(0), Float64Array.from(this.tail)];
    this.tail = [];
    this.length = 0;
    const low = select(pages, 0, length, Math.floor((length - 1) / 2));
    const next = low.below + low.equal;
    return [low, Math.floor(length / 2) < next ? low : select(pages, next, length, next)];
  }
}

/** Quickselect in three ways. The pivot is random, so no order of the input is slow; the result is not. */
function select(pages: readonly Float64Array[], start: number, end: number, rank: number): Rank {
  const get = (at: number): number => pages[at >>> PAGE_BITS][at & IN_PAGE];
  const set = (at: number, value: number): void => {
    pages[at >>> PAGE_BITS][at & IN_PAGE] = value;
  };
  for (;;) {
    const pivot = get(start + Math.floor(Math.random() * (end - start)));
    let below = start;
    let above = end;
    for (let at = start; at < above;) {
      const value = get(at);
      if (value < pivot) {
        set(at++, get(below));
        set(below++, value);
      } else if (value > pivot) {
        set(at, get(--above));
        set(above, value);
      } else at++;
    }
    if (rank < below) end = below;
    else if (rank >= above) start = above;
    // Adding zero turns -0 into 0, so it does not matter which of the two was the pivot.
    else return { value: pivot + 0, below, equal: above - below };
  }
}
