// A batch of values is a list of their addresses, whether they lie in a page or in its dictionary.
import { copy, copyShort, sizeAt } from "./bytes";

/** Lists `count` values that follow one another, and gives where they end; 0 if that is past `end`. */
export function listValues(at: i32, end: i32, width: i32, count: i32, list: i32): i32 {
  const listEnd = list + (count << 2);
  if (width) {
    if (i64(count) * i64(width) > i64(end - at)) return 0;
    for (; list < listEnd; list += 4, at += width) store<i32>(list, at);
    return at;
  }
  for (; list < listEnd; list += 4) {
    if (end - at < 4 || load<u32>(at) > u32(end - at - 4)) return 0;
    store<i32>(list, at);
    at += 4 + load<i32>(at);
  }
  return at;
}

/** Replaces each index with the word that it has in a table. False if the table is too short for one. */
export function lookUp(indexes: i32, count: i32, table: i32, size: u32): bool {
  for (const end = indexes + (count << 2); indexes < end; indexes += 4) {
    const index = load<u32>(indexes);
    if (index >= size) return false;
    store<i32>(indexes, load<i32>(table + (index << 2)));
  }
  return true;
}

/** The size of the listed values together. */
export function totalSize(list: i32, count: i32, width: i32): f64 {
  if (width) return f64(count) * f64(width);
  let size = i64(count) << 2;
  for (const end = list + (count << 2); list < end; list += 4) size += i64(load<i32>(load<i32>(list)));
  return f64(size);
}

/** Copies the listed values, and gives where they end. */
export function gatherValues(list: i32, count: i32, width: i32, out: i32): i32 {
  const end = list + (count << 2);
  if (width && width <= 8) {
    for (; list < end; list += 4, out += width) store<u64>(out, load<u64>(load<i32>(list)));
    return out;
  }
  if (width && width <= 16) {
    for (; list < end; list += 4, out += width) inline.always(copyShort(out, load<i32>(list), 16));
    return out;
  }
  for (; list < end; list += 4) {
    const at = load<i32>(list);
    const size = sizeAt(at, width);
    inline.always(copy(out, at, size));
    out += size;
  }
  return out;
}

/** Keeps those of `count` bytes whose byte in `keep` is 1, and gives how many that are. */
export function selectLevels(levels: i32, keep: i32, count: i32, out: i32): i32 {
  let next = out;
  for (const end = levels + count; levels < end; levels++, keep++) {
    store<u8>(next, load<u8>(levels));
    next += i32(load<u8>(keep));
  }
  return next - out;
}

/** The same for the list of values, which has one for each of the `count` entries whose level is `highest`. */
export function selectValues(list: i32, levels: i32, highest: i32, keep: i32, count: i32, out: i32): i32 {
  let next = out;
  for (const end = levels + count; levels < end; levels++, keep++) {
    const step = i32(i32(load<u8>(levels)) == highest) << 2;
    store<i32>(next, load<i32>(list));
    list += step;
    next += step & (i32(load<u8>(keep)) << 2);
  }
  return (next - out) >> 2;
}

/**
 * Raises each level that is `missing` to `highest`, and writes the list anew with `word` for each of those. It gives
 * how long the list is now.
 */
export function fillNulls(
  list: i32,
  levels: i32,
  count: i32,
  missing: i32,
  highest: i32,
  word: i32,
  out: i32,
): i32 {
  let next = out;
  for (const end = levels + count; levels < end; levels++) {
    const level = i32(load<u8>(levels));
    const present = -i32(level == highest);
    const filled = -i32(level == missing);
    store<u8>(levels, level - filled);
    store<i32>(next, word ^ ((word ^ load<i32>(list)) & present));
    list += present & 4;
    next += (present | filled) & 4;
  }
  return (next - out) >> 2;
}

/** Puts `address` in the place of each listed float or double that is NaN, and gives how many they were. */
export function replaceNans(list: i32, count: i32, width: i32, address: i32): i32 {
  let found = 0;
  for (const end = list + (count << 2); list < end; list += 4) {
    const at = load<i32>(list);
    if (width == 4 ? !isNaN(load<f32>(at)) : !isNaN(load<f64>(at))) continue;
    store<i32>(list, address);
    found++;
  }
  return found;
}

/** Lists the indexes whose word in the table is negative, each once, and gives how many. It makes those words 0. */
export function listNew(indexes: i32, count: i32, table: i32, out: i32): i32 {
  let next = out;
  for (const end = indexes + (count << 2); indexes < end; indexes += 4) {
    const index = load<i32>(indexes);
    const word = load<i32>(table + (index << 2));
    store<i32>(next, index);
    store<i32>(table + (index << 2), word & ~(word >> 31));
    next += (word >> 31) & 4;
  }
  return (next - out) >> 2;
}

export function areBelow(indexes: i32, count: i32, limit: u32): bool {
  for (const end = indexes + (count << 2); indexes < end; indexes += 4)
    if (load<u32>(indexes) >= limit) return false;
  return true;
}

/** Gives each index's word in the table the word that stands at its place in `words`. */
export function scatter(indexes: i32, count: i32, words: i32, table: i32): void {
  for (let at = 0; at < count << 2; at += 4)
    store<i32>(table + (load<i32>(indexes + at) << 2), load<i32>(words + at));
}
