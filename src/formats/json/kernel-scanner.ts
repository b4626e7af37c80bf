import { INPUT, SLACK } from "../assembly/layout.js";
import type { SpanKernel } from "../kernel.js";
import type { Spans } from "../spans.js";
import { BACKSLASH } from "./bytes.js";
import { HIT_SIZE, Members } from "./members.js";
import { RECORDS_A_ROUND } from "./patcher.js";
import type { ObjectScanner } from "./records.js";
import { type Expected, MEMBER_SIZE, Scanner } from "./scanner.js";

/** See assembly/ for the meaning of each. */
export interface JsonKernel extends SpanKernel {
  scan(at: number, state: number, wanted: number): number;
  allowBreaks(allowed: boolean): void;
  placeKeys(address: number, entries: number): void;
  addKey(at: number, size: number, id: number): void;
}

/** Both the wanted keys and the learnt spellings are so few that the kernel's table stays nearly empty. */
export const MOST_KEYS = 1024;
const KEY_ENTRIES = 8 * MOST_KEYS;
const LEARNT_BYTES = 1 << 16;

// The memory from INPUT on: the kernel's state, its table of keys, their spellings, the hits, and the block.
const NEXT_HIT = INPUT >> 2;
const BREAKS = NEXT_HIT + 1;
/** From this word on: for each wanted key, the handle of its value in the last record, or 0. */
export const FOUND = NEXT_HIT + 2;
const KEYS = INPUT + 8 * MOST_KEYS;
const SPELLINGS = KEYS + 32 * KEY_ENTRIES;

/** Scans with the kernel, and gives the JavaScript scanner each object that the kernel will not vouch for. */
export class KernelScanner implements ObjectScanner {
  breaks = 0;
  expected: Expected = "object";
  stoppedAt = 0;
  /** The hits of the last object lie in `hits` between two indexes. `repeats` of them are hidden. */
  hits: Int32Array;
  firstHit = 0;
  lastHit = 0;
  repeats = 0;
  /** Where a block is put. */
  readonly first: number;
  private readonly firstOfRound: number;
  private readonly scanner: Scanner;
  private readonly members: Members;
  private readonly wanted: number;
  private readonly learnt = new Set<string>();
  private nextSpelling = SPELLINGS;

  constructor(
    private readonly spans: Spans,
    private readonly kernel: JsonKernel,
    names: readonly string[],
    multiline: boolean,
  ) {
    const spellings = names.map((name) => Buffer.from(JSON.stringify(name).slice(1, -1)));
    const size = spellings.reduce((sum, { length }) => sum + length, LEARNT_BYTES);
    this.firstOfRound = (SPELLINGS + size + SLACK) & -SLACK;
    this.first = this.firstOfRound + RECORDS_A_ROUND * names.length * HIT_SIZE * 4;
    this.scanner = new Scanner(multiline);
    this.members = new Members(names, false);
    this.wanted = names.length;
    spans.reserve(this.first - INPUT);
    this.hits = spans.words;
    kernel.allowBreaks(multiline);
    kernel.placeKeys(KEYS, KEY_ENTRIES);
    spellings.forEach((spelling, id) => this.addKey(spelling, id));
  }

  /** Puts a block in memory, and gives where it ends. */
  load(block: Uint8Array): number {
    const { spans, first } = this;
    spans.reserve(first - INPUT + block.length + SLACK);
    spans.bytes.set(block, first);
    spans.bytes[first + block.length] = 0;
    return first + block.length;
  }

  /** Makes room for `RECORDS_A_ROUND` more objects, and ends the life of the handles given so far. */
  startRound(): void {
    this.spans.words[NEXT_HIT] = this.firstOfRound;
  }

  scan(bytes: Buffer, start: number): number {
    const { words } = this.spans;
    const firstHit = words[NEXT_HIT] >> 2;
    const end = this.kernel.scan(start, INPUT, this.wanted);
    if (end === 0) return this.scanSlowly(bytes, start);
    this.hits = words;
    this.firstHit = firstHit;
    this.lastHit = words[NEXT_HIT] >> 2;
    this.breaks = words[BREAKS];
    this.repeats = 0;
    return end;
  }

  private scanSlowly(bytes: Buffer, start: number): number {
    const { scanner, members } = this;
    const end = scanner.scan(bytes, start);
    ({ breaks: this.breaks, expected: this.expected, stoppedAt: this.stoppedAt } = scanner);
    if (end < 0) return end;
    members.size = members.repeats = this.firstHit = 0;
    members.collect(scanner, bytes);
    ({ hits: this.hits, size: this.lastHit, repeats: this.repeats } = members);

    const { words } = this.spans;
    words.fill(0, FOUND, FOUND + this.wanted);
    for (let hit = 0; hit < members.size; hit += HIT_SIZE) {
      if (members.hits[hit] < 0) continue;
      const handle = (words[FOUND + members.hits[hit]] = words[NEXT_HIT] >> 2);
      words[handle] = members.hits[hit + 2];
      words[handle + 1] = members.hits[hit + 3];
      words[NEXT_HIT] += 8;
    }
    this.learnEscapedKeys(bytes);
    return end;
  }

  /** Some writers escape every letter beyond ASCII. Once the kernel knows those spellings, it reads them too. */
  private learnEscapedKeys(bytes: Buffer): void {
    const { members, size } = this.scanner;
    for (let member = 0; member < size && this.learnt.size < MOST_KEYS; member += MEMBER_SIZE) {
      const spelling = bytes.subarray(members[member] + 1, members[member + 1] - 1);
      if (!spelling.includes(BACKSLASH) || this.nextSpelling + spelling.length > this.firstOfRound) continue;
      const text = spelling.toString("latin1");
      if (this.learnt.has(text)) continue;
      this.learnt.add(text);
      this.addKey(spelling, this.members.find(bytes, members[member], members[member + 1]).id);
    }
  }

  private addKey(spelling: Buffer, id: number): void {
    const at = this.nextSpelling;
    this.nextSpelling += spelling.copy(this.spans.bytes, at);
    this.kernel.addKey(at, spelling.length, id);
  }
}
