import { closeWithScope, limitsOf, type Partition, type PartitionOptions, pump } from "./flow/partition.js";
import type { Source } from "./flow/pull.js";
import { Queue } from "./flow/queue.js";
import { type Abortable, scoped } from "./flow/scope.js";

/**
 * Reads several sources at once, and yields their values in the order of the sources. At most `concurrency`
 * are open, and each runs at most `buffer` values ahead. A partition's error comes in its turn.
 *
 * @example
 * const parts = days.map((day) => () => fetchRows(day));
 * for await (const row of concatPartitions(parts, { concurrency: 8 })) await save(row);
 */
export function concatPartitions<T>(
  sources: Source<Partition<Source<T>>>,
  options: PartitionOptions & Abortable = {},
): AsyncIterableIterator<T> {
  const { concurrency, buffer } = limitsOf(options);
  return scoped(options, (scope) => {
    const upcoming = scope.open(sources);
    const open = closeWithScope<T>(sources, scope, () => true);
    const window = scope.own(new Queue<Queue<T>>(concurrency));

    async function read(partition: Partition<Source<T>>, queue: Queue<T>): Promise<void> {
      scope.own(queue);
      const source = typeof partition === "function" ? await partition(scope.signal) : partition;
      await pump(open(source), queue, scope, (value) => queue.push(value));
    }

    async function openInTurn(): Promise<void> {
      for (;;) {
        await window.waitForRoom();
        const next = await upcoming.next();
        if (next.done) return;
        const queue = new Queue<T>(buffer);
        window.push(queue);
        queue.follow(read(next.value, queue));
      }
    }

    return (async function* () {
      window.follow(openInTurn());
      for (; await window.waitForValue(); window.shift()) {
        const queue = window.first;
        while (queue.size > 0 || (await queue.waitForValue())) yield queue.shift();
      }
    })();
  });
}
