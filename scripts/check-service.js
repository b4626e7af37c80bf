// What a service and its tests rely on. Copy this file to a project that has the package installed, and run it there.
import assert from "node:assert/strict";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import timers from "node:timers";
import timerPromises from "node:timers/promises";

const UPLOADS = 24;
const CHUNKS = 320;
const MAX_MEGABYTES = 400;
const PROGRAM = "b = nvl(b, a)";
const HEADER = "a,b,note\n";
const records = (b) => Buffer.from(`1,${b},${"x".repeat(59)}\n`.repeat(1024));

// As under fake timers that were set up before the package was loaded: no timer fires, and no clock moves.
for (const name of ["setImmediate", "setInterval", "setTimeout"])
  globalThis[name] = timers[name] = timerPromises[name] = () => new Promise(() => {});
Date.now = performance.now = () => 0;
syncBuiltinESMExports();

const { createTransform, run } = await import("nullfix");
let [alive, mostAlive] = [0, 0];
process.on("worker", (worker) => {
  mostAlive = Math.max(mostAlive, ++alive);
  worker.once("exit", () => alive--);
});

function* upload() {
  yield HEADER;
  const chunk = records("");
  for (let count = 0; count < CHUNKS; count++) yield Buffer.from(chunk);
}

async function repairedSize() {
  let size = 0;
  const sink = new Writable({ write: (chunk, _, done) => ((size += chunk.length), done()) });
  await pipeline(Readable.from(upload(), { objectMode: false }), createTransform(PROGRAM, { jobs: 3 }), sink);
  return size;
}

const sizes = await Promise.all(Array.from({ length: UPLOADS }, repairedSize));
assert.deepEqual(new Set(sizes), new Set([HEADER.length + records("1").length * CHUNKS]));
assert.equal(mostAlive, 2);
const megabytes = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
assert.ok(megabytes < MAX_MEGABYTES, `${UPLOADS} uploads took ${megabytes} MB`);

fs.writeFileSync("service-in.csv", "a,b\n1,\n");
await run({ program: PROGRAM, inputs: ["service-in.csv"], output: "service-out.parquet" });
await run({ program: "", inputs: ["service-out.parquet"], output: "service-out.csv" });
assert.equal(fs.readFileSync("service-out.csv", "utf8"), "a,b\n1,1\n");

// This stream is never ended, and the process must exit although it has a worker.
const forgotten = createTransform(PROGRAM, { jobs: 2 }).resume();
for (forgotten.write(HEADER); alive === 0;)
  await new Promise((resolve) => forgotten.write(records(""), resolve));
console.log(`${UPLOADS} uploads took ${megabytes} MB`);
