/** Gives a whole number below `limit`. */
export type Random = (limit: number) => number;

/** Always the same numbers, so that the same input gives the same recipe. It is Marsaglia's xorshift. */
export function createRandom(): Random {
  let state = 0x2545f491;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

export function shuffled(items: Int32Array, random: Random): Int32Array {
  const copy = items.slice();
  for (let at = copy.length - 1; at > 0; at--) {
    const other = random(at + 1);
    const item = copy[at];
    copy[at] = copy[other];
    copy[other] = item;
  }
  return copy;
}
