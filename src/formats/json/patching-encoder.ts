import { type Batch, reject } from "../../evaluate/batch.js";
import type { Rest, Row } from "../../plan/plan.js";
import { asBadRecord } from "../../types/errors.js";
import type { Untyped } from "../../types/untyped.js";
import { INPUT, SLACK } from "../assembly/layout.js";
import type { Encoder } from "../format.js";
import { kernelModule } from "../kernel.js";
import { Spans } from "../spans.js";
import { stopOf } from "../write-rows.js";
import { extentOf, hitsEnd, type JsonOrigin } from "./decoder.js";
import { type Edit, KEEP, Patcher, RECORDS_A_ROUND, REMOVE } from "./patcher.js";
import type { JsonConversion } from "./shape.js";

/** Writes rows over the JSON that they came from. */
export function patchingEncoder(conversion: JsonConversion): Encoder {
  const { plan, reading } = conversion;
  // Only copying is asked of the spans here, so none is ever read as a value.
  const spans = new Spans(kernelModule("json"), () => null);
  const patcher = new Patcher(spans, INPUT, conversion);
  const { edits } = patcher;

  /** A null that a fill has left keeps its spelling, which may be a token. */
  function editOf(value: Untyped, assigned: boolean): Edit {
    if (value === undefined) return REMOVE;
    if (value === null) return assigned ? patcher.null : KEEP;
    return patcher.hold(value);
  }

  function prepare(row: Row): void {
    for (const { input, slot, written } of plan.outputs)
      edits[input] = editOf(row[slot], written === "assigned");
    if (plan.rest < 0) return;
    const { values } = row[plan.rest] as Rest;
    for (let other = 0; other < values.length; other++) {
      edits[plan.inputs.length + other] = editOf(values[other], false);
    }
  }

  function encode(batch: Batch<JsonOrigin>, stop: boolean): Uint8Array {
    const { rows, origin } = batch;
    spans.reserve(origin.bytes.length + SLACK);
    spans.bytes.set(origin.bytes, INPUT);
    patcher.begin(0);
    const last = stopOf(batch, stop);
    let passed = 0;
    for (let index = 0; index < rows.length; index++) {
      if (index % RECORDS_A_ROUND === 0) {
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
    return patcher.finish(reading.shape === "array" ? passed : origin.bytes.length - 1);
  }

  return { encode: (batch, stop) => encode(batch as Batch<JsonOrigin>, stop) };
}
