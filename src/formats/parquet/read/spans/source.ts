import { handleName } from "../../../../codegen/spans/branchless.js";
import { joined, js } from "../../../../codegen/code.js";
import type {
  CellLister,
  HandleColumns,
  LoopContext,
  NoteCounts,
  SourceCode,
} from "../../../../codegen/spans/span-parts.js";
import type { SpanRules } from "../../../../codegen/spans/span-target.js";
import * as typed from "../../../../fills/assembly/typed-cell.js";
import { kernelModule, type SpanKernel } from "../../../../kernel/kernel.js";
import { SpanMemory } from "../../../../kernel/span-memory.js";
import type { Settings } from "../../../../types/settings.js";
import type { Untyped } from "../../../../types/untyped/untyped.js";
import type { RecordCells, TableSource } from "../../../table-writer/convert-sink.js";
import { OTHER } from "../../assembly/cells/layout.js";
import { cellStorageOf } from "../../cell-storage.js";
import { BATCH } from "../../pages/chunk-reader.js";
import { LARGE_SIZE, PageMemory } from "../../pages/memory.js";
import { isText, leavesOf } from "../../storage-type.js";
import type { GroupPart } from "../blocks.js";
import { presenceColumn, storedColumn } from "../column-reader.js";
import { recordCountOf, spread, storedIndexOf, windowOf } from "../expander.js";
import { cannotRead, inColumn, inputsOf, type ParquetConversion, type ParquetInput } from "../inputs.js";
import { recordTexts } from "../record-text.js";
import type { KnownColumn } from "../schema.js";
import { tokenValues } from "../tokens.js";
import {
  cellColumn,
  type CellKernel,
  checkedColumn,
  constantColumn,
  levelColumn,
  MAX_WINDOW,
  objectColumn,
  type SpanColumn,
} from "./columns.js";
import { cellBytes, PARQUET_SYNTAX } from "./syntax.js";

/** The words between two columns' handles. A power of two would have them compete for the processor's cache. */
const STRIDE = MAX_WINDOW + 16;
/** A loop that computes nothing and reads no more columns than this takes the largest windows. */
const FEW_COLUMNS = 4;
/** No UTF-8 has this byte, so no text is taken to need quotes. */
const NO_DELIMITER = 0xfe;

type Kernel = SpanKernel &
  CellKernel & {
    setPlainKinds(kinds: number): void;
    listColumn(...args: number[]): number;
  };

/** A bit for each kind of typed cell whose text no option changes. */
function plainKinds({ dateFormat, timestampFormat, timeZone }: Settings): number {
  const others = [
    dateFormat === undefined ? [] : [typed.DATE],
    timestampFormat === undefined ? [] : [typed.TIMESTAMP, typed.TIMESTAMP_NTZ],
    timeZone === "UTC" ? [] : [typed.TIMESTAMP],
  ];
  return others.flat().reduce((kinds, kind) => kinds & ~(1 << kind), -1);
}

/**
 * Parquet's records as handles, for one loop. It decodes only the columns that the loop asks for, a window at a
 * time. In its code the word `first` has the record's handle in the first of those, and `STRIDE` leads to the next.
 */
export class ParquetSource implements TableSource {
  readonly rules: SpanRules;
  /** The word of the window's first handle, and how many records the window has. */
  first = 0;
  count = 0;
  readonly columns: HandleColumns = {
    wordOf: (slot) => this.words.get(slot),
    add: () => this.memory.allocate(MAX_WINDOW * 4) >> 2,
    records: () => (this.hasObjects() ? undefined : this.count),
  };
  /** By slot: the leaves of a nested column that must be read, if the sink carries the others over by itself. */
  readonly neededLeaves = new Map<number, readonly boolean[]>();
  private readonly checkedLeaves = new Map<number, readonly number[]>();
  private readonly words = new Map<number, number>();
  /** How many records of the block come before the window, blank ones included, and how many stored ones after it. */
  private passed = 0;
  private left = 0;
  private windowSize = BATCH;
  private part!: GroupPart;
  private readonly memory: PageMemory<Kernel>;
  private readonly inputs: readonly ParquetInput[];
  /** The inputs that are read, each with its place among `decoded`. */
  private readonly places = new Map<number, number>();
  private readonly decoded: { column: SpanColumn; name: string }[] = [];
  private refused: Parameters<typeof cannotRead>[0] | undefined;
  private readonly texts: ReturnType<typeof recordTexts>;

  constructor(private readonly conversion: ParquetConversion) {
    const { settings } = conversion.plan;
    const size = conversion.readSpec.hasManyRecords ? LARGE_SIZE : undefined;
    const spans = new SpanMemory<Kernel>(kernelModule("parquet"), PARQUET_SYNTAX, undefined, size);
    this.memory = new PageMemory(spans.kernel as Kernel, spans);
    this.memory.kernel.setPlainKinds(plainKinds(settings));
    this.rules = { spans, settings, spell: cellBytes, delimiter: NO_DELIMITER };
    this.inputs = inputsOf(conversion);
    this.texts = recordTexts(conversion.readSpec, settings);
  }

  /**
   * For a slot whose value nothing needs, since the sink fills these leaves by itself. It says whether any is text,
   * in which case the loop must still read the slot, to find the records that are not UTF-8.
   */
  onlyChecks(slot: number, leaves: readonly boolean[]): boolean {
    const { storage } = this.inputs.find(({ input }) => input.slot === slot)?.column as KnownColumn;
    const texts = leavesOf(storage).flatMap((leaf, at) => (leaves[at] && isText(leaf) ? at : []));
    if (texts.length === 0) return false;
    this.neededLeaves.set(slot, leaves);
    this.checkedLeaves.set(slot, texts);
    return true;
  }

  cells(): RecordCells {
    return {
      first: js`first`,
      end: js`0`,
      positionOf: (input) => this.placeOf(input, false) * STRIDE,
      nullRule: () => ({ tokens: [], strict: true }),
      read: (input, first) => {
        const place = this.placeOf(input, false);
        const handle = this.memory.words[first + place * STRIDE];
        return handle > 0 ? handle : handle === 0 ? null : this.value(place, handle, first);
      },
    };
  }

  emit({ unit, slots, reads, tested, steps, isOnly }: LoopContext): SourceCode {
    const source = unit.refer(this);
    const columns = this.inputs.flatMap(({ input: { slot } }, input) => {
      const place = reads.has(slot) ? this.placeOf(input, tested.has(slot)) : -1;
      return place < 0 ? [] : { slot, place, word: place * STRIDE };
    });
    this.first = this.memory.allocate(this.decoded.length * STRIDE * 4) >> 2;
    if (isOnly && this.decoded.length <= FEW_COLUMNS && steps.every(({ kind }) => kind === "dropna"))
      this.windowSize = MAX_WINDOW;
    for (const { slot, word } of columns) this.words.set(slot, this.first + word);
    return {
      prologue: js`const last = ${this.first} + ${source}.count;`,
      header: js`let first = ${this.first}; first < last; first++`,
      enter: [],
      check: () => js``,
      reads: slots.each(
        columns,
        ({ held, initial, field }) => js`cell = words[first + ${field("word")}];
${initial} = ${held} = cell > 0 ? cell : cell === 0 ? null : ${source}.value(${field("place")}, cell, first);`,
      ),
      handles: {
        reads: columns.map(({ slot, word }) => js`${handleName(slot)} = words[first + ${word}];`),
        test: js`(${joined([0, ...columns.map(({ slot }) => handleName(slot))], js` | `)}) >= 0`,
      },
      line: js`index`,
      text: js`${source}.textOf(index)`,
    };
  }

  lister(slots: readonly number[]): CellLister | undefined {
    const inputs = slots.map((slot) => this.inputs.findIndex(({ input }) => input.slot === slot));
    if (inputs.includes(-1)) return undefined;
    const places = inputs.map((input) => this.placeOf(input, false));
    return {
      records: () => this.count,
      list: (address) =>
        places.every((place, at) =>
          this.memory.kernel.listColumn(
            (this.first + place * STRIDE) << 2,
            this.count,
            address + at * 8,
            places.length * 8,
          ),
        ),
    };
  }

  open(_bytes: Uint8Array, data: unknown): void {
    this.part = data as GroupPart;
    if (this.refused) throw cannotRead(this.refused, this.part.file.name);
    this.passed = this.count = 0;
    this.left = this.part.rows;
    for (const { column } of this.decoded) column.open(this.part);
  }

  advance(): boolean {
    const { spans } = this.rules;
    spans.flush();
    spans.clearScratch();
    if ((this.passed += this.count) === recordCountOf(this.part)) return false;
    let stored = Math.min(this.left, this.windowSize);
    for (const { column } of stored > 0 ? this.decoded : []) stored = Math.min(stored, column.available());
    const records = this.part.records?.subarray(this.passed, this.passed + this.windowSize);
    [this.count, stored] = records ? windowOf(records, stored) : [stored, stored];
    this.decoded.forEach(({ column }, place) => {
      const first = this.first + place * STRIDE;
      if (stored > 0) column.fill(first << 2, stored);
      if (records) spread(this.memory.words.subarray(first, first + this.count), records, stored);
    });
    this.left -= stored;
    return true;
  }

  finish(): { lines: number; noteCounts: NoteCounts } {
    return { lines: this.part.rows, noteCounts: {} };
  }

  value(place: number, handle: number, first: number): Untyped {
    const { column, name } = this.decoded[place];
    const { part, passed } = this;
    try {
      return column.value(
        handle,
        storedIndexOf(part, passed + first - this.first) - storedIndexOf(part, passed),
      );
    } catch (error) {
      throw inColumn(error, name);
    }
  }

  textOf(index: number): string {
    return this.texts(this.part, storedIndexOf(this.part, index));
  }

  private hasObjects(): boolean {
    const { first, count } = this;
    return this.decoded.some((_, place) =>
      this.memory.kernel.hasNegative((first + place * STRIDE) << 2, count),
    );
  }

  /** A sink asks for its columns before the steps do, so one that is first asked for as `tested` is only that. */
  private placeOf(input: number, tested: boolean): number {
    let place = this.places.get(input);
    if (place === undefined) {
      const own = this.inputs[input];
      this.places.set(input, (place = this.decoded.length));
      this.decoded.push({ column: this.create(own, tested), name: own.input.name });
    }
    return place;
  }

  private create({ input, column, read, hasTokens, isDeclared }: ParquetInput, tested: boolean): SpanColumn {
    const { memory } = this;
    if (column === undefined) return constantColumn(memory, read);
    if (tested && !hasTokens) {
      if (column.leaves[0].maxRepetitionLevel === 0) return levelColumn(memory, column);
      return objectColumn(memory, presenceColumn(memory, column, true), (marker) => marker);
    }
    if (column.refused !== undefined) {
      this.refused ??= column;
      return constantColumn(memory, () => null);
    }
    const { storage } = column;
    const tokens = tokenValues(input, this.conversion.plan.settings)?.map(cellBytes);
    const hasCells = storage.kind === "leaf" && cellStorageOf(storage) !== OTHER && !isDeclared;
    const values =
      hasCells && tokens?.every((token) => token !== undefined)
        ? cellColumn(memory, column, storage, read, tokens)
        : objectColumn(memory, storedColumn(memory, column, this.neededLeaves.get(input.slot)), read);
    const checked = this.checkedLeaves.get(input.slot);
    return checked ? checkedColumn(memory, column, checked, values) : values;
  }
}
