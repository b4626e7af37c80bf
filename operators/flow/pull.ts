import { programError } from "../../src/core/errors.js";

/** Anything that can be read a value at a time: an array, a generator, a Node stream or a web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T>;

/** What Node streams, web streams and iterators offer beyond iteration. */
interface SourceMethods<T> extends Partial<
  AsyncIterable<T> & Iterable<T> & Pick<AsyncIterator<T>, "return">
> {
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
  getReader?(): ReadableStreamDefaultReader<T>;
}

const ignore = (): void => {};

/**
 * Reads a source. Unlike `for await`, it can be closed before the first read, and while a read is waiting:
 * a generator's `return` would queue behind that read, perhaps for ever.
 * @internal
 */
export class SourceReader<T> {
  private readonly source: SourceMethods<T>;
  private iterator: AsyncIterator<T> | Iterator<T> | undefined;
  private interrupt: ((reason: unknown) => void) | undefined;
  private finished = false;

  constructor(source: Source<T>) {
    this.source = source;
    if (
      typeof source !== "object" ||
      !(this.source?.[Symbol.asyncIterator] ?? this.source?.[Symbol.iterator] ?? this.source?.getReader)
    ) {
      throw programError("INVALID_ARGUMENT", "A source must be an iterable, an async iterable or a stream.", {
        hint: "Open a file with createReadStream. Observables go to observePartitions and the RxJS operators.",
      });
    }
    // A Node stream may fail before it is first read. It keeps the error, and the read then reports it.
    if (this.source.destroy) this.source.on?.("error", ignore);
  }

  next(): Promise<IteratorResult<T>> {
    return new Promise((resolve, reject) => {
      if (this.finished) throw new Error("The source is closed.");
      const read = Promise.resolve((this.iterator ??= this.iterate()).next());
      this.interrupt = reject;
      read.then(
        (result) => {
          this.interrupt = undefined;
          this.finished ||= result.done === true;
          resolve(result);
        },
        (error) => {
          this.interrupt = undefined;
          this.finished = true;
          reject(error);
        },
      );
    });
  }

  async close(): Promise<void> {
    if (this.finished) return;
    this.finished = true;
    const { interrupt, source } = this;
    interrupt?.(new Error("The source is closed."));
    source.destroy?.();
    const iterator = this.iterator ?? (source.getReader ? this.iterate() : source);
    const returned = Promise.resolve(iterator.return?.());
    if (interrupt) returned.catch(ignore);
    else await returned;
  }

  private iterate(): AsyncIterator<T> | Iterator<T> {
    const { source } = this;
    const reader = source.getReader?.();
    if (!reader) return source[Symbol.asyncIterator]?.() ?? (source as Iterable<T>)[Symbol.iterator]();
    return {
      next: () => reader.read() as Promise<IteratorResult<T>>,
      return: () =>
        reader.cancel().then(
          () => ({ done: true, value: undefined }),
          () => ({ done: true, value: undefined }),
        ),
    };
  }
}
