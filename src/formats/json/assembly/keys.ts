// A hash table from the spelling of a key to its number. An entry holds the first and the last eight bytes
// of the spelling, which settle most comparisons, then its length plus one, its number and its address.
const ENTRY_SHIFT = 5;
const MIX: u64 = 0x9e3779b97f4a7c15;

export const UNKNOWN = -2;

let table: usize = 0;
let mask: u32 = 0;

/** `entries` is a power of two, and the table's memory is zero. It must never be filled. */
export function placeKeys(address: usize, entries: u32): void {
  table = address;
  mask = entries - 1;
}

function headOf(at: usize, size: u32): u64 {
  return load<u64>(at) & select<u64>((u64(1) << u64(size << 3)) - 1, ~u64(0), size < 8);
}

function tailOf(at: usize, size: u32): u64 {
  return select<u64>(load<u64>(at + size - 8), 0, size > 8);
}

/** The entry that holds the spelling, or the empty one where it belongs. */
function entryOf(at: usize, size: u32): usize {
  const head = inline.always(headOf(at, size));
  const tail = inline.always(tailOf(at, size));
  let hash = (head ^ rotl<u64>(tail, 29)) * MIX;
  // Long keys often differ only in the middle.
  for (let done: u32 = 8; done + 8 < size; done += 8)
    hash = (rotl<u64>(hash, 29) ^ load<u64>(at + done)) * MIX;
  let index = u32(((hash ^ (hash >> 32)) * MIX) >> 40);
  while (true) {
    const entry = table + ((index++ & mask) << ENTRY_SHIFT);
    const stored = load<u32>(entry, 16);
    if (stored == 0) return entry;
    if ((load<u64>(entry) ^ head) | (load<u64>(entry, 8) ^ tail) | u64(stored ^ (size + 1))) continue;
    if (size <= 16 || memory.compare(load<u32>(entry, 24), at, size) == 0) return entry;
  }
}

/** The bytes at `at` must stay there. */
export function addKey(at: usize, size: u32, id: i32): void {
  const entry = entryOf(at, size);
  store<u64>(entry, headOf(at, size));
  store<u64>(entry, tailOf(at, size), 8);
  store<u32>(entry, size + 1, 16);
  store<i32>(entry, id - UNKNOWN, 20);
  store<u32>(entry, at, 24);
}

export function findKey(at: usize, size: u32): i32 {
  return load<i32>(inline.always(entryOf(at, size)), 20) + UNKNOWN;
}
