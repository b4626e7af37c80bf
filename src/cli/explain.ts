import { Binder, type Partition } from "../exec/partitions/binder.js";
import { streamInput } from "../io/read/inputs.js";
import type { Job } from "../exec/job.js";
import { parseSources } from "../exec/program.js";
import { isFused, watchOf } from "../exec/run-job.js";
import { RunState } from "../exec/run-state.js";
import { canGenerate, recordCode } from "../codegen/code.js";
import { countPasses, describeHolding } from "../fills/describe.js";
import { createPasses } from "../fills/pipeline.js";
import { usesReference } from "../formats/registry.js";
import type { Expr } from "../functions/expr.js";
import { parseSchema } from "../language/parser/parse.js";
import { printName } from "../language/printer.js";
import { expressionsOf } from "../plan/logical/analyze.js";
import { wantedColumns } from "../plan/logical/names.js";
import type { Plan, PlannedStatement, Step } from "../plan/logical/plan.js";
import { WarningReporter } from "../plan/logical/warnings/warnings.js";
import { visible } from "../profile/wording.js";
import { isUntyped, typeName } from "../types/data-type.js";
import { printValue } from "../types/print.js";
import { looseTextOf } from "../types/untyped/text.js";
import { type Call, programOf } from "./call.js";
import { jobOf } from "./repair.js";
import { note, print } from "./report.js";

const nullability = (nullable: boolean): string => (nullable ? "nullable" : "not null");

/** An expression as it will run: after rewrites, casts and folding. */
function show(expr: Expr, plan: Plan): string {
  const inner = (child: Expr): string => show(child, plan);
  switch (expr.kind) {
    case "constant": {
      if (expr.value === null) return "NULL";
      const text = isUntyped(expr.type)
        ? looseTextOf(expr.value, plan.settings)
        : printValue(expr.value, expr.type, plan.settings);
      return typeof expr.value === "string" ? JSON.stringify(text) : text;
    }
    case "slot": {
      const column = [...plan.inputs, ...plan.outputs].find(({ slot }) => slot === expr.slot);
      return column ? printName(column.name) : `$${expr.slot}`;
    }
    case "let":
      return `(let ${expr.bindings.map(({ slot, value }) => `$${slot} = ${inner(value)}`).join(", ")} in ${inner(expr.body)})`;
    case "isnull":
      return `isnull(${inner(expr.arg)})`;
    case "case":
      return `CASE ${expr.branches.map(({ when, then }) => `WHEN ${inner(when)} THEN ${inner(then)}`).join(" ")} ELSE ${inner(expr.otherwise)} END`;
    case "apply": {
      const args = expr.args.map(inner);
      if (expr.name === "read" || (expr.name === "cast" && isUntyped(expr.type))) return args[0];
      if (expr.name.endsWith("cast") && !expr.user)
        return `${expr.name}(${args[0]} AS ${typeName(expr.type)})`;
      return /^[-+*/%=<>]+$/.test(expr.name)
        ? `(${args.join(` ${expr.name} `)})`
        : `${expr.name}(${args.join(", ")})`;
    }
    default:
      return expr.kind === "coalesce"
        ? `coalesce(${expr.args.map(inner).join(", ")})`
        : `(${expr.args.map(inner).join(` ${expr.kind.toUpperCase()} `)})`;
  }
}

const shownExpressions = (step: Step): readonly Expr[] =>
  step.kind === "verify" && step.advisory ? [] : expressionsOf(step);

function describeStatement({ text, steps, writes }: PlannedStatement, index: number, plan: Plan): string[] {
  const holdings = steps.flatMap((step) => (step.kind === "fill" ? [describeHolding(step)] : []));
  return [
    `${index + 1}. ${text.replace(/\s*\n\s*/g, " ")}`,
    ...steps.flatMap(shownExpressions).map((expr) => `   runs    ${show(expr, plan)}`),
    ...writes.map(
      ({ name, type, nullable }) =>
        `   writes  ${printName(name)}: ${typeName(type)}, ${nullability(nullable)}`,
    ),
    `   holds   ${holdings[0] ?? "nothing"}`,
  ];
}

function describeEngine(
  { formatOptions, hasFills, job }: Binder,
  { plan, content, format, to }: Partition,
  fast: boolean,
): string[] {
  const evaluator = formatOptions.engine === "auto" && canGenerate() ? "generated code" : "the interpreter";
  const reference =
    content.format === "csv" && usesReference(formatOptions) ? ", through csv-parse and csv-stringify" : "";
  const alone = hasFills || !plan.deterministic || format.local || to === "parquet" || job.options.jobs === 1;
  const passes = plan.deterministic ? countPasses(plan) : 1;
  return [
    `Engine:  ${fast ? "generated code over spans of the input, with the SIMD kernel" : `${evaluator} over rows${reference}`}`,
    `Threads: ${alone ? "one, in record order" : "as many as --jobs, once the input is big enough"}`,
    `Passes:  ${passes}${passes > 1 ? " (a pipe is spooled to a temporary file)" : ""}`,
  ];
}

/** With no input named, the program is planned for a CSV of just the columns that it uses. */
async function jobFor(call: Call): Promise<Job> {
  const { program, inputs } = programOf(call);
  if (inputs.length > 0) return jobOf(call);
  const declared =
    call.flags.schema === undefined ? [] : parseSchema(call.flags.schema).map(({ name }) => name);
  const statements = parseSources(program);
  const globs = statements.flatMap((each) => ("columns" in each ? each.columns.include : []));
  const names = [
    ...new Set([
      ...declared,
      ...wantedColumns(statements),
      ...globs.flatMap((each) => (each.kind === "glob" ? [each.parts.join("*")] : [])),
    ]),
  ];
  async function* header(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(`${names.map((name) => `"${name.replaceAll('"', '""')}"`).join(",")}\n`);
  }
  const options = {
    ...call.flags,
    onNote: call.flags.quiet ? undefined : note,
    delimiter: ",",
    quote: '"',
    escape: '"',
    comment: undefined,
    skip: 0,
    noHeader: false,
  };
  return { program, inputs: [streamInput("no input", header(), { from: "csv" })], options, count: false };
}

export async function explainCommand(call: Call): Promise<void> {
  const job = await jobFor(call);
  const binder = await Binder.create(job, { watch: watchOf(job) });
  try {
    await binder.start();
    const { firstPartition } = binder;
    const { plan } = firstPartition;
    new WarningReporter(job.options).start(plan);
    const code: string[] = [];
    recordCode(code);
    const fast = await isFused(new RunState(binder));
    if (!fast)
      createPasses(plan, { interpret: binder.formatOptions.engine !== "auto", reread: false }).final();
    const read = plan.inputs
      .filter(({ slot }) => slot >= 0)
      .map(({ name, type }) => `${printName(name)}: ${typeName(type)}`);
    const lines = [
      `Input:   ${firstPartition.input.name}, as ${firstPartition.content.format}; written as ${firstPartition.to}`,
      `Reads:   ${read.join(", ") || "no column"}`,
      ...describeEngine(binder, firstPartition, fast),
      ...plan.statements.flatMap((statement, index) => ["", ...describeStatement(statement, index, plan)]),
      ...(call.flags.code
        ? code.flatMap((source) => ["", ...source.split("\n").filter((line) => line.trim() !== "")])
        : []),
    ];
    await print(lines.map((line) => `${visible(line)}\n`).join(""));
  } finally {
    await binder.close();
  }
}
