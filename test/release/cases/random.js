import { createHash } from "node:crypto";

/** Random choices that depend only on the seed, so that one case can be made again without the others. */
export function createRandom(seed) {
  let block = Buffer.alloc(0);
  let offset = 0;
  let blocks = 0;
  function fraction() {
    if (offset === block.length) {
      block = createHash("shake128", { outputLength: 4096 }).update(`${seed}/${blocks++}`).digest();
      offset = 0;
    }
    offset += 4;
    return block.readUInt32LE(offset - 4) / 2 ** 32;
  }
  const int = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const shuffle = (items) =>
    items
      .map((item) => ({ item, order: fraction() }))
      .sort((a, b) => a.order - b.order)
      .map(({ item }) => item);
  return {
    int,
    pick,
    shuffle,
    chance: (probability) => fraction() < probability,
    /** Between `min` and `max` of the items, in any order. */
    some: (items, min, max) => shuffle(items).slice(0, int(min, max)),
    /** Calls one of the functions. */
    oneOf: (...choices) => pick(choices)(),
    /** One key of an object whose values are weights. */
    weighted: (weights) => pick(Object.entries(weights).flatMap(([key, weight]) => Array(weight).fill(key))),
  };
}
