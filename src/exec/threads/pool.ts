import { AsyncResource } from "node:async_hooks";
import { ioError } from "../../core/errors.js";
import type { Block } from "../../formats/format.js";
import { errorCode } from "../../io/system-error.js";
import { BufferPool } from "./buffer-pool.js";
import {
  addWorkers,
  BACKLOG,
  type Demand,
  enqueue,
  LARGE_DEPTH,
  leave,
  type QueuedJob,
  rejectBlocks,
  WORKER_DEPTH,
} from "./dispatcher.js";
import { keepBytes, type Task, type WithBytes } from "./messages.js";
import type { Pending } from "./thread.js";

/** A worker takes some 40 ms to start, so it pays only for this many bytes, or after this much work. */
const MIN_BYTES_FOR_WORKERS = 24 << 20;
const MIN_SECONDS_FOR_WORKERS = 0.025;

/** What to do with each block of an input. */
export interface Work<Spec, Result, Input extends Block = Block> {
  /** From this a worker makes the same task. Without it, blocks stay on the main thread. */
  readonly spec?: Spec;
  readonly task: Task<Result, Input>;
  /** The block in a form that survives a structured clone, if it is not so already. */
  readonly pack?: (block: Input) => Input;
  readonly isLarge?: boolean;
}

export interface PoolOptions<Result> extends Demand {
  /** Restores what a structured clone loses. */
  readonly revive: (result: Result) => Result;
  readonly note?: (message: string) => void;
}

/** One job's share of the threads and the block memory of the process. The main thread is the last resort. */
export class Pool<Spec extends object, Result extends WithBytes> implements QueuedJob {
  readonly jobs: number;
  readonly memory: BufferPool;
  readonly queue: Pending[] = [];
  demand: Demand | undefined;
  failure: unknown;
  /** Any job may set off the main thread's turn, but user functions see their own job's `AsyncLocalStorage`. */
  private readonly context = new AsyncResource("nullfix");
  private allowsWorkers: boolean;
  private spent = 0;
  private blocksRun = 0;

  /** Without options it has only the main thread and memory of its own, and need not be closed. */
  constructor(private readonly options?: PoolOptions<Result>) {
    this.jobs = options?.jobs ?? 1;
    this.memory = new BufferPool(options !== undefined);
    this.allowsWorkers = this.jobs > 1 && typeof SharedArrayBuffer !== "undefined";
  }

  /** How many blocks must be under way to keep every thread busy. */
  get capacity(): number {
    return this.jobs * WORKER_DEPTH + (this.jobs > 1 ? BACKLOG + 1 : 2);
  }

  get largeCapacity(): number {
    return this.jobs * LARGE_DEPTH + 1;
  }

  /** Starts the workers now if there is enough to do. */
  expect(bytes: number): void {
    if (bytes >= MIN_BYTES_FOR_WORKERS) void this.start();
  }

  /** Resolves once the job's workers can take blocks. */
  async start(): Promise<void> {
    if (!this.options || !this.allowsWorkers || this.failure) return;
    // The caller may not wait, so a listener that throws at the note fails the job.
    await addWorkers(this, (this.demand = this.options))
      .catch((error: Error) => this.giveUpWorkers(error))
      .catch((error: unknown) => this.fail(error));
  }

  /** The result's bytes lie in the block's room, or in memory of their own. */
  run<Input extends Block>(work: Work<Spec, Result, Input>, block: Input): Promise<Result> {
    const { spec, pack, isLarge } = work;
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      enqueue(this, {
        client: this,
        spec,
        isLarge,
        runHere: () => {
          try {
            resolve(this.context.runInAsyncScope(() => this.runHere(work, block)));
          } catch (error) {
            reject(error);
          }
        },
        packed: () => pack?.(block) ?? block,
        resolve: (result) => resolve((this.options as PoolOptions<Result>).revive(result as Result)),
        reject,
      });
    });
  }

  fail(error: unknown): void {
    this.failure ??= error;
    rejectBlocks(this);
  }

  close(): Promise<void> {
    this.fail(ioError("CLOSED", "The run has ended."));
    this.memory.close();
    return leave(this);
  }

  /** The main thread does what the workers would have done. That is no news to a user who has forbidden threads. */
  private giveUpWorkers(error: Error): void {
    const isNews = this.allowsWorkers && !this.failure && errorCode(error) !== "ERR_ACCESS_DENIED";
    this.allowsWorkers = false;
    if (!isNews) return;
    const [reason] = error.message.split("\n");
    this.options?.note?.(
      `A worker thread could not start (${reason}), so the run may be slower. Its output is the same. --jobs 1 starts none.`,
    );
  }

  private runHere<Input extends Block>({ spec, task }: Work<Spec, Result, Input>, block: Input): Result {
    // Fake timers stop `Date`, `performance` and `hrtime`, but not this clock.
    const began = process.uptime();
    const result = keepBytes(task(block), block);
    this.spent += process.uptime() - began;
    // The first block's time is mostly compiling, and it may be the only one.
    const hasMore = this.blocksRun++ > 0 || this.queue.length > 0;
    // This also replaces workers that have gone, and takes up room that other jobs have left.
    if (hasMore && this.spent > MIN_SECONDS_FOR_WORKERS && spec !== undefined) {
      this.spent = 0;
      void this.start();
    }
    return result;
  }
}
