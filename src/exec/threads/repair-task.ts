import { deserializeError, serializeError } from "../../core/error-transfer.js";
import type { NullfixError, ProgramText } from "../../core/errors.js";
import { packBatch } from "../../fills/batch/cell-batch.js";
import { type Packed, Packer, Unpacker } from "../../fills/batch/packing.js";
import type { Conversion, FormatName } from "../../formats/format.js";
import { loadFormat } from "../../formats/registry.js";
import { analyze, type AnalyzeOptions } from "../../plan/logical/analyze.js";
import type { ProgramOptions } from "../../plan/logical/options.js";
import type { Layout } from "../../plan/logical/plan.js";
import type { Seed } from "../../plan/physical/inline-fills.js";
import type { Pass } from "../../plan/physical/physical-plan.js";
import type { Untyped } from "../../types/untyped/untyped.js";
import type { JobOptions } from "../options.js";
import { optionsWith } from "../options/registry.js";
import { inOwnOrder } from "../partitions/columns.js";
import { type KeySpec, keyTask } from "../partitions/key-pass.js";
import { type LoopOutput, type LoopRequest, PassLoops } from "../passes/loop-task.js";
import { parseSources } from "../program.js";
import { modulePaths, withFunctions } from "../udf.js";
import type { Task, WithBytes } from "./messages.js";

/** All that a worker needs to plan the program again, since a plan holds functions and cannot be sent. */
export interface RepairSpec {
  readonly program: readonly ProgramText[];
  readonly options: Omit<ProgramOptions, "functions"> & { readonly udf: readonly string[] };
  readonly layout: Layout;
  readonly analyzeOptions: AnalyzeOptions;
  /** Whether columns are written in the order in which this input has them. */
  readonly keepsOwnOrder: boolean;
  readonly conversion: Omit<Conversion, "plan" | "writeSpec">;
  readonly to: FormatName;
  readonly pass: Pass;
  readonly seeds: Packed;
  readonly stop: boolean;
}

/** The options that planning reads. The others may be callbacks, which cannot be sent. */
export const optionsForWorkers = (options: JobOptions): RepairSpec["options"] => ({
  ...optionsWith("sentToWorkers", options),
  udf: modulePaths(options),
});

const withErrors = (output: LoopOutput, change: (error: unknown) => unknown): LoopOutput =>
  "bad" in output && output.bad.length > 0
    ? { ...output, bad: output.bad.map((bad) => ({ ...bad, error: change(bad.error) as NullfixError })) }
    : output;

export const reviveOutput = (output: LoopOutput): LoopOutput => withErrors(output, deserializeError);

/** A request or an output, in a form that can go to another thread. */
export const withPackedBatch = <T extends LoopRequest | LoopOutput>(message: T): T =>
  "batch" in message && message.batch && "cells" in message.batch
    ? { ...message, batch: packBatch(message.batch) }
    : message;

export function packSeeds(seeds: ReadonlyMap<number, Seed>): Packed {
  const packer = new Packer();
  packer.value([...seeds].map(([step, { values, checks }]) => [step, values, checks]));
  return packer.finish();
}

function unpackSeeds(packed: Packed): Map<number, Seed> {
  const entries = new Unpacker(packed).value() as [number, Untyped[], boolean][];
  return new Map(entries.map(([step, values, checks]) => [step, { values, checks }]));
}

async function repairTask(spec: RepairSpec): Promise<Task<LoopOutput, LoopRequest>> {
  const { options, readSpec, positions } = spec.conversion;
  const shared = analyze(
    parseSources(spec.program),
    spec.layout,
    await withFunctions(spec.options),
    spec.analyzeOptions,
  );
  const plan = spec.keepsOwnOrder ? inOwnOrder(shared, positions) : shared;
  const from = await loadFormat(readSpec.format, options);
  const to = spec.pass.purpose === "write" ? await loadFormat(spec.to, options) : undefined;
  const loops = new PassLoops(
    spec.pass,
    { ...spec.conversion, plan },
    from,
    to,
    spec.stop,
    unpackSeeds(spec.seeds),
  );
  return (request) => withPackedBatch(withErrors(loops.run(request), serializeError));
}

/** The task for any spec that a run sends its workers. */
export async function workerTask(spec: RepairSpec | KeySpec): Promise<Task<WithBytes, LoopRequest>> {
  if (!("findsKeysIn" in spec)) return repairTask(spec);
  return keyTask(await loadFormat(spec.findsKeysIn.format, spec.options), spec.findsKeysIn);
}
