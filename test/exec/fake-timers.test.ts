import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { from, lastValueFrom, toArray } from "rxjs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { bridge, concatPartitions, mapOrdered, readCsv, repair, writeCsv } from "../../operators/index.js";
import { run } from "../../src/index.js";
import { folder, repairText } from "../support/command.js";

const PROGRAM = "fill b backward";
const INPUT = `a,b\n${"1,\n2,x\n".repeat(200)}`;
const REPAIRED = INPUT.replaceAll(",\n", ",x\n");

// Vitest refuses to fake `nextTick` in a child process, and Node's streams need it.
const EVERYTHING = [
  ...([
    "setTimeout",
    "clearTimeout",
    "setInterval",
    "clearInterval",
    "setImmediate",
    "clearImmediate",
  ] as const),
  ...(["Date", "hrtime", "performance", "queueMicrotask"] as const),
];

async function throughFiles(names: string[], options: object): Promise<Buffer> {
  const root = folder({ [names[0]]: names[0].endsWith(".gz") ? gzipSync(INPUT) : INPUT });
  const files = names.map((name) => path.join(root, name));
  for (const [index, output] of files.slice(1).entries())
    await run({ program: PROGRAM, inputs: [files[index]], output, ...options });
  return fs.readFileSync(files[files.length - 1]);
}

afterEach(() => void vi.useRealTimers());

describe.each([
  ["the default list", undefined],
  ["everything", { toFake: EVERYTHING }],
])("with %s faked", (_, config) => {
  beforeEach(() => void vi.useFakeTimers(config));

  test.each([1, 2])("files and streams are repaired on %i threads", async (jobs) => {
    const options = { jobs, blockSize: 256 };
    const [plain, packed, streamed] = await Promise.all([
      throughFiles(["in.csv", "out.csv"], options),
      throughFiles(["in.csv.gz", "between.parquet", "out.csv.gz"], options),
      repairText(PROGRAM, INPUT, options),
    ]);
    expect([plain.toString(), gunzipSync(packed).toString(), streamed]).toEqual(Array(3).fill(REPAIRED));
    expect(vi.getTimerCount()).toBe(0);
  });

  test("records pass through the readers, the operators and the writer", async () => {
    const file = path.join(folder({ "in.csv": INPUT }), "in.csv");
    const records = mapOrdered(concatPartitions([() => readCsv(file)]), async (record) => record);
    const written = await bridge(records, repair(PROGRAM)).pipe(writeCsv()).toArray();
    expect(written.join("")).toBe(REPAIRED);
    const observed = from(readCsv(Readable.from([Buffer.from(INPUT)]))).pipe(repair(PROGRAM), toArray());
    expect((await lastValueFrom(observed))[0]).toEqual({ a: "1", b: "x" });
  });
});

test.each([1, 2])("plain files need not even nextTick, on %i threads", async (jobs) => {
  const { nextTick } = process;
  const held: Parameters<typeof nextTick>[] = [];
  vi.useFakeTimers({ toFake: EVERYTHING });
  process.nextTick = (...call) => void held.push(call);
  const output = await throughFiles(["in.csv", "out.csv"], { jobs, blockSize: 256 }).finally(() => {
    process.nextTick = nextTick;
    for (const call of held) nextTick(...call);
  });
  expect(output.toString()).toBe(REPAIRED);
});
