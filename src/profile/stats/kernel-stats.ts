import { CR, type CsvReadSpec, isRegular, LF } from "../../formats/csv/dialect.js";
import { NullTest, readCell } from "../../formats/csv/read/cells.js";
import { type RepeatedLine, repeatedLinesOf } from "../../formats/csv/read/scanning/odd-lines.js";
import { pastLineEnd } from "../../formats/csv/read/scanning/scan.js";
import type { Block, Conversion } from "../../formats/format.js";
import { kernelModule } from "../../kernel/kernel.js";
import { tokenTexts } from "../../types/untyped/null-tokens.js";
import { FIGURES, KNOWN_TEXTS_SIZE } from "../assembly/figures.js";
import { disguises } from "../disguises.js";
import type { BlockProfile } from "./block-stats.js";
import { ColumnCounter } from "./column-counter.js";
import { addFigures, BOOLEAN_WORDS, createFigures } from "./measure.js";
import type { ProfileRules } from "./rules.js";

/** See assembly/index.ts for the meaning of each. */
interface Kernel {
  freeMemory(): number;
  setDialect(cells: number, quote: number, point: number): void;
  setColumns(count: number, columns: number, figures: number, texts: number): void;
  watch(start: number, end: number): void;
  index(start: number, end: number, bounds: number, ends: number, delimiter: number, quote: number): number;
  countLines(start: number, end: number): number;
  sawQuotedBreak(): number;
  count(before: number, ends: number, lines: number, presence: number): number;
  readonly presenceEnd: WebAssembly.Global;
  readonly shortRecords: WebAssembly.Global;
  readonly bareRecords: WebAssembly.Global;
}

type CsvConversion = Omit<Conversion<CsvReadSpec>, "writeSpec">;

const COLUMN_WORDS = 4;
/** The offset among them of the byte that has the kernel count a column's texts by name. */
const NAMES_TEXTS = 8;
const PAGE = 1 << 16;
/** Room for the kernel's own tables. */
const FIRST_PAGES = 5;
/** Vector loads and stores run a little past the end of what they work on. */
const SLACK = 256;
/** A block's index can take twenty times its size, so one with a huge record is left to the decoder. */
const MAX_BLOCK_SIZE = 1 << 23;

const padded = (size: number): number => (size + 2 * SLACK) & -SLACK;

/** The statistics of CSV blocks, collected in WebAssembly. They must equal the decoder's. */
export class KernelStats {
  private readonly memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
  private bytes = Buffer.from(this.memory.buffer);
  private readonly kernel: Kernel;
  private readonly blank: Float64Array;
  private readonly columnsAt: number;
  private readonly figuresAt: number;
  private readonly inputAt: number;
  private readonly nulls: NullTest[] = [];
  private readonly unspelled: NullTest;
  private readonly repeatedLines: readonly RepeatedLine[];
  /** For the columns of this block that the kernel has asked about. */
  private readonly counters = new Map<number, ColumnCounter>();

  /** Undefined for a dialect that the kernel does not read, or where there is no WebAssembly. */
  static of(conversion: CsvConversion, rules: ProfileRules): KernelStats | undefined {
    const { dialect } = conversion.readSpec;
    const simple =
      dialect.name === undefined &&
      isRegular(dialect) &&
      /^["']$/.test(dialect.quote) &&
      Buffer.byteLength(dialect.delimiter) === 1;
    const module = simple && conversion.options.engine === "auto" ? kernelModule("profile") : undefined;
    return module && new KernelStats(module, conversion, rules);
  }

  private constructor(
    module: WebAssembly.Module,
    private readonly conversion: CsvConversion,
    private readonly rules: ProfileRules,
  ) {
    const { plan, readSpec, positions } = conversion;
    const { quote } = readSpec.dialect;
    const imports = { env: { memory: this.memory }, fallback: { countCells: this.countCells.bind(this) } };
    const kernel = (this.kernel = new WebAssembly.Instance(module, imports).exports as unknown as Kernel);
    const columnsAt = (this.columnsAt = padded(kernel.freeMemory()));
    this.blank = createFigures(plan.inputs.length);
    this.figuresAt = columnsAt + padded(plan.inputs.length * COLUMN_WORDS * 4);
    const textsAt = this.figuresAt + padded(this.blank.byteLength);
    this.inputAt = textsAt + padded(plan.inputs.length * KNOWN_TEXTS_SIZE);
    this.unspelled = new NullTest(readSpec.dialect, [], true);
    this.repeatedLines = repeatedLinesOf(readSpec);

    kernel.setDialect(
      readSpec.width,
      quote.charCodeAt(0),
      (plan.settings.decimalComma ? "," : ".").charCodeAt(0),
    );
    const tokens = tokenTexts(plan.inputs.flatMap((input) => input.tokens));
    for (const text of [...tokens, ...disguises().keys(), ...BOOLEAN_WORDS].filter(Boolean)) {
      this.reserve(this.inputAt + padded(3 * text.length));
      kernel.watch(this.inputAt, this.inputAt + this.bytes.write(text, this.inputAt));
    }
    const patterned = rules.notation.isDate !== undefined || rules.notation.isTimestamp !== undefined;
    const columns = new Int32Array(this.memory.buffer, columnsAt, plan.inputs.length * COLUMN_WORDS);
    plan.inputs.forEach(({ name, tokens }, column) => {
      // A token with a quote in it has a second spelling, which the kernel would not know.
      const needsJavaScript =
        patterned || rules.column(column, name).fits || tokens.some((token) => token.includes(quote));
      columns.set([positions[column], needsJavaScript ? 1 : 0, 1], column * COLUMN_WORDS);
    });
    kernel.setColumns(plan.inputs.length, columnsAt, this.figuresAt, textsAt);
  }

  /** Undefined if the block has a stray quote, the header again, or a line that may be a bad record. */
  take({ bytes: block }: Block): BlockProfile | undefined {
    const { kernel, inputAt, blank, conversion } = this;
    const { dialect, width } = conversion.readSpec;
    if (block.length > Math.min(MAX_BLOCK_SIZE, conversion.options.maxRecordSize)) return undefined;
    // Any byte may be a bound and end a line, and any two may be a cell with a presence triple of its own.
    const room = padded(block.length);
    const boundsAt = inputAt + room;
    const endsAt = boundsAt + 4 * room + padded(4 * width);
    const presenceAt = endsAt + 4 * room;
    this.reserve(presenceAt + 6 * room);

    const { bytes } = this;
    const words = new Int32Array(bytes.buffer);
    bytes.set(block, inputAt);
    let end = inputAt + block.length;
    bytes.fill(0, end, boundsAt);
    if (bytes[end - 1] !== LF && bytes[end - 1] !== CR) bytes[end++] = LF;
    words[boundsAt >> 2] = inputAt - 1;
    const lines = kernel.index(
      inputAt,
      end,
      boundsAt + 4,
      endsAt,
      dialect.delimiter.charCodeAt(0),
      dialect.quote.charCodeAt(0),
    );
    if (lines <= 0 || pastLineEnd(bytes, words[words[(endsAt >> 2) + lines - 1]]) !== end) return undefined;
    if (
      this.repeatedLines.some((line) => line.mark(bytes, words, endsAt >> 2, (endsAt >> 2) + lines, inputAt))
    )
      return undefined;

    const counted = new Float64Array(bytes.buffer, this.figuresAt, blank.length);
    counted.set(blank);
    this.counters.clear();
    const records = kernel.count(boundsAt, endsAt, lines, presenceAt);
    if (records < 0) {
      // The texts that were too many may be those of bad records.
      for (const column of this.counters.keys()) this.nameTexts(column, true);
      return undefined;
    }
    const tokenCounts = [...this.counters].flatMap(([column, counter]) => {
      addFigures(counted.subarray(column * FIGURES), counter.figures, 0);
      return counter.tokenCounts(column);
    });
    const presence = words.slice(presenceAt >> 2, kernel.presenceEnd.value >> 2);
    return {
      stats: { records, figures: counted.slice(), tokenCounts, presence },
      lines: kernel.sawQuotedBreak() ? kernel.countLines(inputAt, end) : lines,
      noteCounts: { short: kernel.shortRecords.value, bare: kernel.bareRecords.value },
      bad: [],
    };
  }

  private countCells(column: number, start: number, end: number, count: number): boolean {
    const { bytes, rules } = this;
    const { plan, readSpec } = this.conversion;
    if (this.unspelled.matches(bytes, start, end)) return false;
    const { name, tokens } = plan.inputs[column];
    let counter = this.counters.get(column);
    if (!counter) this.counters.set(column, (counter = new ColumnCounter(rules, rules.column(column, name))));
    const cell = readCell(bytes, start, end, readSpec.dialect);
    const isNull = (this.nulls[column] ??= new NullTest(readSpec.dialect, tokens, plan.strictNulls)).matches(
      bytes,
      start,
      end,
    );
    if (isNull) counter.addNull(cell, count);
    else counter.addValue(cell, count);
    if (counter.hasManyTexts) this.nameTexts(column, false);
    return !isNull;
  }

  /** Once one block has shown that a column has many texts, no later one need count them. */
  private nameTexts(column: number, names: boolean): void {
    this.bytes[this.columnsAt + column * COLUMN_WORDS * 4 + NAMES_TEXTS] = Number(names);
  }

  private reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.memory.grow(Math.ceil((size - this.bytes.length) / PAGE));
    this.bytes = Buffer.from(this.memory.buffer);
  }
}
