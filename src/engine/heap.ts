// Groups and `mode` grow with the data. V8 would end such a run with a stack dump, and leave its drafts behind.
import v8 from "node:v8";
import type { Plan } from "../plan/plan.js";
import { ioError, type NullfixError } from "../types/errors.js";

/** Beyond this share of its limit, V8 may give up at any collection. */
const FULL = 0.8;
const REMEDY = "Use fewer groups, or split the input by its groups and run each part.";

const outOfMemory = (message: string, hint: string): NullfixError =>
  ioError("OUT_OF_MEMORY", message, { hint });

export const growsWithData = ({ steps }: Plan): boolean =>
  steps.some((step) => step.kind === "fill" && (step.by.length > 0 || step.method === "mode"));

export function checkHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used < limit * FULL) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw outOfMemory(
    `The groups or distinct values of a fill do not fit in Node's ${megabytes} MB of memory.`,
    `${REMEDY}\nOr allow more, with NODE_OPTIONS=--max-old-space-size=${megabytes * 2}.`,
  );
}

/** Puts V8's complaint about a full `Map` in the user's terms. Any other error is given back. */
export const explainFullMap = (error: unknown): unknown =>
  error instanceof RangeError && error.message.startsWith("Map maximum size")
    ? outOfMemory("A fill has met more than 16,777,216 groups or distinct values.", REMEDY)
    : error;
