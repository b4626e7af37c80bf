import { isExcepted, nameOfTrail, needsOnlyNulls, type Trail } from "../../codegen/nested/part-list.js";
import { SPELLED } from "../../kernel/assembly/layout.js";
import type { SpanKernel } from "../../kernel/kernel.js";
import { decodeLosslessly, encodeLosslessly } from "../../kernel/lossless.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import { matchesEveryName, matchesGlob } from "../../plan/logical/names.js";
import type { Parts } from "../../plan/logical/plan.js";
import type { Settings } from "../../types/settings.js";
import { jsonString } from "../../types/untyped/json-text.js";
import { jsonOf } from "../../types/untyped/text.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import * as layout from "./assembly/parts-layout.js";
import { BACKSLASH, LETTER_N, QUOTE } from "./bytes.js";

/** See assembly/parts.ts for the meaning of each. */
export interface PartsKernel extends SpanKernel {
  listParts(whole: number, route: number, list: number, limit: number): number;
  spliceParts(whole: number, list: number, listEnd: number, stride: number, lead: number): number;
}

/** A value with more parts than fit is left to the general list. */
const LIST_SIZE = 1 << 21;

const KNOWN_KEYS = 4093;

interface Key {
  readonly spelling: Uint8Array;
  readonly name: string;
  isChosen: boolean | undefined;
}

/** No two lists of a loop are open at once, so they share their memory. */
const LIST_OFFSETS = new WeakMap<SpanMemory, number>();

/** The route as the kernel reads it, with the names after its words. */
function encodeRoute(parts: Parts): Buffer {
  const { levels, lenientFrom } = parts;
  const words = new Int32Array(layout.LEVELS + 2 * levels.length);
  words[layout.LEVEL_COUNT] = levels.length;
  words[layout.LENIENT_FROM] = lenientFrom;
  words[layout.ONLY_NULLS] = Number(needsOnlyNulls(parts));
  const names: Buffer[] = [];
  let offset = words.byteLength;
  levels.forEach((level, depth) => {
    const at = layout.LEVELS + 2 * depth;
    words[at] = level.kind === "elements" ? layout.ELEMENTS : layout.ANY_FIELD;
    if (level.kind !== "named") return;
    const name = Buffer.from(JSON.stringify(level.names[0]).slice(1, -1));
    words.set([name.length, offset], at);
    offset += name.length;
    names.push(name);
  });
  return Buffer.concat([Buffer.from(words.buffer), ...names]);
}

/** Has the kernel list the parts of a JSON value as handles to its bytes, and put the edited value together. */
export class PartFinder {
  private readonly kernel: PartsKernel;
  private readonly routeOffset: number;
  private readonly listOffset: number;
  /** The words that a part takes, and the word at which the first starts. */
  private readonly stride: number;
  private first = 0;
  private count = 0;
  /** Whether the kernel lists parts that are not chosen. */
  private readonly filters: boolean;
  /** The level whose key alone says whether a part is chosen; -1 if there is none. */
  private readonly decidingLevel: number;
  private readonly keys = new Array<Key | undefined>(KNOWN_KEYS).fill(undefined);
  private key = "";

  /** Undefined for parts that the kernel cannot find. */
  static create(parts: Parts, spans: SpanMemory<PartsKernel>, settings: Settings): PartFinder | undefined {
    const last = parts.levels[parts.levels.length - 1];
    if (last.kind === "named" && last.names.length > 1) return undefined;
    const constant = (text: string): number | undefined => spans.constant(text, Buffer.from(text), true);
    const lead = constant(last.kind === "named" ? `,${JSON.stringify(last.names[0])}:` : ",");
    const none = constant("null");
    return lead && none ? new PartFinder(parts, spans, settings, lead, none) : undefined;
  }

  private constructor(
    private readonly parts: Parts,
    private readonly spans: SpanMemory<PartsKernel>,
    private readonly settings: Settings,
    private readonly lead: number,
    /** The edit that makes a part null. */
    readonly nullEdit: number,
  ) {
    this.kernel = spans.kernel as PartsKernel;
    this.routeOffset = spans.keep(encodeRoute(parts));
    this.listOffset = LIST_OFFSETS.get(spans) ?? spans.keepRoom(LIST_SIZE);
    LIST_OFFSETS.set(spans, this.listOffset);
    this.stride = layout.TRAIL + parts.levels.length;
    const tested = parts.levels.flatMap((level, depth) => {
      const hasGlob = level.kind === "matching" && !matchesEveryName(level.glob);
      return hasGlob || parts.except.some((tests) => tests[depth + 1]) ? depth : [];
    });
    this.filters = tested.length > 0 || parts.except.length > 0;
    this.decidingLevel = tested.length === 1 && !parts.except.some(([column]) => column) ? tested[0] : -1;
  }

  /** Lists the parts of a valid value, and gives their number, or -1 to leave it to the general list. */
  open(json: number, key: string): number {
    const { kept } = this.spans;
    const list = kept + this.listOffset;
    this.key = key;
    this.first = list >> 2;
    this.count = this.kernel.listParts(json, kept + this.routeOffset, list, list + LIST_SIZE);
    if (this.count > 0 && this.filters) this.keepChosen();
    return this.count;
  }

  /** Null for a null, and undefined for an absent member. */
  handleAt(part: number): number | null | undefined {
    const { words, bytes } = this.spans;
    const handle = this.first + part * this.stride;
    const start = words[handle] + 1;
    return start === words[handle + 1] ? undefined : bytes[start] === LETTER_N ? null : handle;
  }

  nameAt(part: number): string {
    return nameOfTrail(this.trailOf(part));
  }

  /** The edit that writes a value; undefined if there is no room for it. */
  editOf(value: Untyped): number | undefined {
    if (value === null || value === undefined) return value === null ? this.nullEdit : layout.REMOVE;
    const source = jsonOf(value, this.settings);
    const stashed = this.spans.stash(source);
    if (stashed !== undefined) return stashed;
    const bytes = encodeLosslessly(source);
    return this.spans.stashBytes(bytes, 0, bytes.length, SPELLED);
  }

  editAt(part: number): number {
    return this.spans.words[this.first + part * this.stride + layout.EDIT];
  }

  edit(part: number, edit: number): void {
    this.spans.words[this.first + part * this.stride + layout.EDIT] = edit;
  }

  /** A scratch handle to the value with its edits; 0 if there is no room. */
  splice(json: number): number {
    const { first, stride, count } = this;
    return this.kernel.spliceParts(json, first << 2, (first + count * stride) << 2, stride << 2, this.lead);
  }

  private keepChosen(): void {
    const { first, stride } = this;
    const { words } = this.spans;
    let out = first;
    for (let part = 0, at = first; part < this.count; part++, at += stride) {
      const key =
        this.decidingLevel < 0 ? undefined : this.keyAt(words[at + layout.TRAIL + this.decidingLevel]);
      if (!(key ? (key.isChosen ??= this.isChosen(part)) : this.isChosen(part))) continue;
      for (let word = 0; word < stride; word++) words[out++] = words[at + word];
    }
    this.count = (out - first) / stride;
  }

  private isChosen(part: number): boolean {
    const trail = this.trailOf(part);
    const matches = this.parts.levels.every(
      (level, depth) =>
        level.kind !== "matching" || matchesGlob(level.glob, trail[depth + 1] as string, false),
    );
    return matches && !isExcepted(this.parts, trail);
  }

  private trailOf(part: number): Trail {
    const { words } = this.spans;
    const trail: Trail = [this.parts.column ?? this.key];
    let word = this.first + part * this.stride + layout.TRAIL;
    for (const level of this.parts.levels) {
      const step = words[word++];
      trail.push(
        level.kind === "elements" ? step : level.kind === "named" ? level.names[0] : this.keyAt(step).name,
      );
    }
    return trail;
  }

  /** Keys repeat from record to record, so the last one with each hash is remembered. */
  private keyAt(start: number): Key {
    const { bytes } = this.spans;
    let end = start + 1;
    let hash = 0;
    for (; bytes[end] !== QUOTE; end += bytes[end] === BACKSLASH ? 2 : 1)
      hash = (hash * 31 + bytes[end]) & 0xffffff;
    const known = this.keys[hash % KNOWN_KEYS];
    if (known?.spelling.length === end - start) {
      let at = start;
      while (at < end && bytes[at] === known.spelling[at - start]) at++;
      if (at === end) return known;
    }
    const name = jsonString(decodeLosslessly(bytes, start, end + 1));
    return (this.keys[hash % KNOWN_KEYS] = {
      spelling: Uint8Array.from(bytes.subarray(start, end)),
      name,
      isChosen: undefined,
    });
  }
}
