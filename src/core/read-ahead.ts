/**
 * Takes up to `depth()` items from the source before they are asked for, counting the one that is being used.
 * Each is given the moment that it is asked for, even if the source is silent by then, as a pipe can be.
 */
export async function* readAhead<T>(source: AsyncIterable<T>, depth: () => number): AsyncGenerator<T> {
  const items: T[] = [];
  let end: { error?: unknown } | undefined;
  let abandoned = false;
  // The queue is never both full and empty, so only one side waits at a time.
  let wake = (): void => {};
  const wait = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  async function fill(): Promise<void> {
    for await (const item of source) {
      items.push(item);
      wake();
      while (items.length >= depth() && !abandoned) await wait();
      if (abandoned) break;
    }
  }

  void fill()
    .then(
      () => (end = {}),
      (error: unknown) => (end = { error }),
    )
    .then(() => wake());
  try {
    for (;;) {
      while (items.length === 0 && !end) await wait();
      if (items.length === 0) break;
      yield items[0];
      items.shift();
      wake();
    }
    if (end && "error" in end) throw end.error;
  } finally {
    abandoned = true;
    wake();
  }
}
