import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { deserializeError } from "../../core/error-transfer.js";
import { ioError } from "../../core/errors.js";
import type { Block } from "../../formats/format.js";
import { countWorkers } from "../../io/cores.js";
import { errorCode } from "../../io/system-error.js";
import { startWorker } from "../../kernel/built-files.js";
import { heapIsFull } from "../heap.js";
import { BufferPool } from "./buffer-pool.js";
import { keepBytes, type Reply, type Request, type Task, type WithBytes } from "./messages.js";

/** Past this, the one thread that reads and writes is what limits a run. */
const MAX_DEFAULT_JOBS = 8;
/** A worker is given this many blocks at a time, so that it never waits while the main thread works. */
const WORKER_DEPTH = 3;
/** A pipe stands still while the main thread works, so it helps only once this many blocks wait for a worker. */
const BACKLOG = 5;
/** A large block keeps a worker busy for long, and takes much memory. The main thread helps as soon as one waits. */
const LARGE_DEPTH = 2;
/** A worker takes some 40 ms to start, so it pays only for this many bytes, or after this much work. */
const MIN_BYTES_FOR_WORKERS = 24 << 20;
const MIN_MS_FOR_WORKERS = 25;

export const defaultJobs = (): number => Math.min(availableParallelism(), MAX_DEFAULT_JOBS);

/** What to do with each block of an input. */
export interface Work<Spec, Result, Input extends Block = Block> {
  /** From this a worker makes the same task. Without it, blocks stay on the main thread. */
  readonly spec?: Spec;
  readonly task: Task<Result, Input>;
  /** The block in a form that survives a structured clone, if it is not so already. */
  readonly pack?: (block: Input) => Input;
  readonly isLarge?: boolean;
}

interface Pending<Spec, Result> {
  readonly spec?: Spec;
  readonly isLarge?: boolean;
  runHere(): Result;
  packed(): Block;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

interface Thread<Spec, Result> {
  readonly worker: Worker;
  readonly pending: Pending<Spec, Result>[];
  ready: boolean;
  spec?: Spec;
}

/** Runs tasks on blocks, on `jobs` threads of which the main one is the last resort. */
export class Pool<Spec, Result extends WithBytes> {
  readonly memory = new BufferPool();
  private readonly queue: Pending<Spec, Result>[] = [];
  private readonly threads: Thread<Spec, Result>[] = [];
  private starting?: Promise<unknown>;
  private failure?: unknown;
  private spent = 0;
  private scheduled = false;

  /** `entry` is the built file that calls `serve`. `revive` restores what a structured clone loses. */
  constructor(
    private readonly entry: string,
    readonly jobs: number,
    private readonly revive: (result: Result) => Result = (result) => result,
  ) {}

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

  /** Resolves once every worker can take blocks. */
  start(): Promise<unknown> {
    if (this.jobs === 1 || typeof SharedArrayBuffer === "undefined") return Promise.resolve();
    return (this.starting ??= Promise.resolve()
      .then(() => Promise.all(Array.from({ length: this.failure ? 0 : this.jobs - 1 }, () => this.spawn())))
      // Where threads are not allowed, the main one does it all.
      .catch(() => undefined));
  }

  /** The result's bytes lie in the block's room, or in memory of their own. */
  run<Input extends Block>(
    { spec, task, pack, isLarge }: Work<Spec, Result, Input>,
    block: Input,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const packed = (): Block => pack?.(block) ?? block;
      this.queue.push({
        spec,
        isLarge,
        runHere: () => keepBytes(task(block), block),
        packed,
        resolve,
        reject,
      });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.fail(ioError("CLOSED", "The run has ended."));
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private spawn(): Promise<void> {
    const worker = startWorker(this.entry, {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    });
    const thread: Thread<Spec, Result> = { worker, pending: [], ready: false };
    this.threads.push(thread);
    countWorkers(1);
    worker.once("exit", () => countWorkers(-1));
    return new Promise((resolve) => {
      const onExit = (why: string): void => {
        const hint = "If a user function ended it, mend that function. Otherwise try --jobs 1.";
        this.fail(ioError("WORKER_DIED", `A worker thread stopped: ${why}.`, { hint }));
        resolve();
      };
      worker.on("error", (error) => {
        if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") this.fail(heapIsFull());
        onExit(error instanceof Error ? error.message : String(error));
      });
      worker.on("exit", (code) => onExit(`it exited with code ${code}`));
      worker.on("message", (reply: Reply<Result>) => {
        if (reply.kind === "ready") {
          thread.ready = true;
          resolve();
        } else if (reply.kind === "error") thread.pending.shift()?.reject(deserializeError(reply.error));
        else thread.pending.shift()?.resolve(this.revive(reply.result));
        this.dispatch();
      });
    });
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    for (const list of [this.queue, ...this.threads.map(({ pending }) => pending)]) {
      for (const pending of list.splice(0)) pending.reject(this.failure);
    }
  }

  private dispatch(): void {
    const isLarge = this.queue[0]?.isLarge;
    for (let depth = 1; depth <= (isLarge ? LARGE_DEPTH : WORKER_DEPTH); depth++) {
      for (const thread of this.threads) {
        const spec = this.queue[0]?.spec;
        if (!thread.ready || thread.pending.length >= depth || spec === undefined) continue;
        const [next] = this.queue.splice(0, 1);
        thread.worker.postMessage({
          spec: spec === thread.spec ? undefined : spec,
          block: next.packed(),
        } satisfies Request<Spec>);
        thread.spec = spec;
        thread.pending.push(next);
      }
    }
    const workersKeepUp =
      !isLarge &&
      this.queue.length < BACKLOG &&
      this.queue[0]?.spec !== undefined &&
      this.threads.some(({ ready }) => ready);
    if (this.queue.length === 0 || this.scheduled || workersKeepUp) return;
    // Waiting a turn lets the next read begin, and the workers' replies come in.
    this.scheduled = true;
    setImmediate(() => this.runHere());
  }

  private runHere(): void {
    this.scheduled = false;
    const next = this.queue.shift();
    if (!next) return;
    const began = Date.now();
    try {
      next.resolve(next.runHere());
    } catch (error) {
      next.reject(error);
    }
    this.spent += Date.now() - began;
    if (this.spent > MIN_MS_FOR_WORKERS && next.spec !== undefined) void this.start();
    this.dispatch();
  }
}
