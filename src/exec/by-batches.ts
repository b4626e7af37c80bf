import { ChangeCounter } from "../codegen/change-counter.js";
import type { Encoder, SchemaInference } from "../formats/format.js";
import { Batches } from "./batches.js";
import { OrderedWriter } from "./outputs/ordered-writer.js";
import { resultOf } from "./processor.js";
import type { RunState } from "./run-state.js";

/** Drives a program whose records wait on one another, or whose output must see them all first. */
export async function driveBatches(run: RunState, inference: SchemaInference | undefined): Promise<void> {
  const { binder, metrics } = run;
  const { plan } = binder.firstPartition;
  const counter = plan.watch === "off" ? undefined : new ChangeCounter(plan);
  const batches = new Batches(binder, counter, run);
  try {
    const events = inference ? batches.afterSurvey((batch) => inference.see(batch)) : batches.repaired();
    let orderedWriter: OrderedWriter | undefined;
    let encoding: { key: unknown; encoder: Encoder } | undefined;
    for await (const { partition, decoder, batch, ended } of events) {
      run.inferredColumns ??= inference?.columns();
      orderedWriter ??= new OrderedWriter(run, partition, await run.outputFor(partition));
      const { output } = orderedWriter;
      if (batch) {
        const key = output.format.local || binder.separate ? orderedWriter : decoder;
        if (encoding?.key !== key)
          encoding = { key, encoder: output.format.encoder(run.conversionFor(partition, output)) };
        await orderedWriter.deliver(resultOf(plan, batch, decoder, encoding.encoder, metrics.stop, counter));
      } else if (ended) {
        await orderedWriter.end();
        orderedWriter = undefined;
      } else {
        await orderedWriter.begin();
      }
    }
  } finally {
    batches.close();
  }
}
