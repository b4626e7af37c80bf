import { deserializeError, serializeError } from "../core/error-transfer.js";
import type { NullfixError } from "../core/errors.js";
import type { Task } from "../exec/threads/messages.js";
import type { CsvReadSpec } from "../formats/csv/dialect.js";
import type { Conversion } from "../formats/format.js";
import { loadFormat } from "../formats/registry.js";
import { analyze } from "../plan/logical/analyze.js";
import type { ProgramOptions } from "../plan/logical/options.js";
import type { Layout } from "../plan/logical/plan.js";
import type { BlockProfile } from "./stats/block-stats.js";
import { decodedStats } from "./stats/decoded-stats.js";
import { KernelStats } from "./stats/kernel-stats.js";
import { rulesOf } from "./stats/rules.js";

/** All that a thread needs to collect the statistics of one input's blocks. */
export interface ProfileSpec {
  readonly options: Omit<ProgramOptions, "functions">;
  readonly layout: Layout;
  readonly conversion: Omit<Conversion, "plan" | "writeSpec">;
}

export interface StatsTask {
  readonly task: Task<BlockProfile>;
  /** Whether most blocks will go through the kernel, which makes no object for a cell. */
  readonly fast: boolean;
}

export async function statsTask(spec: ProfileSpec): Promise<StatsTask> {
  const conversion = { ...spec.conversion, plan: analyze([], spec.layout, spec.options, { readAll: true }) };
  const { plan, readSpec, options } = conversion;
  const format = await loadFormat(readSpec.format, options);
  const rules = rulesOf(plan, readSpec);
  const kernel =
    readSpec.format === "csv"
      ? KernelStats.of({ ...conversion, readSpec: readSpec as CsvReadSpec }, rules)
      : undefined;
  let decoded: Task<BlockProfile> | undefined;
  return {
    task: (block) => kernel?.take(block) ?? (decoded ??= decodedStats(format, conversion, rules))(block),
    fast: kernel !== undefined,
  };
}

const mapErrors = (result: BlockProfile, change: (error: unknown) => unknown): BlockProfile => ({
  ...result,
  bad: result.bad.map((bad) => ({ ...bad, error: change(bad.error) as NullfixError })),
});

export const reviveStats = (result: BlockProfile): BlockProfile => mapErrors(result, deserializeError);

export async function workerTask(spec: ProfileSpec): Promise<Task<BlockProfile>> {
  const { task } = await statsTask(spec);
  return (block) => mapErrors(task(block), serializeError);
}
