import { type CellBatch, GONE } from "../../fills/batch/cell-batch.js";
import {
  ABSENT,
  CONSTANT,
  LENGTH_SHIFT,
  MAX_CELL_LENGTH,
  NULL,
  OBJECT,
  SPELLED,
  WRITTEN,
} from "../../fills/batch/cells.js";
import { INPUT } from "../../kernel/assembly/layout.js";
import { CellList } from "../../kernel/cell-list.js";
import { SpanMemory } from "../../kernel/span-memory.js";
import type { Plan } from "../../plan/logical/plan.js";
import { insertsRecords, slotsWritten } from "../../plan/logical/steps.js";
import type { Loop } from "../../plan/physical/physical-plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { type Code, js } from "../code.js";
import type {
  CellLister,
  CellLocator,
  LoopContext,
  SinkCode,
  SpanRest,
  SpanSink,
  SpanSource,
  StartLister,
} from "./span-parts.js";

export interface SunkCells extends Pick<CellBatch, "cells" | "offsets" | "otherKeys" | "starts"> {
  /** As `CellBatch` has them, if they were asked for and the source knows them. */
  readonly places: Int32Array | undefined;
}

/** Lists the cells that a stage's operators need. */
export class CellSink implements SpanSink<SunkCells> {
  readonly slots: readonly number[];
  private readonly spans: SpanMemory;
  private readonly list: CellList;
  private readonly locator: CellLocator | undefined;
  private readonly lister: CellLister | undefined;
  private readonly startLister: StartLister | undefined;
  private objects: Untyped[] = [];
  private readonly constants = new Map<number, number>();
  private otherKeys: (readonly string[])[] = [];

  /** With `locatesNulls`, the batch says where its nulls lie in the block. */
  constructor(
    source: SpanSource,
    private readonly plan: Plan,
    private readonly loop: Loop,
    locatesNulls: boolean,
  ) {
    const { stores, numbers = [], axes = [] } = loop;
    const [times, parsed] = [new Set(axes), new Set([...numbers, ...axes])];
    const places = stores.flatMap((slot, place) =>
      parsed.has(slot) ? { place, times: times.has(slot) } : [],
    );
    this.slots = stores;
    this.spans = source.rules.spans;
    this.list = new CellList(this.spans, stores.length, places, plan.settings);
    this.locator = locatesNulls ? source.locator?.(stores) : undefined;
    this.lister = loop.end === 0 && !loop.loads ? source.lister?.(stores) : undefined;
    this.startLister = insertsRecords(plan) ? source.startLister?.() : undefined;
  }

  /** The usual cases, a cell of the input and a null, are written into the loop. */
  emit({ unit, slots }: LoopContext): SinkCode {
    const { locator, plan } = this;
    const [sink, list] = [this, this.list].map((value) => unit.refer(value));
    const { capacity } = this.list;
    const written = slotsWritten(plan.steps.slice(0, this.loop.end));
    const load = js`next = cellWord + ${list}.cells * 2; listed = ${list}.records; drained = ${list}.drained;`;
    const save = js`${list}.cells = (next - cellWord) >> 1; ${list}.records = listed;`;
    const aside = (code: Code): Code => js`${save}\n${code}\n${load}`;
    const span = (handle: Code): Code => js`(cell = words[${handle} + 1] - (start = words[${handle}] + 1))`;
    const puts = slots.each(
      this.slots.map((slot, place) => ({ slot, position: locator?.positions[place] ?? 0 })),
      ({ slot, held, initial, field }) => {
        const flag =
          slot === undefined || written.has(slot) ? js`(${held} === ${initial} ? 0 : ${WRITTEN})` : js`0`;
        const located = locator
          ? js`cell = ${locator.handleAt(field("position"))};
  words[next + 1] = (${span(js`cell`)} << ${LENGTH_SHIFT}) | ${flag} | ${NULL}; words[next] = cell <= ${MAX_CELL_LENGTH} ? start : 0;`
          : js`words[next] = 0; words[next + 1] = ${flag} | ${NULL};`;
        return js`if (typeof ${held} === "number" && ${held} >= ${INPUT >> 2} && ${span(held)} <= ${MAX_CELL_LENGTH}) {
  words[next] = start; words[next + 1] = (cell << ${LENGTH_SHIFT}) | ${flag} | ${SPELLED};
} else if (${held} === null) {
  ${located}
} else ${sink}.put(next, ${held}, ${flag});
next += 2;`;
      },
    );
    return {
      prologue: js`const cellWord = ${list}.cellWord, recordWord = ${list}.recordWord;\nlet next, listed, drained;\n${load}`,
      enter: () =>
        js`if (listed === ${capacity} || next - cellWord > ${(capacity - this.slots.length) * 2}) { ${aside(js`${list}.drain();`)} }`,
      write: [
        js`words[recordWord + listed++] = drained + ((next - cellWord) >> 1);`,
        puts,
        plan.rest < 0 ? [] : aside(js`${sink}.putOthers(index, ${slots.at(plan.rest)});`),
      ],
      drop: js`words[recordWord + listed++] = ${GONE};`,
      epilogue: js`${save}\n${list}.endWindow();`,
    };
  }

  open(room: Uint8Array | undefined): void {
    this.objects = [];
    this.otherKeys = [];
    this.constants.clear();
    this.list.open(room);
  }

  prepare(): void {
    this.list.blockStart = this.locator?.blockStart();
    this.startLister?.addWindow();
  }

  /** A loop without steps needs no generated code where the source can list its cells by itself. */
  takeWindow(): number | undefined {
    const { list, lister } = this;
    if (lister === undefined) return undefined;
    const [records, width] = [lister.records(), this.slots.length];
    if (!list.reserve(records, records * width) || !lister.list((list.cellWord + list.cells * 2) << 2))
      return undefined;
    list.addRecords(records, width);
    list.endWindow();
    return records;
  }

  finish(): SunkCells {
    const { cells, offsets, places } = this.list.finish(this.objects);
    return {
      cells,
      offsets,
      otherKeys: this.plan.rest < 0 ? undefined : this.otherKeys,
      places: this.locator && places,
      starts: this.startLister?.take(),
    };
  }

  /** Lists any value at the word `at`. */
  put(at: number, held: Untyped, flag: number): void {
    const { spans } = this;
    const { words } = spans;
    if (typeof held !== "number") {
      const kind = held === null ? NULL : held === undefined ? ABSENT : OBJECT;
      words[at] = kind === OBJECT ? this.objects.push(held) - 1 : 0;
      words[at + 1] = flag | kind;
      return;
    }
    const kind = spans.kindOf(held);
    const start = words[held] + 1;
    const length = words[held + 1] - start;
    if (kind !== CONSTANT && length <= MAX_CELL_LENGTH) {
      words[at] = start;
      words[at + 1] = (length << LENGTH_SHIFT) | flag | kind;
      return;
    }
    words[at] = this.constants.get(held) ?? this.objects.push(spans.load(held)) - 1;
    words[at + 1] = flag | (kind === CONSTANT ? CONSTANT : OBJECT);
    if (kind === CONSTANT) this.constants.set(held, words[at]);
  }

  putOthers(index: number, { names, values, initial, handles }: SpanRest): void {
    const { list } = this;
    const { words } = this.spans;
    for (let other = 0; other < names.length; other++) {
      if (list.cells === list.capacity) list.drain();
      const at = list.cellWord + list.cells++ * 2;
      const handle = handles[other];
      const start = words[handle] + 1;
      const length = words[handle + 1] - start;
      const value = values[other];
      const isAsRead = value === initial[other];
      // A null is listed with its place only for a batch that says where its nulls lie.
      if (isAsRead && handle !== 0 && length <= MAX_CELL_LENGTH && (value !== null || this.locator)) {
        words[at] = start;
        words[at + 1] = (length << LENGTH_SHIFT) | (value === null ? NULL : SPELLED);
      } else this.put(at, value, isAsRead ? 0 : WRITTEN);
    }
    while (this.otherKeys.length <= index) this.otherKeys.push(names);
  }
}
