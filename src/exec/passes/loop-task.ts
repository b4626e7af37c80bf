import { CellSink } from "../../codegen/spans/cell-sink.js";
import type { RowBatch } from "../../codegen/row-batch.js";
import { RowLoop } from "../../codegen/row-loop.js";
import { compileSpanLoop } from "../../codegen/spans/span-loop.js";
import type { SpanSink, SpanSource } from "../../codegen/spans/span-parts.js";
import { reserveHeap } from "../../core/limits.js";
import { CellBatch, Findings, type PackedBatch, unpackBatch } from "../../fills/batch/cell-batch.js";
import { type CellSyntax, NO_SYNTAX } from "../../fills/batch/cell-syntax.js";
import { type Expansion, inInsertedRecord, insertedCountOf } from "../../fills/batch/expansion.js";
import type {
  Block,
  BlockInfo,
  BlockResult,
  Conversion,
  Decoder,
  Expander,
  Format,
  SpanAccess,
  WriteSpec,
} from "../../formats/format.js";
import { stopOf } from "../../formats/write-rows.js";
import { Splicer } from "../../kernel/splicer.js";
import { insertsRecords, slotUse } from "../../plan/logical/steps.js";
import { type Seed, stepsOf } from "../../plan/physical/inline-fills.js";
import type { Loop, Pass, Stage } from "../../plan/physical/physical-plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import { auditFormatter, type AuditRequest, listChanges } from "../outputs/audit-lines.js";
import { expandedLocator, type RecordLocator } from "./record-locator.js";

/** A block on its way to one of a pass's loops. */
export interface LoopRequest extends Block {
  readonly stage: number;
  /** What the stage before left. It is packed on its way to a worker. */
  readonly batch?: CellBatch | PackedBatch;
  /** Memory in which the loop's own batch is best put. */
  readonly cellRoom?: Uint8Array;
  /** For a loop that carries values along. */
  readonly carry?: Untyped[];
  /** For the loop that writes. */
  readonly writeSpec?: WriteSpec;
  /** Asks for the audit's lines of a block that has been written, and for no loop. */
  readonly audit?: AuditRequest;
}

export interface CellsResult {
  readonly bytes?: undefined;
  readonly lines: number;
  readonly batch: CellBatch | PackedBatch;
}

export interface RowsResult {
  readonly bytes?: undefined;
  readonly lines: number;
  readonly rows: RowBatch<BlockInfo>;
  readonly locator: RecordLocator;
}

export interface AuditResult {
  readonly bytes: Uint8Array;
  readonly lines: 0;
}

/** By the loop's sink: a batch for operators, rows for the caller, or the block's output. */
export type LoopOutput = CellsResult | RowsResult | BlockResult | AuditResult;

interface CompiledLoop {
  /** `relocate` turns a locator for the block that the loop reads into one for the block as it came. */
  run(
    request: LoopRequest,
    incoming: CellBatch | undefined,
    relocate: (locator: RecordLocator) => RecordLocator,
  ): LoopOutput;
  /** It may spare a block the loop. */
  readonly splicer?: Splicer;
}

/** That of a wide Parquet output is long. */
const KEYS = new WeakMap<WriteSpec, string>();

function keyOf(writeSpec: WriteSpec): string {
  const key = KEYS.get(writeSpec) ?? JSON.stringify(writeSpec);
  KEYS.set(writeSpec, key);
  return key;
}

/** The loops of one pass over inputs of one kind. Each is compiled when its first block comes. */
export class PassLoops {
  readonly syntax: CellSyntax;
  private readonly compiled = new Map<unknown, CompiledLoop>();
  private spanSource?: SpanSource;
  private decoder?: Decoder;
  private expander?: Expander;
  private formatAudit?: ReturnType<typeof auditFormatter>;

  /** `stop` says whether the first bad record ends the output. */
  constructor(
    private readonly pass: Pass,
    private readonly conversion: Omit<Conversion, "writeSpec">,
    private readonly from: Format,
    private readonly to: Format | undefined,
    private readonly stop: boolean,
    private readonly seeds?: ReadonlyMap<number, Seed>,
  ) {
    this.syntax = pass.source === "spans" ? (from.spans as SpanAccess).syntax(conversion) : NO_SYNTAX;
  }

  run(request: LoopRequest): LoopOutput {
    const { stage, writeSpec, batch, audit, room } = request;
    if (audit)
      return { bytes: (this.formatAudit ??= auditFormatter(this.conversion.plan))(audit, room), lines: 0 };
    const loop = this.loopFor(stage, writeSpec);
    const incoming = batch && this.unpacked(batch);
    const spliced = loop.splicer && incoming && splice(loop.splicer, request, incoming);
    if (spliced) return spliced;
    return incoming?.expansion
      ? this.runExpanded(loop, request, incoming, incoming.expansion)
      : loop.run(request, incoming, (locator) => locator);
  }

  /** The loop takes blank records for the block's own, so what it says of the block is put right afterwards. */
  private runExpanded(
    loop: CompiledLoop,
    request: LoopRequest,
    incoming: CellBatch,
    expansion: Expansion,
  ): LoopOutput {
    const block = (this.expander ??= this.from.expander(this.conversion))(request, expansion);
    const output = loop.run({ ...request, bytes: block.bytes, data: block.data }, incoming, (locator) =>
      expandedLocator(locator, block, expansion),
    ) as CellsResult | RowsResult | BlockResult;
    const { blockInfo } = incoming;
    if ("batch" in output) Object.assign(output.batch, { blockInfo, expansion });
    if (!("read" in output)) return { ...output, lines: blockInfo.lines };
    const inserted = insertedCountOf(expansion);
    return { ...output, ...blockInfo, read: output.read - inserted, inserted };
  }

  unpacked(batch: CellBatch | PackedBatch): CellBatch {
    return batch instanceof CellBatch ? batch : unpackBatch(batch, this.syntax);
  }

  loopFor(stage: number, writeSpec: WriteSpec | undefined): CompiledLoop {
    const key = writeSpec === undefined ? stage : keyOf(writeSpec);
    const { loop } = this.pass.stages[stage];
    const compiled =
      this.compiled.get(key) ??
      (this.pass.source === "spans"
        ? this.overSpans(this.pass.stages[stage], writeSpec)
        : { run: this.overRows(loop, writeSpec) });
    this.compiled.set(key, compiled);
    return compiled;
  }

  private overSpans(stage: Stage, writeSpec: WriteSpec | undefined): CompiledLoop {
    const { loop } = stage;
    const { conversion, stop } = this;
    const { plan } = conversion;
    if (this.from.isColumnar) this.spanSource = undefined;
    const source = (this.spanSource ??= (this.from.spans as SpanAccess).source(conversion));
    const steps = stepsOf(plan, loop, this.seeds);
    const watches = this.pass.purpose === "write";
    if (loop.sink === "cells") {
      const sink = new CellSink(source, plan, loop, this.pass.splices);
      const run = compileSpanLoop(plan, loop, steps, source, sink, watches);
      const listCells: CompiledLoop["run"] = ({ bytes, data, cellRoom }, incoming) => {
        const { output, findings, lines, noteCounts } = run({
          bytes,
          data,
          room: cellRoom,
          incoming,
          stop: false,
        });
        const batch = new CellBatch(output.cells, output.offsets, output.otherKeys, findings);
        batch.blockInfo = { lines, noteCounts };
        batch.places = output.places;
        batch.starts = output.starts;
        return { lines, batch };
      };
      return { run: listCells };
    }
    const createSink = this.to?.spanSinks?.[loop.sink as "patch" | "convert"];
    const sink = createSink?.({ ...conversion, writeSpec: writeSpec as WriteSpec }, source, {
      steps: steps.steps,
      loads: loop.loads,
      stop,
    }) as SpanSink<Uint8Array>;
    const run = compileSpanLoop(plan, loop, steps, source, sink, watches);
    const write: CompiledLoop["run"] = ({ bytes, data, room, cellRoom, carry }, incoming, relocate) => {
      const taken = incoming && writeFromBatch(sink, incoming, room, data);
      if (taken) return taken;
      const { output, findings, recordLines, texts, ...counts } = run({
        bytes,
        data,
        room,
        incoming,
        carry,
        stop,
      });
      const locator = relocate({
        lineOf: (index) => recordLines[index],
        textOf: (index) => texts.get(index) ?? "",
      });
      return { ...counts, bytes: output, ...located(findings, locator, counts.read, cellRoom) };
    };
    if (!this.pass.splices || !sink.copiesInput) return { run: write };
    const blank = insertsRecords(plan) ? source.blankRecord?.(loop.loads ?? []) : undefined;
    return { run: write, splicer: new Splicer(blank) };
  }

  private overRows(loop: Loop, writeSpec: WriteSpec | undefined): CompiledLoop["run"] {
    const { conversion, stop, pass } = this;
    const encoder = writeSpec && this.to?.encoder({ ...conversion, writeSpec });
    const own = stepsOf(conversion.plan, loop, this.seeds).steps;
    const needed = loop.sink === "cells" ? loop.stores : encoder?.slots;
    const decoder = this.from.isColumnar
      ? this.from.decoder(conversion, needed && slotUse(own, [...needed, ...(loop.loads ?? [])]))
      : (this.decoder ??= this.from.decoder(conversion));
    const steps = new RowLoop(conversion.plan, loop, own, {
      interpret: pass.evaluator === "interpreted",
      watches: pass.purpose === "write",
    });
    return (block, incoming, relocate) => {
      reserveHeap(heapForRows(block));
      const { rows, faults, origin } = decoder.decode(block);
      const { lines, noteCounts } = origin;
      const findings = steps.apply(rows, faults, incoming);
      if (loop.sink === "cells")
        return {
          lines,
          batch: Object.assign(steps.store(rows, findings), { blockInfo: { lines, noteCounts } }),
        };
      const batch = { rows, faults: findings.faults, changes: findings.changes, origin };
      const locator = relocate({
        lineOf: (index) => decoder.lineOf(origin, index),
        textOf: (index) => decoder.textOf(origin, index),
      });
      if (!encoder) return { lines, rows: batch, locator };
      const bytes = encoder.encode(batch, stop);
      const written = rows.reduce((count, row) => count + Number(row !== null), 0);
      return {
        bytes,
        lines,
        noteCounts,
        read: rows.length,
        written,
        ...located(findings, locator, stopOf(batch, stop) + 1, block.cellRoom),
      };
    };
  }
}

/** A block's result without its last loop; undefined if that is needed. */
function splice(splicer: Splicer, block: Block, batch: CellBatch): BlockResult | undefined {
  const { offsets, blockInfo, expansion, findings } = batch;
  if (findings.faults.length > 0) return undefined;
  const bytes = splicer.splice(block.bytes, batch, block.room);
  const inserted = expansion ? insertedCountOf(expansion) : 0;
  const { lines, noteCounts } = blockInfo;
  const { counts, raised } = findings;
  return (
    bytes && {
      bytes,
      lines,
      noteCounts,
      read: offsets.length - inserted,
      inserted,
      written: offsets.length,
      bad: [],
      counts,
      raised,
    }
  );
}

/** The same for a sink that can write a block from the cells of its batch. */
function writeFromBatch(
  sink: SpanSink<Uint8Array>,
  batch: CellBatch,
  room: Uint8Array | undefined,
  data: unknown,
): BlockResult | undefined {
  const { faults, log, counts, raised } = batch.findings;
  const taken = faults.length === 0 && !log ? sink.takeBatch?.(batch, room, data) : undefined;
  return taken && { ...taken, ...batch.blockInfo, read: batch.offsets.length, bad: [], counts, raised };
}

/** About what a block takes once its records are rows. Only a long record makes a large block, and that is mostly text. */
const heapForRows = ({ bytes }: Block): number => Math.min(bytes.length * 32, 2 << 20) + bytes.length * 2;

/** The bad ones among the first `count` records, and the changes, in their order and with their lines. */
function located(
  findings: Findings,
  { lineOf, textOf, ordinalOf = () => 0 }: RecordLocator,
  count: number,
  room: Uint8Array | undefined,
): Pick<BlockResult, "bad" | "changes" | "counts" | "raised"> {
  const { faults, counts, raised } = findings;
  const bad = faults.filter(({ index }) => index < count).sort((a, b) => a.index - b.index);
  return {
    bad: bad.map(({ index, error }) => ({
      error: inInsertedRecord(error, ordinalOf(index)),
      line: lineOf(index),
      text: textOf(index),
    })),
    changes: listChanges(findings, lineOf, ordinalOf, room),
    counts,
    raised,
  };
}
