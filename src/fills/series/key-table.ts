import { withRoom } from "../../core/arrays.js";
import { NullfixError, outOfMemory } from "../../core/errors.js";

/** A bucket is four words: the key's length plus one, its first eight bytes, and its number or its place in `long`. */
const BUCKET = 4;
const FIRST_BUCKETS = 8;
/** The most keys that a JavaScript `Map` takes, which other state for each key is kept in. */
const MAX_KEYS = 2 ** 24;
/** For each number of bytes up to four, the bits of a word that they take. */
const MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1);
/** Chosen at random, so that no input makes the keys collide. No result depends on it. */
const SEED = (Math.random() * 2 ** 30) | 0;

const mix = (hash: number, word: number): number => {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
};

/** The four bytes at `at`, with zeros in place of those from `end` on. Reading beyond `end` must be allowed. */
const wordAt = (view: DataView, at: number, end: number): number =>
  view.getInt32(at, true) & MASKS[Math.max(0, Math.min(end - at, 4))];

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
    if (++this.count * 2 * BUCKET > buckets.length) this.rehash();
    return number;
  }

  /** The bucket that holds the key, or the empty one where it belongs. */
  private bucketOf(view: DataView, start: number, end: number): number {
    const { buckets } = this;
    const size = end - start + 1;
    const first = wordAt(view, start, end);
    const second = wordAt(view, start + 4, end);
    let hash = mix(mix(SEED, first), second);
    for (let at = start + 8; at < end; at += 4) hash = mix(hash, wordAt(view, at, end));
    const mask = buckets.length - BUCKET;
    for (let bucket = (hash << 2) & mask; ; bucket = (bucket + BUCKET) & mask) {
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

const PAIR = new DataView(new ArrayBuffer(12));

/** Numbers pairs of numbers from 0, in order of first appearance. */
export class PairTable {
  count = 0;
  private readonly table = new KeyTable();

  numberOf(first: number, second: number): number {
    PAIR.setInt32(0, first, true);
    PAIR.setInt32(4, second, true);
    const known = this.table.find(PAIR, 0, 8);
    return known >= 0 ? known : this.table.insert(PAIR, 0, 8, this.count++);
  }
}

const tooManyKeys = (): NullfixError =>
  outOfMemory(
    "A fill has met more than 16,777,216 groups or distinct values, or more than 2 GB of them.",
    "Use fewer groups, or split the input by its groups and run each part.",
  );
