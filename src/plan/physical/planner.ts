import { needsWholeInput } from "../../fills/registry.js";
import type { Expr } from "../../functions/expr.js";
import { listsChanges, type Plan, type Step } from "../logical/plan.js";
import { insertsRecords, slotsWritten } from "../logical/steps.js";
import { canBeCarried, canBeConstant, hasFloats } from "./inline-fills.js";
import type { ChunkUse, Pass, PhysicalPlan, SinkKind } from "./physical-plan.js";
import { reportedColumns } from "./reported-columns.js";
import { aggregateRounds, type ObservedSlots, type StageRequest, stagesOf, unusedFills } from "./stages.js";

const SPAN_BLOCK = 1 << 20;
const LARGE_BLOCK = 1 << 22;
/** Rows take some thirty times the memory of their bytes. */
export const ROW_BLOCK = 1 << 16;
/** Blocks shrink where the output is more than this many times the input. */
const MAX_EXPANSION = 4;
const MIN_BLOCK = 1 << 8;
/** An inserted record counts as this many bytes of a block at least, and this many more for each column. */
const MIN_RECORD_SIZE = 32;
const MIN_CELL_SIZE = 8;
/** V8 takes longer to compile this many expressions than the interpreter takes to run them on a wide table. */
const MAX_GENERATED = 10_000;

/** What the formats, the options and the runtime allow. A string says why something cannot be had. */
export interface Capabilities {
  readonly cannotGenerate?: string;
  readonly cannotReadSpans?: string;
  /** How the output is written from spans; or else how it is written from rows, and why. */
  readonly sink: { readonly kind: SinkKind; readonly needsRows?: string };
  /** Whether that output is the input's own bytes, with nothing but changed cells spelled anew. */
  readonly copiesInput?: boolean;
  /** Whether the input has row groups, and whether the output has. */
  readonly readsGroups?: boolean;
  readonly writesGroups?: boolean;
  readonly chunks?: ChunkUse;
  readonly cannotReadOnWorkers?: string;
  readonly cannotWriteOnWorkers?: string;
  /** The output columns whose types must be found before anything is written. */
  readonly inferred?: ObservedSlots;
  /** About how many times larger a record becomes, as it does when most of the columns are absent from it. */
  readonly expansion?: number;
  /** About how many bytes a record has, if blocks are measured in bytes. */
  readonly recordSize?: number;
  readonly perPartition?: boolean;
  /** Whether the run makes a report. */
  readonly reports?: boolean;
  /** Overrides the size that would be chosen. */
  readonly blockSize?: number;
}

/** How many expressions the generator would write out. Those of a loop over columns count as one. */
function generatedSize(steps: readonly Step[]): number {
  const sizeOf = (step: Step): number =>
    step.kind === "dropna"
      ? step.columns.filter(({ missing }) => !isPlainNullTest(missing)).length
      : Number(step.kind !== "assign" || step.template === undefined);
  return steps.reduce((size, step) => size + sizeOf(step), 0);
}

export const isPlainNullTest = (expr: Expr): boolean => expr.kind === "isnull" && expr.arg.kind === "slot";

export const isTooLongToGenerate = ({ steps }: Plan): boolean => generatedSize(steps) > MAX_GENERATED;

/** A change is logged in some thirty bytes, and an empty cell takes one. So the more columns are written, the smaller. */
const loggedBlock = ({ open, steps, inputs, watch }: Plan): number =>
  !open && slotsWritten(steps).size * 2 > inputs.length ? 1 << 17 : watch === "audit" ? 1 << 18 : 1 << 19;

function withReport(plan: Plan, last: StageRequest["last"]): StageRequest["last"] {
  const { slots, measured } = reportedColumns(plan);
  return { ...last, reports: true, slots: [...(last?.slots ?? []), ...slots], axes: measured };
}

/** The one place that decides how a program is run over files. */
export function planPhysically(plan: Plan, capabilities: Capabilities): PhysicalPlan {
  const { inferred, sink, expansion = 1 } = capabilities;
  const shrinkage = 2 ** Math.max(Math.ceil(Math.log2(expansion / MAX_EXPANSION)), 0);
  const interprets =
    capabilities.cannotGenerate ?? (isTooLongToGenerate(plan) ? "the program is very long" : undefined);

  // Looking for NaN pays where chunks are filled without a loop. A step would not count one that stays as missing.
  const isConstant = (fill: Parameters<typeof canBeConstant>[0]): boolean =>
    canBeConstant(fill) && (!hasFloats(fill) || (capabilities.chunks !== undefined && plan.watch === "off"));
  const onlyFills =
    capabilities.copiesInput === true &&
    plan.watch !== "audit" &&
    (plan.rest < 0 || !insertsRecords(plan)) &&
    plan.steps.every(({ kind }) => kind === "fill" || kind === "complete" || kind === "verify");
  // Where other fills need a stage anyhow, one more operator costs less than a second loop.
  const keepsAggregateOperators =
    onlyFills && plan.steps.some((step) => step.kind === "fill" && !isConstant(step) && !canBeCarried(step));

  function pass(purpose: Pass["purpose"], request: Omit<StageRequest, "maxInserted">): Pass {
    const writes = purpose === "write";
    const fallback = interprets ?? capabilities.cannotReadSpans ?? (writes ? sink.needsRows : undefined);
    const fills = plan.steps.flatMap((step, index) =>
      step.kind === "fill" && request.operatorFor(step, index) ? step : [],
    );
    const hasGroups = capabilities.readsGroups === true || (writes && capabilities.writesGroups === true);
    // One loop on one thread is quicker than two on several, so values are carried wherever that leaves one.
    // Not so where it also decodes or encodes pages.
    const carries =
      writes &&
      !fallback &&
      !hasGroups &&
      !request.last &&
      fills.length > 0 &&
      fills.every(canBeCarried) &&
      !insertsRecords(plan);
    const watch = writes ? plan.watch : "off";
    const largeBlocks = hasGroups && !fallback && watch !== "audit";
    const spanBlock = largeBlocks ? LARGE_BLOCK : listsChanges(watch) ? loggedBlock(plan) : SPAN_BLOCK;
    const blockSize =
      capabilities.blockSize ?? Math.max((fallback ? ROW_BLOCK : spanBlock) / shrinkage, MIN_BLOCK);
    const stages = stagesOf(plan, {
      ...request,
      ...(carries && { operatorFor: () => undefined }),
      maxInserted: Math.ceil(
        blockSize /
          Math.max(capabilities.recordSize ?? 0, MIN_RECORD_SIZE + plan.outputs.length * MIN_CELL_SIZE),
      ),
    });
    const kind = fallback && sink.kind !== "rows" ? "encode" : sink.kind;
    const singleThread =
      capabilities.cannotReadOnWorkers ??
      (writes ? capabilities.cannotWriteOnWorkers : undefined) ??
      (carries ? "the last value is carried from block to block" : undefined) ??
      (plan.deterministic ? undefined : "a function is not deterministic") ??
      (fallback && stages[0].loop.sink === "cells"
        ? "rows are too costly to send between threads"
        : undefined);
    return {
      purpose,
      source: fallback ? "rows" : "spans",
      evaluator: interprets ? "interpreted" : "generated",
      watch,
      fallback,
      singleThread,
      carries,
      splices:
        writes && !fallback && onlyFills && stages.length === 2 && stages[1].loop.start === plan.steps.length,
      blockSize,
      largeBlocks,
      chunks: writes ? capabilities.chunks : undefined,
      smallBlocks: shrinkage > 1 ? `records grow about ${Math.round(expansion)} times` : undefined,
      stages: stages.map((stage) =>
        stage.loop.sink === "cells" ? stage : { ...stage, loop: { ...stage.loop, sink: kind } },
      ),
    };
  }

  // A function that is not deterministic must see each record once, so its records wait on disk instead.
  const rereads = plan.deterministic;
  const operatorsFrom =
    (accumulating: number, unused?: ReadonlySet<number>): StageRequest["operatorFor"] =>
    (fill, step) => {
      const isKnown = step < accumulating && !(keepsAggregateOperators && accumulating === Infinity);
      if (rereads && isConstant(fill) && isKnown && !capabilities.perPartition) return undefined;
      if (unused?.has(step)) return { kind: "check", step };
      if (!rereads || !needsWholeInput(fill)) return { kind: "fill", step };
      return { kind: step >= accumulating ? "accumulate" : "apply", step };
    };
  const whole = { end: plan.steps.length, operatorFor: operatorsFrom(Infinity) };
  const last = inferred && ({ ...inferred, operator: { kind: "infer", holds: !rereads } } as const);
  const held = rereads ? undefined : last;
  return {
    passes: [
      ...(rereads ? aggregateRounds(plan) : []).map((round) =>
        pass("aggregate", {
          end: round.end,
          operatorFor: operatorsFrom(round.start, unusedFills(plan, round)),
        }),
      ),
      ...(last && rereads ? [pass("infer", { ...whole, last })] : []),
      pass("write", {
        ...whole,
        last: capabilities.reports ? withReport(plan, held) : held,
        sink: sink.kind,
      }),
    ],
  };
}
