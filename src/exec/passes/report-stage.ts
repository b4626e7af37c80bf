import { Findings } from "../../fills/batch/cell-batch.js";
import type { Partition } from "../partitions/binder.js";
import type { RunState } from "../run-state.js";
import type { BatchPayload, PassEvent } from "./events.js";

/** Shows each batch to the report. That is no operator, since inputs with outputs of their own may differ in their plans. */
export async function* throughReport(
  events: AsyncIterable<PassEvent<BatchPayload>>,
  { metrics: { report }, binder }: RunState,
  slotsOf: (partition: Partition) => readonly number[],
): AsyncGenerator<PassEvent<BatchPayload>> {
  for await (const event of events) {
    if (event.kind === "begin" && binder.options.perPartition && binder.job.inputs.length > 1)
      report?.beginPartition(event.partition.input.name);
    if (event.kind === "block") {
      const { plan } = event.partition;
      const { batch } = event.payload;
      report?.add(plan, slotsOf(event.partition), batch);
      const { faults, counts, raised } = batch.findings;
      // Only an audit has any more use for the changes.
      if (plan.watch !== "audit") batch.findings = new Findings(faults, [], undefined, counts, raised);
    }
    yield event;
  }
}
