// V8 ends the process when its heap is full or an array is too long, so large values are announced first.
import { tooLong } from "./errors.js";

/** V8's own limit, in UTF-16 units. */
const MAX_LENGTH = 2 ** 29 - 24;
/** V8 ends the process when an array grows to about twice this. */
const MAX_ITEMS = 2 ** 26;
/** Shorter values cannot fill the heap between two blocks, so the hot path need not count them. */
export const LONG_VALUE = 256;
/** The heap is measured each time that this many bytes have been announced. */
const CHECK_INTERVAL = 1 << 20;
/** A character takes up to two bytes, and writing a string makes a copy. */
const BYTES_PER_CHARACTER = 4;

let checkHeap: ((needed: number) => void) | undefined;
let reservedBytes = 0;

/** Only Node can measure its heap, so the engine gives the function that throws when there is no room. */
export function setHeapCheck(check: (needed: number) => void): void {
  checkHeap = check;
}

/** Announces that about this much of the heap is about to be used, and throws if it cannot be had. */
export function reserveHeap(bytes: number): void {
  if ((reservedBytes += bytes) < CHECK_INTERVAL) return;
  reservedBytes = 0;
  checkHeap?.(bytes);
}

/** Comes before a string or a binary value of this length is made, or before `added` of it is. */
export function checkLength(length: number, added = length): void {
  if (length > MAX_LENGTH) throw tooLong();
  if (length > LONG_VALUE) reserveHeap(added * BYTES_PER_CHARACTER);
}

/** Comes before an array of this many items is made, or before `added` of them are. */
export function checkItems(count: number, added = count): void {
  if (count > MAX_ITEMS) throw tooLong("67,108,864 items");
  if (count > LONG_VALUE) reserveHeap(added * 24);
}

/** Joins texts that may be too long together, as the items of a nested value can be. */
export function joinParts(parts: readonly string[], separator = ","): string {
  checkLength(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

/** Comes before an entry is added. A map whose size is a power of two moves to a table twice as large. */
export function checkGrowth({ size }: ReadonlyMap<unknown, unknown>): void {
  if ((size & (size - 1)) === 0) reserveHeap(size * 56);
}
