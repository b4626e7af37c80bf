import fs from "node:fs";
import path from "node:path";
import { programError } from "../../core/errors.js";
import { type ByteSource, Feed } from "../../formats/feed.js";
import type { Opening } from "../../formats/format.js";
import { findEncoding } from "../encoding/encoding.js";
import { descriptorOf } from "../names.js";
import { spillFor } from "../spill.js";
import { errorCode, systemError, withSystemError } from "../system-error.js";
import { type TemporaryFile, temporaryFile } from "../temporary.js";
import { writeAll } from "../write/write-all.js";
import { listFolder } from "./folder.js";
import { outputTest } from "./own-outputs.js";
import { chunkReader, type PipeReader } from "./pipe-reader.js";
import { replayStore } from "./replay.js";
import { type ByteStore, fileStore } from "./store.js";
import { type DecodedInput, type ReadOptions, unwrap } from "./unwrap.js";

/** One partition. It holds no descriptor until it is opened. */
export interface Input {
  readonly name: string;
  /** Only for a regular file that was named. */
  readonly path?: string;
  /** Its name under `--out-dir`. */
  readonly relative: string;
  readonly size?: number;
  readonly folders: Opening["folders"];
  readonly spill: Opening["spill"];
  /**
   * Lets it be opened again. A pipe is spooled, so call this before more than its head has been read.
   * A file that changes from now on is `INPUT_CHANGED`.
   */
  makeReplayable(): Promise<void>;
  /** Says that it will not be opened again, so a pipe's head need not be remembered. */
  markLastReading(): void;
  /** `note` is told if the encoding changes part-way, once however often the input is opened. */
  open(note?: (message: string) => void): Promise<OpenInput>;
  /** Closes a pipe for good, and removes its spool. */
  release(): Promise<void>;
}

export interface OpenInput extends DecodedInput {
  /** The path of a file that holds the feed's bytes. Ask before any are taken. It is good until the input's `release`. */
  file(): Promise<string>;
  /** How many of the input's own bytes have been read. */
  position(): number;
  close(): Promise<void>;
}

export interface ListOptions extends ReadOptions {
  /** Told of the files in a folder that are passed over. */
  readonly note?: (message: string) => void;
  /** The files and folders that the run writes, which a folder's inputs leave out. */
  readonly outputs?: readonly (string | undefined)[];
}

const STDIN = 0;
const COPY_SIZE = 1 << 20;

/** The inputs that files, folders and `-` stand for. One that is missing is refused now. */
export async function listInputs(names: readonly string[], options: ListOptions): Promise<Input[]> {
  if (options.encoding !== undefined) await findEncoding(options.encoding, "--encoding");
  const descriptors = new Set<number>();
  const values = new Map<string, string[]>();
  const withSiblings = ([key, value]: readonly [string, string]): Input["folders"][number] => {
    const all = values.get(key) ?? [];
    values.set(key, all);
    if (all.at(-1) !== value) all.push(value);
    return [key, value, all];
  };
  return names.flatMap((given) => {
    const fd = given === "-" ? STDIN : descriptorOf(given);
    const name = given === "-" ? "stdin" : given;
    const stats = withSystemError("read it", name, () =>
      fd === undefined ? fs.statSync(name) : fs.fstatSync(fd),
    );
    const place = { name, relative: path.basename(name), folders: [] };
    if (fd === undefined && stats.isDirectory()) {
      const { from, outputs = [], note = () => undefined } = options;
      const files = listFolder(name, from !== undefined, outputTest(outputs), note);
      return files.map((file) => {
        const folders = file.folders.map(withSiblings);
        return createInput({ ...file, name: file.path, folders }, fileStore(file.path), options);
      });
    }
    if (fd === undefined && stats.isFile()) {
      return createInput({ ...place, path: name, size: stats.size }, fileStore(name), options);
    }
    if (fd !== undefined) {
      if (descriptors.has(fd)) throw namedTwice(name);
      descriptors.add(fd);
      const start = stats.isFile() ? offsetOf(fd) : undefined;
      if (start !== undefined) {
        return createInput({ ...place, size: stats.size - start }, fileStore(name, { fd, start }), options);
      }
    }
    const store = replayStore(name, () => openPipeReader(name, fd, stats));
    return createInput(place, store, options);
  });
}

export function streamInput(name: string, chunks: AsyncIterable<Uint8Array>, options: ReadOptions): Input {
  const store = replayStore(name, async () => chunkReader(chunks));
  return createInput({ name, relative: name, folders: [] }, store, options);
}

const namedTwice = (name: string): Error =>
  programError("INVALID_OPTION", `${name} is named twice, but can be read only once.`, {
    hint: "Name it once, or save it to a file.",
  });

/** Where an inherited file stands, as after `read line` in a shell. Node has no `lseek`, but Linux tells. */
function offsetOf(fd: number): number | undefined {
  try {
    const match = /^pos:\s*(\d+)/.exec(fs.readFileSync(`/proc/self/fdinfo/${fd}`, "latin1"));
    return match ? Number(match[1]) : undefined;
  } catch {
    return undefined;
  }
}

async function openPipeReader(
  name: string,
  inherited: number | undefined,
  stats: fs.Stats,
): Promise<PipeReader> {
  // Elsewhere than on Linux, a FIFO opened without blocking may seem to end before its writer has come.
  const pollable =
    stats.isSocket() || (stats.isFIFO() && (inherited !== undefined || process.platform === "linux"));
  if (pollable) {
    const { socketReader } = await import("./pipe.js");
    const flags = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;
    const fd = inherited ?? withSystemError("read it", name, () => fs.openSync(name, flags));
    try {
      return socketReader(fd, name);
    } catch (error) {
      // The program that we are part of is already listening to `process.stdin`.
      if (fd !== STDIN || errorCode(error) !== "EEXIST") throw systemError(error, "read it", name);
    }
  }
  if (stats.isDirectory()) throw systemError({ code: "EISDIR" }, "read it", name);
  if (inherited === STDIN && !stats.isFile()) return chunkReader(process.stdin);
  const autoClose = inherited === undefined;
  return chunkReader(fs.createReadStream(name, { fd: inherited, autoClose, highWaterMark: COPY_SIZE }));
}

type InputLocation = Pick<Input, "name" | "path" | "relative" | "size" | "folders">;

function createInput(place: InputLocation, store: ByteStore, options: ReadOptions): Input {
  let copy: TemporaryFile | undefined;
  let copying: Promise<string> | undefined;
  let spill = spillFor();
  let isNoted = false;
  return {
    ...place,
    spill: { budget: spill.budget, put: (data) => spill.put(data) },
    makeReplayable: async () => store.makeReplayable(),
    markLastReading: () => store.markLastReading?.(),
    async release() {
      store.release();
      spill.close();
      spill = spillFor();
      await copying?.catch(() => undefined);
      copy?.remove();
      copy = copying = undefined;
    },
    async open(note) {
      const raw = await store.open();
      let position = 0;
      const counted: ByteSource = {
        async read(target) {
          const count = await raw.read(target).catch((error: unknown) => {
            const ofSystem = error instanceof Error && "syscall" in error;
            throw ofSystem ? systemError(error, "read it", place.name) : error;
          });
          position += count;
          return count;
        },
        close: () => raw.close(),
      };
      const content = await unwrap(
        new Feed(counted),
        place.name,
        options,
        note &&
          ((message) => {
            if (!isNoted) note(message);
            isNoted = true;
          }),
      );
      return {
        ...content,
        async file() {
          if (store.path !== undefined && !content.compressor) return store.path;
          return (copying ??= spool(content.feed, (copy = temporaryFile())));
        },
        position: () => position,
        close: () => content.feed.close(),
      };
    },
  };
}

async function spool(feed: Feed, file: TemporaryFile): Promise<string> {
  const memory = Buffer.allocUnsafeSlow(COPY_SIZE);
  for (let count; (count = await feed.read(memory)) > 0;) {
    await writeAll(file.fd, memory.subarray(0, count)).catch((error: unknown) => {
      throw systemError(error, "write this temporary file", file.path);
    });
  }
  return file.openPath;
}
