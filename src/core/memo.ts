/** Remembers results by key. Keys can come from the data, so the memory is emptied when it holds `limit`. */
export function memoize<Key, Result>(compute: (key: Key) => Result, limit = 256): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    if (results.size >= limit) results.clear();
    results.set(key, result);
    return result;
  };
}
