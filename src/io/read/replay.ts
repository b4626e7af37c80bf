import fs from "node:fs";
import { ioError } from "../../core/errors.js";
import { withSystemError } from "../system-error.js";
import { type TemporaryFile, temporaryFile } from "../temporary.js";
import { writeAllSync } from "../write/write-all.js";
import { type PipeReader, pipeSource } from "./pipe-reader.js";
import type { ByteStore } from "./store.js";

/** How much of a pipe is remembered, in case a look at its head shows that it must be read twice. */
const HEAD_LIMIT = 1 << 23;

/** Bytes that pass once. After `makeReplayable` they are copied to a temporary file as the foremost reader takes them. */
export function replayStore(name: string, start: () => Promise<PipeReader>): ByteStore {
  let starting: Promise<PipeReader> | undefined;
  let pipeReader: PipeReader | undefined;
  let head: Uint8Array[] | undefined = [];
  let spool: TemporaryFile | undefined;
  let length = 0;
  let readers = 0;
  let isLastReading = false;

  const remember = (bytes: Uint8Array): void => {
    length += bytes.length;
    if (spool) append(spool, bytes);
    else if (isLastReading || length > HEAD_LIMIT) head = undefined;
    else head?.push(new Uint8Array(bytes));
  };
  const recall = (target: Uint8Array, position: number): number => {
    if (spool) {
      const { fd, path } = spool;
      return withSystemError("read it", path, () => fs.readSync(fd, target, 0, target.length, position));
    }
    if (!head) throw passed(name);
    if (head.length > 1) head = [Buffer.concat(head)];
    const bytes = head[0].subarray(position, position + target.length);
    target.set(bytes);
    return bytes.length;
  };

  return {
    async open() {
      const live = (pipeReader = await (starting ??= start()));
      let position = 0;
      let open = true;
      readers++;
      const take = (target: Uint8Array): number | undefined => {
        const fresh = position === length;
        const count = fresh ? live.take(target) : recall(target, position);
        if (fresh && count) remember(target.subarray(0, count));
        position += count ?? 0;
        return count;
      };
      return pipeSource(live, take, async () => {
        if (open) readers--;
        open = false;
        if (readers > 0) return;
        if (head || spool) live.unref();
        else live.destroy();
      });
    },
    makeReplayable() {
      if (spool) return;
      if (!head) throw passed(name);
      spool = temporaryFile();
      for (const bytes of head) append(spool, bytes);
      head = undefined;
    },
    markLastReading: () => (isLastReading = true),
    release() {
      pipeReader?.destroy();
      spool?.remove();
      head = spool = undefined;
    },
  };
}

const append = ({ fd, path }: TemporaryFile, bytes: Uint8Array): void =>
  withSystemError("write this temporary file", path, () => writeAllSync(fd, bytes));

const passed = (file: string): Error =>
  ioError("IO_ERROR", "This run must read the input twice, but its start has already passed.", {
    file,
    hint: "Save it to a file, and name that file.",
  });
