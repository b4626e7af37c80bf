import type { Worker } from "node:worker_threads";
import { deserializeError } from "../../core/error-transfer.js";
import { ioError } from "../../core/errors.js";
import type { Block } from "../../formats/format.js";
import { countWorkers } from "../../io/cores.js";
import { errorCode } from "../../io/system-error.js";
import { startWorker } from "../../kernel/built-files.js";
import { heapIsFull } from "../heap.js";
import type { Reply, Request } from "./messages.js";

/** Each task has a kernel memory of its own, so a thread keeps only so many for a job. */
export const MAX_TASKS = 8;

/** A job, as far as a thread knows it. */
export interface Client {
  /** Why the job takes no more results, if it has failed or ended. */
  readonly failure: unknown;
  fail(error: unknown): void;
}

/** A block that waits for its result. */
export interface Pending {
  readonly client: Client;
  readonly spec?: object;
  readonly isLarge?: boolean;
  runHere(): void;
  packed(): Block;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const whyEnded = (error: unknown, exitCode: number): string =>
  error instanceof Error ? error.message : String(error ?? `it exited with code ${exitCode}`);

function deathOf(error: unknown, exitCode: number): Error {
  if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") return heapIsFull();
  const hint = "If a user function ended it, mend that function. Otherwise try --jobs 1.";
  return ioError("WORKER_DIED", `A worker thread stopped: ${whyEnded(error, exitCode)}.`, { hint });
}

/**
 * A place in the pool, and the worker that fills it. When a worker dies, the job whose block it was on fails, and a
 * new worker gets the blocks of the others, in the same order.
 */
export class Thread {
  readonly pending: Pending[] = [];
  state: "starting" | "ready" | "stopping" | "ended" = "starting";
  /** Resolves once the worker can take blocks or has gone. If it died before it could, this gives the reason. */
  started!: Promise<string | undefined>;
  private exited!: Promise<void>;
  private worker!: Worker;
  /** The numbers by which the worker knows each job's tasks. The one that was used last comes last. */
  private readonly tasks = new Map<Client, Map<object | undefined, number>>();
  private taskCount = 0;

  /** `entry` is the built file that calls `serve`. A thread with an `owner` works for no other job. */
  constructor(
    readonly entry: string,
    readonly owner: Client | undefined,
    private readonly onChange: () => void,
  ) {
    this.spawn();
  }

  /** Whether the worker is going, and no other will take its place. */
  get isLeaving(): boolean {
    return (
      this.state === "ended" ||
      (this.state === "stopping" && this.pending.every(({ client }) => client.failure))
    );
  }

  serves(client: Client): boolean {
    return this.tasks.has(client);
  }

  send(pending: Pending): void {
    const { client, spec } = pending;
    const tasks = this.tasks.get(client) ?? new Map<object | undefined, number>();
    const known = tasks.get(spec);
    const task = known ?? this.taskCount++;
    try {
      this.post({ task, spec: known === undefined ? spec : undefined, block: pending.packed() });
    } catch (error) {
      return pending.reject(error);
    }
    if (this.pending.push(pending) === 1) this.worker.ref();
    tasks.delete(spec);
    this.tasks.set(client, tasks.set(spec, task));
    if (tasks.size <= MAX_TASKS) return;
    const [[oldSpec, oldTask]] = tasks;
    tasks.delete(oldSpec);
    this.post({ forget: [oldTask] });
  }

  /** Resolves once the worker has nothing of this job's. A block may never end, so none is waited for. */
  async release(client: Client): Promise<void> {
    const tasks = this.tasks.get(client);
    this.tasks.delete(client);
    if (this.pending.some((pending) => pending.client === client)) await this.stop();
    else if (tasks) this.post({ forget: [...tasks.values()] });
  }

  /** Ends the worker. Another takes its place only if blocks are left over. */
  stop(): Promise<void> {
    if (this.state !== "ended") this.state = "stopping";
    void this.worker.terminate();
    return this.exited;
  }

  private post(request: Request<object>): void {
    this.worker.postMessage(request);
  }

  private spawn(): void {
    const worker = (this.worker = startWorker(this.entry, {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 24 },
    }));
    this.state = "starting";
    countWorkers(1);
    let fault: unknown;
    worker.on("error", (error) => (fault = error));
    this.started = new Promise((resolve) => {
      worker.once("message", () => resolve(undefined));
      worker.once("exit", (code) => resolve(this.state === "stopping" ? undefined : whyEnded(fault, code)));
    });
    // Every reply has been delivered by the time of this event, so the first block that is left is the last one begun.
    this.exited = new Promise((resolve) =>
      worker.once("exit", (code) => {
        countWorkers(-1);
        const client = this.pending[0]?.client ?? (this.state === "ready" ? this.owner : undefined);
        if (this.state !== "stopping") client?.fail(deathOf(fault, code));
        this.replace();
        resolve();
        this.onChange();
      }),
    );
    worker.on("message", (reply: Reply<unknown>) => this.receive(reply));
  }

  private receive(reply: Reply<unknown>): void {
    if (reply.kind === "result") this.pending.shift()?.resolve(reply.result);
    else if (reply.kind === "error") this.pending.shift()?.reject(deserializeError(reply.error));
    else if (this.state === "starting") this.state = "ready";
    this.onChange();
    if (this.pending.length === 0 && this.state === "ready") this.worker.unref();
  }

  private replace(): void {
    const left = this.pending.splice(0).filter(({ client }) => !client.failure);
    this.tasks.clear();
    this.state = "ended";
    if (left.length === 0) return;
    try {
      this.spawn();
      for (const pending of left) this.send(pending);
    } catch (error) {
      for (const pending of left) pending.reject(deathOf(error, 1));
    }
  }
}
