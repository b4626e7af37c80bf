// V8 ends a process whose heap is full with a stack dump, so a run stops with a message some way before that.
import type { HeapInfo } from "node:v8";
import { type NullfixError, outOfMemory } from "../core/errors.js";
import { setHeapCheck } from "../core/limits.js";

const MB = 2 ** 20;
/** Beyond this share of its limit, V8 may give up at any collection. */
const FULL = 0.75;
/** The most that any supported Node keeps for new objects, unless it is told otherwise. */
const MAX_YOUNG_GENERATION = 192 * MB;

/** Any heap holds this much, so a short run need not load the module that knows the limit. */
const SMALL = 12 * MB;

let limit: number | undefined;
/** What was alive after the last collection that was asked for. */
let alive = 0;

const heapStatistics = (): HeapInfo => process.getBuiltinModule("node:v8").getHeapStatistics();

/** The room for objects that last. The limit that V8 reports also counts the room for new ones. */
function oldGenerationLimit(): number {
  const whole = heapStatistics().heap_size_limit;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const given = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]) * MB;
  if (given > 0) return Math.min(given, whole);
  return Math.max(whole - MAX_YOUNG_GENERATION, whole / 2);
}

function collectGarbage(): void {
  if (globalThis.gc) return void globalThis.gc();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc?.()");
  setFlagsFromString("--no-expose-gc");
}

export function heapIsFull(): NullfixError {
  const megabytes = Math.round((limit ??= oldGenerationLimit()) / MB);
  return outOfMemory(
    `The run does not fit in Node's ${megabytes} MB of memory.`,
    `Allow more, with NODE_OPTIONS=--max-old-space-size=${megabytes * 2}.\n` +
      "Memory goes to the groups and distinct values of fills, to columns, and to very long values.",
  );
}

/** Throws unless the heap has room for `needed` more bytes. */
function checkHeap(needed: number): void {
  if (limit === undefined && process.memoryUsage().heapUsed + needed < SMALL) return;
  limit ??= oldGenerationLimit();
  // A heap that is nearly full is not collected again until it has grown a little.
  if (heapStatistics().used_heap_size + needed < Math.max(limit * FULL, alive + limit / 20)) return;
  collectGarbage();
  alive = heapStatistics().used_heap_size;
  if (alive + needed >= limit * FULL) {
    alive = 0;
    throw heapIsFull();
  }
}

/** From now on, `reserveHeap` measures this thread's heap. */
export const guardHeap = (): void => setHeapCheck(checkHeap);
