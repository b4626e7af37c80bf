// Evaluates an expression on untyped values in each of the forms that the formats give them.
import { expect } from "vitest";
import { compileSteps } from "../../src/codegen/steps.js";
import { parseProgram } from "../../src/language/parser/parse.js";
import { analyze } from "../../src/plan/logical/analyze.js";
import { NullfixError } from "../../src/core/errors.js";
import { textOf } from "../../src/types/untyped/text.js";
import { Cell, Json } from "../../src/types/untyped/untyped.js";

export const cell = (text) => new Cell(text, text, false);
export const json = (source) => new Json(source);

/** `café` as a Latin-1 file holds it. */
export const LATIN1 = new Cell("caf\udce9", "caf\udce9", true);

/** The ways in which text arrives: in a CSV cell, a JSON string or a JavaScript string. */
export const TEXT_FORMS = [cell, (text) => json(JSON.stringify(text)), (text) => text];

/** The error that `work` throws. */
export function failure(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof NullfixError) return error;
    throw error;
  }
  return expect.unreachable("nothing was thrown");
}

/** The result as a cell would hold it, on which both evaluators must agree. The columns are a, b and c. */
export function resultOf(expression, values, options = {}) {
  const plan = analyze(parseProgram({ text: `result = ${expression}` }), { kind: "open" }, options);
  const [interpreted, generated] = [true, false].map((interpret) => {
    const row = [];
    for (const { name, slot } of plan.inputs) row[slot] = values["abc".indexOf(name)] ?? null;
    compileSteps(plan.steps, plan, { interpret })(row);
    const value = row[plan.outputs.find((column) => column.name === "result").slot];
    return value === null ? null : textOf(value, plan.settings);
  });
  expect(generated).toBe(interpreted);
  return interpreted;
}
