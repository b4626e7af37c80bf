import {
  isExcepted,
  nameOfTrail,
  needsOnlyNulls,
  type PartList,
  type Trail,
} from "../../../codegen/nested/part-list.js";
import { SPELLED } from "../../../kernel/assembly/layout.js";
import { decodeLosslessly, encodeLosslessly } from "../../../kernel/lossless.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import { matchesEveryName, matchesGlob } from "../../../plan/logical/names.js";
import type { Parts } from "../../../plan/logical/plan.js";
import type { Settings } from "../../../types/settings.js";
import { jsonString } from "../../../types/untyped/json-text.js";
import { jsonOf } from "../../../types/untyped/text.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import * as layout from "../assembly/parts-layout.js";
import { BACKSLASH, LETTER_N, LF, OPEN_OBJECT, QUOTE } from "../bytes.js";
import type { JsonConversion } from "../framing.js";
import type { JsonKernel } from "../kernel.js";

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

/** Gives `general` itself for parts that the kernel cannot find. */
export function jsonParts(
  parts: Parts,
  general: PartList,
  spans: SpanMemory<JsonKernel>,
  conversion: Omit<JsonConversion, "writeSpec">,
): PartList {
  const last = parts.levels[parts.levels.length - 1];
  if (last.kind === "named" && last.names.length > 1) return general;
  const constant = (text: string): number | undefined => spans.constant(text, Buffer.from(text), true);
  const lead = constant(last.kind === "named" ? `,${JSON.stringify(last.names[0])}:` : ",");
  const none = constant("null");
  return lead && none ? new JsonParts(parts, general, spans, conversion, { lead, null: none }) : general;
}

/** The parts of a JSON value as handles to its bytes. The kernel lists them, and puts the edited value together. */
class JsonParts implements PartList {
  private readonly kernel: JsonKernel;
  private readonly settings: Settings;
  /** A table reads a value of several lines as one. The general list then decides which white space is left. */
  private readonly joinsLines: boolean;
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
  private whole: Untyped;
  private key = "";
  private isGeneral = false;
  private isChanged = false;
  /** The new values that are left to the general list. */
  private readonly unspelled = new Map<number, Untyped>();

  constructor(
    private readonly parts: Parts,
    private readonly general: PartList,
    private readonly spans: SpanMemory<JsonKernel>,
    { plan, readSpec }: Omit<JsonConversion, "writeSpec">,
    private readonly handles: { readonly lead: number; readonly null: number },
  ) {
    this.settings = plan.settings;
    this.joinsLines = !plan.open && readSpec.framing !== "lines";
    this.kernel = spans.kernel as JsonKernel;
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

  open(whole: Untyped, key: string): number {
    const { spans } = this;
    this.whole = whole;
    this.key = key;
    this.isChanged = this.isGeneral = false;
    if (whole === null || whole === undefined) return 0;
    const list = spans.kept + this.listOffset;
    this.first = list >> 2;
    this.count =
      typeof whole === "number" && spans.kindOf(whole) === SPELLED && !this.isReadAsOneLine(whole)
        ? this.kernel.listParts(whole, spans.kept + this.routeOffset, list, list + LIST_SIZE)
        : -1;
    this.isGeneral = this.count < 0;
    if (this.isGeneral) return this.general.open(whole, key);
    if (this.filters) this.keepChosen();
    return this.count;
  }

  valueAt(part: number): Untyped {
    if (this.isGeneral) return this.general.valueAt(part);
    const { words, bytes } = this.spans;
    const handle = this.first + part * this.stride;
    const start = words[handle] + 1;
    return start === words[handle + 1] ? undefined : bytes[start] === LETTER_N ? null : handle;
  }

  nameAt(part: number): string {
    return this.isGeneral ? this.general.nameAt(part) : nameOfTrail(this.trailOf(part));
  }

  set(part: number, value: Untyped): void {
    if (this.isGeneral) return this.general.set(part, value);
    if (value === this.valueAt(part)) return;
    if (!this.isChanged && this.unspelled.size > 0) this.unspelled.clear();
    this.isChanged = true;
    const edit = typeof value === "number" ? value : this.editOf(value);
    if (edit === undefined || (edit > 0 && this.joinsLines && this.isContainer(edit)))
      this.unspelled.set(part, value);
    else this.spans.words[this.first + part * this.stride + layout.EDIT] = edit;
  }

  close(): Untyped {
    if (this.isGeneral) return this.general.close();
    if (!this.isChanged) return this.whole;
    const { first, stride, count } = this;
    const spliced =
      this.unspelled.size === 0 &&
      this.kernel.spliceParts(
        this.whole as number,
        first << 2,
        (first + count * stride) << 2,
        stride << 2,
        this.handles.lead,
      );
    return spliced || this.closeGenerally();
  }

  private isReadAsOneLine(handle: number): boolean {
    const { bytes, words } = this.spans;
    return this.joinsLines && bytes.subarray(words[handle] + 1, words[handle + 1]).includes(LF);
  }

  /** The opening brace and bracket differ in one bit. */
  private isContainer(handle: number): boolean {
    const { bytes, words } = this.spans;
    return (bytes[words[handle] + 1] | 0x20) === OPEN_OBJECT;
  }

  private editOf(value: Untyped): number | undefined {
    if (value === null || value === undefined) return value === null ? this.handles.null : layout.REMOVE;
    const source = jsonOf(value, this.settings);
    return this.spans.stash(source) ?? this.stashBytes(encodeLosslessly(source));
  }

  private stashBytes(bytes: Buffer): number | undefined {
    return this.spans.stashBytes(bytes, 0, bytes.length, SPELLED);
  }

  /** Both lists have the same parts in the same order. */
  private closeGenerally(): Untyped {
    const { general, unspelled, handles } = this;
    general.open(this.whole, this.key);
    for (let part = 0; part < this.count; part++) {
      const edit = this.spans.words[this.first + part * this.stride + layout.EDIT];
      if (unspelled.has(part)) general.set(part, unspelled.get(part));
      else if (edit === layout.REMOVE) general.set(part, undefined);
      else if (edit !== layout.KEEP) general.set(part, edit === handles.null ? null : edit);
    }
    return general.close();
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
