import { type Source, SourceReader } from "./pull.js";

export interface Abortable {
  /** Aborting it closes every source, and the reader gets its reason as the error. */
  readonly signal?: AbortSignal;
}

interface Resource {
  close(): unknown;
}

/**
 * Everything that one piece of work has open.
 * @internal
 */
export class ResourceScope {
  private readonly controller = new AbortController();
  private readonly resources = new Set<Resource>();
  private closing: Promise<void> | undefined;
  /** Aborted when the scope closes. */
  readonly signal = this.controller.signal;

  own<T extends Resource>(resource: T): T {
    if (this.signal.aborted) void Promise.allSettled([resource.close()]);
    else this.resources.add(resource);
    return resource;
  }

  release(resource: Resource): void {
    this.resources.delete(resource);
  }

  open<T>(source: Source<T>): SourceReader<T> {
    return this.own(new SourceReader(source));
  }

  /** A source that fails as it closes neither keeps the others open, nor hides the reason for closing. */
  close(reason?: unknown): Promise<void> {
    if (this.closing) return this.closing;
    this.controller.abort(reason);
    const closed = [...this.resources].map(async (resource) => resource.close());
    return (this.closing = Promise.allSettled(closed).then(() => this.resources.clear()));
  }
}

const DONE = { done: true, value: undefined } as const;

/**
 * The generator that `start` gives, as an iterator whose scope closes the moment it ends, fails, is aborted
 * or is left. The generator must wait only on things that the scope owns, so that closing interrupts it.
 * @internal
 */
export function scoped<T>(
  { signal }: Abortable,
  start: (scope: ResourceScope) => AsyncGenerator<T>,
): AsyncIterableIterator<T> {
  const scope = new ResourceScope();
  const generator = start(scope);
  const abort = (): void => void scope.close(signal?.reason);
  if (signal?.aborted) abort();
  else signal?.addEventListener("abort", abort, { once: true });
  let over = false;

  async function finish(reason?: unknown): Promise<typeof DONE> {
    over = true;
    signal?.removeEventListener("abort", abort);
    await scope.close(reason);
    return DONE;
  }

  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      if (over) return DONE;
      try {
        signal?.throwIfAborted();
        const result = await generator.next();
        // Closing may look to the generator like the end of its input.
        scope.signal.throwIfAborted();
        return result.done ? await finish() : result;
      } catch (caught) {
        if (over) return DONE;
        const error: unknown = signal?.aborted ? signal.reason : caught;
        await finish(error);
        throw error;
      }
    },
    return: () => finish(),
  };
}
