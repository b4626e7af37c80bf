// Fake timers replace `setImmediate` and `setTimeout`, as globals and in `node:timers`, perhaps before this module
// is loaded. The scheduler goes to the event loop without them.
import { scheduler } from "node:timers/promises";

/** Resolves once the event loop has turned, so that signals, aborts, reads and workers have been heard. */
export const nextTurn = (): Promise<void> => scheduler.yield();

export const pause: (milliseconds: number) => Promise<void> = scheduler.wait.bind(scheduler);
