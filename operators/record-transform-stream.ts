import type { AnyRecord } from "../src/language/builder/typing.js";
import type { Program } from "../src/language/program.js";
import type { RecordRun } from "../src/formats/objects/batched.js";
import { createCore } from "../src/exec/record-core.js";
import type { RecordOptions } from "../src/formats/objects/options.js";

/**
 * Runs a program as a web `TransformStream` of records.
 *
 * @example await rows.pipeThrough(recordTransformStream("fill amount with 0")).pipeTo(table)
 */
export function recordTransformStream(
  program: Program,
  options?: RecordOptions,
): TransformStream<object, AnyRecord>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function recordTransformStream<In extends object, Out extends object = In>(
  program: Program,
  options?: RecordOptions,
): TransformStream<In, Out>;
export function recordTransformStream(
  program: Program,
  options?: RecordOptions,
): TransformStream<object, object> {
  const core = createCore(program, options);
  let run: RecordRun;
  return new TransformStream({
    start(controller) {
      run = core.start((record) => controller.enqueue(record));
    },
    transform: (record) => run.push(record),
    flush: () => run.end(),
  });
}
