import { isObservable, Observable, Subject, type Subscriber, takeUntil } from "rxjs";
import { ioError, type NullfixError } from "../src/core/errors.js";
import { closeWithScope, limitsOf, type Partition, type PartitionOptions, pump } from "./flow/partition.js";
import type { Source } from "./flow/pull.js";
import { Queue } from "./flow/queue.js";
import { ResourceScope } from "./flow/scope.js";

type AnySource<T> = Source<T> | Observable<T>;

/**
 * `concatPartitions` as an Observable, which also takes Observables as partitions. Iterables and streams are
 * paused while they wait for their turn. An Observable cannot be, so one that gets more than `buffer` values
 * ahead ends the run with `PARTITION_BUFFER_OVERFLOW`.
 *
 * @example observePartitions([january, february], { buffer: 10_000 }).pipe(fillForward("level"))
 */
export function observePartitions<T>(
  sources: Iterable<Partition<AnySource<T>>>,
  options: PartitionOptions = {},
): Observable<T> {
  const limits = limitsOf(options);
  return new Observable((subscriber) => emitInOrder(sources, limits, subscriber));
}

const overflow = (number: number, buffer: number): NullfixError =>
  ioError(
    "PARTITION_BUFFER_OVERFLOW",
    `Partition ${number} got more than ${buffer} values ahead of its turn.`,
    {
      hint: "An Observable cannot be paused. Give a stream or an async iterable, raise buffer, or set concurrency to 1.",
    },
  );

function emitInOrder<T>(
  sources: Iterable<Partition<AnySource<T>>>,
  { concurrency, buffer }: Required<PartitionOptions>,
  subscriber: Subscriber<T>,
): void {
  const scope = new ResourceScope();
  const stopped = new Subject<void>();
  const upcoming = sources[Symbol.iterator]();
  subscriber.add(() => {
    stopped.next();
    void scope.close();
    upcoming.return?.();
  });
  const open = closeWithScope<T>(sources, scope, (source) => !isObservable(source));
  const window: Queue<T>[] = [];
  let opened = 0;
  let exhausted = false;
  let advancing = false;

  function start(partition: Partition<AnySource<T>>): void {
    const number = ++opened;
    const queue = new Queue<T>(buffer);
    window.push(queue);
    const next = (value: T): void => {
      if (queue === window[0] && queue.size === 0) subscriber.next(value);
      else if (queue.full) subscriber.error(overflow(number, buffer));
      else queue.push(value);
    };
    const complete = (): void => {
      queue.end();
      advance();
    };
    const error = (reason: unknown): void => {
      queue.fail(reason);
      advance();
    };
    const read = (source: AnySource<T>): void => {
      if (!isObservable(source)) pump(open(source), queue, scope, next).then(complete, error);
      else if (!subscriber.closed) source.pipe(takeUntil(stopped)).subscribe({ next, error, complete });
    };
    try {
      const source = typeof partition === "function" ? partition(scope.signal) : partition;
      if ("then" in Object(source)) Promise.resolve(source).then(read).catch(error);
      else read(source as AnySource<T>);
    } catch (reason) {
      error(reason);
    }
  }

  /** Does one thing that is due, and says whether there was any. */
  function step(): boolean {
    const head = window.at(0);
    if (head && head.size > 0) subscriber.next(head.shift());
    else if (head?.ending?.failed) subscriber.error(head.ending.error);
    else if (head?.ending) window.shift();
    else if (!exhausted && window.length < concurrency) {
      const next = upcoming.next();
      if (next.done) exhausted = true;
      else start(next.value);
    } else if (head) return false;
    else subscriber.complete();
    return true;
  }

  // A loop, and not recursion, since thousands of partitions may complete synchronously.
  function advance(): void {
    if (advancing) return;
    advancing = true;
    try {
      while (!subscriber.closed && step());
    } catch (error) {
      subscriber.error(error);
    }
    advancing = false;
  }

  advance();
}
