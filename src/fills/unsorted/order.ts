import { withRoom } from "../../core/arrays.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { exactPosition } from "../axis/position.js";
import { type Entries, HEADER } from "./entries.js";

/** Up to this many are sorted by insertion. */
const FEW = 12;
const MAX_BUCKETS = 1 << 16;

/**
 * Sorts entries by group and then by position, and keeps the order of ties. It spreads them over buckets of equal
 * width, and each full bucket again, since comparing keys in random order costs a mispredicted branch each time.
 */
export class EntrySorter {
  private order = new Int32Array(0);
  private moved = new Int32Array(0);
  /** The keys of `order`, which move with it, so that they are read in turn. */
  private keys = new Float64Array(0);
  private movedKeys = new Float64Array(0);
  /** The ends of the buckets, for each level of the recursion. */
  private readonly ends: Int32Array[] = [];

  /** Gives the entries in order. The result is good until the next call. */
  sort(entries: Entries): Int32Array {
    const count = this.list(entries);
    const { order, keys } = this;
    const { doubles } = entries;
    this.sortRange(0, count, 0);
    for (let start = 0, end = 0; start < count; start = end) {
      let sum = 0;
      for (const group = keys[start]; end < count && keys[end] === group; end++)
        sum += keys[end] = doubles[order[end] + 1];
      if (Number.isNaN(sum)) this.sortExactly(entries, start, end);
      else this.sortRange(start, end, 0);
    }
    return order.subarray(0, count);
  }

  /** Lists the entries with their groups as keys, and says how many they are. */
  private list(entries: Entries): number {
    const most = Math.ceil(entries.end / HEADER);
    if (most > this.order.length) {
      const size = most + (most >> 2);
      [this.order, this.moved] = [new Int32Array(size), new Int32Array(size)];
      [this.keys, this.movedKeys] = [new Float64Array(size), new Float64Array(size)];
    }
    const { order, keys } = this;
    let count = 0;
    for (let entry = 0; entry < entries.end; entry = entries.nextEntry(entry)) {
      order[count] = entry;
      keys[count++] = entries.groupOf(entry);
    }
    return count;
  }

  private sortRange(start: number, end: number, depth: number): void {
    if (end - start <= FEW) return this.insert(start, end);
    const { order, keys, moved, movedKeys } = this;
    let [least, most] = [keys[start], keys[start]];
    let isSorted = true;
    for (let at = start + 1; at < end; at++) {
      isSorted &&= keys[at] >= most;
      if (keys[at] < least) least = keys[at];
      if (keys[at] > most) most = keys[at];
    }
    if (isSorted) return;
    // The keys are whole, so more buckets than their range would stay empty.
    const count = Math.min(end - start, most - least + 1, MAX_BUCKETS) | 0;
    const scale = (count - 0.5) / (most - least);
    const ends = (this.ends[depth] = withRoom(this.ends[depth] ?? new Int32Array(0), count + 1));
    ends.fill(0, 0, count + 1);
    for (let at = start; at < end; at++) ends[(((keys[at] - least) * scale) | 0) + 1]++;
    ends[0] = start;
    for (let bucket = 0; bucket < count; bucket++) ends[bucket + 1] += ends[bucket];
    for (let at = start; at < end; at++) {
      const to = ends[((keys[at] - least) * scale) | 0]++;
      moved[to] = order[at];
      movedKeys[to] = keys[at];
    }
    for (let at = start; at < end; at++) {
      order[at] = moved[at];
      keys[at] = movedKeys[at];
    }
    for (let bucket = 0, from = start; bucket < count; from = ends[bucket++])
      if (ends[bucket] - from > FEW) this.sortRange(from, ends[bucket], depth + 1);
    // What is left out of order lies within small buckets.
    this.insert(start, end);
  }

  private insert(start: number, end: number): void {
    const { order, keys } = this;
    for (let at = start + 1; at < end; at++) {
      const key = keys[at];
      if (key >= keys[at - 1]) continue;
      const entry = order[at];
      let to = at;
      for (; to > start && keys[to - 1] > key; to--) {
        keys[to] = keys[to - 1];
        order[to] = order[to - 1];
      }
      keys[to] = key;
      order[to] = entry;
    }
  }

  /** For positions of which some are decimals. */
  private sortExactly(entries: Entries, start: number, end: number): void {
    const positionOf = (entry: number): Decimal => exactPosition(entries.positionOf(entry));
    this.order.subarray(start, end).sort((a, b) => positionOf(a).compare(positionOf(b)) || a - b);
  }
}
