import fs from "node:fs";
import { ioError } from "../core/errors.js";
import type { Spill, SpillHandle } from "../fills/spill.js";
import { deserialize, serialize } from "./serialize.js";
import { withSystemError } from "./system-error.js";
import { type TemporaryFile, temporaryFile } from "./temporary.js";

/** A queue that moves but never drains still gives its space back, a file at a time. */
const FILE_SIZE = 256 << 20;
const WRITING = "write this temporary file";

interface SpillFile extends TemporaryFile {
  size: number;
  /** How many handles are out. */
  live: number;
}

/** Temporary files for what fills cannot keep in memory. None is made until it is needed. */
export function createSpill(budget: number): Spill & { close(): void } {
  return new FileSpill(budget);
}

/** The budget for what waits, as a multiple of a block's size. */
const SPILL_BUDGET = 32;
const USUAL_BLOCK = 1 << 20;

export const spillFor = (blockSize = USUAL_BLOCK): Spill & { close(): void } =>
  createSpill(blockSize * SPILL_BUDGET);

class FileSpill implements Spill {
  private readonly files = new Set<SpillFile>();
  private closed = false;
  private current: SpillFile | undefined;

  constructor(readonly budget: number) {}

  put<T>(data: T): SpillHandle<T> {
    if (this.closed) throw ioError("CLOSED", "The run has ended.");
    if (this.current === undefined || this.current.size >= FILE_SIZE) {
      this.current = { ...temporaryFile(), size: 0, live: 0 };
      this.files.add(this.current);
    }
    const file = this.current;
    const start = file.size;
    for (const bytes of serialize(data)) {
      transfer(file, WRITING, bytes.length, (done) =>
        fs.writeSync(file.fd, bytes, done, bytes.length - done, file.size + done),
      );
      file.size += bytes.length;
    }
    file.live++;
    return new FileSpillHandle(this, file, start, file.size - start);
  }

  release(file: SpillFile): void {
    if (--file.live > 0 || !this.files.has(file)) return;
    if (file !== this.current) {
      this.files.delete(file);
      file.remove();
      return;
    }
    withSystemError(WRITING, file.path, () => fs.ftruncateSync(file.fd, (file.size = 0)));
  }

  close(): void {
    this.closed = true;
    for (const file of this.files) file.remove();
    this.files.clear();
    this.current = undefined;
  }
}

class FileSpillHandle<T> implements SpillHandle<T> {
  constructor(
    private readonly spill: FileSpill,
    private readonly file: SpillFile,
    private readonly start: number,
    private readonly length: number,
  ) {}

  take(room?: Uint8Array): T {
    const data = this.read(room);
    this.discard();
    return data;
  }

  read(room?: Uint8Array): T {
    const { file, start, length } = this;
    const skipped = room ? -room.byteOffset & 7 : 0;
    const bytes =
      room && skipped + length <= room.length
        ? Buffer.from(room.buffer, room.byteOffset + skipped, length)
        : Buffer.allocUnsafeSlow(length);
    transfer(file, "read this temporary file", length, (done) =>
      fs.readSync(file.fd, bytes, done, length - done, start + done),
    );
    return deserialize(bytes) as T;
  }

  discard(): void {
    this.spill.release(this.file);
  }
}

function transfer(file: SpillFile, doing: string, length: number, move: (done: number) => number): void {
  withSystemError(doing, file.path, () => {
    for (let done = 0; done < length;) {
      const count = move(done);
      if (count === 0) throw new Error("it has been cut short");
      done += count;
    }
  });
}
