import { type Code, js } from "../../../codegen/code.js";
import type {
  CellLister,
  CellLocator,
  LoopContext,
  NoteCounts,
  SourceCode,
  StartLister,
} from "../../../codegen/spans/span-parts.js";
import type { SpanRules } from "../../../codegen/spans/span-target.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import { kernelModule } from "../../../kernel/kernel.js";
import { decodeLosslessly, encodeLosslessly } from "../../../kernel/lossless.js";
import type { BlankRecord } from "../../../kernel/splicer.js";
import type { RecordCells, TableSource } from "../../table-writer/convert-sink.js";
import { BACKSLASH, CR, type CsvConversion, isAligned, isDump, LF, spellsAnyText } from "../dialect.js";
import { formatterFor } from "../write/formatters.js";
import { csvCellLister } from "./cell-lister.js";
import { NullTest } from "./cells.js";
import { csvBlank } from "./expander.js";
import { partsOfJsonCells } from "./json-cells.js";
import { csvCells } from "./record-cells.js";
import { RecordStarts } from "./scanning/record-starts.js";
import { RecordValidator } from "./scanning/record-validator.js";
import { countLines } from "./scanning/scan.js";
import { Window } from "./scanning/window.js";

const LETTER_N = 78;

/** Code that is 0 if the cell from `start` to `end` is a dump's `\N`. */
export const differsFromNull = (start: Code, end: Code): Code =>
  js`(((${end} - ${start}) ^ 2) | (bytes[${start}] ^ ${BACKSLASH}) | (bytes[${start} + 1] ^ ${LETTER_N}))`;

/** CSV records as handles. Its code leaves a record's cells between the handles `first` and `end`. */
export class CsvSource implements TableSource {
  readonly window: Window;
  readonly validator: RecordValidator;
  readonly rules: SpanRules;
  private counted = { offset: -1, at: 0, line: 0 };

  constructor(private readonly conversion: Omit<CsvConversion, "writeSpec">) {
    const { dialect } = conversion.readSpec;
    const { settings } = conversion.plan;
    this.window = new Window(conversion.readSpec, kernelModule("csv"), settings.decimalComma);
    this.validator = new RecordValidator(conversion, conversion.patched ?? false);
    const { spans, marks } = this.window;
    const formatter = formatterFor(dialect, dialect, { nullTokens: [] }, settings);
    this.rules = {
      spans,
      settings,
      spell: (value) => (spellsAnyText(dialect) ? encodeLosslessly(formatter.value(value, true)) : undefined),
      delimiter: marks.delimiter[0],
      parts: (parts, general) => partsOfJsonCells(parts, general, spans, settings),
    };
  }

  emit(context: LoopContext): SourceCode {
    const { unit } = context;
    const [source, window, validator] = [this, this.window, this.validator].map((value) => unit.refer(value));
    const { cells } = this.validator;
    // The window marks any line of aligned text that has the wrong number of cells.
    const fits = isAligned(this.window.dialect) ? js`mark > 0` : js`mark - first === ${cells}`;
    return {
      prologue: js`const longest = ${validator}.longest, records = ${window}.endRecord;\nlet following = ${window}.firstCell;`,
      header: js`let record = ${window}.firstRecord; record < records; record++`,
      enter: js`const first = following, mark = words[record], end = mark < 0 ? -mark : mark;
const size = words[end] - words[first];
const plain = ${fits} && size !== ${cells} && size <= longest;
following = bytes[words[end]] === ${CR} && bytes[words[end] + 1] === ${LF} ? end + 1 : end;`,
      check: (passLine) =>
        js`if (!plain && !${validator}.admit(${window}.spans, first, mark)) {\n${passLine}\ncontinue;\n}`,
      reads: this.reads(context),
      line: js`${source}.lineAt(words[first] + 1)`,
      text: js`${unit.refer(decodeLosslessly)}(bytes, words[first] + 1, words[end])`,
    };
  }

  cells(): RecordCells {
    return csvCells(this.conversion, this.window.spans);
  }

  locator(slots: readonly number[]): CellLocator | undefined {
    const columns = this.columnsOf(slots);
    return (
      columns && {
        positions: columns.map(({ position }) => position),
        handleAt: (position) => js`first + ${position} < end ? first + ${position} : 0`,
        blockStart: () => INPUT - this.window.offset,
      }
    );
  }

  lister(slots: readonly number[]): CellLister | undefined {
    const columns = this.columnsOf(slots);
    return columns && csvCellLister(this.window, this.validator, columns);
  }

  startLister(): StartLister {
    return new RecordStarts(this.conversion, this.window);
  }

  blankRecord(slots: readonly number[]): BlankRecord | undefined {
    const positions = this.locator(slots)?.positions;
    return positions && csvBlank(this.conversion, positions);
  }

  open(block: Uint8Array): void {
    this.window.open(block);
    this.validator.open(block);
    this.counted.offset = -1;
  }

  advance(): boolean {
    return this.window.advance();
  }

  finish(): { lines: number; noteCounts: NoteCounts } {
    return { lines: this.window.line, noteCounts: this.validator.noteCounts };
  }

  /** The line of the record that starts at this offset in memory. */
  lineAt(start: number): number {
    const { window } = this;
    if (this.counted.offset !== window.offset || start < this.counted.at)
      this.counted = { offset: window.offset, at: INPUT, line: window.line };
    const { bytes, kernel } = window.spans;
    this.counted.line +=
      kernel?.countLines(this.counted.at, start) ?? countLines(bytes, this.counted.at, start);
    this.counted.at = start;
    return this.counted.line;
  }

  /** The columns that are read, by the test for their nulls. A position is -1 where this input lacks the column. */
  columnsRead(
    reads: ReadonlySet<number>,
  ): { test: NullTest; columns: { slot: number; position: number }[] }[] {
    const { plan, readSpec, positions } = this.conversion;
    const groups = new Map<string, ReturnType<CsvSource["columnsRead"]>[number]>();
    plan.inputs.forEach(({ slot, tokens }, input) => {
      if (!reads.has(slot)) return;
      const key = JSON.stringify(tokens);
      if (!groups.has(key))
        groups.set(key, { test: new NullTest(readSpec.dialect, tokens, plan.strictNulls), columns: [] });
      groups.get(key)?.columns.push({ slot, position: positions[input] });
    });
    return [...groups.values()];
  }

  /** Undefined unless this input has a column for each slot. */
  private columnsOf(slots: readonly number[]): { position: number; test: NullTest }[] | undefined {
    const found = new Map(
      this.columnsRead(new Set(slots)).flatMap(({ test, columns }) =>
        columns.flatMap(({ slot, position }) => (position < 0 ? [] : [[slot, { position, test }] as const])),
      ),
    );
    return found.size === slots.length ? slots.flatMap((slot) => found.get(slot) ?? []) : undefined;
  }

  /** The common case is decided by the cell's length and one byte. */
  private reads({ unit, slots, reads }: LoopContext): Code[] {
    const { dialect } = this.window;
    const isBare = isDump(dialect)
      ? js`(start = words[cell] + 1, ${differsFromNull(js`start`, js`words[cell + 1]`)} === 0)`
      : js`(start = words[cell] + 1) === words[cell + 1]`;
    const edge = dialect.padded ? js`words[cell + 1] - 1` : js`start`;
    return this.columnsRead(reads).flatMap(({ test, columns }) => {
      const isNull = js`cell >= end || ${isBare} ||
  (${unit.refer(test.suspects)}[bytes[${edge}]] !== 0 && ${unit.refer(test)}.matches(bytes, start, words[cell + 1]))`;
      return [
        slots.each(
          columns.filter(({ position }) => position < 0),
          ({ held, initial }) => js`${initial} = ${held} = null;`,
        ),
        slots.each(
          columns.filter(({ position }) => position >= 0),
          ({ held, initial, field }) =>
            js`cell = first + ${field("position")};\n${initial} = ${held} = ${isNull} ? null : cell;`,
        ),
      ];
    });
  }
}
