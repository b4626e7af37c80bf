// Peak memory of select when the reader of its output stalls.
import fs from "node:fs";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { SELECT } from "./jobs.js";
import { NULLFIX, start } from "./measure.js";

const STALL_MILLISECONDS = 2000;

/** The table's header, and then its records over and over. */
async function* repeated(file, times) {
  let header = 0;
  for (let time = 0; time < times; time++) {
    for await (const chunk of fs.createReadStream(file, { start: header, highWaterMark: 1 << 20 })) {
      header ||= chunk.indexOf("\n") + 1;
      yield chunk;
    }
  }
}

/** Stalls before the first byte and again after half of the expected lines. Gives the number of lines. */
async function readSlowly(stream, expected) {
  await sleep(STALL_MILLISECONDS);
  let lines = 0;
  for await (const chunk of stream) {
    const before = lines;
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
    if (before < expected / 2 && lines >= expected / 2) await sleep(STALL_MILLISECONDS);
  }
  return lines;
}

export async function peakBehindStalledReader(file, rows, times) {
  const { child, done } = start([...NULLFIX, SELECT], { stdin: "pipe", stdout: "pipe" });
  // A listener keeps Node from discarding the output of a process that ends during a stall.
  child.stdout.on("readable", () => {});
  const expected = rows * times + 1;
  const [{ megabytes }, lines] = await Promise.all([
    done,
    readSlowly(child.stdout, expected),
    pipeline(repeated(file, times), child.stdin),
  ]);
  if (lines !== expected) throw new Error(`${lines} lines came out, not ${expected}`);
  return megabytes;
}
