import { toStarts, withRoom } from "../../core/arrays.js";
import type { Decimal } from "../../types/decimal/decimal.js";
import { exactPosition } from "../axis/position.js";
import { type Entries, HEADER } from "./entries.js";

/** Up to this many are sorted by insertion. */
const FEW = 12;
const MAX_BUCKETS = 1 << 16;
const NO_ENDS = new Int32Array(0);

/**
 * Sorts entries by group and then by position, and keeps the order of ties. It spreads each group over buckets of equal
 * width, and each full bucket again, since comparing keys in random order costs a mispredicted branch each time.
 * Each loop has a function of its own, which V8 then compiles once.
 */
export class EntrySorter {
  private order = new Int32Array(0);
  private moved = new Int32Array(0);
  /** The positions of `order`, which move with it, so that they are read in turn. */
  private keys = new Float64Array(0);
  private movedKeys = new Float64Array(0);
  /** The ends of the groups, and those of the buckets for each level of the recursion. */
  private groupEnds = new Int32Array(0);
  private readonly bucketEnds: Int32Array[] = [];
  /** What `measure` found. */
  private least = 0;
  private most = 0;

  /** Gives the entries in order. The result is good until the next call. */
  sort(entries: Entries): Int32Array {
    this.reserve(Math.ceil(entries.end / HEADER));
    const groups = this.countGroups(entries);
    const ends = this.groupEnds;
    const count = toStarts(ends, groups, 0);
    this.listByGroup(entries);
    for (let group = 0, start = 0; group < groups; start = ends[group++]) {
      if (entries.hasObjects && this.keys.subarray(start, ends[group]).includes(NaN))
        this.sortExactly(entries, start, ends[group]);
      else this.sortRange(start, ends[group], 0);
    }
    ends.fill(0, 0, groups);
    return this.order.subarray(0, count);
  }

  private reserve(count: number): void {
    if (count <= this.order.length) return;
    const size = count + (count >> 2);
    [this.order, this.moved] = [new Int32Array(size), new Int32Array(size)];
    [this.keys, this.movedKeys] = [new Float64Array(size), new Float64Array(size)];
  }

  /** Counts each group's entries, and gives a number above that of every group. */
  private countGroups(entries: Entries): number {
    let groups = 0;
    for (let entry = 0; entry < entries.end; entry = entries.nextEntry(entry)) {
      const group = entries.groupOf(entry);
      if (group >= groups) this.groupEnds = withRoom(this.groupEnds, (groups = group + 1));
      this.groupEnds[group]++;
    }
    return groups;
  }

  private listByGroup(entries: Entries): void {
    const { order, keys, groupEnds } = this;
    const { doubles, end } = entries;
    for (let entry = 0; entry < end; entry = entries.nextEntry(entry)) {
      const to = groupEnds[entries.groupOf(entry)]++;
      order[to] = entry;
      keys[to] = doubles[entry + 1];
    }
  }

  private sortRange(start: number, end: number, depth: number): void {
    if (end - start <= FEW) return this.insert(start, end);
    if (this.measure(start, end)) return;
    const { least, most } = this;
    // The keys are whole, so more buckets than their range would stay empty.
    const count = Math.min(end - start, most - least + 1, MAX_BUCKETS) | 0;
    const scale = (count - 0.5) / (most - least);
    const ends = (this.bucketEnds[depth] = withRoom(this.bucketEnds.at(depth) ?? NO_ENDS, count));
    const isCrowded = this.countBuckets(start, end, scale, ends.fill(0, 0, count));
    toStarts(ends, count, start);
    this.spread(start, end, scale, ends);
    this.order.set(this.moved.subarray(start, end), start);
    this.keys.set(this.movedKeys.subarray(start, end), start);
    if (isCrowded) this.sortBuckets(start, ends, count, depth + 1);
    // What is left out of order lies within small buckets.
    this.insert(start, end);
  }

  /** Finds the least and the greatest key, and says whether they are all in order. */
  private measure(start: number, end: number): boolean {
    const { keys } = this;
    let sorted = start + 1;
    while (sorted < end && keys[sorted] >= keys[sorted - 1]) sorted++;
    this.least = keys[start];
    this.most = keys[sorted - 1];
    for (let at = sorted; at < end; at++) {
      if (keys[at] < this.least) this.least = keys[at];
      if (keys[at] > this.most) this.most = keys[at];
    }
    return sorted === end;
  }

  /** Says whether any bucket has more than a few. */
  private countBuckets(start: number, end: number, scale: number, counts: Int32Array): boolean {
    const { keys, least } = this;
    let excess = 0;
    for (let at = start; at < end; at++) excess |= FEW - ++counts[((keys[at] - least) * scale) | 0];
    return excess < 0;
  }

  private spread(start: number, end: number, scale: number, next: Int32Array): void {
    const { order, keys, moved, movedKeys, least } = this;
    for (let at = start; at < end; at++) {
      const key = keys[at];
      const to = next[((key - least) * scale) | 0]++;
      moved[to] = order[at];
      movedKeys[to] = key;
    }
  }

  private sortBuckets(start: number, ends: Int32Array, count: number, depth: number): void {
    for (let bucket = 0; bucket < count; start = ends[bucket++])
      if (ends[bucket] - start > FEW) this.sortRange(start, ends[bucket], depth);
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
