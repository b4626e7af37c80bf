import { withRoom } from "../../../../core/arrays.js";
import { decodeLosslessly } from "../../../../kernel/lossless.js";
import { jsonString } from "../../../../types/untyped/json-text.js";
import { terminated } from "../../bytes.js";
import { type Expected, MEMBER_SIZE, Scanner } from "./scanner.js";

/**
 * A hit is a member that the program has to do with. Its four words are the key's number, where the key
 * starts, the position just before the value, and where the value ends; so the last two are a handle.
 * When a key is repeated its last value counts, and the earlier hits have the complement of its number.
 */
export const HIT_SIZE = 4;

/** Which members are hits. */
export interface Interest {
  /** The wanted keys, which are numbered by their place here. */
  readonly names: readonly string[];
  /** Whether all others are hits too. They are numbered on from the wanted ones, afresh in each record. */
  readonly all: boolean;
  readonly multiline: boolean;
  /** The keys of which `takeWatched` should tell. */
  readonly isWatched?: (name: string) => boolean;
  /** Whether no record has a key beyond the wanted ones. */
  readonly knowsEveryKey?: boolean;
  /** With `all`: how many keys `skipKeys` should have room for. */
  readonly skippable?: number;
}

/** Validates objects and finds their hits. What it says of an object is good until the next is scanned. */
export interface Indexer {
  /** Where `load` puts a block. */
  readonly first: number;
  /** Copies a block, with a zero byte after it, and gives the memory that it is in. */
  load(block: Uint8Array): Buffer;
  /** Gives the end of the object, or -1 if it is not one. */
  scan(bytes: Buffer, start: number): number;
  /** After a scan that failed. */
  readonly expected: Expected;
  readonly stoppedAt: number;
  /** How many line feeds the object holds. */
  readonly breaks: number;
  /** Its hits lie between two indexes, and `repeats` of them are hidden by a later one. */
  readonly hits: Int32Array;
  readonly firstHit: number;
  readonly lastHit: number;
  readonly repeats: number;
  /** The names of its other keys. The array is never changed, so it can be kept. */
  readonly others: readonly string[];
  /** The watched keys that the objects since the last call had. */
  takeWatched(): string[];
  /** Says that the keys in `others` are of no more interest. A later object that has only such keys may list none. */
  skipKeys?(bytes: Buffer): void;
}

const CACHE_SIZE = 1 << 12;
/** Keys that are data, such as identifiers, must not be remembered without end. */
const MAX_REMEMBERED = 1 << 17;

interface Key {
  readonly name: string;
  /** Its place among the wanted names, or -1. */
  readonly id: number;
  readonly watched: boolean;
  /** The last record that had it, and its hit there. */
  record: number;
  hit: number;
}

/** The indexer in JavaScript. It explains what is not valid, and decodes keys however they are spelled. */
export class PlainIndexer extends Scanner implements Indexer {
  readonly first = 0;
  readonly firstHit = 0;
  readonly load = terminated;
  hits = new Int32Array(0);
  lastHit = 0;
  repeats = 0;
  others: string[] = [];
  private records = 0;
  private readonly watched = new Set<string>();
  private readonly keys = new Map<string, Key>();
  private readonly cache = new Array<{ spelling: string; key: Key } | undefined>(CACHE_SIZE);

  constructor(private readonly interest: Interest) {
    super(interest.multiline);
    this.forget();
  }

  override scan(bytes: Buffer, start: number): number {
    const end = super.scan(bytes, start);
    if (end < 0) return end;
    const { members, size } = this;
    const { names, all } = this.interest;
    if (this.keys.size > MAX_REMEMBERED + names.length) this.forget();
    const hits = (this.hits = withRoom(this.hits, size));
    const record = ++this.records;
    if (all) this.others = [];
    this.repeats = 0;
    let hit = 0;
    for (let member = 0; member < size; member += MEMBER_SIZE) {
      const key = this.keyOf(bytes, member);
      if (key.watched) this.watched.add(key.name);
      if (key.id < 0 && !all) continue;
      if (key.record === record) {
        hits[hit] = hits[key.hit];
        hits[key.hit] = ~hits[hit];
        this.repeats++;
      } else hits[hit] = key.id >= 0 ? key.id : names.length + this.others.push(key.name) - 1;
      hits[hit + 1] = members[member];
      hits[hit + 2] = members[member + 2] - 1;
      hits[hit + 3] = members[member + 3];
      key.record = record;
      key.hit = hit;
      hit += HIT_SIZE;
    }
    this.lastHit = hit;
    return end;
  }

  takeWatched(): string[] {
    const names = [...this.watched];
    this.watched.clear();
    return names;
  }

  /** The key of the member at this index of `members`. A spelling that was seen lately is not decoded again. */
  keyOf(bytes: Buffer, member: number): Key {
    const start = this.members[member];
    const end = this.members[member + 1];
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
    const key = {
      name,
      id,
      watched: this.interest.isWatched?.(name) ?? false,
      record: 0,
      hit: 0,
    };
    this.keys.set(name, key);
    return key;
  }

  private forget(): void {
    this.keys.clear();
    this.cache.fill(undefined);
    this.interest.names.forEach((name, id) => this.add(name, id));
  }
}
