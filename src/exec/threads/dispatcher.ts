// The threads of the process, and the order in which its jobs get them.
import { availableParallelism } from "node:os";
import { nextTurn } from "../../core/event-loop.js";
import { type Client, type Pending, Thread } from "./thread.js";

/** Past this, the one thread that reads and writes is what limits a run. */
const MAX_DEFAULT_JOBS = 8;
/** A worker is given this many blocks at a time, so that it never waits while the main thread works. */
export const WORKER_DEPTH = 3;
/** A pipe stands still while the main thread works, so it helps only once this many blocks wait for a worker. */
export const BACKLOG = 5;
/** A large block keeps a worker busy for long, and takes much memory. The main thread helps as soon as one waits. */
export const LARGE_DEPTH = 2;
/** A job has a kernel memory on each worker that it uses, so it keeps to this many times its share of them. */
const WORKER_SPREAD = 2;

export const defaultJobs = (): number => Math.min(availableParallelism(), MAX_DEFAULT_JOBS);

/** The workers that a job asks for. */
export interface Demand {
  /** The built file that calls `serve`. */
  readonly entry: string;
  /** How many threads may work on the job, the main one among them. */
  readonly jobs: number;
  /** A user's module may keep state, end its thread or have changed on disk, so its job shares no worker. */
  readonly isIsolated?: boolean;
}

export interface QueuedJob extends Client {
  readonly queue: Pending[];
  /** Undefined until the job has enough to do for workers. */
  readonly demand: Demand | undefined;
}

let threads: Thread[] = [];
/** The jobs that have asked for workers. */
const users = new Set<QueuedJob>();
/** The jobs with blocks in their queues. One that is served goes to the back. */
const waiting = new Set<QueuedJob>();
let isScheduled = false;

const ownerFor = (job: QueuedJob): Client | undefined => (job.demand?.isIsolated ? job : undefined);

const threadsFor = (job: QueuedJob): Thread[] =>
  threads.filter(({ entry, owner }) => entry === job.demand?.entry && owner === ownerFor(job));

/** Starts the workers that the job lacks, as far as the process has room. It rejects if one cannot start. */
export async function addWorkers(job: QueuedJob, { entry, jobs }: Demand): Promise<void> {
  users.add(job);
  const owner = ownerFor(job);
  const staying = (): Thread[] => threadsFor(job).filter(({ isLeaving }) => !isLeaving);
  // The workers of a job that has just ended hold their memory until they have gone.
  const leaving = threadsFor(job).filter(({ isLeaving }) => isLeaving);
  if (leaving.length > 0) await Promise.all(leaving.map((thread) => thread.stop()));
  if (!users.has(job)) return;
  while (staying().length < jobs - 1 && (!owner || makeIsolatedRoom(jobs, staying().length)))
    threads.push(new Thread(entry, owner, dispatch));
  for (const failure of await Promise.all(staying().map(({ started }) => started)))
    if (failure !== undefined) throw new Error(failure);
}

/** Whether an isolated job that has `count` workers may start another. One with two more gives up an idle one. */
function makeIsolatedRoom(jobs: number, count: number): boolean {
  const isolated = threads.filter(({ owner, isLeaving }) => owner && !isLeaving);
  if (isolated.length < Math.max(jobs, defaultJobs()) - 1) return true;
  const spare = isolated.find(
    ({ owner, pending }) =>
      pending.length === 0 && isolated.filter((thread) => thread.owner === owner).length > count + 1,
  );
  void spare?.stop();
  return spare !== undefined;
}

export function enqueue(job: QueuedJob, pending: Pending): void {
  job.queue.push(pending);
  waiting.add(job);
  dispatch();
}

/** Rejects all of a job's blocks. */
export function rejectBlocks(job: QueuedJob): void {
  waiting.delete(job);
  for (const pending of [...job.queue.splice(0), ...threads.flatMap(({ pending }) => pending)])
    if (pending.client === job) pending.reject(job.failure);
}

/** Resolves once no worker has anything of the job's. Workers end with the last job that could use them. */
export async function leave(job: QueuedJob): Promise<void> {
  if (!users.delete(job)) return;
  const wanted = new Set([...users].flatMap(threadsFor));
  await Promise.all(
    threadsFor(job).map((thread) => (wanted.has(thread) ? thread.release(job) : thread.stop())),
  );
}

function takeFrom(job: QueuedJob): Pending {
  waiting.delete(job);
  if (job.queue.length > 1) waiting.add(job);
  return job.queue.shift() as Pending;
}

/** The workers that could take a job's next block, those that know the job first. */
function candidatesFor(job: QueuedJob): Thread[] {
  if (!job.demand || !users.has(job) || job.queue[0].spec === undefined) return [];
  const all = threadsFor(job);
  const own = all.filter((thread) => thread.serves(job));
  const share = ownerFor(job) ? all.length : Math.ceil((all.length * WORKER_SPREAD) / waiting.size);
  const mayAdd = own.length < Math.min(job.demand.jobs - 1, share);
  return (mayAdd ? [...own, ...all] : own).filter(({ state }) => state === "ready");
}

function needsMainThread(job: QueuedJob): boolean {
  let backlog = 0;
  for (const { queue } of waiting) backlog += queue.length;
  return backlog >= BACKLOG || job.queue[0].isLarge === true || candidatesFor(job).length === 0;
}

function dispatch(): void {
  threads = threads.filter(({ state }) => state !== "ended");
  for (let depth = 1; depth <= WORKER_DEPTH; depth++) {
    // A job that goes to the back of the set is met again.
    for (const job of waiting) {
      if (job.queue[0].isLarge && depth > LARGE_DEPTH) continue;
      const thread = candidatesFor(job).find(({ pending }) => pending.length < depth);
      thread?.send(takeFrom(job));
    }
  }
  if (isScheduled || ![...waiting].some(needsMainThread)) return;
  // Waiting a turn lets the next read begin, and the workers' replies come in.
  isScheduled = true;
  void nextTurn().then(runOnMainThread);
}

function runOnMainThread(): void {
  isScheduled = false;
  const jobs = [...waiting];
  const job = jobs.find(needsMainThread) ?? jobs.at(0);
  if (job) takeFrom(job).runHere();
  dispatch();
}
