import { Transform, type TransformCallback } from "node:stream";
import type { Program } from "../src/language/program.js";
import { createCore } from "../src/exec/record-core.js";
import type { RecordOptions } from "../src/formats/objects/options.js";
import { attempt } from "./flow/attempt.js";

/**
 * Runs a program as an object-mode Node stream.
 *
 * @example await pipeline(rows, recordTransform("fill amount with 0"), table)
 */
export function recordTransform(program: Program, options?: RecordOptions): Transform {
  const isFull = (): boolean => stream.readableLength > Math.max(stream.readableHighWaterMark, 1);
  const run = createCore(program, options).start((record) => stream.push(record), { isFull });
  /** Finishes the write or the flush whose records wait for the reader. */
  let waiting: TransformCallback | undefined;

  // One record may settle a great many, which are made as they are read.
  function advance(action: () => void, done: TransformCallback): void {
    const error = attempt(action);
    if (!error && run.isPaused?.()) waiting = done;
    else done(error);
  }

  const stream: Transform = new Transform({
    objectMode: true,
    transform: (record, _encoding, done) => advance(() => run.push(record), done),
    flush: (done) => advance(run.end, done),
    read(size) {
      const done = waiting;
      waiting = undefined;
      if (done) advance(() => run.resume?.(), done);
      Transform.prototype._read.call(this, size);
    },
    destroy(error, done) {
      run.close();
      done(error);
    },
  });
  return stream;
}
