import { ignoreElements, Observable, type OperatorFunction, tap } from "rxjs";
import type { Fits, Repaired } from "../src/language/builder/typing.js";
import type { Program } from "../src/language/program.js";
import { createCore } from "../src/exec/record-core.js";
import type { RecordOptions } from "../src/formats/objects/options.js";

/** An RxJS operator that runs program `P`. It takes any records that have the columns which `P` reads. */
export type RecordOperator<P> = <R extends object>(
  source: Observable<R> & Fits<R, P>,
) => Observable<Repaired<R, P>>;

/**
 * Runs a program over the records of an Observable. A fault in the program is thrown here, and each
 * subscription has its own state. Records that still wait for others when the source fails are not emitted.
 *
 * @example records.pipe(repair('phone = coalesce(mobile, home, "none")'))
 */
export function repair<const P extends Program>(program: P, options?: RecordOptions): RecordOperator<P>;
/** The compiler cannot see into text, so this form states the type of the records, and of the results if that differs. */
export function repair<In extends object, Out extends object = In>(
  program: Program,
  options?: RecordOptions,
): OperatorFunction<In, Out>;
export function repair(program: Program, options?: RecordOptions): unknown {
  const core = createCore(program, options);
  return (source: Observable<unknown>): Observable<unknown> =>
    new Observable((subscriber) => {
      const run = core.start((record) => subscriber.next(record));
      subscriber.add(run.close);
      // Through `tap`, what the run throws reaches the subscriber, and unsubscribing stops even a synchronous source.
      source.pipe(tap({ next: run.push, complete: run.end }), ignoreElements()).subscribe(subscriber);
    });
}
