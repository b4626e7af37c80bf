import { reject, type RowBatch } from "../../../codegen/row-batch.js";
import type { SpanRest } from "../../../codegen/spans/span-parts.js";
import { asBadRecord } from "../../../core/errors.js";
import { INPUT, SLACK } from "../../../kernel/assembly/layout.js";
import type { Row } from "../../../plan/logical/plan.js";
import type { Encoder } from "../../format.js";
import { stopOf } from "../../write-rows.js";
import type { JsonConversion } from "../framing.js";
import { jsonSpans } from "../kernel.js";
import { extentOf, hitsEnd, type JsonBlockInfo } from "../read/decoder.js";
import { MAX_ROUND } from "../read/scanning/kernel-indexer.js";
import { Patcher } from "./patcher.js";

/** Writes rows over the JSON that they came from. */
export function patchingEncoder(conversion: JsonConversion): Encoder {
  const { plan, readSpec } = conversion;
  const spans = jsonSpans();
  const patcher = new Patcher(spans, INPUT, conversion);
  const { edits } = patcher;

  function prepare(row: Row): void {
    for (const { input, slot, written } of plan.outputs)
      edits[input] = patcher.editOf(row[slot], written === "assigned");
    if (plan.rest < 0) return;
    const { values, initial } = row[plan.rest] as SpanRest;
    for (let other = 0; other < values.length; other++) {
      edits[plan.inputs.length + other] = patcher.editOf(values[other], initial[other] !== null);
    }
  }

  function encode(batch: RowBatch<JsonBlockInfo>, stop: boolean): Uint8Array {
    const { rows, origin } = batch;
    spans.reserve(origin.bytes.length + SLACK);
    spans.bytes.set(origin.bytes, INPUT);
    patcher.begin(0);
    const last = stopOf(batch, stop);
    let passed = 0;
    for (let index = 0; index < rows.length; index++) {
      if (index % MAX_ROUND === 0) {
        spans.flush();
        spans.clearScratch();
      }
      const extent = extentOf(origin, index);
      if (index === last) return patcher.finish(extent.from);
      const row = rows[index];
      try {
        if (row !== null) prepare(row);
      } catch (error) {
        reject(batch, index, asBadRecord(error));
        if (stop) return patcher.finish(extent.from);
      }
      if (rows[index] === null) patcher.drop(extent);
      else patcher.write(extent, origin.hits, hitsEnd(origin, index - 1), hitsEnd(origin, index));
      passed = extent.to;
    }
    return patcher.finish(readSpec.framing === "array" ? passed : origin.bytes.length);
  }

  return { encode: (batch, stop) => encode(batch as RowBatch<JsonBlockInfo>, stop) };
}
