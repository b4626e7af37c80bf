import { checkLimit } from "./limit.js";
import type { Source, SourceReader } from "./pull.js";
import type { Queue } from "./queue.js";
import type { ResourceScope } from "./scope.js";

/** A source, or a function that opens one when its turn comes. The signal is aborted when reading stops. */
export type Partition<S> = S | ((signal: AbortSignal) => S | PromiseLike<S>);

export interface PartitionOptions {
  /** How many partitions are open at once. 4 unless given. */
  readonly concurrency?: number;
  /** How many values each open partition may hold while it waits. 1,024 unless given. */
  readonly buffer?: number;
}

/** @internal */
export function limitsOf({ concurrency = 4, buffer = 1024 }: PartitionOptions): Required<PartitionOptions> {
  return { concurrency: checkLimit("concurrency", concurrency), buffer: checkLimit("buffer", buffer) };
}

/**
 * Streams listed in an array are open already, so they must be closed even if their turn never comes.
 * @internal
 */
export function closeWithScope<T>(
  partitions: unknown,
  scope: ResourceScope,
  pausable: (source: unknown) => boolean,
): (source: Source<T>) => SourceReader<T> {
  const waiting = new Map<unknown, SourceReader<T>>();
  for (const source of Array.isArray(partitions) ? partitions : []) {
    if (typeof source !== "function" && pausable(source) && !waiting.has(source))
      waiting.set(source, scope.open(source));
  }
  return (source) => {
    const input = waiting.get(source) ?? scope.open(source);
    waiting.delete(source);
    return input;
  };
}

/**
 * Hands a source's values to `receive`, pausing while the queue is full.
 * @internal
 */
export async function pump<T>(
  input: SourceReader<T>,
  queue: Queue<T>,
  scope: ResourceScope,
  receive: (value: T) => void,
): Promise<void> {
  scope.own(queue);
  for (;;) {
    if (queue.full) await queue.waitForRoom();
    const next = await input.next();
    if (next.done) break;
    receive(next.value);
  }
  scope.release(input);
  scope.release(queue);
}
