import { createCore, type RecordCore } from "../src/exec/record-core.js";
import type { RecordOptions } from "../src/formats/objects/options.js";
import type { AnyRecord, Fits, Repaired } from "../src/language/builder/typing.js";
import type { Program } from "../src/language/program.js";
import type { Source, SourceReader } from "./flow/pull.js";
import { type Abortable, scoped } from "./flow/scope.js";

/** One record may settle a great many, which are made as they are read. */
const MAX_READY = 1024;

/**
 * Runs a program over an iterable, reading it only as fast as the result is read.
 *
 * @example for await (const row of repairIterable(cursor, "fill amount with 0")) await save(row);
 */
export function repairIterable<R extends object, const P extends Program>(
  source: Source<R> & Fits<R, P>,
  program: P,
  options?: RecordOptions & Abortable,
): AsyncIterableIterator<Repaired<R, P>>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function repairIterable<In extends object = never, Out extends object = In>(
  source: Source<NoInfer<In>>,
  program: Program,
  options?: RecordOptions & Abortable,
): AsyncIterableIterator<Out>;
export function repairIterable(
  source: Source<object>,
  program: Program,
  options: RecordOptions & Abortable = {},
): AsyncIterableIterator<object> {
  const core = createCore(program, options);
  return scoped(options, (scope) => repaired(scope.open(source), core));
}

async function* repaired(input: SourceReader<unknown>, core: RecordCore): AsyncGenerator<AnyRecord> {
  const ready: AnyRecord[] = [];
  const run = core.start((record) => ready.push(record), { isFull: () => ready.length >= MAX_READY });
  for (let done = false; !done || run.isPaused?.(); ready.length = 0) {
    const next = run.isPaused?.() ? undefined : await input.next();
    done ||= next?.done === true;
    try {
      if (next === undefined) run.resume?.();
      else if (done) run.end();
      else run.push(next.value);
    } finally {
      // The records before a bad one come out before its error.
      for (const record of ready) yield record;
    }
  }
}
