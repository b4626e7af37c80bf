import fs from "node:fs";
import { prefersSyncIo } from "../cores.js";
import { nextTurn, pause } from "../../core/event-loop.js";
import { errorCode } from "../system-error.js";

const RETRY_MS = 1;

/** One call may write only a part, on a pipe or on a disk that is filling up. */
export function writeAllSync(fd: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(fd, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

/** Writes off the main thread. `whenFull` takes over if the descriptor is a non-blocking pipe with no room. */
export async function writeAll(
  fd: number,
  bytes: Uint8Array,
  whenFull?: (rest: Uint8Array) => Promise<void>,
): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    try {
      done += await new Promise<number>((resolve, reject) => {
        fs.write(fd, bytes, done, bytes.length - done, null, (error, count) =>
          error ? reject(error) : resolve(count),
        );
      });
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      if (whenFull) return whenFull(bytes.subarray(done));
      await pause(RETRY_MS);
    }
  }
}

/** For a regular file, which never waits for a reader. */
export async function writeToFile(fd: number, bytes: Uint8Array): Promise<void> {
  if (!prefersSyncIo(bytes.length)) return writeAll(fd, bytes);
  writeAllSync(fd, bytes);
  // Without a turn of the event loop, the workers would run dry while a row of finished blocks is written.
  await nextTurn();
}
