import { jsonString } from "../../types/json-text.js";
import { decodeLosslessly } from "../lossless.js";
import { withRoom } from "./bytes.js";
import { MEMBER_SIZE, type Scanner } from "./scanner.js";

/**
 * A hit is a member that the program has to do with. Its four words are the key's number, where the key
 * starts, the position just before the value, and where the value ends; so the last two are a handle.
 * When a key is repeated its last value counts, and the earlier hits have the complement of its number.
 */
export const HIT_SIZE = 4;

const CACHE_SIZE = 1 << 12;
/** Keys that are data, such as identifiers, must not be remembered without end. */
const MOST_REMEMBERED = 1 << 17;

interface Key {
  readonly name: string;
  /** Its place among the wanted names, or -1. */
  readonly id: number;
  /** The last record that had it, and its hit there. */
  record: number;
  hit: number;
}

/** Picks the wanted members out of scanned objects, however their keys are spelled. */
export class Members {
  /** The hits of one record after another. Setting `size` to 0 starts afresh. */
  hits = new Int32Array(64 * HIT_SIZE);
  size = 0;
  /** With `all`, the other keys of the last record. Their numbers follow those of the wanted ones. */
  others: string[] = [];
  /** How many hits were hidden by a later one. */
  repeats = 0;
  private records = 0;
  private readonly keys = new Map<string, Key>();
  private readonly cache = new Array<{ spelling: string; key: Key } | undefined>(CACHE_SIZE).fill(undefined);

  constructor(
    private readonly wanted: readonly string[],
    private readonly all: boolean,
  ) {
    this.forget();
  }

  /** Adds the hits of the object that `scanner` has just read. */
  collect({ members, size }: Scanner, bytes: Buffer): void {
    if (this.keys.size > MOST_REMEMBERED + this.wanted.length) this.forget();
    const hits = (this.hits = withRoom(this.hits, this.size + size));
    const record = ++this.records;
    if (this.all) this.others = [];
    for (let member = 0; member < size; member += MEMBER_SIZE) {
      const key = this.find(bytes, members[member], members[member + 1]);
      if (key.id < 0 && !this.all) continue;
      const hit = this.size;
      if (key.record === record) {
        hits[hit] = hits[key.hit];
        hits[key.hit] = ~hits[hit];
        this.repeats++;
      } else hits[hit] = key.id >= 0 ? key.id : this.wanted.length + this.others.push(key.name) - 1;
      hits[hit + 1] = members[member];
      hits[hit + 2] = members[member + 2] - 1;
      hits[hit + 3] = members[member + 3];
      key.record = record;
      key.hit = hit;
      this.size += HIT_SIZE;
    }
  }

  /** The key that is spelled between two positions, quotes included. */
  find(bytes: Buffer, start: number, end: number): Key {
    let hash = 0;
    for (let at = start + 1; at < end - 1; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const cached = this.cache[hash & (CACHE_SIZE - 1)];
    if (cached?.spelling.length === end - start) {
      let at = start + 1;
      while (at < end && bytes[at] === cached.spelling.charCodeAt(at - start)) at++;
      if (at === end) return cached.key;
    }
    const name = jsonString(decodeLosslessly(bytes, start, end));
    const key = this.keys.get(name) ?? this.add(name, -1);
    this.cache[hash & (CACHE_SIZE - 1)] = { spelling: bytes.toString("latin1", start, end), key };
    return key;
  }

  private add(name: string, id: number): Key {
    const key = { name, id, record: 0, hit: 0 };
    this.keys.set(name, key);
    return key;
  }

  private forget(): void {
    this.keys.clear();
    this.cache.fill(undefined);
    this.wanted.forEach((name, id) => this.add(name, id));
  }
}
