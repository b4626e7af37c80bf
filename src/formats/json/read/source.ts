import { type Code, js, quoted } from "../../../codegen/code.js";
import type {
  CellLocator,
  LoopContext,
  NoteCounts,
  SourceCode,
  SpanRest,
} from "../../../codegen/spans/span-parts.js";
import type { SpanRules } from "../../../codegen/spans/span-target.js";
import { NEXT_BYTE, REGISTER_BYTES, SCRATCH_BYTES } from "../../../kernel/assembly/layout.js";
import { decodeLosslessly, encodeLosslessly } from "../../../kernel/lossless.js";
import { type KeyTests, keyTests } from "../../../plan/logical/column-tokens.js";
import type { Plan } from "../../../plan/logical/plan.js";
import { Json, type Untyped } from "../../../types/untyped/untyped.js";
import type { RecordCells, TableSource } from "../../table-writer/convert-sink.js";
import { LETTER_N } from "../bytes.js";
import type { JsonConversion } from "../framing.js";
import { spellIn } from "../one-line.js";
import { jsonParts } from "../write/parts.js";
import { HIT_SIZE } from "./scanning/indexer.js";
import { FOUND, KernelIndexer } from "./scanning/kernel-indexer.js";
import { noteCountsOf } from "./note-counts.js";
import { jsonCells } from "./record-cells.js";
import { interestOf, Records, recordText, type Rules, rulesOf } from "./records.js";
import { jsonSyntax } from "./syntax.js";
import { type TokenTest, tokenTest } from "./tokens.js";

/** The keys that only a glob reaches, as handles. One object serves for every record. */
class OtherKeys implements SpanRest {
  names: readonly string[] = [];
  readonly values: Untyped[] = [];
  readonly initial: Untyped[] = [];
  readonly handles: number[] = [];
  private readonly testsFor: (words: Int32Array) => KeyTests<TokenTest | undefined>;
  private readonly wanted: number;

  constructor(
    plan: Plan,
    private readonly indexer: KernelIndexer,
  ) {
    this.testsFor = keyTests(plan, tokenTest, (words, { input }) => words[FOUND + input] !== 0);
    this.wanted = plan.inputs.length;
  }

  read(bytes: Buffer, words: Int32Array): this {
    const { hits, firstHit, lastHit, others } = this.indexer;
    const tests = this.testsFor(words);
    for (let hit = firstHit; hit < lastHit; hit += HIT_SIZE) {
      const other = hits[hit] - this.wanted;
      if (other < 0) continue;
      const start = hits[hit + 2] + 1;
      const end = hits[hit + 3];
      const handle = (this.handles[other] = hits === words ? hit + 2 : 0);
      let value: Untyped = null;
      if (bytes[start] !== LETTER_N && !tests.other(others[other])?.(bytes, start, end))
        value = handle !== 0 ? handle : new Json(decodeLosslessly(bytes, start, end));
      this.values[other] = this.initial[other] = value;
    }
    this.names = others;
    return this;
  }
}

/** JSON records as handles. Its code steps `records`, and leaves each key's handle from the word `FOUND` on. */
export class JsonSource implements TableSource {
  readonly indexer: KernelIndexer;
  readonly rules: SpanRules;
  records!: Records;
  /** Of the block: whether it may have more records, how many were objects, and how many keys they repeated. */
  hasMore = false;
  objects = 0;
  repeats = 0;
  private readonly checks: Rules;

  constructor(private readonly conversion: Omit<JsonConversion, "writeSpec">) {
    const { settings } = conversion.plan;
    this.indexer = KernelIndexer.create(interestOf(conversion), jsonSyntax(conversion)) as KernelIndexer;
    this.checks = rulesOf(conversion);
    this.rules = {
      spans: this.indexer.spans,
      settings,
      spell: (value) => encodeLosslessly(spellIn(conversion.readSpec.framing, value, settings)),
      parts: (parts, general) => jsonParts(parts, general, this.indexer.spans, conversion),
    };
  }

  emit(context: LoopContext): SourceCode {
    const { unit, slots } = context;
    const { plan, readSpec } = this.conversion;
    const source = unit.refer(this);
    const others = plan.rest >= 0 && unit.refer(new OtherKeys(plan, this.indexer));
    // A round ends early once the values that it has computed, such as whole arrays, take much of the scratch area.
    const hasScratch = js`words[${NEXT_BYTE >> 2}] < ${SCRATCH_BYTES + ((REGISTER_BYTES - SCRATCH_BYTES) >> 2)}`;
    return {
      prologue: js`const records = ${source}.records;`,
      header: js`let left = ${this.indexer.round}; left > 0 && ${hasScratch} && (${source}.hasMore = records.next()); left--`,
      enter: [],
      check: () => js`if (records.error !== undefined) throw records.error;
${source}.objects++;
${source}.repeats += ${unit.refer(this.indexer)}.repeats;`,
      reads: [this.reads(context), others ? js`${slots.at(plan.rest)} = ${others}.read(bytes, words);` : []],
      line: js`records.line`,
      text: js`${unit.refer(recordText)}(bytes, records, ${quoted(readSpec.framing)})`,
    };
  }

  cells(): RecordCells {
    return jsonCells(this.conversion.plan, this.indexer.spans);
  }

  locator(slots: readonly number[]): CellLocator | undefined {
    const ids = new Map(this.conversion.plan.inputs.map(({ slot }, id) => [slot, id]));
    if (!slots.every((slot) => ids.has(slot))) return undefined;
    return {
      positions: slots.map((slot) => ids.get(slot) as number),
      handleAt: (id) => js`words[${FOUND} + ${id}]`,
      blockStart: () => this.indexer.first,
    };
  }

  open(block: Uint8Array): void {
    this.records = new Records(this.indexer, this.checks, block);
    this.hasMore = true;
    this.objects = this.repeats = 0;
  }

  /** Lets go of every handle, before the indexer uses their words again. */
  advance(): boolean {
    const { spans } = this.indexer;
    spans.flush();
    spans.clearScratch();
    this.indexer.startRound();
    return this.hasMore;
  }

  finish(): { lines: number; noteCounts: NoteCounts } {
    return {
      lines: this.records.lines,
      noteCounts: noteCountsOf(this.objects, this.repeats, this.indexer.takeWatched()),
    };
  }

  private reads({ unit, slots, reads }: LoopContext): Code[] {
    const byTokens = new Map<string, { slot: number; id: number }[]>();
    const { inputs, open, tokenGlobs } = this.conversion.plan;
    inputs.forEach(({ name, slot, tokens }, id) => {
      const globs = tokenGlobs.flatMap((glob, index) => (open && glob.matches(name) ? [index] : []));
      const key = JSON.stringify([tokens, globs]);
      if (!byTokens.has(key)) byTokens.set(key, []);
      if (reads.has(slot)) byTokens.get(key)?.push({ slot, id });
    });
    const isAmong = (tokens: readonly string[]): Code =>
      js`${unit.refer(tokenTest(tokens))}(bytes, words[cell] + 1, words[cell + 1])`;
    return [...byTokens].map(([key, columns]) => {
      const [tokens, globs] = JSON.parse(key) as [string[], number[]];
      const isToken = [
        tokens.length > 0 ? js` || ${isAmong(tokens)}` : [],
        ...globs
          .map((index) => tokenGlobs[index])
          .map(({ input, token }) => js` || (words[${FOUND + input}] === 0 && ${isAmong([token])})`),
      ];
      return slots.each(
        columns,
        ({ held, initial, field }) => js`cell = words[${FOUND} + ${field("id")}];
${initial} = ${held} = cell === 0 ? undefined : bytes[words[cell] + 1] === ${LETTER_N}${isToken} ? null : cell;`,
      );
    });
  }
}
