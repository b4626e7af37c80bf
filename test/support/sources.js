import { Readable, Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";

/** Lets everything that can run without a timer do so. */
export async function settle() {
  for (let turn = 0; turn < 10; turn++) await setImmediate();
}

export async function collect(iterable, into = []) {
  for await (const value of iterable) into.push(value);
  return into;
}

/** A promise, with the functions that settle it. */
export function gate() {
  const controls = {};
  return Object.assign(new Promise((open, fail) => Object.assign(controls, { open, fail })), controls);
}

/** A Node stream of `{ n, a: null }` that counts its reads. After `count` records it falls silent. */
export function counting(count = Infinity) {
  const stream = new Readable({
    objectMode: true,
    read() {
      if (stream.given < count) stream.push({ n: stream.given++, a: null });
    },
  });
  return Object.assign(stream, { given: 0 });
}

/** A sink that never finishes its first write. */
export const stalled = () => new Writable({ objectMode: true, write() {} });
