import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { Worker } from "node:worker_threads";
import { AsyncLocalStorage } from "node:async_hooks";
import { expect, onTestFinished, test } from "vitest";
// The build has a pool of its own, in which no other test file can have left a job.
import { createTransform, run } from "../../dist/index.js";
import { folder } from "../support/command.js";

const PROGRAM = "b = nvl(b, a)";
const THREADED = { jobs: 2, blockSize: 256 };

const table = (cell: (n: number) => unknown, count = 1000): string =>
  `a,b\n${Array.from({ length: count }, (_, n) => `${n},${cell(n)}\n`).join("")}`;
const INPUT = table(() => "");
const REPAIRED = table((n) => n);

const repairText = async (program: string, input: string, options: object): Promise<string> =>
  Buffer.concat(await createTransform(program, options).end(input).toArray()).toString();

/** The workers that are started from now on. */
function watchWorkers(): Worker[] {
  const workers: Worker[] = [];
  const add = (worker: Worker) => workers.push(worker);
  process.on("worker", add);
  onTestFinished(() => void process.off("worker", add));
  return workers;
}

/** Calls `act` once, when a worker has just been sent a block that starts with this text. */
function whenSent(text: string, act: (worker: Worker) => void): void {
  process.once("worker", (worker) => {
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (request) => {
      post(request);
      if (!request.block || !Buffer.from(request.block.bytes).toString().startsWith(text)) return;
      worker.postMessage = post;
      queueMicrotask(() => act(worker));
    };
  });
}

const moduleOf = (body: string): string => `import { isMainThread } from "node:worker_threads";
  export default [{ name: "f", inputTypes: ["string"], resultType: "string", invoke: (text) => ${body} }];`;

test("jobs at once share their workers, which end with the last, and each gets its own result", async () => {
  const workers = watchWorkers();
  const numbers = Array.from({ length: 12 }, (_, n) => n);
  const outputs = await Promise.all(
    numbers.map((n) => repairText(`b = nvl(b, ${n})`, INPUT, { ...THREADED, jobs: 2 + (n % 2) })),
  );
  expect(outputs).toEqual(numbers.map((n) => table(() => n)));
  expect(workers.map(({ threadId }) => threadId)).toEqual([-1, -1]);
});

test("a job that starts as another ends waits for that one's worker to go", async () => {
  const workers = watchWorkers();
  const next = new Promise((resolve) =>
    process.once("worker", (first) => {
      const terminate = first.terminate.bind(first);
      first.terminate = () => {
        first.terminate = () => undefined;
        resolve(repairText(PROGRAM, INPUT, THREADED));
        setTimeout(terminate, 100);
      };
      process.once("worker", () => workers.push(first.threadId === -1 ? "first had gone" : "both alive"));
    }),
  );
  expect(await Promise.all([repairText(PROGRAM, INPUT, THREADED), next])).toEqual([REPAIRED, REPAIRED]);
  expect(workers).toContain("first had gone");
});

test("a job keeps to its own `jobs` in a larger pool", async () => {
  const used = new Set<Worker>();
  const watch = (worker: Worker) => worker.on("message", ({ kind }) => kind === "result" && used.add(worker));
  process.on("worker", watch);
  onTestFinished(() => void process.off("worker", watch));
  const large = createTransform(PROGRAM, { ...THREADED, jobs: 3 });
  large.write("a,b\n1,\n");
  await new Promise((resolve) => large.on("data", (chunk) => chunk.includes("1,1") && resolve(chunk)));
  for (const jobs of [1, 2]) {
    used.clear();
    expect(await repairText(PROGRAM, INPUT, { ...THREADED, jobs })).toBe(REPAIRED);
    expect(used.size).toBe(jobs - 1);
  }
  await once(large.end(), "close");
});

test("a stalled reader and a bad record harm no other job", async () => {
  const stalled = createTransform(PROGRAM, THREADED).end(INPUT);
  const bad = table((n) => (n === 500 ? "x" : 1));
  const [failed, other] = await Promise.allSettled([
    repairText("a = b + 1", bad, THREADED),
    repairText(PROGRAM, INPUT, THREADED),
  ]);
  expect(failed).toMatchObject({ reason: { code: "CAST_INVALID_INPUT", line: 502 } });
  expect(other).toMatchObject({ value: REPAIRED });
  expect(Buffer.concat(await stalled.toArray()).toString()).toBe(REPAIRED);
});

test("when a job is aborted in a block that never ends, the blocks behind it go to a new worker", async () => {
  const root = folder({ "in.csv": `a,b\n${"x".repeat(100)},\n` });
  const stopping = new AbortController();
  const others: Promise<string>[] = [];
  const workers = watchWorkers();
  whenSent("xxx", (worker) => {
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (request) => (
      post(request),
      queueMicrotask(() => stopping.abort(new Error("stop")))
    );
    others.push(repairText("fill b backward by a; b = nvl(b, a)", INPUT, THREADED));
  });
  const aborted = run({
    program: "b = a rlike '^(x+)+y'",
    inputs: [path.join(root, "in.csv")],
    output: path.join(root, "out.csv"),
    signal: stopping.signal,
    ...THREADED,
  });
  await expect(aborted).rejects.toThrow("stop");
  expect(await Promise.all(others)).toEqual([REPAIRED]);
  expect(workers).toHaveLength(2);
});

test("a user function that ends its worker fails only its own job", async () => {
  const udf = path.join(folder({ "f.mjs": moduleOf("(isMainThread ? text : process.exit(1))") }), "f.mjs");
  const [killer, other] = await Promise.allSettled([
    repairText("b = f(a)", INPUT, { ...THREADED, udf }),
    repairText(PROGRAM, INPUT, THREADED),
  ]);
  expect(killer).toMatchObject({ reason: { code: "WORKER_DIED" } });
  expect(other).toMatchObject({ value: REPAIRED });
});

test("a worker that dies before it is ready gets a note, and the job is done without it", async () => {
  process.once("worker", (worker) => void worker.terminate());
  const notes: string[] = [];
  const onNote = (note: string) => notes.push(note);
  expect(await repairText(PROGRAM, INPUT, { ...THREADED, onNote })).toBe(REPAIRED);
  expect(notes).toEqual([
    expect.stringMatching(/^A worker thread could not start \(it exited with code \d\)/),
  ]);
});

test("each job's workers load its modules afresh, even while other jobs go on", async () => {
  const udf = path.join(folder(), "f.mjs");
  const open = createTransform(PROGRAM, THREADED).resume();
  for (const version of ["old", "new"]) {
    fs.writeFileSync(udf, moduleOf(`"${version}"`));
    expect(await repairText("b = f(a)", "a,b\n1,\n", { ...THREADED, udf })).toBe(`a,b\n1,${version}\n`);
  }
  await once(open.end(), "close");
});

test("jobs with modules do not each get workers", async () => {
  const udf = path.join(folder({ "f.mjs": moduleOf("text") }), "f.mjs");
  const workers = watchWorkers();
  const streams = Array.from({ length: 10 }, () => createTransform("b = f(a)", { ...THREADED, udf }));
  await Promise.all(streams.map((stream) => (stream.write("a,b\n1,\n"), once(stream, "readable"))));
  expect(workers.length).toBeLessThan(8);
  for (const stream of streams)
    expect(Buffer.concat(await stream.end().toArray()).toString()).toBe("a,b\n1,1\n");
});

test("a short job does not wait for a long one, and a function sees its own job's context", async () => {
  const storage = new AsyncLocalStorage<string>();
  const functions = [
    { name: "who", inputTypes: ["string"], resultType: "string", invoke: () => storage.getStore() },
  ];
  const finished: string[] = [];
  const job = (name: string, count: number) =>
    storage.run(name, async () => {
      const output = await repairText(
        "b = who(a)",
        table(() => "", count),
        { jobs: 1, blockSize: 256, functions },
      );
      expect(output).toBe(table(() => name, count));
      finished.push(name);
    });
  await Promise.all([job("long", 5000), job("short", 500)]);
  expect(finished).toEqual(["short", "long"]);
});
