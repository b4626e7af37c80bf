import { checkLimit } from "./flow/limit.js";
import type { Source } from "./flow/pull.js";
import { Queue } from "./flow/queue.js";
import { type Abortable, scoped } from "./flow/scope.js";

export interface MapOptions extends Abortable {
  /** How many values may be started and not yet given out. 4 unless given. */
  readonly concurrency?: number;
}

/**
 * Calls an async function on several values at once, and yields the results in the order of the source.
 * After a call fails no more are started, and its error comes in its turn. When reading stops, calls that
 * still run are told by `signal`, and are not waited for.
 *
 * @example mapOrdered(orders, async (order) => ({ ...order, city: await cityOf(order.zip) }), { concurrency: 16 })
 */
export function mapOrdered<T, U>(
  source: Source<T>,
  project: (
    value: T,
    context: { readonly index: number; readonly signal: AbortSignal },
  ) => U | PromiseLike<U>,
  options: MapOptions = {},
): AsyncIterableIterator<U> {
  const concurrency = checkLimit("concurrency", options.concurrency ?? 4);
  return scoped(options, (scope) => {
    const input = scope.open(source);
    // Each call has a queue for its one result, so that closing the scope interrupts the wait for it.
    const calls = scope.own(new Queue<Queue<U>>(concurrency));
    let failed = false;

    async function call(value: T, index: number, result: Queue<U>): Promise<void> {
      try {
        result.push(await project(value, { index, signal: scope.signal }));
      } catch (error) {
        failed = true;
        result.fail(error);
      }
      scope.release(result);
    }

    async function startCalls(): Promise<void> {
      for (let index = 0; !failed; index++) {
        await calls.waitForRoom();
        const next = await input.next();
        if (next.done || failed || scope.signal.aborted) return;
        const result = scope.own(new Queue<U>(1));
        calls.push(result);
        void call(next.value, index, result);
      }
    }

    return (async function* () {
      calls.follow(startCalls());
      while ((await calls.waitForValue()) && (await calls.first.waitForValue())) yield calls.shift().first;
    })();
  });
}
