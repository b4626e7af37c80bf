import type { RowBatch } from "../codegen/row-batch.js";
import { canGenerate } from "../codegen/code.js";
import { isTooWide } from "../codegen/generate.js";
import { ChangeCounter } from "../codegen/change-counter.js";
import type {
  Block,
  Conversion,
  Decoder,
  Encoder,
  Format,
  BlockInfo,
  BlockResult,
  Processor,
} from "../formats/format.js";
import { stopOf } from "../formats/write-rows.js";
import type { Plan } from "../plan/logical/plan.js";
import { reserveHeap } from "../core/limits.js";

/** About what a block takes once its records are rows. Only a long record makes a large block, and that is mostly text. */
export const heapForRows = ({ bytes }: Block): number =>
  Math.min(bytes.length * 32, 2 << 20) + bytes.length * 2;

/** Writes a repaired batch, and says what became of its records. */
export function resultOf(
  plan: Plan,
  batch: RowBatch<BlockInfo>,
  decoder: Decoder,
  encoder: Encoder,
  stop: boolean,
  counter?: ChangeCounter,
): BlockResult {
  const { rows, origin } = batch;
  const bytes = encoder.encode(batch, stop);
  const end = stopOf(batch, stop);
  const inOrder = <T extends { index: number }>(items: T[]): T[] =>
    items.filter(({ index }) => index <= end).sort((a, b) => a.index - b.index);
  return {
    bytes,
    lines: origin.lines,
    read: rows.length,
    written: rows.reduce((count, row) => count + Number(row !== null), 0),
    bad: inOrder(batch.faults).map(({ index, error }) => ({
      error,
      line: decoder.lineOf(origin, index),
      text: decoder.textOf(origin, index),
    })),
    changes: inOrder(batch.changes).map((change) => ({
      ...change,
      line: decoder.lineOf(origin, change.index),
    })),
    noteCounts: origin.noteCounts,
    counts: counter?.take(),
    raised: plan.warnings.takeRaised(),
  };
}

/** The fast path, where the format, the options and this Node allow it. */
export function fused(from: Format, conversion: Conversion): Processor | undefined {
  return conversion.patched &&
    conversion.options.engine === "auto" &&
    canGenerate() &&
    !isTooWide(conversion.plan)
    ? from.fuse?.(conversion)
    : undefined;
}

/** The general path, for a plan without fills: each record becomes a row. */
export async function byRows(from: Format, to: Format, conversion: Conversion): Promise<Processor> {
  const { plan, options } = conversion;
  const { createPasses } = await import("../fills/pipeline.js");
  const counter = plan.watch === "off" ? undefined : new ChangeCounter(plan);
  const pipeline = createPasses(plan, {
    interpret: options.engine !== "auto",
    counter,
    reread: false,
  }).final();
  const decoder = from.decoder(conversion);
  const encoder = to.encoder(conversion);
  return (block, stop) => {
    reserveHeap(heapForRows(block));
    const [batch] = [...pipeline.push(decoder.decode(block))];
    return resultOf(plan, batch as RowBatch<BlockInfo>, decoder, encoder, stop, counter);
  };
}
