import type { CellSyntax } from "../../../../fills/batch/cell-syntax.js";
import { INPUT, SLACK } from "../../../../kernel/assembly/layout.js";
import { copyBytes } from "../../../../kernel/byte-list.js";
import type { SpanMemory } from "../../../../kernel/span-memory.js";
import { BACKSLASH } from "../../bytes.js";
import { type JsonKernel, jsonSpans } from "../../kernel.js";
import { HIT_SIZE, type Indexer, type Interest, PlainIndexer } from "./indexer.js";
import { type Expected, MEMBER_SIZE } from "./scanner.js";

/** How many keys are learnt beyond the wanted ones, and the room for each one's spelling. */
const MAX_LEARNT = 1024;
const SPELLING_SIZE = 64;
/** The most objects in a round, and the most hits that they could have if each had every key. */
export const MAX_ROUND = 256;
const MAX_HITS = 1 << 19;

// The memory from INPUT on: the kernel's state, what keys it met, its guesses and keys, their spellings, the hits, and the block.
const NEXT_HIT = INPUT >> 2;
const BREAKS = NEXT_HIT + 1;
/** From this word on: for each wanted key, the handle of its value in the last record, or 0. */
export const FOUND = NEXT_HIT + 2;
const GUESSES_SIZE = 64 * 256;
const ENTRY_SIZE = 32;
/** The number of a key that is passed over. Those of keys that are watched but not wanted count down from the next. */
const SKIPPED = -1;
const FIRST_WATCHED = -3;
const NO_KEYS: readonly string[] = [];

const aligned = (address: number): number => (address + SLACK) & -SLACK;

/** Scans with the kernel, and hands to JavaScript each object that the kernel is not sure of. */
export class KernelIndexer implements Indexer {
  readonly first: number;
  /** A handle is good while this many objects are scanned, counting its own. */
  readonly round: number;
  expected: Expected = "object";
  stoppedAt = 0;
  breaks = 0;
  hits: Int32Array;
  firstHit = 0;
  lastHit = 0;
  repeats = 0;
  others: readonly string[] = [];
  private readonly plain: PlainIndexer;
  /** By the kernel's numbers: the wanted keys, and then any others that it has learnt. */
  private readonly names: string[];
  private readonly ids: Map<string, number>;
  private readonly maxLearnt: number;
  private readonly learnt = new Set<string>();
  /** The watched keys that the kernel has learnt, with its numbers for them. */
  private readonly watched: { readonly name: string; readonly id: number }[] = [];
  private readonly firstOfRound: number;
  /** The kernel sets the byte at `met + id` whenever it meets a key. */
  private readonly met: number;
  private nextSpelling: number;
  private leftOfRound = 0;

  /** Undefined without WebAssembly. */
  static create(interest: Interest, syntax?: CellSyntax): KernelIndexer | undefined {
    const spans = jsonSpans(syntax);
    return spans.kernel && new KernelIndexer(spans, spans.kernel, interest);
  }

  private constructor(
    readonly spans: SpanMemory<JsonKernel>,
    private readonly kernel: JsonKernel,
    private readonly interest: Interest,
  ) {
    const { names, all, multiline } = interest;
    const spellings = names.map((name) => Buffer.from(JSON.stringify(name).slice(1, -1)));
    this.maxLearnt = interest.skippable ?? MAX_LEARNT;
    const keys = names.length + this.maxLearnt;
    // The kernel's table stays nearly empty.
    const entries = 2 ** Math.ceil(Math.log2(keys * 4));
    const size = spellings.reduce((sum, { length }) => sum + length, this.maxLearnt * SPELLING_SIZE);
    const hits = Math.max(names.length + (all && !interest.skippable ? MAX_LEARNT : 0), 1);
    this.round = Math.min(Math.ceil(MAX_HITS / hits), MAX_ROUND);
    this.met = aligned((FOUND + keys) * 4) + aligned(keys);
    const guesses = aligned(this.met + keys);
    this.nextSpelling = guesses + GUESSES_SIZE + entries * ENTRY_SIZE;
    this.firstOfRound = aligned(this.nextSpelling + size);
    this.first = this.firstOfRound + this.round * hits * HIT_SIZE * 4;
    this.plain = new PlainIndexer(interest);
    this.names = [...names];
    this.ids = new Map(names.map((name, id) => [name, id]));
    spans.reserve(this.first - INPUT);
    this.hits = spans.words;
    kernel.prepare(INPUT, guesses, this.met, multiline);
    kernel.reportNewKeys(all || (interest.isWatched !== undefined && !interest.knowsEveryKey));
    kernel.placeKeys(guesses + GUESSES_SIZE, entries);
    spellings.forEach((spelling, id) => this.addKey(spelling, id));
    names.forEach((name, id) => interest.isWatched?.(name) && this.watched.push({ name, id }));
  }

  /** It also starts a round. */
  load(block: Uint8Array): Buffer {
    const { spans, first } = this;
    spans.reserve(first - INPUT + block.length + SLACK);
    copyBytes(block, spans.bytes, first);
    spans.bytes[first + block.length] = this.leftOfRound = 0;
    return spans.bytes;
  }

  startRound(): void {
    this.leftOfRound = 0;
  }

  scan(bytes: Buffer, start: number): number {
    const { words } = this.spans;
    if (this.leftOfRound-- === 0) {
      this.leftOfRound = this.round - 1;
      words[NEXT_HIT] = this.firstOfRound;
    }
    const firstHit = words[NEXT_HIT] >> 2;
    const end = this.kernel.scan(start, this.names.length);
    if (end === 0) return this.scanPlainly(bytes, start);
    this.hits = words;
    this.firstHit = firstHit;
    this.lastHit = words[NEXT_HIT] >> 2;
    this.breaks = words[BREAKS];
    this.repeats = 0;
    if (this.interest.skippable) this.others = NO_KEYS;
    else if (this.interest.all) this.numberOthers();
    return end;
  }

  takeWatched(): string[] {
    const { bytes } = this.spans;
    const met = this.watched.filter(({ id }) => bytes[this.met + id] !== 0).map(({ name }) => name);
    for (const { id } of this.watched) bytes[this.met + id] = 0;
    return [...met, ...this.plain.takeWatched()];
  }

  skipKeys(bytes: Buffer): void {
    this.learnKeys(bytes);
  }

  /** Most records have the keys of the one before, and then share its list. */
  private numberOthers(): void {
    const { hits, names, others } = this;
    const wanted = this.interest.names.length;
    let changed: string[] | undefined;
    let count = 0;
    for (let hit = this.firstHit; hit < this.lastHit; hit += HIT_SIZE) {
      if (hits[hit] < wanted) continue;
      const name = names[hits[hit]];
      if (changed || others[count] !== name) (changed ??= others.slice(0, count)).push(name);
      hits[hit] = wanted + count++;
    }
    this.others = changed ?? (count < others.length ? others.slice(0, count) : others);
  }

  private scanPlainly(bytes: Buffer, start: number): number {
    const { plain } = this;
    const end = plain.scan(bytes, start);
    const { expected, stoppedAt, breaks, hits, firstHit, lastHit, repeats, others } = plain;
    Object.assign(this, { expected, stoppedAt, breaks, hits, firstHit, lastHit, repeats, others });
    if (end < 0) return end;

    const { words } = this.spans;
    const wanted = this.interest.names.length;
    words.fill(0, FOUND, FOUND + wanted);
    for (let hit = 0; hit < lastHit; hit += HIT_SIZE) {
      if (hits[hit] < 0 || hits[hit] >= wanted) continue;
      const handle = (words[FOUND + hits[hit]] = words[NEXT_HIT] >> 2);
      words[handle] = hits[hit + 2];
      words[handle + 1] = hits[hit + 3];
      words[NEXT_HIT] += 8;
    }
    if (repeats === 0 && !this.interest.skippable) this.learnKeys(bytes);
    return end;
  }

  /** Teaches the kernel the spellings that it could not decode or name, so that it can read the next record. */
  private learnKeys(bytes: Buffer): void {
    const { plain, names, ids, learnt } = this;
    const { all, isWatched, skippable } = this.interest;
    let full = false;
    for (let member = 0; member < plain.size && !full; member += MEMBER_SIZE) {
      const spelling = bytes.subarray(plain.members[member] + 1, plain.members[member + 1] - 1);
      const text = spelling.toString("latin1");
      if (learnt.has(text) || !(all || isWatched || spelling.includes(BACKSLASH))) continue;
      full = learnt.size === this.maxLearnt || this.nextSpelling + spelling.length > this.firstOfRound;
      if (full) break;
      const { name, watched } = plain.keyOf(bytes, member);
      if (all && !skippable && !ids.has(name)) ids.set(name, names.push(name) - 1);
      const id = ids.get(name) ?? (watched ? FIRST_WATCHED - this.watched.length : SKIPPED);
      if (watched) this.watched.push({ name, id });
      learnt.add(text);
      this.addKey(spelling, id);
    }
    // Records with so many different keys use them as data, and looking at each would be slow.
    if (full && !all) this.kernel.reportNewKeys(false);
  }

  private addKey(spelling: Buffer, id: number): void {
    const at = this.nextSpelling;
    this.nextSpelling += spelling.copy(this.spans.bytes, at);
    this.kernel.addKey(at, spelling.length, id);
  }
}

export const bestIndexer = (interest: Interest): Indexer =>
  KernelIndexer.create(interest) ?? new PlainIndexer(interest);
