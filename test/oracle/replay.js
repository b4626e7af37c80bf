// nullfix's own answers to a case, in the form of Spark's.
import { compileSteps, evaluateExpression } from "../../src/codegen/steps.js";
import { parseExpression, parseProgram } from "../../src/language/parser/parse.js";
import { analyze, analyzeExpression } from "../../src/plan/logical/analyze.js";
import { fold } from "../../src/plan/logical/fold.js";
import { NullfixError } from "../../src/core/errors.js";
import { printValue } from "../../src/types/print.js";
import { DEFAULT_SETTINGS } from "../../src/types/settings.js";
import { typeName, VOID } from "../../src/types/data-type.js";
import { toUntyped, Typed } from "../../src/types/untyped/untyped.js";
import { fillIn } from "./grid.js";

function orErrorClass(work) {
  // Thousands of cases fail on purpose, and collecting their stacks would take a third of the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } catch (error) {
    return error instanceof NullfixError ? error.code : `crash: ${error}`;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const answerOf = ({ type, nullable }, value) => [
  typeName(type),
  nullable,
  value === null ? null : printValue(value, type, DEFAULT_SETTINGS),
];

/** Answers `ways` of evaluating what `prepare` gives. An error in preparing is the one answer. */
function answers(prepare, ways) {
  const prepared = orErrorClass(prepare);
  if (typeof prepared === "string") return [["analysis", prepared]];
  return Object.entries(ways).map(([way, evaluate]) => [way, orErrorClass(() => evaluate(prepared))]);
}

function withConstants(sql, options) {
  const run = ({ expr, slotCount }, interpret) =>
    answerOf(expr, evaluateExpression(expr, slotCount, interpret));
  return answers(() => analyzeExpression(parseExpression({ text: sql }), options, false), {
    interpreted: (typed) => run(typed, true),
    generated: (typed) => run(typed, false),
    folded: ({ expr, slotCount }) => answerOf(expr, evaluateExpression(fold(expr), slotCount, true)),
  });
}

const argumentValues = new Map();

/** The argument's type, and its value as a column holds it; an error class if it has none. */
function argument(sql, options) {
  const key = `${options.noAnsi} ${sql}`;
  if (!argumentValues.has(key)) {
    const evaluate = () => {
      const { expr, slotCount } = analyzeExpression(parseExpression({ text: sql }), options);
      return { type: expr.type, held: toUntyped(evaluateExpression(expr, slotCount, true), expr.type) };
    };
    argumentValues.set(key, orErrorClass(evaluate));
  }
  return argumentValues.get(key);
}

function withColumns({ template, args }, options) {
  const columns = args.map((sql) => argument(sql, options));
  if (columns.length === 0 || columns.some((column) => typeof column === "string")) return [];
  const names = args.map((_, i) => `col${i + 1}`);
  const layout = {
    kind: "table",
    names: "keys",
    columns: columns.map(({ type }, i) => ({ name: names[i], type })),
  };
  const run = (plan, interpret) => {
    const row = [];
    for (const [i, { slot }] of plan.inputs.entries()) if (slot >= 0) row[slot] = columns[i].held;
    compileSteps(plan.steps, plan, { interpret })(row);
    const { type, slot } = plan.outputs.at(-1);
    // A column that is assigned a bare null stays untyped.
    return answerOf(
      { type: type.kind === "untyped" ? VOID : type },
      row[slot] instanceof Typed ? row[slot].value : row[slot],
    );
  };
  return answers(
    () => analyze(parseProgram({ text: `result = ${fillIn(template, names)}` }), layout, options),
    {
      "interpreted on columns": (plan) => run(plan, true),
      "generated on columns": (plan) => run(plan, false),
    },
  );
}

/** A column can always be null, so an answer from columns says nothing of nullability. */
const agrees = (ours, spark) =>
  typeof ours === "string" || typeof spark === "string"
    ? ours === spark
    : ours.every((part, i) => part === undefined || part === spark[i]);

/** How nullfix's answer departs from Spark's, if it does in any way of evaluating the case. */
export function disagreement(each, mode, spark) {
  const options = { noAnsi: mode === "legacy" };
  const all = [...withConstants(each.sql, options), ...withColumns(each, options)];
  const [way, ours] = all.find(([, answer]) => !agrees(answer, spark)) ?? [];
  return (
    way && `${each.sql} (${mode}, ${way}): Spark ${JSON.stringify(spark)}, nullfix ${JSON.stringify(ours)}`
  );
}
