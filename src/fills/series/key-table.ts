import { withRoom } from "../../core/arrays.js";
import { NullfixError, outOfMemory } from "../../core/errors.js";
import { GONE } from "../batch/cell-batch.js";
import { ABSENT, Cells, KIND, LENGTH_SHIFT, SPELLED } from "../batch/cells.js";

/** A bucket is four words: the key's length plus one, its first eight bytes, and its number or its place in `long`. */
const BUCKET = 4;
const FIRST_BUCKETS = 8;
const SMALL_TABLE = 1 << 16;
const LARGE_TABLE = 1 << 18;
/** The most keys that a JavaScript `Map` takes, which other state for each key is kept in. */
const MAX_KEYS = 2 ** 24;
/** For each length up to twelve, the bits that a key takes of its second word. */
const MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
/** Chosen at random, so that no input makes the keys collide. No result depends on it. */
const SEED = (Math.random() * 2 ** 30) | 0;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The four bytes at `at`, with zeros in place of those from `end` on. Reading beyond `end` must be allowed. */
const wordAt = (view: DataView, at: number, end: number): number =>
  view.getInt32(at, true) & MASKS[Math.min(end - at, 4) + 4];

function hashOf(view: DataView, start: number, end: number): number {
  let hash = mix(mix(SEED, wordAt(view, start, end)), wordAt(view, start + 4, end));
  for (let at = start + 8; at < end; at += 4) hash = mix(hash, wordAt(view, at, end));
  return hash;
}

/** How many keys are prefetched at a time, and their buckets. */
export const PREFETCHED = 512;
const places = new Int32Array(PREFETCHED);

/** A hash table from bytes to numbers. It makes no object for a key, which is why it is used instead of a `Map`. */
export class KeyTable {
  private buckets = new Int32Array(FIRST_BUCKETS * BUCKET);
  /** For each key of more than eight bytes: its number, and its other words. */
  private long = new Int32Array(0);
  private used = 0;
  private count = 0;

  /** The number of the key, or -1. Eight bytes from `start` on, and four from `end` on, must be in the view. */
  find(view: DataView, start: number, end: number): number {
    const bucket = this.bucketOf(view, start, end);
    const { buckets } = this;
    if (buckets[bucket] === 0) return -1;
    return end - start <= 8 ? buckets[bucket + 3] : this.long[buckets[bucket + 3]];
  }

  /**
   * Sets `numbers` for the items from `item` on, as `Dictionary.encode` does, while their cells are null or their
   * bytes are known. It gives the item at which it stops.
   */
  findCells(
    cells: Cells,
    view: DataView,
    firsts: Int32Array,
    place: number,
    item: number,
    count: number,
    numbers: Int32Array,
  ): number {
    const { words } = cells;
    const { buckets } = this;
    const mask = buckets.length - BUCKET;
    const masks = MASKS;
    const seed = SEED | 0;
    for (; item < count; item++) {
      const firstCell = firsts[item];
      if (firstCell === GONE) continue;
      const at = (firstCell + place) << 1;
      const word = words[at | 1];
      if ((word & KIND) < SPELLED) {
        if ((word & KIND) > ABSENT) break;
        numbers[item] = 0;
        continue;
      }
      const start = words[at];
      const length = word >> LENGTH_SHIFT;
      // A short key is the usual case, and is written out so that it costs no call.
      if (length <= 8) {
        const first = view.getInt32(start, true) & masks[length + 4];
        const second = view.getInt32((start + 4) | 0, true) & masks[length];
        let bucket = (mix(mix(seed, first), second) << 2) & mask;
        while (
          ((buckets[bucket] ^ (length + 1)) |
            (buckets[bucket | 1] ^ first) |
            (buckets[bucket | 2] ^ second)) !==
          0
        ) {
          if (buckets[bucket] === 0) return item;
          bucket = (bucket + BUCKET) & mask;
        }
        numbers[item] = buckets[bucket | 3];
      } else if ((numbers[item] = this.find(view, start, (start + length) | 0)) < 0) break;
    }
    return item;
  }

  /**
   * Reads the buckets of the next items' keys, if the table is too large for the processor's cache. These reads
   * overlap, where those of `findCells` would each wait for the one before.
   */
  prefetch(
    { words }: Cells,
    view: DataView,
    firsts: Int32Array,
    place: number,
    from: number,
    to: number,
  ): void {
    const { buckets } = this;
    if (buckets.length < LARGE_TABLE) return;
    const mask = buckets.length - BUCKET;
    let count = 0;
    for (let item = from; item < to; item++) {
      if (firsts[item] === GONE) continue;
      const at = (firsts[item] + place) << 1;
      const word = words[at + 1];
      if ((word & KIND) >= SPELLED)
        places[count++] = (hashOf(view, words[at], (words[at] + (word >> LENGTH_SHIFT)) | 0) << 2) & mask;
    }
    for (let at = 0; at < count; at++) places[at] = buckets[places[at]];
  }

  /** Gives a number to a key that has none. */
  insert(view: DataView, start: number, end: number, number: number): number {
    if (number >= MAX_KEYS || this.used + (end - start) / 4 >= 2 ** 29) throw tooManyKeys();
    const bucket = this.bucketOf(view, start, end);
    const { buckets } = this;
    buckets[bucket] = end - start + 1;
    buckets[bucket + 1] = wordAt(view, start, end);
    buckets[bucket + 2] = wordAt(view, start + 4, end);
    buckets[bucket + 3] = end - start <= 8 ? number : this.used;
    if (end - start > 8) {
      const long = (this.long = withRoom(this.long, this.used + ((end - start) >> 2)));
      long[this.used++] = number;
      for (let at = start + 8; at < end; at += 4) long[this.used++] = wordAt(view, at, end);
    }
    // A collision is a mispredicted branch, so a small table is kept emptier.
    if (++this.count * (buckets.length < SMALL_TABLE ? 8 : 2) * BUCKET > buckets.length) this.rehash();
    return number;
  }

  /** The bucket that holds the key, or the empty one where it belongs. */
  private bucketOf(view: DataView, start: number, end: number): number {
    const { buckets } = this;
    const size = end - start + 1;
    const first = wordAt(view, start, end);
    const second = wordAt(view, start + 4, end);
    const mask = buckets.length - BUCKET;
    for (let bucket = (hashOf(view, start, end) << 2) & mask; ; bucket = (bucket + BUCKET) & mask) {
      const differences =
        (buckets[bucket] ^ size) | (buckets[bucket + 1] ^ first) | (buckets[bucket + 2] ^ second);
      if (
        differences === 0
          ? size <= 9 || this.hasRest(buckets[bucket + 3], view, start + 8, end)
          : buckets[bucket] === 0
      )
        return bucket;
    }
  }

  private hasRest(place: number, view: DataView, from: number, end: number): boolean {
    for (let at = from; at < end; at += 4) if (this.long[++place] !== wordAt(view, at, end)) return false;
    return true;
  }

  private rehash(): void {
    const { buckets: old, long } = this;
    const buckets = (this.buckets = new Int32Array(old.length * 2));
    const mask = buckets.length - BUCKET;
    for (let from = 0; from < old.length; from += BUCKET) {
      if (old[from] === 0) continue;
      let hash = mix(mix(SEED, old[from + 1]), old[from + 2]);
      for (let done = 8, place = old[from + 3]; done < old[from] - 1; done += 4)
        hash = mix(hash, long[++place]);
      let bucket = (hash << 2) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + BUCKET) & mask;
      for (let word = 0; word < BUCKET; word++) buckets[bucket + word] = old[from + word];
    }
  }
}

/** Numbers pairs of numbers from 0, in order of first appearance. */
export class PairTable {
  count = 0;
  /** Once `count` is this, a new pair gets this number too, and is not kept. */
  limit = Infinity;
  /** The two numbers of each pair. */
  pairs = new Int32Array(0);
  /** A pair's number plus one, or 0. */
  private buckets = new Int32Array(FIRST_BUCKETS);

  numberOf(first: number, second: number): number {
    const bucket = this.bucketOf(first, second);
    return this.buckets[bucket] === 0 ? this.insert(bucket, first, second) : this.buckets[bucket] - 1;
  }

  private bucketOf(first: number, second: number): number {
    const { buckets, pairs } = this;
    const mask = buckets.length - 1;
    for (let bucket = mix(mix(SEED, first), second) & mask; ; bucket = (bucket + 1) & mask) {
      const at = buckets[bucket] * 2 - 2;
      if (at < 0 || (pairs[at] === first && pairs[at + 1] === second)) return bucket;
    }
  }

  private insert(bucket: number, first: number, second: number): number {
    if (this.count === this.limit) return this.limit;
    const number = this.count++;
    if (number >= MAX_KEYS) throw tooManyKeys();
    const pairs = (this.pairs = withRoom(this.pairs, this.count * 2));
    pairs[number * 2] = first;
    pairs[number * 2 + 1] = second;
    this.buckets[bucket] = this.count;
    if (this.count * 4 <= this.buckets.length) return number;
    this.buckets = new Int32Array(this.buckets.length * 2);
    for (let pair = 0; pair < this.count; pair++)
      this.buckets[this.bucketOf(pairs[pair * 2], pairs[pair * 2 + 1])] = pair + 1;
    return number;
  }
}

const tooManyKeys = (): NullfixError =>
  outOfMemory(
    "A fill has met more than 16,777,216 groups or distinct values, or more than 2 GB of them.",
    "Use fewer groups, or split the input by its groups and run each part.",
  );
