import { flattened, revived, type Task } from "../exec/threads/messages.js";
import type { CsvReading } from "../formats/csv/dialect.js";
import type { Conversion } from "../formats/format.js";
import { loadFormat } from "../formats/registry.js";
import { analyze } from "../plan/logical/analyze.js";
import type { ProgramOptions } from "../plan/logical/options.js";
import type { Layout } from "../plan/logical/plan.js";
import type { NullfixError } from "../core/errors.js";
import type { BlockCensus } from "./block-stats.js";
import { decodedCensus } from "./decoded-stats.js";
import { KernelCensus } from "./kernel-stats.js";
import { rulesOf } from "./rules.js";

/** All that a thread needs to take the census of one input's blocks. */
export interface ProfileSpec {
  readonly options: Omit<ProgramOptions, "functions">;
  readonly layout: Layout;
  readonly conversion: Omit<Conversion, "plan" | "writing">;
}

export interface CensusTask {
  readonly task: Task<BlockCensus>;
  /** Whether most blocks will go through the kernel, which makes no object for a cell. */
  readonly fast: boolean;
}

export async function censusTask(spec: ProfileSpec): Promise<CensusTask> {
  const conversion = { ...spec.conversion, plan: analyze([], spec.layout, spec.options, { readAll: true }) };
  const { plan, reading, options } = conversion;
  const format = await loadFormat(reading.format, options);
  const rules = rulesOf(plan, reading.format);
  const kernel =
    reading.format === "csv"
      ? KernelCensus.of({ ...conversion, reading: reading as CsvReading }, rules)
      : undefined;
  let decoded: Task<BlockCensus> | undefined;
  return {
    task: (block) => kernel?.take(block) ?? (decoded ??= decodedCensus(format, conversion, rules))(block),
    fast: kernel !== undefined,
  };
}

const mapErrors = (result: BlockCensus, change: (error: unknown) => unknown): BlockCensus => ({
  ...result,
  bad: result.bad.map((bad) => ({ ...bad, error: change(bad.error) as NullfixError })),
});

export const reviveCensus = (result: BlockCensus): BlockCensus => mapErrors(result, revived);

export async function workerTask(spec: ProfileSpec): Promise<Task<BlockCensus>> {
  const { task } = await censusTask(spec);
  return (block) => mapErrors(task(block), flattened);
}
