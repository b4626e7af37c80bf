import { programError } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { contains, type Expr } from "../../functions/expr.js";
import { createRegistry } from "../../functions/registry.js";
import { parseSchema } from "../../language/parser/parse.js";
import type { Expression, Statement } from "../../language/syntax.js";
import { type Field, UNTYPED } from "../../types/data-type.js";
import { chosenNames, type ColumnChoices } from "./column-choices.js";
import { bindTokens } from "./column-tokens.js";
import { fold } from "./fold.js";
import { applyInferredTypes } from "./inferred-types.js";
import { type ProgramOptions, settingsOf, tokensOf } from "./options.js";
import type { Layout, Plan, Step } from "./plan.js";
import { type ScopeColumn, COLUMN_BYTES, Scope } from "./scope.js";
import { planStatement } from "./statements/plan-statement.js";
import type { AnalysisContext } from "./statements/step-list.js";
import { expressionsOf } from "./steps.js";
import { Typer } from "./typing.js";
import { Warnings } from "./warnings/warnings.js";

export interface AnalyzeOptions {
  /** Give every output column a slot, for a writer that cannot copy from the input. */
  readonly readAll?: boolean;
  /** Make every key of an open record an output if any can be a null token, for a writer that leaves nulls out. */
  readonly findsEveryToken?: boolean;
  readonly watch?: Plan["watch"];
  /** What `numeric(…)` and the other tests of columns choose. Without it, only a schema can tell. */
  readonly choices?: ColumnChoices;
  /** The columns of a CSV input, with the types that `--infer-types` found. */
  readonly inferredTypes?: readonly Field[];
  /** Whether the results of aggregates were learned earlier. */
  readonly fitted?: boolean;
  /** The lookup tables, by name. One that is not here is taken to have the columns that the program names. */
  readonly tables?: AnalysisContext["tables"];
  /** True unless given. */
  readonly fold?: boolean;
}

const usesRest = (step: Step): boolean => step.kind === "each" || ("rest" in step && step.rest !== undefined);

/** Types the declared columns, and gives the steps that check their cells. */
function declare(scope: Scope, schema: string | undefined): Step[] {
  const declared = new Set<ScopeColumn>();
  return (schema === undefined ? [] : parseSchema(schema)).map(({ name, type }) => {
    const column = scope.resolve(name);
    if (declared.has(column)) {
      throw programError("COLUMN_ALREADY_EXISTS", `The schema declares ${name} twice.`, {
        hint: "Keep one of the two.",
      });
    }
    declared.add(column);
    column.type = type;
    return { kind: "verify", test: scope.read(column) };
  });
}

function bindProgram(
  statements: readonly Statement[],
  layout: Layout,
  options: ProgramOptions,
  analyzeOptions: AnalyzeOptions,
  keys: readonly string[],
): Plan {
  const { readAll = false, watch = "off", choices } = analyzeOptions;
  const scope = new Scope(layout, settingsOf(options), choices);
  const tokens = tokensOf(options.null);
  const finishTokens = bindTokens(scope, options);
  const checks = declare(scope, options.schema);
  if (analyzeOptions.inferredTypes) applyInferredTypes(scope, analyzeOptions.inferredTypes);
  for (const key of [...keys, ...(scope.open && scope.known === "some" ? chosenNames(choices) : [])])
    scope.resolve(key);
  const inputTypes = scope.inputs.map((column) => column.type);

  const typer = new Typer(scope, createRegistry(options.functions ?? []));
  const planning: AnalysisContext = {
    typer,
    fold: analyzeOptions.fold ?? true,
    fitted: analyzeOptions.fitted ?? false,
    sourceSlot: watch === "off" ? -1 : scope.newSlot(),
    notes: [],
    tables: analyzeOptions.tables,
    warnings: new Warnings(),
  };
  const writeOrder = new Set<string>();
  const planned = statements.map((statement, index) => planStatement(statement, index, planning));
  for (const { writes } of planned) for (const { name } of writes) writeOrder.add(name);
  const steps = [...checks, ...planned.flatMap((statement) => statement.steps)];

  let outputs = scope.columns.filter(
    (column) => column.written !== "never" || !(scope.open || column.unseen),
  );
  if (scope.open) outputs = [...new Set([...[...writeOrder].map((name) => scope.resolve(name)), ...outputs])];
  const ownTokens = finishTokens(({ input }) => inputTypes[input] !== UNTYPED);
  const findsTokens = scope.open && analyzeOptions.findsEveryToken && (tokens.length > 0 || ownTokens.hasAny);
  if (findsTokens) outputs = [...new Set([...outputs, ...scope.columns])];
  for (const column of scope.open ? scope.inputs : readAll ? outputs : []) scope.slotOf(column);
  reserveHeap(scope.slotCount * COLUMN_BYTES);
  const rest = findsTokens || steps.some(usesRest) ? scope.newSlot() : -1;

  return {
    settings: scope.settings,
    open: scope.open,
    hasOtherKeys: scope.open || scope.known === "some",
    inputs: scope.inputs.map((column, index) => ({
      name: column.name,
      type: inputTypes[index] ?? UNTYPED,
      slot: column.slot,
      mentioned: column.mentioned,
      tokens: [...tokens, ...ownTokens.tokensOf(column)],
    })),
    outputs: outputs.map(({ name, type, input, slot, written }) => ({ name, type, input, slot, written })),
    tokens,
    tokenGlobs: ownTokens.globs,
    strictNulls: options.strictNulls ?? false,
    rest,
    slotCount: scope.slotCount,
    statements: planned,
    steps,
    deterministic: !steps
      .flatMap(expressionsOf)
      .some((expr) => contains(expr, (node) => node.kind === "apply" && !node.deterministic)),
    notes: planning.notes,
    warnings: planning.warnings,
    watch,
  };
}

/** Binds a program to the columns of its input: resolves names, checks types and folds constants. */
export function analyze(
  statements: readonly Statement[],
  layout: Layout,
  options: ProgramOptions,
  analyzeOptions: AnalyzeOptions = {},
): Plan {
  const plan = bindProgram(statements, layout, options, analyzeOptions, []);
  if (plan.rest < 0) return plan;
  // A glob must also reach the keys that only a later statement names, and now they are known.
  return bindProgram(
    statements,
    layout,
    options,
    analyzeOptions,
    plan.inputs.map((column) => column.name),
  );
}

/** Types an expression that refers to no column. */
export function analyzeExpression(
  expression: Expression,
  options: ProgramOptions,
  folded = true,
): { expr: Expr; slotCount: number } {
  const scope = new Scope({ kind: "table", columns: [], names: "headings" }, settingsOf(options));
  const expr = new Typer(scope, createRegistry(options.functions ?? [])).type(expression);
  return { expr: folded ? fold(expr) : expr, slotCount: scope.slotCount };
}
