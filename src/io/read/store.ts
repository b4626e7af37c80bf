import fs from "node:fs";
import { ioError } from "../../core/errors.js";
import type { ByteSource } from "../../formats/feed.js";
import { prefersSyncIo } from "../cores.js";
import { nextTurn } from "../../core/event-loop.js";
import { systemError, withSystemError } from "../system-error.js";

/** An input's raw bytes. */
export interface ByteStore {
  /** Reads from the start. */
  open(): Promise<ByteSource>;
  /** From now on, every `open` gives the same bytes or fails. */
  makeReplayable(): void;
  /** There will be no further `open`. */
  markLastReading?(): void;
  /** The path of a file that holds exactly these bytes, if there is one. */
  readonly path?: string;
  release(): void;
}

/** A regular file, by its path or by a descriptor that was inherited at an offset. */
export function fileStore(name: string, inherited?: { fd: number; start: number }): ByteStore {
  let first: fs.Stats | undefined;
  let kept = false;
  const verify = (stats: fs.Stats): void => {
    if (!kept || !first) first = stats;
    if (stats.size !== first.size || stats.mtimeMs !== first.mtimeMs || stats.ino !== first.ino) {
      throw changed(name);
    }
  };
  return {
    path: !inherited ? name : inherited.start === 0 ? `/dev/fd/${inherited.fd}` : undefined,
    makeReplayable: () => (kept = true),
    release: () => undefined,
    async open() {
      const fd = inherited?.fd ?? withSystemError("read it", name, () => fs.openSync(name, "r"));
      const close = (): void => (inherited ? undefined : fs.closeSync(fd));
      const stat = (): fs.Stats => withSystemError("read it", name, () => fs.fstatSync(fd));
      try {
        const opened = stat();
        verify(opened);
        // Stopping at the size seen now ends `nullfix … f >> f`. Files under /proc claim to be empty.
        return rangeSource(name, fd, inherited?.start ?? 0, opened.size || Infinity, close, () => {
          const now = stat();
          if (now.size < opened.size) throw changed(name);
          if (kept) verify(now);
        });
      } catch (error) {
        close();
        throw error;
      }
    },
  };
}

function rangeSource(
  name: string,
  fd: number,
  position: number,
  end: number,
  close: () => void,
  atEnd: () => void,
): ByteSource {
  let reading: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  const readSome = (target: Uint8Array): Promise<number> =>
    new Promise((resolve, reject) => {
      const size = Math.min(target.length, end - position);
      if (!prefersSyncIo(size)) {
        fs.read(fd, target, 0, size, position, (error, count) =>
          error ? reject(systemError(error, "read it", name)) : resolve(count),
        );
      } else {
        const count = withSystemError("read it", name, () => fs.readSync(fd, target, 0, size, position));
        // Signals and aborts need the event loop to turn.
        void nextTurn().then(() => resolve(count));
      }
    });
  return {
    async read(target) {
      if (closing) return 0;
      const count = position < end ? await (reading = readSome(target)) : 0;
      position += count;
      if (count === 0 && !closing) atEnd();
      return count;
    },
    // A descriptor closed under a read could be given to another file before the read starts.
    close: () => (closing ??= reading.then(close, close)),
  };
}

const changed = (file: string): Error =>
  ioError("INPUT_CHANGED", "The file changed while it was being read.", {
    file,
    hint: "Run again when nothing is writing to it, or work on a copy.",
  });
