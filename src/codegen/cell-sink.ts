import { withRoom } from "../core/arrays.js";
import { type CellBatch, GONE } from "../fills/batch/cell-batch.js";
import {
  ABSENT,
  Cells,
  CONSTANT,
  LENGTH_SHIFT,
  MAX_CELL_LENGTH,
  NULL,
  OBJECT,
  WRITTEN,
} from "../fills/batch/cells.js";
import { copyBytes } from "../kernel/byte-list.js";
import { SpanMemory } from "../kernel/span-memory.js";
import type { Untyped } from "../types/untyped/untyped.js";
import { js } from "./code.js";
import type { LoopContext, SinkCode, SpanRest, SpanSink } from "./span-parts.js";

const FIRST_SIZE = 1 << 12;

/** Gathers the cells that a stage's operators need. Their bytes go through the span memory, as any output does. */
export class CellSink implements SpanSink<Omit<CellBatch, "findings">> {
  private words = new Int32Array(FIRST_SIZE);
  private offsets = new Int32Array(FIRST_SIZE);
  private used = 0;
  private records = 0;
  private size = 0;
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

  emit({ unit, slots }: LoopContext): SinkCode {
    const sink = unit.refer(this);
    const puts = slots.each(
      this.slots.map((slot) => ({ slot })),
      ({ slot, held, initial }) =>
        js`${sink}.put(${held}, ${slot === undefined || this.written.has(slot) ? js`${held} === ${initial} ? 0 : ${WRITTEN}` : 0});`,
    );
    return {
      write: [
        js`${sink}.begin(${this.slots.length});`,
        puts,
        this.rest < 0 ? [] : js`${sink}.putOthers(${slots.at(this.rest)});`,
      ],
      drop: js`${sink}.skip();`,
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
  finish(): Omit<CellBatch, "findings"> {
    const { spans, used, records, size } = this;
    spans.flush();
    const needed = (used + records) * 4 + size;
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

  begin(count: number): void {
    if (this.used + count * 2 > this.words.length) this.words = withRoom(this.words, this.used + count * 2);
    this.addRecord(this.used >> 1);
  }

  skip(): void {
    this.addRecord(GONE);
    if (this.rest >= 0) this.otherKeys.push([]);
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

  putOthers({ names, values, initial }: SpanRest): void {
    this.words = withRoom(this.words, this.used + names.length * 2);
    for (let other = 0; other < names.length; other++)
      this.put(values[other], values[other] === initial[other] ? 0 : WRITTEN);
    this.otherKeys.push(names);
  }

  private putObject(handle: number, at: number, flag: number, isConstant: boolean): void {
    const index = this.constants.get(handle) ?? this.objects.push(this.spans.load(handle)) - 1;
    if (isConstant) this.constants.set(handle, index);
    this.words[at] = index;
    this.words[at + 1] = flag | (isConstant ? CONSTANT : OBJECT);
  }

  private addRecord(offset: number): void {
    if (this.records === this.offsets.length) this.offsets = withRoom(this.offsets, this.records + 1);
    this.offsets[this.records++] = offset;
  }
}
