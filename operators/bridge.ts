import { Readable } from "node:stream";
import { defer, type OperatorFunction, Subject, Subscription } from "rxjs";
import { dataError } from "../src/core/errors.js";
import { asError } from "./flow/attempt.js";
import { checkLimit } from "./flow/limit.js";
import { type Source, SourceReader } from "./flow/pull.js";
import type { Abortable } from "./flow/scope.js";

export interface BridgeOptions extends Abortable {
  /**
   * Also pause while this many values have gone into the operator and not come out. Give it for an operator
   * that queues values and emits one for each, such as `concatMap`. One that drops values would stall.
   */
  readonly maxInFlight?: number;
}

/**
 * Runs an RxJS operator between a source and the reader of the returned stream, and pauses the source while
 * that reader is behind. The source is closed when the operator completes or fails, or the stream is destroyed.
 *
 * @example await pipeline(bridge(rows, pipe(filter(isPaid), fillForward("city"))), table)
 */
export function bridge<T, U>(
  source: Source<T>,
  operator: OperatorFunction<T, U>,
  { signal, maxInFlight }: BridgeOptions = {},
): AsyncIterable<U> & Readable {
  const limit = maxInFlight === undefined ? Infinity : checkLimit("maxInFlight", maxInFlight);
  const input = new SourceReader(source);
  const values = new Subject<T>();
  const subscription = new Subscription();
  let started = false;
  let wanted = false;
  let inFlight = 0;
  let wake = (): void => {};
  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  async function pump(): Promise<void> {
    for (;;) {
      while (!wanted || !values.observed || inFlight >= limit) await change();
      const next = await input.next();
      if (next.done) return values.complete();
      // An operator such as `retry` may be between subscriptions.
      while (!values.observed) await change();
      inFlight++;
      values.next(next.value);
    }
  }

  function give(value: U): void {
    inFlight = Math.max(0, inFlight - 1);
    if (value === null) output.destroy(nullValue());
    else wanted = output.push(value);
    wake();
  }

  function start(): void {
    started = true;
    const observed = defer(() => {
      wake();
      return values;
    });
    const results = defer(() => operator(observed)).subscribe({
      next: give,
      error: (error) => output.destroy(asError(error)),
      complete: () => void Promise.allSettled([input.close()]).then(() => output.push(null)),
    });
    subscription.add(results);
    pump().catch((error) => values.error(error));
  }

  const output: Readable = new Readable({
    objectMode: true,
    signal,
    read() {
      wanted = true;
      if (started) wake();
      else start();
    },
    destroy(error, done) {
      subscription.unsubscribe();
      void Promise.allSettled([input.close()]).then(() => done(error));
    },
  });
  return output;
}

const nullValue = (): Error =>
  dataError("NULL_IN_STREAM", "The operator emitted null, which would end a Node stream.", {
    hint: "Filter nulls out, or wrap each value in an object.",
  });
