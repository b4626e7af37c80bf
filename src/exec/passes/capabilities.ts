import { canGenerate } from "../../codegen/code.js";
import type { Conversion, Format, SchemaInference } from "../../formats/format.js";
import { loadFormat } from "../../formats/registry.js";
import type { PhysicalPlan } from "../../plan/physical/physical-plan.js";
import { type Capabilities, planPhysically } from "../../plan/physical/planner.js";
import { Binder, type Partition } from "../partitions/binder.js";

/** Everything about an input that its loops depend on, but for how the output is spelled. */
export function conversionOf(
  binder: Binder,
  { plan, reader, positions, patched }: Partition,
): Omit<Conversion, "writeSpec"> {
  return { plan, options: binder.formatOptions, readSpec: reader.readSpec, positions, patched };
}

/** The format that an input's records are written in, and what it must find out first. */
export interface Destination {
  /** Undefined when the caller takes the rows. */
  readonly format?: Format;
  readonly inference?: SchemaInference;
}

/** As much of that as planning looks at. */
interface PlannedDestination extends Pick<Destination, "format"> {
  readonly inference?: Pick<SchemaInference, "slots" | "numbers" | "axes">;
}

export async function destinationOf(
  { firstPartition, formatOptions }: Binder,
  { to }: Partition = firstPartition,
): Promise<Destination> {
  const format = await loadFormat(to, formatOptions);
  return { format, inference: format.inferSchema?.(firstPartition.plan, firstPartition.reader.readSpec) };
}

function sinkOf(
  { patched, to }: Partition,
  { format }: PlannedDestination,
  copiesChunks: boolean,
): Capabilities["sink"] {
  if (!format) return { kind: "rows", needsRows: "the records are shown" };
  const kind = patched || copiesChunks ? "patch" : "convert";
  const needsRows = format.spanSinks?.[kind] ? format.sinkObstacle?.() : `${to} is encoded from rows`;
  return needsRows ? { kind: "encode", needsRows } : { kind };
}

function expansionOf({ plan, reader: { recordSize } }: Partition, { format }: PlannedDestination): number {
  if (plan.open || !recordSize) return 1;
  return (
    1 + plan.outputs.reduce((size, { name }) => size + (format?.overheadOf?.(name) ?? 1), 0) / recordSize
  );
}

/** Gathers what the formats, the options and this Node allow for an input, and has it planned. */
export function physicalPlanOf(
  binder: Binder,
  partition: Partition,
  destination: PlannedDestination,
): PhysicalPlan {
  const { engine } = binder.formatOptions;
  const { jobs, functions, blockSize } = binder.job.options;
  const { spans, isColumnar } = partition.format;
  const chunks = destination.format?.chunkUse?.(conversionOf(binder, partition));
  const when = (holds: boolean | undefined, reason: string): string | undefined =>
    holds ? reason : undefined;
  return planPhysically(partition.plan, {
    cannotGenerate:
      when(engine !== "auto", `--engine ${engine} was given`) ??
      when(!canGenerate(), "this Node forbids generating code"),
    cannotReadSpans: typeof spans === "string" ? spans : spans.obstacle(conversionOf(binder, partition)),
    sink: sinkOf(partition, destination, chunks !== undefined),
    readsGroups: isColumnar,
    writesGroups: destination.format?.isColumnar,
    chunks,
    copiesInput: partition.format.copiesInput?.(conversionOf(binder, partition), partition.to),
    cannotReadOnWorkers:
      when(jobs === 1, "--jobs is 1") ??
      when(Boolean(functions?.length), "functions that were given as objects cannot reach a worker"),
    cannotWriteOnWorkers: when(!destination.format, `${partition.to} is written on one thread`),
    inferred: destination.inference,
    expansion: expansionOf(partition, destination),
    recordSize: partition.reader.recordSize,
    perPartition: binder.options.perPartition,
    reports: binder.options.report !== undefined && destination.format !== undefined,
    blockSize,
  });
}
