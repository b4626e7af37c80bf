import { Duplex, PassThrough } from "node:stream";
import { streamInput } from "../io/read/inputs.js";
import type { ByteSink } from "../io/write/sink.js";
import type { Program } from "../language/program.js";
import type { StreamOptions } from "./options.js";
import { checkOptions } from "./options/check.js";
import { withSetOptions } from "./options/set.js";
import { checkProgram, parseSources, sourcesOf } from "./program.js";
import { runJob } from "./run-job.js";
import { memoryShare } from "./threads/buffer-pool.js";

const BUFFERED = 1 << 18;
const MAX_PIECE = 1 << 20;

/** A piece becomes a block, so the more jobs there are, the smaller. */
const pieceSize = (): number => Math.max(Math.ceil(MAX_PIECE * memoryShare()), BUFFERED);

async function* inPieces(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length;) yield chunk.subarray(at, (at += pieceSize()));
}

/**
 * A Node stream from bytes to bytes that does what the command does in a pipe.
 *
 * @example
 * await pipeline(createReadStream("in.csv"), createTransform("fill q* with 0"), createWriteStream("out.csv"));
 */
export function createTransform(program: Program, given: StreamOptions = {}): Duplex {
  checkOptions(given);
  const sources = sourcesOf(program);
  const options = withSetOptions(sources, given, "repair");
  const statements = parseSources(sources);
  if (options.udf === undefined) checkProgram(statements, options);

  const incoming = new PassThrough({ highWaterMark: BUFFERED });
  const stopping = new AbortController();
  let wanted: (() => void) | undefined;
  const stream = new Duplex({
    // Nothing waits unread, so a failure cannot discard the records that came before it.
    readableHighWaterMark: 0,
    write(chunk: Buffer, _, done) {
      if (incoming.write(chunk)) done();
      else incoming.once("drain", done);
    },
    final(done) {
      incoming.end();
      done();
    },
    read() {
      wanted?.();
    },
    destroy(error, done) {
      stopping.abort();
      incoming.destroy();
      void ended.then(() => done(error));
    },
  });
  const sink: ByteSink = {
    write: (bytes) =>
      new Promise((resolve) => {
        wanted = resolve;
        stream.push(Buffer.from(bytes));
      }),
    commit: async () => undefined,
    abort: async () => wanted?.(),
  };
  const inputs = [streamInput("input", inPieces(incoming), options)];
  const ended = runJob({
    program: sources,
    inputs,
    options: { ...options, signal: stopping.signal },
    sink,
    count: false,
  }).then(
    () => void stream.push(null),
    (error: Error) => void stream.destroy(error),
  );
  return stream;
}
