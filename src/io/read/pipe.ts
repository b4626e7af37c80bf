import net from "node:net";
import { copyBytes } from "../../kernel/byte-list.js";
import { pause } from "../../core/event-loop.js";
import { systemError } from "../system-error.js";
import type { PipeReader } from "./pipe-reader.js";

const RING_SIZE = 1 << 21;
/** The most that one system call may deliver. */
const MAX_READ_BYTES = 1 << 18;
const BATCH_BYTES = 1 << 20;
/** A writer that sends less than this at a time is not worth waiting for. */
const MIN_BATCHED_BYTES = 1 << 12;
const LINGER_MS = 2;

/**
 * A pipe holds 64 KB, and blocks that small cost more to hand to a thread than to repair. So the pipe is
 * drained into a ring whenever the event loop turns, and a fast writer gets a moment to fill a batch.
 */
export function socketReader(fd: number, name: string): PipeReader {
  const ring = Buffer.allocUnsafeSlow(RING_SIZE);
  let taken = 0;
  let arrived = 0;
  let ended = false;
  let failure: Error | undefined;
  let wanted = 0;
  let waiters: (() => void)[] = [];
  /** The waiters that a pause is about to wake, unless more bytes do so first. */
  let lingering: typeof waiters | undefined;
  let paused = false;

  const hasRoom = (): boolean => RING_SIZE - (arrived - taken) >= MAX_READ_BYTES;
  const wake = (): void => {
    const woken = waiters;
    waiters = [];
    for (const resolve of woken) resolve();
  };
  const linger = async (): Promise<void> => {
    const own = (lingering = waiters);
    await pause(LINGER_MS);
    if (own === waiters) wake();
  };
  const onread = {
    buffer: () => ring.subarray(arrived % RING_SIZE, (arrived % RING_SIZE) + MAX_READ_BYTES),
    callback(count: number): boolean {
      arrived += count;
      if (waiters.length > 0) {
        if (arrived - taken >= wanted || arrived - taken < MIN_BATCHED_BYTES) wake();
        else if (lingering !== waiters) void linger();
      }
      paused = !hasRoom();
      return !paused;
    },
  };
  const socket = new net.Socket({ fd, readable: true, writable: false, onread } as net.SocketConstructorOpts);
  socket.on("error", (error) => (failure = systemError(error, "read it", name)));
  for (const event of ["end", "close"]) {
    socket.on(event, () => {
      ended = true;
      wake();
    });
  }
  socket.resume();

  return {
    wait(count) {
      wanted = Math.min(count, BATCH_BYTES);
      socket.ref();
      return new Promise((resolve) => waiters.push(resolve));
    },
    take(target) {
      const count = Math.min(target.length, arrived - taken);
      if (count === 0 && failure) throw failure;
      if (count === 0) return ended ? 0 : undefined;
      const first = ring.subarray(taken % RING_SIZE, (taken % RING_SIZE) + count);
      copyBytes(first, target, 0);
      copyBytes(ring.subarray(0, count - first.length), target, first.length);
      taken += count;
      if (paused && hasRoom()) {
        paused = false;
        socket.resume();
      }
      return count;
    },
    unref: () => socket.unref(),
    destroy: () => socket.destroy(),
  };
}
