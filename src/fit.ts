import { programError } from "./core/errors.js";
import { createCore } from "./exec/record-core.js";
import type { Fills } from "./fills/fitted/format.js";
import { Learner } from "./fills/fitted/learner.js";
import type { RecordOptions } from "./formats/objects/options.js";
import { type Program, statementsOf } from "./language/program.js";
import { fillsOf } from "./plan/logical/fitting.js";

type FitOptions = Omit<RecordOptions, "fills">;

/**
 * Learns a program's means, medians and modes, and what its `numeric(…)` and the like choose. With the result as
 * the option `fills`, the same program fills other records with those values, and holds none of them back.
 *
 * @example
 * const fills = fit("fill age median by team", training);
 * feed.pipe(repair("fill age median by team", { fills }));
 */
export function fit(program: Program, records: Iterable<object>, options?: FitOptions): Fills;
export function fit(program: Program, records: AsyncIterable<object>, options?: FitOptions): Promise<Fills>;
export function fit(
  program: Program,
  records: Iterable<object> | AsyncIterable<object>,
  options?: FitOptions,
): Fills | Promise<Fills> {
  const given = Object(records) as object;
  if (!(Symbol.iterator in given || Symbol.asyncIterator in given) || (options as RecordOptions)?.fills) {
    throw programError("INVALID_OPTION", "`fit` takes an iterable of records, and no `fills`.", {
      hint: "Give an array, or an async iterable such as a Node stream. Collect an Observable with toArray first.",
    });
  }
  const learning = { learner: new Learner(), choices: {} };
  const run = createCore(program, options, learning).start(() => {});
  function finish(): Fills {
    run.end();
    return fillsOf(statementsOf(program), learning.learner, learning.choices);
  }
  async function fitAsync(): Promise<Fills> {
    for await (const record of records) run.push(record);
    return finish();
  }
  if (!(Symbol.iterator in given)) return fitAsync();
  for (const record of records as Iterable<object>) run.push(record);
  return finish();
}
