import { explainLimit, NullfixError } from "../core/errors.js";
import type { Plan } from "../plan/logical/plan.js";
import { guardHeap } from "./heap.js";
import type { Job, Summary } from "./job.js";
import { checkOptions } from "./options/check.js";
import { checkDestinations } from "./outputs/destinations.js";
import { explainFailure } from "./outputs/failure.js";
import { checkSideFiles } from "./outputs/side-files.js";
import { Binder } from "./partitions/binder.js";
import type { KeyPool } from "./partitions/key-pass.js";
import { destinationOf } from "./passes/capabilities.js";
import type { LoopOutput } from "./passes/loop-task.js";
import { type RepairPool, Scheduler } from "./passes/scheduler.js";
import { settleColumns } from "./passes/settle-columns.js";
import { breadthFor, writePass } from "./passes/write-pass.js";
import { RunState } from "./run-state.js";
import { defaultJobs } from "./threads/dispatcher.js";
import { Pool } from "./threads/pool.js";
import { type RepairSpec, reviveOutput } from "./threads/repair-task.js";

export function watchOf({ options, count }: Job): Plan["watch"] {
  if (options.audit !== undefined || options.onChange) return "audit";
  if (options.report !== undefined) return "list";
  return count || options.summaryJson !== undefined ? "count" : "off";
}

async function repair(run: RunState, pool: RepairPool): Promise<void> {
  const { binder, metrics } = run;
  const bytes = binder.job.inputs.reduce((sum, { size = 0 }) => sum + size, 0);
  // Workers start while the inputs are opened, unless a fill may turn out to have no use for them.
  if (binder.options.blockSize !== undefined) await pool.start();
  else if (!binder.hasFills || binder.options.lookups) pool.expect(bytes);
  const breadth = breadthFor(pool.jobs);
  // Workers make a task of either kind of spec.
  binder.pool = pool as unknown as KeyPool;
  await settleColumns(binder, pool);
  await binder.start(breadth);
  run.warnings.beginInput(binder.firstPartition);
  await metrics.open();
  const destination = await destinationOf(binder);
  if (!destination.inference && !binder.separate) await (await run.outputFor(binder.firstPartition)).open();
  const scheduler = new Scheduler(run, pool, destination);
  if (scheduler.plan.passes.some(({ singleThread }) => !singleThread)) pool.expect(bytes);
  try {
    await scheduler.prepare();
    await writePass(run, scheduler, breadth, destination.inference);
  } finally {
    await scheduler.close();
  }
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

export const repairPool = ({ jobs = defaultJobs(), udf = [], onNote }: Job["options"]): RepairPool =>
  new Pool<RepairSpec, LoopOutput>({
    entry: "repair-worker.cjs",
    jobs,
    isIsolated: [udf].flat().length > 0,
    revive: reviveOutput,
    note: onNote,
  });

/** Runs a job to its end. However that comes, every file, pipe and worker is closed. */
export async function runJob(job: Job): Promise<Summary> {
  const { options, inputs } = job;
  const pool = repairPool(options);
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
    for (const note of [...run.metrics.notes(), ...run.metrics.lookupNotes(run.binder.firstPartition.plan)])
      options.onNote?.(note);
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
