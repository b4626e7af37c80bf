/** The same words if there are `size` of them, and otherwise a longer copy. */
export function withRoom<Words extends Int32Array>(
  words: Words,
  size: number,
): Words | Int32Array<ArrayBuffer> {
  if (size <= words.length) return words;
  const longer = new Int32Array(size * 2);
  longer.set(words);
  return longer;
}
