type NumberArray = Uint8Array | Int32Array | Float64Array;

/** The same array if it has `size` items, and otherwise a longer copy whose new items are `blank`. */
export function withRoom<Items extends NumberArray>(items: Items, size: number, blank = 0): Items {
  if (size <= items.length) return items;
  const longer = new (items.constructor as new (length: number) => Items)(size * 2);
  if (blank !== 0) longer.fill(blank, items.length);
  longer.set(items);
  return longer;
}
