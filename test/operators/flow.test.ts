import { createReadStream } from "node:fs";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import fc from "fast-check";
import * as rx from "rxjs";
import { describe, expect, test } from "vitest";
import {
  bridge,
  concatPartitions,
  fillForward,
  mapOrdered,
  observePartitions,
  repairIterable,
} from "../../operators/index.js";
import { folder } from "../support/command.js";
import { collect, counting, gate, settle, stalled } from "../support/sources.js";
import { thrownBy } from "../support/trees.js";

const range = (count) => Array.from({ length: count }, (_, n) => n);
const gathered = (observable) => rx.lastValueFrom(observable.pipe(rx.toArray()));

async function* after(promise, ...values) {
  await promise;
  yield* values;
}

describe.each([
  ["concatPartitions", (source, options) => concatPartitions([source], options)],
  ["mapOrdered", (source, options) => mapOrdered(source, async (value) => value, options)],
  ["repairIterable", (source, options) => repairIterable(source, "", options)],
  ["bridge", (source, options) => bridge(source, rx.identity, options)],
])("%s", (name, wrap) => {
  test("an early exit closes a source, even one that has fallen silent", async () => {
    const source = counting(1);
    for await (const record of wrap(source)) if (record.n === 0) break;
    expect(source.destroyed).toBe(true);
  });

  test("an early exit runs a generator's finally block", async () => {
    let open = true;
    async function* source() {
      try {
        for (;;) yield {};
      } finally {
        open = false;
      }
    }
    for await (const record of wrap(source())) if (record) break;
    await settle();
    expect(open).toBe(false);
  });

  test("an abort interrupts a read that is waiting", async () => {
    let cancelled = false;
    const web = new ReadableStream({ cancel: () => void (cancelled = true) });
    const node = counting(0);
    const controller = new AbortController();
    const jobs = [web, node, after(gate())].map((source) =>
      collect(wrap(source, { signal: controller.signal })).catch((error) => error.name),
    );
    await settle();
    controller.abort();
    expect(await Promise.all(jobs)).toEqual(["AbortError", "AbortError", "AbortError"]);
    expect([cancelled, node.destroyed]).toEqual([true, true]);
  });

  test("a signal that is already aborted closes the source unread", async () => {
    const source = counting();
    await expect(collect(wrap(source, { signal: AbortSignal.abort() }))).rejects.toMatchObject({
      name: "AbortError",
    });
    expect([source.given, source.destroyed]).toEqual([0, true]);
  });

  test("a file that cannot be opened is the reader's error, however late it reads", async () => {
    const source = createReadStream(`${folder()}/gone.csv`);
    const wrapped = wrap(source);
    await new Promise((closed) => source.on("close", closed));
    await expect(collect(wrapped)).rejects.toMatchObject({ code: "ENOENT" });
  });

  test("a file's name is not a source", () => {
    expect(thrownBy(() => wrap(`${name}.csv`)).code).toBe("INVALID_ARGUMENT");
  });
});

describe.each([
  ["concatPartitions", (sources, options) => collect(concatPartitions(sources, options))],
  ["observePartitions", (sources, options) => gathered(observePartitions(sources, options))],
])("%s", (_name, run) => {
  test("keeps the order and the limit, however the sources take turns", () =>
    fc.assert(
      fc.asyncProperty(
        fc.scheduler(),
        fc.array(fc.array(fc.nat(), { maxLength: 5 })),
        fc.integer({ min: 1, max: 4 }),
        async (scheduler, parts, concurrency) => {
          let [open, most] = [0, 0];
          const sources = parts.map(
            (values) =>
              async function* () {
                most = Math.max(most, ++open);
                for (const value of values) yield await scheduler.schedule(Promise.resolve(value));
                open--;
              },
          );
          expect(await scheduler.waitFor(run(sources, { concurrency, buffer: 2 }))).toEqual(parts.flat());
          expect(most).toBeLessThanOrEqual(concurrency);
        },
      ),
      { seed: 1, numRuns: 40 },
    ));

  test("behind a slow first partition the others run ahead, as far as the buffer, and its failure closes all", async () => {
    const first = gate();
    const others = [counting(), counting(), counting()];
    const job = run([after(first), ...others], { concurrency: 3, buffer: 100 });
    await settle();
    for (const source of others.slice(0, 2)) {
      expect(source.given).toBeGreaterThanOrEqual(100);
      expect(source.given).toBeLessThanOrEqual(100 + source.readableHighWaterMark + 1);
    }
    expect(others[2].given).toBe(0);
    first.fail(new Error("gone"));
    await expect(job).rejects.toThrow("gone");
    expect(others.map((source) => source.destroyed)).toEqual([true, true, true]);
  });

  test("a partition's error comes in its turn", async () => {
    const first = gate();
    const fails = () => {
      throw new Error("second");
    };
    const job = run([after(first), fails]);
    await settle();
    first.fail(new Error("first"));
    await expect(job).rejects.toThrow("first");
  });

  test("a source that opens after the run has failed is closed", async () => {
    const [opening, late] = [gate(), counting()];
    let signal;
    const sources = [
      async () => (await settle(), Promise.reject(new Error("gone"))),
      (given) => ((signal = given), opening),
    ];
    await expect(run(sources)).rejects.toThrow("gone");
    opening.open(late);
    await settle();
    expect([signal.aborted, late.destroyed]).toEqual([true, true]);
  });

  test("takes thousands of partitions from a generator, and none", async () => {
    expect(
      await run(
        range(3000)
          .map((n) => [n])
          .values(),
      ),
    ).toEqual(range(3000));
    expect(await run([])).toEqual([]);
  });

  test.each([{ concurrency: 0 }, { buffer: Infinity }])("refuses %o", (options) => {
    expect(thrownBy(() => run([], options)).code).toBe("INVALID_OPTION");
  });
});

test("concatPartitions stops every source behind a stalled sink", async () => {
  const sources = [counting(), counting()];
  const sink = stalled();
  const job = pipeline(concatPartitions(sources, { buffer: 10 }), sink);
  await settle();
  for (const { given } of sources) expect(given).toBeLessThan(50);
  sink.destroy(new Error("database down"));
  await expect(job).rejects.toThrow("database down");
  expect(sources.map((source) => source.destroyed)).toEqual([true, true]);
});

describe("observePartitions, over Observables", () => {
  test("holds later partitions until their turn", async () => {
    const [first, second] = [new rx.Subject(), new rx.Subject()];
    const job = gathered(observePartitions([first, second, rx.of(4)], { buffer: 2 }));
    second.next(2);
    first.next(1);
    first.complete();
    second.next(3);
    second.complete();
    expect(await job).toEqual([1, 2, 3, 4]);
  });

  test("the first partition needs no buffer", async () => {
    expect(await gathered(observePartitions([rx.range(50), rx.range(50)], { buffer: 1 }))).toHaveLength(100);
  });

  test("one that overruns the buffer is an error, which unsubscribes from all", async () => {
    const first = new rx.Subject();
    const job = gathered(observePartitions([first, rx.range(0, Infinity)], { buffer: 5 }));
    await expect(job).rejects.toMatchObject({
      code: "PARTITION_BUFFER_OVERFLOW",
      message: expect.stringMatching(/Partition 2 .* 5 /),
    });
    expect(first.observed).toBe(false);
  });

  test("unsubscribing closes every source", async () => {
    const [subject, stream] = [new rx.Subject(), counting()];
    expect(await gathered(observePartitions([counting(), subject, stream]).pipe(rx.take(3)))).toHaveLength(3);
    expect([subject.observed, stream.destroyed]).toEqual([false, true]);
  });
});

describe("mapOrdered", () => {
  test("runs a bounded number of calls, and keeps their order", async () => {
    const calls = [];
    const results = [];
    const job = collect(
      mapOrdered(range(5), (_, { index }) => (calls[index] = gate()), { concurrency: 3 }),
      results,
    );
    await settle();
    calls[2].open("c");
    calls[1].open("b");
    await settle();
    expect([calls.length, results]).toEqual([3, []]);
    calls[0].open("a");
    await settle();
    calls[4].open("e");
    calls[3].open("d");
    expect(await job).toEqual([..."abcde"]);
  });

  test("gives a result without waiting for more input", async () => {
    const results = mapOrdered(counting(1), ({ n }) => n);
    expect(await results.next()).toEqual({ done: false, value: 0 });
    await results.return();
  });

  test("makes no more calls behind a stalled sink", async () => {
    let calls = 0;
    const results = mapOrdered(counting(), () => ++calls, { concurrency: 4 });
    await results.next();
    await settle();
    expect(calls).toBe(5);
    await results.return();
  });

  test("after a failure it starts nothing, gives the earlier results, and signals the later calls", async () => {
    const source = counting();
    const [calls, results] = [[], []];
    const project = (_, { index, signal }) => (calls[index] = Object.assign(gate(), { signal }));
    const job = collect(mapOrdered(source, project, { concurrency: 3 }), results);
    await settle();
    calls[1].fail(new Error("refused"));
    calls[0].open("a");
    await expect(job).rejects.toThrow("refused");
    expect([results, calls.length, calls[2].signal.aborted, source.destroyed]).toEqual([
      ["a"],
      3,
      true,
      true,
    ]);
  });
});

describe("bridge", () => {
  test("pauses the source behind a stalled sink, and closes it when the sink fails", async () => {
    const [source, sink] = [counting(), stalled()];
    const job = pipeline(
      bridge(
        source,
        rx.pipe(
          rx.filter(({ n }) => n % 2 === 0),
          fillForward("a"),
        ),
      ),
      sink,
    );
    await settle();
    expect(source.given).toBeGreaterThan(0);
    expect(source.given).toBeLessThan(100);
    sink.destroy(new Error("database down"));
    await expect(job).rejects.toThrow("database down");
    expect(source.destroyed).toBe(true);
  });

  test("gives everything to a slow sink, with what the operator emits at completion", async () => {
    const written = [];
    const sink = new Writable({
      objectMode: true,
      write: (batch, _, done) => setImmediate(() => done(void written.push(...batch))),
    });
    await pipeline(bridge(range(500), rx.bufferCount(7)), sink);
    expect(written).toEqual(range(500));
  });

  test("an operator that completes early ends the stream and closes the source", async () => {
    const source = counting();
    expect(await bridge(source, rx.take(3)).toArray()).toHaveLength(3);
    expect(source.destroyed).toBe(true);
  });

  test("an operator's error closes the source", async () => {
    const source = counting();
    await expect(
      bridge(
        source,
        rx.mergeMap(() => rx.throwError(() => new Error("bad"))),
      ).toArray(),
    ).rejects.toThrow("bad");
    expect(source.destroyed).toBe(true);
  });

  test("no value is lost while the operator is not subscribed", async () => {
    const late = (values) => rx.from(settle()).pipe(rx.concatMap(() => values));
    expect(await bridge([1, 2, 3], late).toArray()).toEqual([1, 2, 3]);
  });

  test("maxInFlight bounds an operator that queues", async () => {
    const saved = gate();
    let taken = 0;
    const operator = rx.pipe(
      rx.tap(() => taken++),
      rx.concatMap((n) => saved.then(() => n)),
    );
    const job = bridge(range(100), operator, { maxInFlight: 5 }).toArray();
    await settle();
    expect(taken).toBe(5);
    saved.open();
    expect(await job).toEqual(range(100));
  });

  test("a null does not end the stream in silence", async () => {
    await expect(bridge([1, null, 2], rx.identity).toArray()).rejects.toMatchObject({
      code: "NULL_IN_STREAM",
    });
  });
});
