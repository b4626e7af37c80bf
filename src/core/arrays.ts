type NumberArray = Uint8Array | Int32Array | Float64Array;

/** The same array if it has `size` items, and otherwise a longer copy whose new items are `blank`. */
export function withRoom<Items extends NumberArray>(items: Items, size: number, blank = 0): Items {
  if (size <= items.length) return items;
  const longer = new (items.constructor as new (length: number) => Items)(size * 2);
  if (blank !== 0) longer.fill(blank, items.length);
  longer.set(items);
  return longer;
}

/** At least `size` items that start with these: `inPlace` a longer view of the same memory, and otherwise a copy. */
export function lengthened<Items extends NumberArray>(items: Items, size: number, inPlace: boolean): Items {
  if (size <= items.length) return items;
  const create = items.constructor as new (
    source: ArrayBufferLike | number,
    offset?: number,
    length?: number,
  ) => Items;
  if (inPlace) return new create(items.buffer, items.byteOffset, size);
  const longer = new create(size);
  longer.set(items);
  return longer;
}

/** Turns the sizes of `count` parts into their starts, from `start` on, and gives the end of the last. */
export function toStarts(sizes: Int32Array, count: number, start: number): number {
  for (let part = 0; part < count; part++) {
    const size = sizes[part];
    sizes[part] = start;
    start += size;
  }
  return start;
}
