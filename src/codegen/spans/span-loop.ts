import { asBadRecord, NullfixError } from "../../core/errors.js";
import { CellBatch, type Fault, Findings } from "../../fills/batch/cell-batch.js";
import type { Plan } from "../../plan/logical/plan.js";
import { slotsWritten, slotUse } from "../../plan/logical/steps.js";
import type { LoopSteps } from "../../plan/physical/inline-fills.js";
import type { Loop } from "../../plan/physical/physical-plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { CellLoader } from "./cell-loader.js";
import { js, Unit } from "../code.js";
import { generate } from "../generate.js";
import { handleWay } from "./handle-way.js";
import { Slots } from "../slots.js";
import { SpanCounter } from "./span-counter.js";
import type { NoteCounts, SpanSink, SpanSource } from "./span-parts.js";
import { spanTarget } from "./span-target.js";

/** What a loop made of a block. */
export interface LoopResult<Output> {
  readonly output: Output;
  readonly findings: Findings;
  readonly lines: number;
  readonly noteCounts: NoteCounts;
  readonly read: number;
  readonly written: number;
  /** By record: the line of each bad or audited one, and the text of each bad one. */
  readonly recordLines: readonly number[];
  readonly texts: ReadonlyMap<number, string>;
}

export interface SpanLoopRequest {
  readonly bytes: Uint8Array;
  readonly data?: unknown;
  readonly room?: Uint8Array;
  readonly incoming?: CellBatch;
  /** The values that the loop carries, as the block before left them. It changes them in place. */
  readonly carry?: Untyped[];
  /** Whether to end at the first bad record. */
  readonly stop: boolean;
}

/** What the generated code reports of one block. */
class Progress {
  read = 0;
  written = 0;
  readonly faults: Fault[] = [];
  readonly recordLines: number[] = [];
  readonly texts = new Map<number, string>();
  /** The records that an earlier stage found bad. */
  readonly earlier: ReadonlyMap<number, NullfixError>;

  constructor(
    incoming: CellBatch | undefined,
    readonly carry: Untyped[],
  ) {
    this.earlier = new Map(incoming?.findings.faults.map(({ index, error }) => [index, error]));
  }

  reject(error: unknown, index: number, line: number, text: string): void {
    this.faults.push({ index, error: asBadRecord(error) });
    this.recordLines[index] = line;
    this.texts.set(index, text);
  }
}

/** Runs over the records of one window, and says whether to go on. */
type WindowLoop = (progress: Progress, stop: boolean) => boolean;

/**
 * Compiles a source, some steps and a sink into one loop, which makes no string, array or object for a record
 * in the usual case. Changes are counted only if it `watches`.
 */
export function compileSpanLoop<Output>(
  plan: Plan,
  loop: Loop,
  { steps: allSteps, carried }: LoopSteps,
  source: SpanSource,
  sink: SpanSink<Output>,
  watches: boolean,
): (request: SpanLoopRequest) => LoopResult<Output> {
  const { spans } = source.rules;
  const steps = sink.steps ?? allSteps;
  const { reads: used, tested } = slotUse(steps, [...sink.slots, ...(loop.loads ?? [])]);
  const reads = new Set(plan.inputs.flatMap(({ slot }) => (used.has(slot) ? slot : [])));
  const unit = new Unit();
  const slots = new Slots(unit, plan, used);
  // Only the inference of types takes cells after the last step.
  const target = spanTarget(
    unit,
    source.rules,
    plan,
    loop.sink === "cells" && loop.end === plan.steps.length,
  );
  const counter = watches && plan.watch !== "off" ? new SpanCounter(plan, spans) : undefined;
  const context = {
    unit,
    slots,
    target,
    steps,
    reads,
    tested,
    counter,
    isOnly: loop.loads === undefined && carried.length === 0,
  };
  const loader = loop.loads && new CellLoader(spans, target);

  const reading = source.emit(context);
  const loading = loader?.emit(loop.loads ?? [], plan.rest, context);
  const { helpers, body } = generate(steps, { unit, plan, slots, target, counter, drop: js`break kept;` });
  const writing = sink.emit(context);
  // The slots outlive a record, and nothing that is read sets those of new columns.
  const fresh = [...new Set([...slotsWritten(steps), ...(loop.loads ?? [])])].filter(
    (slot) => !reads.has(slot) && !carried.includes(slot),
  );
  const clearing = slots.each(
    fresh.map((slot) => ({ slot })),
    ({ held }) => js`${held} = undefined;`,
  );
  // A handle does not outlive its window.
  const resuming = carried.map((slot, index) => js`${slots.at(slot)} = progress.carry[${index}] ?? null;`);
  const pausing = carried.map(
    (slot, index) => js`progress.carry[${index}] = ${target.load(slots.at(slot))};`,
  );
  const done = js`index++;\nwritten++;\ncontinue;`;
  const entering = writing.enter?.(done) ?? handleWay(context, reading, writing, done);

  const bind = unit.compile<(bytes: Buffer, words: Int32Array) => WindowLoop>(js`
const row = new Array(${plan.slotCount}).fill(undefined), initial = row.slice();
return (bytes, words) => function (progress, stop) {
${slots.declarations()}
${helpers}
let index = progress.read, written = progress.written, stopped = false, cell = 0, start = 0;
${resuming}
${reading.prologue}
${loading?.prologue ?? []}
${writing.prologue ?? []}
for (${reading.header}) {
  ${reading.enter}
  kept: try {
    ${entering}
    ${reading.check(writing.passLine ?? [])}
    ${counter?.audits ? js`${unit.refer(counter)}.index = index;` : []}
    ${counter && plan.watch === "audit" ? js`progress.recordLines[index] = ${reading.line};` : []}
    ${loading ? js`if (${loading.isGone}) {\nif (progress.earlier.has(index)) throw progress.earlier.get(index);\nbreak kept;\n}` : []}
    ${reading.reads}
    ${clearing}
    ${loading?.loads ?? []}
    ${body}
    ${writing.write}
    ${done}
  } catch (error) {
    progress.reject(error, index, ${reading.line}, ${reading.text});
    stopped = stop;
  }
  ${writing.drop ?? []}
  index++;
  if (stopped) break;
}
${writing.epilogue ?? []}
${pausing}
progress.read = index;
progress.written = written;
return !stopped;
};`);

  // V8 builds a closure's own arrays into its machine code. They change only when the memory grows.
  let bound: { words: Int32Array; run: WindowLoop } | undefined;
  return ({ bytes, data, room, incoming, carry = [], stop }) => {
    const progress = new Progress(incoming, carry);
    const { counts, raised } = incoming?.findings ?? {};
    // A batch takes its log along. That of a block which is written is done with before the next.
    if (counter?.audits)
      counter.log =
        incoming?.findings.log ?? (loop.sink === "cells" ? counter.log.next() : counter.log.clear());
    if (incoming) loader?.open(incoming);
    source.open(bytes, data);
    spans.checkEncoding(bytes);
    sink.open(room, data);
    let stopped = false;
    while (!stopped && source.advance()) {
      sink.prepare?.();
      const taken = sink.takeWindow?.();
      progress.read += taken ?? 0;
      progress.written += taken ?? 0;
      if (taken !== undefined) continue;
      if (bound?.words !== spans.words) bound = { words: spans.words, run: bind(spans.bytes, spans.words) };
      stopped = !bound.run(progress, stop);
    }
    const { faults, read, written, recordLines, texts } = progress;
    const findings = new Findings(
      faults,
      [],
      counter?.audits ? counter.log : undefined,
      counter?.take(counts),
      plan.warnings.takeRaised(raised),
    );
    return { output: sink.finish(stopped), findings, read, written, recordLines, texts, ...source.finish() };
  };
}
