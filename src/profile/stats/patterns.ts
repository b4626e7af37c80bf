import { TILE } from "../assembly/figures.js";
import { countBits, firstBits, lowestBit } from "./bits.js";

const MAX_PATTERNS = 4096;
const SLOT_MASK = 4 * MAX_PATTERNS - 1;

interface Entry {
  /** Two hashes of the columns that have values, which together stand for the pattern. */
  readonly low: number;
  readonly high: number;
  /** Whether it has been counted from its first record on. */
  readonly exact: boolean;
  count: number;
  /** The count, less one for each eviction that it has outlived. */
  weight: number;
  /** A bit for each column that has a value. A latecomer gets it only when it comes again. */
  present: Int32Array | undefined;
}

export interface Pattern {
  readonly missing: readonly number[];
  /** Unless `exact`, the least that it can be. */
  readonly count: number;
  readonly exact: boolean;
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/**
 * Counts which columns are missing together. Up to MAX_PATTERNS are counted exactly. Beyond that it is the
 * Misra-Gries summary, which keeps every pattern that more than one record in MAX_PATTERNS has. It sees
 * the records one by one and in order, so the result does not depend on where blocks end.
 */
export class Patterns {
  private entries: Entry[] = [];
  /** One more than a place in `entries`, by hash. */
  private readonly slots = new Uint16Array(SLOT_MASK + 1);
  private crowded = false;
  private readonly lows = new Int32Array(TILE);
  private readonly highs = new Int32Array(TILE);

  /** Counts a tile of `records` records, whose presence triples lie from `start` to `end`. */
  add(presence: Int32Array, start: number, end: number, records: number): void {
    const { lows, highs } = this;
    const all = firstBits(records);
    // A record's hash is the XOR of its columns' keys. A column that is mostly there goes into the part that
    // all the records share and comes out again of the few that lack it.
    let sharedLow = 0;
    let sharedHigh = 0;
    for (let at = start; at < end; at += 3) {
      const low = scramble(2 * presence[at + 1] + 1);
      const high = scramble(2 * presence[at + 1] + 2);
      let bits = presence[at + 2];
      if (2 * countBits(bits) > records) {
        sharedLow ^= low;
        sharedHigh ^= high;
        bits ^= all;
      }
      for (; bits !== 0; bits &= bits - 1) {
        const record = lowestBit(bits);
        lows[record] ^= low;
        highs[record] ^= high;
      }
    }
    for (let record = 0; record < records; record++) {
      const entry = this.count(lows[record] ^ sharedLow, highs[record] ^ sharedHigh);
      lows[record] = highs[record] = 0;
      if (entry !== undefined && entry.present === undefined && (entry.exact || entry.count > 1)) {
        entry.present = columnsOf(presence, start, end, record);
      }
    }
  }

  /** The `most` commonest patterns that lack any of `columns` columns; of equals, the first seen. */
  commonest(columns: number, most: number): Pattern[] {
    const patterns: Pattern[] = [];
    for (const { present, count, exact } of this.entries.toSorted((a, b) => b.count - a.count)) {
      if (patterns.length === most) break;
      if (present === undefined) continue;
      const missing = [...Array(columns).keys()].filter((column) => !(present[column >> 5] & (1 << column)));
      if (missing.length > 0) patterns.push({ missing, count, exact });
    }
    return patterns;
  }

  private count(low: number, high: number): Entry | undefined {
    const { slots, entries } = this;
    let slot = low & SLOT_MASK;
    for (; slots[slot] !== 0; slot = (slot + 1) & SLOT_MASK) {
      const entry = entries[slots[slot] - 1];
      if (entry.low !== low || entry.high !== high) continue;
      entry.count++;
      entry.weight++;
      return entry;
    }
    if (entries.length === MAX_PATTERNS) return void this.evict();
    const entry = { low, high, exact: !this.crowded, count: 1, weight: 1, present: undefined };
    slots[slot] = entries.push(entry);
    return entry;
  }

  private evict(): void {
    this.crowded = true;
    this.entries = this.entries.filter((entry) => --entry.weight > 0);
    const slots = this.slots.fill(0);
    this.entries.forEach(({ low }, index) => {
      let slot = low & SLOT_MASK;
      while (slots[slot] !== 0) slot = (slot + 1) & SLOT_MASK;
      slots[slot] = index + 1;
    });
  }
}

function columnsOf(presence: Int32Array, start: number, end: number, record: number): Int32Array {
  let last = 0;
  for (let at = start; at < end; at += 3) last = Math.max(last, presence[at + 1]);
  const present = new Int32Array((last >> 5) + 1);
  for (let at = start; at < end; at += 3) {
    const column = presence[at + 1];
    present[column >> 5] |= ((presence[at + 2] >>> record) & 1) << column;
  }
  return present;
}
