import { joined, js, Unit } from "../../codegen/code.js";
import { slotName } from "../../codegen/expressions.js";
import { generate } from "../../codegen/generate.js";
import { ChangeCounter } from "../../codegen/change-counter.js";
import { asBadRecord } from "../../core/errors.js";
import { INPUT } from "../../kernel/assembly/layout.js";
import type { BadRecord, Processor } from "../format.js";
import { flatten } from "../forward.js";
import { decodeLosslessly, encodeLosslessly } from "../../kernel/lossless.js";
import { type SpanRules, spanTarget } from "../../codegen/span-target.js";
import { FLUSH_AT } from "../../kernel/span-memory.js";
import { patches, reads } from "./cell-code.js";
import { branchless } from "./branchless.js";
import { CR, type CsvConversion, LF } from "./dialect.js";
import { Patcher } from "./write/patcher.js";
import { countLines } from "./read/scan.js";
import { RecordValidator } from "./read/record-validator.js";
import { Window } from "./read/window.js";

function spanRules({ plan, readSpec, options }: CsvConversion, window: Window, patcher: Patcher): SpanRules {
  const { spans } = window;
  const { delimiter, quote } = readSpec.dialect;
  const point = plan.settings.decimalComma ? "," : ".";
  const plain = patcher.movable && quote === '"' && options.nullAs === undefined;
  spans.markSpecial(
    (byte) => byte > 127 || [LF, CR, window.marks.quote, window.marks.delimiter[0]].includes(byte),
  );
  return {
    spans,
    settings: plan.settings,
    spell: (value) => encodeLosslessly(patcher.formatter.value(value, true)),
    point: plain && !`${point}-0123456789`.includes(delimiter) ? point : undefined,
    bareText: plain,
  };
}

/** What the generated loop reports of a block. */
class Ledger {
  read = 0;
  written = 0;
  bad: BadRecord[] = [];
  private counted = { offset: -1, at: 0, line: 0 };

  constructor(private readonly window: Window) {}

  /** The line of the record that starts at this offset in memory. */
  lineAt(start: number): number {
    const { window } = this;
    if (this.counted.offset !== window.offset || start < this.counted.at)
      this.counted = { offset: window.offset, at: INPUT, line: window.line };
    this.counted.line += countLines(window.spans.bytes, this.counted.at, start);
    this.counted.at = start;
    return this.counted.line;
  }

  reject(error: unknown, start: number, end: number): void {
    this.bad.push({
      error: asBadRecord(error),
      line: this.lineAt(start),
      text: decodeLosslessly(this.window.spans.bytes, start, end),
    });
  }
}

/** Repairs the records of the window, and says whether to go on. */
type Loop = (ledger: Ledger, stop: boolean) => boolean;

/** Compiles the program into one loop over a window's records, which makes no string, array or object for them. */
export function fuseCsv(conversion: CsvConversion): Processor | undefined {
  const flat = flatten(conversion.plan);
  const window = new Window(conversion.readSpec.dialect);
  const { spans } = window;
  if (!flat || !spans.kernel || conversion.readSpec.dialect.quote === "") return undefined;
  const { plan, steps, memory } = flat;
  const patcher = new Patcher(window, conversion);
  const validator = new RecordValidator(conversion, true);
  const counter = plan.watch === "off" ? undefined : new ChangeCounter(plan);
  const remembered = conversion.memory ?? [];

  const unit = new Unit();
  const [windowName, spansName, validatorName, patcherName] = [window, spans, validator, patcher].map(
    (value) => unit.refer(value),
  );
  const target = spanTarget(unit, spanRules(conversion, window, patcher));
  const { declarations, body } = generate(steps, { unit, plan, target, counter, drop: js`break kept;` });
  const written = patcher.columns.flatMap(({ slot }) => (slot < 0 ? [] : [slot]));
  const chosen = branchless(conversion, flat, window, patcher, target, unit);
  const inline = patches(conversion, patcher);
  const spelled = written.map(slotName).map(
    (held) => js`(${held} === null || typeof ${held} === "number" ||
    typeof (cell = ${patcherName}.spell(${held}, false, first, end)) === "number" && (${held} = cell) !== 0)`,
  );
  const skip = js`${spansName}.nextCopy = next; ${spansName}.copy(from, words[first] + 1); from = words[following] + 1;`;

  const loopOver = unit.compile<
    (bytes: Buffer, words: Int32Array) => Loop
  >(js`const row = [], memory = ${unit.refer(remembered)};
return (bytes, words) => function (ledger, stop) {
${declarations}
${memory.map((slot, index) => js`${slotName(slot)} = memory[${index}];`)}
const longest = ${validatorName}.longest, records = ${windowName}.endRecord;
let following = ${windowName}.firstCell, from = ${INPUT}, next = ${spansName}.nextCopy, read = 0, written = 0, cell = 0, start = 0;
let stopped = false;
for (let record = ${windowName}.firstRecord; record < records; record++) {
  const first = following, mark = words[record], end = mark < 0 ? -mark : mark;
  const size = words[end] - words[first];
  const plain = mark - first === ${validator.cells} && size !== ${validator.cells} && size <= longest;
  following = bytes[words[end]] === ${CR} && bytes[words[end] + 1] === ${LF} ? end + 1 : end;
  if (next > ${FLUSH_AT}) { ${spansName}.nextCopy = next; ${spansName}.flush(); next = ${spansName}.nextCopy; }
  read++;
  ${chosen ? js`if (${chosen.test}) {\n${chosen.code}\nwritten++;\ncontinue;\n}` : []}
  kept: try {
    if (!plain && !${validatorName}.admit(${spansName}, first, mark)) {
      read--;
      ${skip} ${patcherName}.passLine(first, end); next = ${spansName}.nextCopy;
      continue;
    }
    ${plan.watch === "audit" ? js`${unit.refer(counter)}.index = ledger.lineAt(words[first] + 1);` : []}
    ${reads(conversion, unit)}
    ${body}
    ${inline ? js`if (${joined([js`plain`, ...spelled], js` &&\n  `)}) {\n${inline}\nwritten++;\ncontinue;\n}` : []}
    ${written.map((slot) => js`row[${slot}] = ${slotName(slot)};`)}
    ${skip} next = ${spansName}.nextCopy;
    ${patcherName}.record(first, end, row); next = ${spansName}.nextCopy;
    written++;
    continue;
  } catch (error) {
    ledger.reject(error, words[first] + 1, words[end]);
    stopped = stop;
  }
  ${skip} next = ${spansName}.nextCopy;
  if (stopped) break;
}
${spansName}.nextCopy = next;
if (!stopped) ${spansName}.copy(from, ${windowName}.limit);
${memory.map((slot, index) => js`memory[${index}] = ${target.load(slotName(slot))};`)}
ledger.read += read;
ledger.written += written;
return !stopped;
};`);

  // V8 builds a closure's own arrays into its machine code. They change only for a record larger than the window.
  let bound: { words: Int32Array; loop: Loop } | undefined;
  return (block, stop) => {
    const ledger = new Ledger(window);
    window.open(block.bytes);
    validator.open(block.bytes);
    spans.output.reset(block.room);
    if (counter) counter.changes = [];
    while (window.advance()) {
      if (bound?.words !== spans.words)
        bound = { words: spans.words, loop: loopOver(spans.bytes, spans.words) };
      chosen?.prepare();
      if (!bound.loop(ledger, stop)) break;
    }
    spans.flush();
    const changes = counter?.changes.map((change) => ({ ...change, line: change.index })) ?? [];
    const { read, written, bad } = ledger;
    return {
      bytes: spans.output.bytes(),
      lines: window.line,
      read,
      written,
      bad,
      changes,
      noteCounts: validator.noteCounts,
      counts: counter?.take(),
      raised: plan.warnings.takeRaised(),
    };
  };
}
