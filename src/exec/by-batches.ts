import { Tally } from "../codegen/change-counter.js";
import type { Encoder, Survey } from "../formats/format.js";
import { Batches } from "./batches.js";
import { Delivery } from "./outputs/ordered-writer.js";
import { outcomeOf } from "./processor.js";
import type { RunState } from "./run-state.js";

/** Drives a program whose records wait on one another, or whose output must see them all first. */
export async function driveBatches(run: RunState, survey: Survey | undefined): Promise<void> {
  const { binder, books } = run;
  const { plan } = binder.lead;
  const tally = plan.watch === "off" ? undefined : new Tally(plan);
  const batches = new Batches(binder, tally, run);
  try {
    const events = survey ? batches.afterSurvey((batch) => survey.see(batch)) : batches.repaired();
    let delivery: Delivery | undefined;
    let encoding: { key: unknown; encoder: Encoder } | undefined;
    for await (const { part, decoder, batch, ended } of events) {
      run.surveyed ??= survey?.columns();
      delivery ??= new Delivery(run, part, await run.outputFor(part));
      const { output } = delivery;
      if (batch) {
        const key = output.format.local || binder.separate ? delivery : decoder;
        if (encoding?.key !== key)
          encoding = { key, encoder: output.format.encoder(run.conversionFor(part, output)) };
        await delivery.deliver(outcomeOf(plan, batch, decoder, encoding.encoder, books.stop, tally));
      } else if (ended) {
        await delivery.end();
        delivery = undefined;
      } else {
        await delivery.begin();
      }
    }
  } finally {
    batches.close();
  }
}
