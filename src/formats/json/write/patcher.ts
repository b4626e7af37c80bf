import { encodeLosslessly } from "../../../kernel/lossless.js";
import type { SpanMemory } from "../../../kernel/span-memory.js";
import type { Untyped } from "../../../types/untyped/untyped.js";
import { asBuffer } from "../../feed.js";
import { countLines, skipSpace, skipSpaceBack } from "../bytes.js";
import type { JsonConversion } from "../framing.js";
import { joinLines, RECORD_END, spellIn } from "../one-line.js";
import { HIT_SIZE } from "../read/scanning/indexer.js";
import type { Extent } from "../read/records.js";

/** What becomes of a member: `KEEP`, `REMOVE`, or its new value as a handle or as bytes. */
export type Edit = number | Buffer;
export const KEEP = 0;
const REMOVE = -1;

/** A key that a record may gain, spelled to stand first, after another member, and on a line of its own. */
interface NewKey {
  readonly id: number;
  readonly first: Edit;
  readonly later: Edit;
  readonly spaced: Edit;
}

/**
 * Writes records by copying the input around their edits. Copying is put off until something must be left out
 * or put in, so a run of unchanged records is a single span.
 */
export class Patcher {
  /** For each key by its number, what to do with it in the next record. */
  readonly edits: Edit[];
  private readonly null: Edit;
  private readonly comma: Edit;
  private readonly newKeys: readonly NewKey[];
  /** For each wanted key, the end of the last record that had it. */
  private readonly present: Int32Array;
  /** Whether the output has another shape than the input, and what then stands around each record. */
  private readonly reshapes: boolean;
  private readonly before: Edit | undefined;
  private readonly after: Edit | undefined;
  private bytes: Uint8Array;
  /** How far the input has been copied or passed over. */
  private at = 0;

  /** The positions that it is given count from `base` in the memory of `spans`. */
  constructor(
    private readonly spans: SpanMemory,
    private readonly base: number,
    private readonly conversion: JsonConversion,
  ) {
    const { plan, readSpec, writeSpec } = conversion;
    const constant = (text: string): Edit =>
      spans.constant(text, Buffer.from(text), true) ?? Buffer.from(text);
    this.bytes = spans.bytes;
    this.edits = plan.inputs.map(() => KEEP);
    this.present = new Int32Array(plan.inputs.length);
    this.null = constant("null");
    this.comma = constant(",");
    this.reshapes = readSpec.framing !== writeSpec.framing;
    if (this.reshapes && writeSpec.framing === "array") this.before = constant(",\n");
    else if (this.reshapes) {
      this.after = constant(writeSpec.framing === "lines" ? String.fromCharCode(RECORD_END) : "\n");
    }
    this.newKeys = plan.outputs.map(({ name, input }) => {
      const key = `${JSON.stringify(name)}:`;
      return { id: input, first: constant(key), later: constant(`,${key}`), spaced: constant(`${key} `) };
    });
  }

  /** Starts on a block that has been put in memory at `first`. */
  begin(first: number, room?: Uint8Array): void {
    this.bytes = this.spans.bytes.subarray(this.base);
    this.at = first;
    this.present.fill(0);
    this.spans.output.reset(room);
  }

  /**
   * The edit that leaves a key with this value. It is good until the scratch values are cleared. A null that
   * was not `assigned` keeps its spelling, which may be a token, unless nulls are omitted.
   */
  editOf(value: Untyped, assigned: boolean): Edit {
    if (value === undefined) return REMOVE;
    if (value === null) return this.conversion.options.omitNulls ? REMOVE : assigned ? this.null : KEEP;
    const source = spellIn(this.conversion.readSpec.framing, value, this.conversion.plan.settings);
    return this.spans.stash(source) ?? encodeLosslessly(source);
  }

  drop({ from, to }: Extent): void {
    if (!this.reshapes) this.cut(from, to);
  }

  /** Writes a record, whose hits lie between two indexes. */
  write({ start, end }: Extent, hits: Int32Array, firstHit: number, lastHit: number): void {
    const { spans, bytes, edits, present, newKeys } = this;
    if (this.reshapes) this.at = start;
    if (this.before !== undefined) spans.write(this.before);
    const firstKey = skipSpace(bytes, start + 1);
    const lastValueEnd = skipSpaceBack(bytes, end - 1);
    let firstKept = firstKey;

    for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) {
      const id = hits[hit];
      const edit = edits[id < 0 ? ~id : id];
      if (id >= 0 && id < present.length) present[id] = end;
      if (edit === KEEP) continue;
      const valueEnd = hits[hit + 3];
      if (edit !== REMOVE) {
        if (id < 0) continue;
        this.cut(hits[hit + 2] + 1, valueEnd);
        spans.write(edit);
      } else if (hits[hit + 1] === firstKept) {
        // A member goes with the comma before it; the first has none, and takes the one after it.
        firstKept = valueEnd === lastValueEnd ? valueEnd : skipSpace(bytes, skipSpace(bytes, valueEnd) + 1);
        this.cut(hits[hit + 1], firstKept);
      } else this.cut(skipSpaceBack(bytes, skipSpaceBack(bytes, hits[hit + 1]) - 1), valueEnd);
    }

    let alone = firstKept >= lastValueEnd;
    for (let index = 0; index < newKeys.length; index++) {
      const key = newKeys[index];
      const edit = edits[key.id];
      if (present[key.id] === end || edit === REMOVE) continue;
      this.cut(lastValueEnd, lastValueEnd);
      if (countLines(bytes, start, firstKey) === 0) spans.write(alone ? key.first : key.later);
      else {
        if (!alone) spans.write(this.comma);
        if (!alone) spans.copy(this.base + start + 1, this.base + firstKey);
        spans.write(key.spaced);
      }
      spans.write(edit === KEEP ? this.null : edit);
      alone = false;
    }

    if (this.reshapes) this.cut(end, end);
    if (this.after !== undefined) spans.write(this.after);
  }

  /** The block's output. What lies before `limit` and is no record, such as a blank line, is kept. */
  finish(limit: number): Uint8Array {
    if (!this.reshapes) this.cut(limit, limit);
    this.spans.flush();
    const output = this.spans.output.bytes();
    return this.reshapes && this.conversion.writeSpec.framing === "lines"
      ? joinLines(asBuffer(output))
      : output;
  }

  /** Copies the input up to `from`, and goes on at `to`. */
  private cut(from: number, to: number): void {
    this.spans.copy(this.base + this.at, this.base + from);
    this.at = to;
  }
}
