import type { BlockResult } from "../formats/format.js";
import { loadFormat } from "../formats/registry.js";
import type { Plan } from "../plan/logical/plan.js";
import { explainLimit, NullfixError } from "../core/errors.js";
import { Binder } from "./partitions/binder.js";
import { BlockDriver, breadthFor } from "./by-blocks.js";
import { checkDestinations } from "./outputs/destinations.js";
import { explainFailure } from "./outputs/failure.js";
import { guardHeap } from "./heap.js";
import type { Job, Summary } from "./job.js";
import { checkOptions } from "./options.js";
import { Output } from "./outputs/output.js";
import { defaultJobs, Pool } from "./threads/pool.js";
import { fused } from "./processor.js";
import { type RepairSpec, reviveResult } from "./threads/repair-task.js";
import { RunState } from "./run-state.js";
import { checkSideFiles } from "./outputs/side-files.js";

export function watchOf({ options, count }: Job): Plan["watch"] {
  if (options.audit !== undefined || options.onChange) return "audit";
  return count || options.summaryJson !== undefined ? "count" : "off";
}

/** Whether the lead input takes the fast path. */
export async function isFused(run: RunState): Promise<boolean> {
  const { firstPartition } = run.binder;
  return (
    firstPartition.patched &&
    fused(
      firstPartition.format,
      run.conversionFor(firstPartition, await Output.create(run.binder, firstPartition, undefined)),
    ) !== undefined
  );
}

async function repair(run: RunState, pool: Pool<RepairSpec, BlockResult>): Promise<void> {
  const { binder, metrics } = run;
  if (binder.options.blockSize !== undefined) await pool.start();
  else if (!binder.hasFills) pool.expect(binder.job.inputs.reduce((sum, { size = 0 }) => sum + size, 0));
  await binder.start(breadthFor(pool.jobs));
  run.warnings.beginInput(binder.firstPartition);
  await metrics.open();
  const { firstPartition } = binder;
  const inference = (await loadFormat(firstPartition.to, binder.formatOptions)).inferSchema?.(
    firstPartition.plan,
    firstPartition.reader.readSpec,
  );
  if (!inference && !binder.separate) await (await run.outputFor(firstPartition)).open();
  if (inference || (binder.hasFills && !(await isFused(run))))
    await (await import("./by-batches.js")).driveBatches(run, inference);
  else await new BlockDriver(run, pool).drive();
}

/** Settles as `work` does, or rejects as soon as the signal is aborted. */
function unlessAborted(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    if (signal.aborted) abort();
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Runs a job to its end. However that comes, every file, pipe and worker is closed. */
export async function runJob(job: Job): Promise<Summary> {
  const { options, inputs } = job;
  const pool = new Pool<RepairSpec, BlockResult>(
    "repair-worker.cjs",
    options.jobs ?? defaultJobs(),
    reviveResult,
  );
  let run: RunState | undefined;
  guardHeap();
  try {
    options.signal?.throwIfAborted();
    checkOptions(options);
    checkDestinations(inputs, options);
    checkSideFiles(options, inputs, job.program);
    run = new RunState(await Binder.create(job, { watch: watchOf(job) }));
    await unlessAborted(repair(run, pool), options.signal);
    run.warnings.endRun(run.metrics.summary(run.binder.firstPartition.plan));
    await run.finish();
    for (const note of run.metrics.notes()) options.onNote?.(note);
    return run.metrics.summary(run.binder.firstPartition.plan);
  } catch (error) {
    await run?.abort();
    const cause =
      error instanceof NullfixError || !options.signal?.aborted ? explainLimit(error) : options.signal.reason;
    throw explainFailure(cause, job, run?.replaced ?? []);
  } finally {
    await Promise.all([
      pool.close(),
      run ? run.binder.close() : Promise.all(inputs.map((input) => input.release())),
    ]);
  }
}
