import { withRoom } from "../../core/arrays.js";
import { NullfixError, outOfMemory } from "../../core/errors.js";

const FIRST_SIZE = 16;
/** The most keys that a JavaScript `Map` takes, which other state for each key is kept in. */
const MAX_KEYS = 2 ** 24;

/**
 * A hash table from keys of any length to numbers. A key is spelled out by the `add` methods, after `clear`, and
 * then looked up or inserted. It makes no object for a key, which is why it is used instead of a `Map`.
 */
export class KeyTable {
  private key = new Int32Array(FIRST_SIZE);
  private length = 0;
  /** Pairs of a key's hash and its place in `entries`, or 0. */
  private buckets = new Int32Array(FIRST_SIZE * 2);
  /** For each key: its number, its length and its words. */
  private entries = new Int32Array(FIRST_SIZE);
  private used = 1;
  private count = 0;
  /** Of the key that was looked up last. */
  private hash = 0;
  private bucket = 0;
  /** Chosen at random, so that no input makes the keys collide. No result depends on it. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  clear(): void {
    this.length = 0;
  }

  addWord(word: number): void {
    if (this.length === this.key.length) this.key = withRoom(this.key, this.length + 1);
    this.key[this.length++] = word;
  }

  /** The length goes first, which keeps ("a", "bc") apart from ("ab", "c"). */
  addBytes(bytes: Uint8Array, start: number, end: number): void {
    let next = this.length;
    if (next + 2 + ((end - start) >> 2) > this.key.length)
      this.key = withRoom(this.key, next + 2 + ((end - start) >> 2));
    const { key } = this;
    key[next++] = end - start;
    let at = start;
    for (; at + 4 <= end; at += 4)
      key[next++] = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    let tail = 0;
    for (; at < end; at++) tail = (tail << 8) | bytes[at];
    key[next++] = tail;
    this.length = next;
  }

  /** The number of the key, or -1. */
  find(): number {
    const { key, length, buckets, entries } = this;
    let hash = this.seed;
    for (let at = 0; at < length; at++) {
      hash = Math.imul(hash ^ key[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = buckets.length - 2;
    for (let bucket = hash & mask; ; bucket = (bucket + 2) & mask) {
      const entry = buckets[bucket + 1];
      if (entry === 0) {
        this.hash = hash;
        this.bucket = bucket;
        return -1;
      }
      if (buckets[bucket] !== hash || entries[entry + 1] !== length) continue;
      let same = 0;
      while (same < length && entries[entry + 2 + same] === key[same]) same++;
      if (same === length) return entries[entry];
    }
  }

  /** Gives a number to the key that `find` has just missed. */
  insert(number: number): number {
    const { key, length, used } = this;
    if (number >= MAX_KEYS || used + length >= 2 ** 29) throw tooManyKeys();
    if (used + 2 + length > this.entries.length) this.entries = withRoom(this.entries, used + 2 + length);
    const { entries, buckets } = this;
    entries[used] = number;
    entries[used + 1] = length;
    for (let at = 0; at < length; at++) entries[used + 2 + at] = key[at];
    this.used += 2 + length;
    buckets[this.bucket] = this.hash;
    buckets[this.bucket + 1] = used;
    if (++this.count * 4 > buckets.length) this.rehash();
    return number;
  }

  private rehash(): void {
    const old = this.buckets;
    const buckets = (this.buckets = new Int32Array(old.length * 2));
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let bucket = old[from] & mask;
      while (buckets[bucket + 1] !== 0) bucket = (bucket + 2) & mask;
      buckets[bucket] = old[from];
      buckets[bucket + 1] = old[from + 1];
    }
  }
}

const tooManyKeys = (): NullfixError =>
  outOfMemory(
    "A fill has met more than 16,777,216 groups or distinct values, or more than 2 GB of them.",
    "Use fewer groups, or split the input by its groups and run each part.",
  );
