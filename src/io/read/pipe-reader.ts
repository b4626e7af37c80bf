import type { ByteSource } from "../../formats/feed.js";
import { copyBytes } from "../../kernel/byte-list.js";

/** Bytes that pass once. Waiting is apart from taking, so a reader that gives up waiting loses none. */
export interface PipeReader {
  /** Resolves when `take` has something to say. `wanted` is how many bytes would be welcome. */
  wait(wanted: number): Promise<void>;
  /** Moves what has arrived into `target`. Gives 0 at the end, and undefined when it is too early to tell. */
  take(target: Uint8Array): number | undefined;
  /** Nobody is waiting any more, so the process may exit. */
  unref(): void;
  destroy(): void;
}

/** A chunk is asked for only when the one before it has been taken, so its maker may use the memory again. */
export function chunkReader(chunks: AsyncIterable<Uint8Array>): PipeReader {
  const stream = chunks as { ref?(): void; unref?(): void; destroy?(): void };
  let iterator: AsyncIterator<Uint8Array> | undefined;
  let chunk: Uint8Array = new Uint8Array(0);
  let ended = false;
  let next: Promise<void> | undefined;
  const pull = async (): Promise<void> => {
    iterator ??= chunks[Symbol.asyncIterator]();
    const result = await iterator.next();
    if (result.done) ended = true;
    else chunk = typeof result.value === "string" ? Buffer.from(result.value) : result.value;
    next = undefined;
  };
  return {
    wait() {
      stream.ref?.();
      return (next ??= pull());
    },
    take(target) {
      if (chunk.length === 0) return ended ? 0 : undefined;
      const taken = chunk.subarray(0, target.length);
      copyBytes(taken, target, 0);
      chunk = chunk.subarray(taken.length);
      return taken.length;
    },
    unref: () => stream.unref?.(),
    destroy() {
      if (ended) return;
      ended = true;
      // `return` queues behind a `next` that may never settle, so it is not awaited, and a stream is told directly.
      iterator?.return?.().catch(() => undefined);
      stream.destroy?.();
    },
  };
}

/** Reads through `take`, waiting on `pipeReader` whenever that has nothing yet. */
export function pipeSource(
  pipeReader: PipeReader,
  take: PipeReader["take"],
  close: () => Promise<void>,
): ByteSource {
  let closed = false;
  let interrupt = (): void => undefined;
  return {
    async read(target) {
      while (!closed) {
        const count = take(target);
        if (count !== undefined) return count;
        await new Promise<void>((resolve, reject) => {
          interrupt = resolve;
          pipeReader.wait(target.length).then(resolve, reject);
        });
      }
      return 0;
    },
    close() {
      closed = true;
      interrupt();
      return close();
    },
  };
}

/** The chunks that a decoder makes of `under`. */
export function decodedSource(chunks: AsyncIterable<Uint8Array>, under: ByteSource): ByteSource {
  const pipeReader = chunkReader(chunks);
  return pipeSource(pipeReader, pipeReader.take, () => {
    pipeReader.destroy();
    return under.close();
  });
}
