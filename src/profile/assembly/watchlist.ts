// Two one-probe Bloom filters over the spellings that are counted by name: null tokens, disguises and
// booleans. The first turns away all but one value in a hundred, and the second nearly all of the rest.

const MIXER: u64 = 0x9e3779b97f4a7c15;
const BITS = 17;
const FILTER_SIZE = 1 << (BITS - 3);
const FIRST = memory.data(FILTER_SIZE);
const SECOND = memory.data(FILTER_SIZE);

/** Mixes a value's length, its first four bytes and its last eight. It reads around a short one. */
export function hashOf(start: usize, end: usize): u64 {
  const length = u32(end - start);
  const tail = load<u64>(end - 8) >> (64 - 8 * min<u32>(length, 8));
  return (tail + (select<u32>(load<u32>(start) * 31, 0, length > 8) + length)) * MIXER;
}

function firstBit(hash: u64): u32 {
  return u32(hash >> (64 - BITS));
}

function secondBit(hash: u64): u32 {
  return firstBit((hash ^ (hash >> 32)) * 0xd6e8feb86659fd93);
}

function bitAt(filter: usize, bit: u32): u32 {
  return (load<u32>(filter + ((bit >> 5) << 2)) >> bit) & 1;
}

function setBit(filter: usize, bit: u32): void {
  const word = filter + ((bit >> 5) << 2);
  store<u32>(word, load<u32>(word) | (1 << bit));
}

export function addToWatchlist(start: usize, end: usize): void {
  setBit(FIRST, firstBit(hashOf(start, end)));
  setBit(SECOND, secondBit(hashOf(start, end)));
}

/** 1 or 0, by the first filter alone. */
export function mayBeWatched(start: usize, end: usize): u32 {
  return inline.always(bitAt(FIRST, firstBit(inline.always(hashOf(start, end)))));
}

/** The same, for a value of up to eight bytes that is already in a word. */
export function mayBeWatchedShort(value: u64, length: u32): u32 {
  return inline.always(bitAt(FIRST, firstBit((value + length) * MIXER)));
}

export function isWatched(start: usize, end: usize): bool {
  return mayBeWatched(start, end) != 0 && bitAt(SECOND, secondBit(hashOf(start, end))) != 0;
}
