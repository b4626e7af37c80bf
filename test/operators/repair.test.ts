import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import {
  concat,
  EMPTY,
  from,
  generate,
  lastValueFrom,
  Observable,
  of,
  Subject,
  take,
  throwError,
  toArray,
} from "rxjs";
import { describe, expect, test } from "vitest";
import * as operators from "../../operators/index.js";
import { col, lit, nvl2 } from "../../src/browser.js";
import { collect, counting, settle, stalled } from "../support/sources.js";
import { thrownBy } from "../support/trees.js";

const { recordTransform, recordTransformStream, repair, repairIterable } = operators;
const through = (records, operator) => lastValueFrom(from(records).pipe(operator, toArray()));
const column = (...values) => values.map((a) => ({ a }));
const _ = null;

const ADAPTERS = {
  repair: (records, ...args) => through(records, repair(...args)),
  recordTransform: (records, ...args) =>
    Readable.from(records)
      .pipe(recordTransform(...args))
      .toArray(),
  recordTransformStream: (records, ...args) =>
    collect(ReadableStream.from(records).pipeThrough(recordTransformStream(...args))),
  repairIterable: (records, ...args) => collect(repairIterable(records, ...args)),
};

describe.each(Object.entries(ADAPTERS))("%s", (_name, run) => {
  test("runs statements in order, and gives the records that wait at the end", async () => {
    const program = "a = nullif(a, -999); fill a linear; fill a median; check a is not null";
    expect(await run(column(_, 1, -999, 5, _), program)).toEqual(column(3, 1, 3, 5, 3));
    expect(await run([], program)).toEqual([]);
  });

  test("throws a fault in the program when it is made", () => {
    expect(thrownBy(() => run([], "a = nvl(a)")).code).toMatch(/^WRONG_NUM_ARGS/);
  });

  test.each(["a = a + 1", "fill a mean"])(
    "a bad record under %s is an error, or goes to onReject",
    async (program) => {
      const records = column(1, "x", 1);
      await expect(run(records, program)).rejects.toMatchObject({ code: "CAST_INVALID_INPUT", line: 2 });
      const rejected = [];
      expect(await run(records, program, { onReject: ({ record }) => rejected.push(record) })).toHaveLength(
        2,
      );
      expect(rejected).toEqual([records[1]]);
    },
  );

  test("an error thrown by a callback ends the run", async () => {
    const onChange = () => {
      throw new Error("audit is full");
    };
    await expect(run(column(1, _), "fill a forward", { onChange })).rejects.toThrow("audit is full");
  });
});

describe("RxJS", () => {
  test("each subscription has its own state", async () => {
    const operator = repair("fill a forward");
    const source = new Subject();
    const [early, late] = [[], []];
    source.pipe(operator).subscribe(({ a }) => early.push(a));
    source.next({ a: 1 });
    source.pipe(operator).subscribe(({ a }) => late.push(a));
    source.next({ a: null });
    expect([early, late]).toEqual([[1, 1], [null]]);
    expect(await through(EMPTY, operator)).toEqual([]);
  });

  test("a record comes out as soon as it is settled", () => {
    const source = new Subject();
    const seen = [];
    source.pipe(repair("fill a backward")).subscribe(({ a }) => seen.push(a));
    const counts = column(1, _, _, 4).map((record) => (source.next(record), seen.length));
    expect(counts).toEqual([1, 1, 1, 4]);
  });

  test("the source's error is passed on, without the records that wait", async () => {
    const seen = [];
    const source = concat(
      of(...column(1, _)),
      throwError(() => new Error("lost")),
    );
    await expect(
      source.pipe(repair("fill a backward")).forEach((record) => seen.push(record)),
    ).rejects.toThrow("lost");
    expect(seen).toEqual(column(1));
  });

  test("unsubscribing stops an endless synchronous source", async () => {
    const endless = generate({ initialState: { a: 0 }, iterate: ({ a }) => ({ a: a + 1 }) });
    expect(await through(endless.pipe(repair("where a > 0")), take(2))).toEqual(column(1, 2));
  });

  test("a bad record unsubscribes from the source", async () => {
    let open = true;
    const source = new Observable((subscriber) => (subscriber.next({ a: 0 }), () => (open = false)));
    await expect(through(source, repair("check a > 0"))).rejects.toMatchObject({ code: "CHECK_FAILED" });
    expect(open).toBe(false);
  });

  test("after unsubscribing, nothing more is reported", async () => {
    const lines = [];
    await through(
      from(column(_, _, _, 1)).pipe(repair("fill a mean", { onChange: ({ line }) => lines.push(line) })),
      take(1),
    );
    expect(lines).toEqual([1]);
  });

  test("a record pushed by a subscriber keeps its place", () => {
    const source = new Subject();
    const seen = [];
    source.pipe(repair("fill a backward")).subscribe(({ id }) => {
      seen.push(id);
      if (id === 1) source.next({ id: 4, a: 1 });
    });
    for (const record of [{ id: 1 }, { id: 2 }, { id: 3, a: 1 }]) source.next(record);
    expect(seen).toEqual([1, 2, 3, 4]);
  });

  test.each([
    ["fillForward", ["a"], [_, 1, 1, 1, 7, 7, 1, 1]],
    ["fillForward", [["a"], { limit: 1 }], [_, 1, 1, _, 7, 7, 1, 1]],
    ["fillBackward", ["*", { maxgap: 1 }], [1, 1, _, _, 7, 7, 1, _]],
    ["fillLinear", ["a"], [_, 1, 3, 5, 7, 7, 1, _]],
    ["fillNearest", ["a"], [1, 1, 1, 7, 7, 7, 1, 1]],
    ["fillMean", ["a"], [4, 1, 4, 4, 7, 7, 1, 4]],
    ["fillMedian", ["a", { null: ["7"] }], [1, 1, 1, 1, 1, 1, 1, 1]],
    ["fillMode", ["a"], [1, 1, 1, 1, 7, 7, 1, 1]],
    ["fillNull", [{ a: 0 }], [0, 1, 0, 0, 7, 7, 1, 0]],
    ["fillNull", ["x"], ["x", 1, "x", "x", 7, 7, 1, "x"]],
    ["dropNull", [], [1, 7, 7, 1]],
    ["dropNull", [["a", "b"], { how: "all" }], [1, 7, 7, 1]],
    ["withColumn", ["a", nvl2(col("a"), lit("y"), lit("n"))], [..."nynnyyyn"]],
    ["withColumn", ["a", "nullif(a, 7)"], [_, 1, _, _, _, _, 1, _]],
  ])("%s, case %#", async (name, args, expected) => {
    expect(await through(column(_, 1, _, _, 7, 7, 1, _), operators[name](...args))).toEqual(
      column(...expected),
    );
  });

  test("a value in the place of the options is refused", () => {
    expect(thrownBy(() => operators.fillNull("a", 0)).code).toBe("INVALID_OPTION");
    expect(thrownBy(() => operators.fillNull(0, ["a"])).code).toBe("INVALID_OPTION");
  });

  test("groups interleave, and a Date can be the axis", async () => {
    const rows = [
      ["x", 1, 10],
      ["y", 1, 5],
      ["x", 2, _],
      ["y", 9, _],
      ["x", 5, 50],
      ["y", 10, 6],
    ];
    const records = rows.map(([g, day, a]) => ({ g, at: new Date(Date.UTC(2024, 0, day)), a }));
    const filled = await through(
      records,
      operators.fillLinear("a", { by: "g", along: "at", within: "3 days" }),
    );
    expect(filled.map(({ a }) => a)).toEqual([10, 5, 20, _, 50, 6]);
  });
});

describe("backpressure", () => {
  test.each([
    [
      "recordTransform",
      (source, program, signal) => pipeline(source, recordTransform(program), stalled(), { signal }),
    ],
    [
      "repairIterable",
      (source, program, signal) => pipeline(repairIterable(source, program), stalled(), { signal }),
    ],
    [
      "recordTransformStream",
      (source, program, signal) => pipeline(source, recordTransformStream(program), stalled(), { signal }),
    ],
  ])("%s stops reading behind a stalled sink, and an abort closes the source", async (_name, start) => {
    const source = counting();
    const controller = new AbortController();
    const job = start(source, "fill a with 0; fill a forward", controller.signal);
    await settle();
    expect(source.given).toBeGreaterThan(0);
    expect(source.given).toBeLessThan(100);
    controller.abort();
    await expect(job).rejects.toThrow();
    expect(source.destroyed).toBe(true);
  });

  test("repairIterable gives every record before a bad one", async () => {
    const seen = [];
    await expect(collect(repairIterable(column(1, _, "x", 3), "fill a mean"), seen)).rejects.toMatchObject({
      line: 3,
    });
    expect(seen).toEqual(column(1, 2));
  });
});
