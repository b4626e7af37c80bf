import { availableParallelism } from "node:os";

/** Up to this size, a read or write costs less than handing it to another thread. */
const MAX_SYNC_BYTES = 1 << 18;
/** With more cores than this, a main thread that waited on files would keep the workers waiting. */
const FEW_CORES = 2;

/** Over all the runs of this process, since they share its cores. */
let workers = 0;
let cores: number | undefined;

export function countWorkers(change: 1 | -1): void {
  workers += change;
}

/** Whether to read or write this much of a regular file at once. Node's own threads gain only on a spare core. */
export function prefersSyncIo(size: number): boolean {
  if (size <= MAX_SYNC_BYTES) return true;
  cores ??= availableParallelism();
  return cores <= FEW_CORES && workers + 1 >= cores;
}
