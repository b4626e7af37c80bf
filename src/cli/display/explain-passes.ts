import { printName } from "../../core/names.js";
import type { FillStep } from "../../fills/fill-step.js";
import { type FillMethod, isAggregate, needsWholeInput } from "../../fills/registry.js";
import type { Plan, SeriesStep, Step } from "../../plan/logical/plan.js";
import { insertsRecords } from "../../plan/logical/steps.js";
import type {
  ChunkUse,
  OperatorPlan,
  Pass,
  PhysicalPlan,
  SinkKind,
} from "../../plan/physical/physical-plan.js";

const PURPOSES = { aggregate: "accumulates", infer: "finds the output's types", write: "writes" };
const WATCHES = { off: "", count: " + counts", list: " + counts + changes", audit: " + counts + audit" };

interface Formats {
  readonly from: string;
  readonly to: string;
}

function describeSink(sink: SinkKind, { to }: Formats): string {
  const sinks = {
    cells: "cells",
    patch: `${to} patched`,
    convert: `${to} converted`,
    encode: `${to} encoded`,
    rows: "rows",
  };
  return sinks[sink];
}

function describeOperator(operator: OperatorPlan, plan: Plan): string {
  if (operator.kind === "infer") return `infer types${operator.holds ? ", holding every record" : ""}`;
  if (operator.kind === "complete")
    return `complete (statement ${(plan.steps[operator.step] as SeriesStep).statement + 1})${operator.sharesSeries ? ", which finds the series for the next too" : ""}`;
  const step = plan.steps[operator.step] as FillStep<FillMethod>;
  const { method, statement, across, fitted } = step;
  if (fitted) return `apply ${method} from the fills (statement ${statement + 1})`;
  if (across) return `${operator.kind} ${method} across each record (statement ${statement + 1})`;
  const holds = operator.kind === "fill" && needsWholeInput(step) ? ", holding every record" : "";
  const sorts = step.order === "unsorted" && operator.kind !== "apply";
  return `${sorts ? "sort and fill" : operator.kind} ${method} (statement ${statement + 1})${holds}`;
}

const describeInlined = ({ method, statement }: FillStep<FillMethod>): string =>
  `${method} (statement ${statement + 1}), as ${isAggregate(method) ? "a constant" : "a value that is carried along"}`;

const MAX_NAMED = 8;

function describeChunks({ copied, ifUnchanged, encoded }: ChunkUse, { steps }: Plan): string[] {
  const events = [
    ...(steps.some(({ kind }) => kind === "filter" || kind === "dropna") ? ["dropped"] : []),
    ...(insertsRecords({ steps }) ? ["inserted"] : []),
  ].join(" or ");
  const line = (names: readonly string[], what: string): string[] => {
    const others = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
    return names.length > 0
      ? [`   chunks   ${what}: ${names.slice(0, MAX_NAMED).map(printName).join(", ")}${others}`]
      : [];
  };
  return [
    ...line(copied, events ? `copied where no record is ${events}` : "copied"),
    ...line(ifUnchanged, `copied where no ${events ? `record is ${events} and no ` : ""}cell changes`),
    ...line(encoded, "encoded"),
  ];
}

function describePass(
  pass: Pass,
  plan: Plan,
  formats: Formats,
  statementOf: ReadonlyMap<Step, number>,
): string[] {
  const stages = pass.stages.flatMap(({ loop, operators, reports }) => {
    const numbers = [
      ...new Set(plan.steps.slice(loop.start, loop.end).flatMap((step) => statementOf.get(step) ?? [])),
    ];
    const steps =
      numbers.length > 0 ? [`statement${numbers.length > 1 ? "s" : ""} ${numbers.join(", ")}`] : [];
    const source = `${formats.from} ${pass.source}${loop.loads ? " + cells" : ""}`;
    return [
      `   loop     ${[source, ...steps, describeSink(loop.sink, formats)].join(" -> ")}${WATCHES[pass.watch]}`,
      ...plan.steps
        .slice(loop.start, loop.end)
        .flatMap((step) => (step.kind === "fill" ? `   inlined  ${describeInlined(step)}` : [])),
      ...operators.map((operator) => `   operator ${describeOperator(operator, plan)}`),
      ...(reports ? ["   report   distributions and series of the written columns"] : []),
    ];
  });
  const onWorkers = `as many as --jobs, once the input is big enough${pass.stages[0].loop.sink === "cells" ? "; operators on one" : ""}`;
  return [
    ...stages,
    ...(pass.splices
      ? ["   splice   fills go straight into the places of the nulls, which spares most blocks the last loop"]
      : []),
    ...(pass.chunks ? describeChunks(pass.chunks, plan) : []),
    `   code     ${pass.evaluator}${pass.fallback ? `, over rows because ${pass.fallback}` : ""}`,
    ...(pass.smallBlocks ? [`   blocks   ${pass.blockSize} bytes, because ${pass.smallBlocks}`] : []),
    `   threads  ${pass.singleThread ? `one, because ${pass.singleThread}` : onWorkers}`,
  ];
}

/** The passes of a physical plan. `earlier` says what those do that must run before it can be made. */
export function describePasses(
  { passes }: PhysicalPlan,
  plan: Plan,
  formats: Formats,
  earlier: readonly string[],
): string[] {
  const statementOf = new Map(
    plan.statements.flatMap(({ steps }, index) => steps.map((step) => [step, index + 1] as const)),
  );
  const count = passes.length + earlier.length;
  return [
    `Passes:  ${count}${count > 1 ? " (a pipe is spooled to a temporary file)" : ""}`,
    ...earlier.flatMap((purpose, index) => ["", `Pass ${index + 1} ${purpose}`]),
    ...passes.flatMap((pass, index) => [
      "",
      `Pass ${index + 1 + earlier.length} ${PURPOSES[pass.purpose]}`,
      ...describePass(pass, plan, formats, statementOf),
    ]),
  ];
}
