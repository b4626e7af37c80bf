import { withRoom } from "../core/arrays.js";
import { type CellBatch, GONE } from "../fills/batch/cell-batch.js";
import {
  ABSENT,
  CELL_SLACK,
  Cells,
  CONSTANT,
  LENGTH_SHIFT,
  MAX_CELL_LENGTH,
  NULL,
  OBJECT,
  SPELLED,
  WRITTEN,
} from "../fills/batch/cells.js";
import { INPUT } from "../kernel/assembly/layout.js";
import { copyBytes } from "../kernel/byte-list.js";
import { FLUSH_AT, MAX_UNCHECKED, SpanMemory } from "../kernel/span-memory.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { type Code, js } from "./code.js";
import type { LoopContext, SinkCode, SpanRest, SpanSink } from "./span-parts.js";

const FIRST_SIZE = 1 << 12;

/** Gathers the cells that a stage's operators need. Their bytes go through the span memory, as any output does. */
export class CellSink implements SpanSink<Pick<CellBatch, "cells" | "offsets" | "otherKeys">> {
  words = new Int32Array(FIRST_SIZE);
  offsets = new Int32Array(FIRST_SIZE);
  used = 0;
  records = 0;
  size = 0;
  private objects: Untyped[] = [];
  private readonly constants = new Map<number, number>();
  private otherKeys: (readonly string[])[] = [];
  private room: Uint8Array | undefined;

  /** `written` are the slots that may hold something else than the source read. */
  constructor(
    private readonly spans: SpanMemory,
    readonly slots: readonly number[],
    private readonly written: ReadonlySet<number>,
    private readonly rest: number,
  ) {}

  /** The usual cases, a cell of the input and a null, are written into the loop. */
  emit({ unit, slots }: LoopContext): SinkCode {
    const [sink, memory] = [this, this.spans].map((value) => unit.refer(value));
    const width = this.slots.length;
    const load = js`out = ${sink}.words; used = ${sink}.used; total = ${sink}.size; next = ${memory}.nextCopy;`;
    const save = js`${sink}.used = used; ${sink}.size = total; ${memory}.nextCopy = next;`;
    const aside = (code: Code): Code => js`${save}\n${code}\n${load}`;
    const flush = js`if (next > ${FLUSH_AT}) { ${aside(js`${memory}.flush();`)} }`;
    const puts = slots.each(
      this.slots.map((slot) => ({ slot })),
      ({ slot, held, initial }) => {
        const flag =
          slot === undefined || this.written.has(slot)
            ? js`(${held} === ${initial} ? 0 : ${WRITTEN})`
            : js`0`;
        return js`if (typeof ${held} === "number" && ${held} >= ${INPUT >> 2} && (cell = words[${held} + 1] - (start = words[${held}] + 1)) <= ${MAX_CELL_LENGTH}) {
  words[next] = start; words[next + 1] = start + cell; next += 2;
  out[used] = total; out[used + 1] = (cell << ${LENGTH_SHIFT}) | ${flag} | ${SPELLED};
  total += cell; used += 2;
  ${width > MAX_UNCHECKED / 2 ? flush : []}
} else if (${held} === null) {
  out[used + 1] = ${flag} | ${NULL}; used += 2;
} else {
  ${aside(js`${sink}.put(${held}, ${flag});`)}
}`;
      },
    );
    return {
      prologue: js`let out, used, total, next, starts = ${sink}.offsets;\n${load}`,
      enter: () => js`${flush}
if (index >= starts.length || used + ${width * 2} > out.length) { ${aside(js`starts = ${sink}.grow(index + 1, ${width});`)} }`,
      write: [
        js`starts[index] = used >> 1;`,
        puts,
        this.rest < 0 ? [] : aside(js`${sink}.putOthers(index, ${slots.at(this.rest)});`),
      ],
      drop: js`starts[index] = ${GONE};`,
      epilogue: js`${save}\n${sink}.records = index;`,
    };
  }

  open(room: Uint8Array | undefined): void {
    this.room = room;
    this.used = this.records = this.size = 0;
    this.objects = [];
    this.otherKeys = [];
    this.constants.clear();
    this.spans.output.reset();
  }

  /** The batch is moved out of this sink's own memory: to the room, if it fits there. */
  finish(): Pick<CellBatch, "cells" | "offsets" | "otherKeys"> {
    const { spans, used, records, size } = this;
    spans.flush();
    const needed = (used + records) * 4 + size + CELL_SLACK;
    const room = this.room && this.room.length >= needed ? this.room : new Uint8Array(needed);
    const bytesOf = (words: Int32Array, count: number): Uint8Array =>
      new Uint8Array(words.buffer, 0, count * 4);
    const bytes = room.subarray((used + records) * 4);
    copyBytes(bytesOf(this.words, used), room);
    copyBytes(bytesOf(this.offsets, records), room, used * 4);
    copyBytes(spans.output.bytes(), bytes);
    return {
      cells: new Cells(
        spans.syntax,
        new Int32Array(room.buffer, room.byteOffset, used),
        bytes,
        size,
        this.objects,
      ),
      offsets: new Int32Array(room.buffer, room.byteOffset + used * 4, records),
      otherKeys: this.rest < 0 ? undefined : this.otherKeys,
    };
  }

  /** Makes room for this many records in all, and for this many more cells. */
  grow(records: number, cells: number): Int32Array {
    this.words = withRoom(this.words, this.used + cells * 2);
    return (this.offsets = withRoom(this.offsets, records));
  }

  put(held: Untyped, flag: number): void {
    const { words, spans } = this;
    const at = this.used;
    this.used = at + 2;
    if (typeof held !== "number") {
      words[at + 1] = flag | (held === null ? NULL : held === undefined ? ABSENT : OBJECT);
      if (held !== null && held !== undefined) words[at] = this.objects.push(held) - 1;
      return;
    }
    const kind = spans.kindOf(held);
    const start = spans.words[held] + 1;
    const length = spans.words[held + 1] - start;
    if (kind === CONSTANT || length > MAX_CELL_LENGTH)
      return this.putObject(held, at, flag, kind === CONSTANT);
    spans.copy(start, start + length);
    words[at] = this.size;
    words[at + 1] = (length << LENGTH_SHIFT) | flag | kind;
    this.size += length;
  }

  putOthers(index: number, { names, values, initial }: SpanRest): void {
    this.words = withRoom(this.words, this.used + names.length * 2);
    for (let other = 0; other < names.length; other++)
      this.put(values[other], values[other] === initial[other] ? 0 : WRITTEN);
    while (this.otherKeys.length <= index) this.otherKeys.push(names);
  }

  private putObject(handle: number, at: number, flag: number, isConstant: boolean): void {
    const index = this.constants.get(handle) ?? this.objects.push(this.spans.load(handle)) - 1;
    if (isConstant) this.constants.set(handle, index);
    this.words[at] = index;
    this.words[at + 1] = flag | (isConstant ? CONSTANT : OBJECT);
  }
}
