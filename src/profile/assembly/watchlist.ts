// A Bloom filter over the spellings that are counted by name: null tokens, disguises and booleans. Nearly
// every other value is turned away by its first probe.

const BITS = 17;
const FILTER = memory.data(1 << (BITS - 3));

/** Mixes a value's length and its first eight bytes. It reads up to seven bytes past a short one. */
export function hashOf(start: usize, end: usize): u64 {
  const length = u64(end - start);
  const head = load<u64>(start) << (64 - 8 * min<u64>(length, 8));
  return (head ^ (head >> 29) ^ length) * 0x9e3779b97f4a7c15;
}

function probe(hash: u64, round: u64): u32 {
  return u32((hash << (round * BITS)) >> (64 - BITS));
}

function isSet(bit: u32): bool {
  return ((u32(load<u8>(FILTER + (bit >> 3))) >> (bit & 7)) & 1) != 0;
}

export function watch(start: usize, end: usize): void {
  for (let round = 0; round < 3; round++) {
    const bit = probe(hashOf(start, end), round);
    store<u8>(FILTER + (bit >> 3), u32(load<u8>(FILTER + (bit >> 3))) | (1 << (bit & 7)));
  }
}

export function isWatched(start: usize, end: usize): bool {
  const hash = hashOf(start, end);
  return isSet(probe(hash, 0)) && isSet(probe(hash, 1)) && isSet(probe(hash, 2));
}
