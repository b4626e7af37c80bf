import { recordCode } from "../../codegen/code.js";
import { normalizeHeading, printName } from "../../core/names.js";
import type { Job } from "../../exec/job.js";
import { withSetOptions } from "../../exec/options/set.js";
import { Output } from "../../exec/outputs/output.js";
import { Binder } from "../../exec/partitions/binder.js";
import {
  conversionOf,
  type Destination,
  destinationOf,
  physicalPlanOf,
} from "../../exec/passes/capabilities.js";
import { PassLoops } from "../../exec/passes/loop-task.js";
import { settleColumns } from "../../exec/passes/settle-columns.js";
import { parseSources } from "../../exec/program.js";
import { watchOf } from "../../exec/run-job.js";
import { streamInput } from "../../io/read/inputs.js";
import { parseSchema } from "../../language/parser/parse.js";
import { columnListsIn, selectorsIn } from "../../language/walk.js";
import { wantedColumns } from "../../plan/logical/names.js";
import { columnTokensOf, listedColumns } from "../../plan/logical/options.js";
import { WarningReporter } from "../../plan/logical/warnings/warnings.js";
import type { PhysicalPlan } from "../../plan/physical/physical-plan.js";
import { visible } from "../../core/wording.js";
import { typeName } from "../../types/data-type.js";
import { type CommandLine, programOf } from "../arguments/command-line.js";
import {
  describeBareNulls,
  describeLayout,
  describeLookups,
  describeInferredTypes,
  describeReading,
  describeSets,
  describeTokenGlobs,
} from "../display/explain-options.js";
import { describePasses } from "../display/explain-passes.js";
import { describeStatements } from "../display/explain-statements.js";
import { note, print } from "../display/messages.js";
import { jobOf } from "./repair.js";

/** With no input named, the program is planned for a CSV of just the columns that it uses. */
async function jobFor(call: CommandLine): Promise<Job> {
  const { program, inputs } = programOf(call);
  if (inputs.length > 0) return jobOf(call);
  const flags = withSetOptions(program, call.flags, call.command);
  const declared = flags.schema === undefined ? [] : parseSchema(flags.schema).map(({ name }) => name);
  const statements = parseSources(program);
  const globs = statements.flatMap(columnListsIn).flatMap(selectorsIn);
  const names = [
    ...new Set([
      ...declared,
      ...wantedColumns(statements),
      ...globs.flatMap((each) => (each.kind === "glob" ? [each.parts.join("*")] : [])),
    ]),
  ];
  const isNamed = (name: string): boolean =>
    names.some((each) => normalizeHeading(each) === normalizeHeading(name));
  for (const [name] of columnTokensOf(flags, isNamed)) {
    const column = name.replaceAll("*", "…");
    if (!isNamed(name) && !isNamed(column)) names.push(column);
  }
  async function* header(): AsyncGenerator<Uint8Array> {
    // With --columns the line is a record.
    const cells = listedColumns(flags)?.map(() => "") ?? names;
    yield Buffer.from(`${cells.map((name) => `"${name.replaceAll('"', '""')}"`).join(",")}\n`);
  }
  const options = {
    ...flags,
    onNote: call.flags.quiet ? undefined : note,
    to: flags.to ?? (flags.omitNulls || flags.inferTypes ? "jsonl" : undefined),
    dialect: undefined,
    delimiter: ",",
    quote: '"',
    escape: '"',
    comment: undefined,
    skip: 0,
    skipAfterHeader: 0,
    footer: 0,
    noHeader: false,
    records: undefined,
  };
  return {
    program,
    inputs: [streamInput("no input", header(), { from: "csv" })],
    options,
    count: call.flags.summary ?? false,
  };
}

/** The source of every loop that is generated. */
async function codeOf(binder: Binder, { passes }: PhysicalPlan, { format }: Destination): Promise<string[]> {
  const { firstPartition } = binder;
  const code: string[] = [];
  recordCode(code);
  for (const pass of firstPartition.reader.layout ? passes : []) {
    const loops = new PassLoops(
      pass,
      conversionOf(binder, firstPartition),
      firstPartition.format,
      format,
      true,
    );
    for (const [index, { loop }] of pass.stages.entries()) {
      const writesSpans = pass.source === "spans" && loop.sink !== "cells";
      loops.loopFor(
        index,
        writesSpans ? (await Output.create(binder, firstPartition, undefined)).writeSpec : undefined,
      );
    }
  }
  return code;
}

export async function explainCommand(call: CommandLine): Promise<void> {
  const job = await jobFor(call);
  const binder = await Binder.create(job, { watch: watchOf(job) });
  try {
    const { infersTypes, testsValues } = await settleColumns(binder);
    await binder.start();
    const { firstPartition } = binder;
    const { plan } = firstPartition;
    new WarningReporter(job.options).start(plan);
    const destination = await destinationOf(binder);
    const physical = physicalPlanOf(binder, firstPartition, destination);
    const code = call.flags.code ? await codeOf(binder, physical, destination) : [];
    const formats = { from: firstPartition.content.format, to: firstPartition.to };
    const earlier = [
      ...(infersTypes ? ["infers the types of the columns, from every cell"] : []),
      ...(testsValues && firstPartition.reader.layout?.kind === "open" ? ["finds the keys to test"] : []),
      ...(testsValues ? ["tests the values of columns, until every answer is certain"] : []),
      ...(binder.needsKeyPass(firstPartition) ? ["finds the keys"] : []),
    ];
    const read = plan.inputs
      .filter(({ slot }) => slot >= 0)
      .map(({ name, type }) => `${printName(name)}: ${typeName(type)}`);
    const lines = [
      `Input:   ${firstPartition.input.name}, as ${firstPartition.content.format}; written as ${firstPartition.to}`,
      ...describeSets(job.program, call.flags),
      ...describeLayout(withSetOptions(job.program, call.flags, call.command)),
      ...describeReading(binder.formatOptions),
      ...describeInferredTypes(binder.inferredTypes),
      `Reads:   ${read.join(", ") || "no column"}`,
      ...describeLookups(binder.lookups),
      ...describeTokenGlobs(plan),
      ...describeBareNulls(binder.formatOptions, formats.from),
      ...(job.options.omitNulls ? ["Omits:   null members, at any depth, as each block is written"] : []),
      ...describePasses(physical, plan, formats, earlier),
      ...describeStatements(plan),
      ...code.flatMap((source) => ["", ...source.split("\n").filter((line) => line.trim() !== "")]),
    ];
    await print(lines.map((line) => `${visible(line)}\n`).join(""));
  } finally {
    await binder.close();
  }
}
