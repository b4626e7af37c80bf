import type { Conversion, BlockResult } from "../../formats/format.js";
import { loadFormat } from "../../formats/registry.js";
import { analyze, type AnalyzeOptions } from "../../plan/logical/analyze.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import type { Layout } from "../../plan/logical/plan.js";
import type { NullfixError, Source } from "../../core/errors.js";
import { flattened, revived, type Task } from "./messages.js";
import type { JobOptions } from "../options.js";
import { byRows, fused } from "../processor.js";
import { parseSources } from "../program.js";
import { modulePaths, withFunctions } from "../udf.js";

/** All that a worker needs to plan the program again, since a plan holds functions and cannot be sent. */
export interface RepairSpec {
  /** Equal for specs that are equal. */
  readonly id: number;
  readonly program: readonly Source[];
  readonly options: Omit<ProgramOptions, "functions"> & { readonly udf: readonly string[] };
  readonly layout: Layout;
  readonly analyzeOptions: AnalyzeOptions;
  readonly conversion: Omit<Conversion, "plan">;
  readonly stop: boolean;
}

const PLANNING = [
  "null",
  "nullIn",
  "strictNulls",
  "schema",
  "noAnsi",
  "timeZone",
  "dateFormat",
  "timestampFormat",
  "decimalComma",
] as const;

/** The options that planning reads. The others may be callbacks, which cannot be sent. */
export const optionsForWorkers = (options: JobOptions): RepairSpec["options"] => ({
  ...Object.fromEntries(PLANNING.map((name) => [name, options[name]])),
  udf: modulePaths(options),
});

/** Each task has a kernel memory of its own, so only so many are kept. */
export const MAX_TASKS = 8;

const withErrors = (result: BlockResult, change: (error: unknown) => unknown): BlockResult =>
  result.bad.length === 0
    ? result
    : { ...result, bad: result.bad.map((bad) => ({ ...bad, error: change(bad.error) as NullfixError })) };

export const reviveResult = (result: BlockResult): BlockResult => withErrors(result, revived);

const tasks = new Map<number, Task<BlockResult>>();

/** The task that a worker runs. */
export async function repairTask(spec: RepairSpec): Promise<Task<BlockResult>> {
  const known = tasks.get(spec.id);
  if (known) return known;
  const plan = analyze(
    parseSources(spec.program),
    spec.layout,
    await withFunctions(spec.options),
    spec.analyzeOptions,
  );
  const conversion = { ...spec.conversion, plan };
  const from = await loadFormat(conversion.readSpec.format, conversion.options);
  const processor =
    fused(from, conversion) ??
    (await byRows(from, await loadFormat(conversion.writeSpec.format, conversion.options), conversion));
  const task: Task<BlockResult> = (block) => withErrors(processor(block, spec.stop), flattened);
  if (tasks.size >= MAX_TASKS) tasks.clear();
  tasks.set(spec.id, task);
  return task;
}
