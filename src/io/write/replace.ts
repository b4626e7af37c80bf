import fs from "node:fs";
import path from "node:path";
import { pause } from "../../core/event-loop.js";
import { errorCode, systemError, withSystemError } from "../system-error.js";
import { catchSignals, stagedFileIn } from "../temporary.js";
import type { FileOptions, ByteSink } from "./sink.js";
import { copyPermissions } from "./permissions.js";
import { writeAllSync, writeToFile } from "./write-all.js";

const COPY_SIZE = 1 << 20;
const RENAME_TRIES = 10;

/** Writes a staged file beside the file, and renames it over the file at `commit`. */
export function replaceFile(name: string, old: fs.Stats | undefined, options: FileOptions): ByteSink {
  const target = followLinks(name);
  const staged = withSystemError("write in its folder", name, () =>
    stagedFileIn(path.dirname(target), old ? 0o600 : 0o666),
  );
  let writing: Promise<unknown> = Promise.resolve();
  let ended = false;
  const step = (action: () => Promise<void> | void): Promise<void> => {
    const done = (async () => {
      try {
        if (ended) throw new Error("the output was given up");
        await action();
      } catch (error) {
        ended = true;
        staged.remove();
        throw systemError(error, "write it", name);
      }
    })();
    writing = done.catch(() => undefined);
    return done;
  };
  const seal = async (): Promise<void> => {
    staged.link();
    const narrowed = old && (await copyPermissions(target, old, staged, options.hasNoAcl));
    if (narrowed)
      options.note?.(`${name} gets the mode ${narrowed.mode.toString(8)}, because ${narrowed.reason}.`);
    if (options.durable) await flush(staged.fd);
    // Network file systems report a full disk as late as this.
    staged.close();
  };
  const publish = (): Promise<void> =>
    step(async () => {
      await move(staged.path, target);
      ended = true;
      staged.remove();
    });
  return {
    write: (bytes) => step(() => writeToFile(staged.fd, bytes)),
    async commit() {
      await step(seal);
      if (options.defer) options.defer(publish);
      else await publish();
    },
    async abort() {
      ended = true;
      await writing;
      staged.remove();
    },
  };
}

/** Where the bytes belong, even when a link points to a file that is yet to be made. */
function followLinks(name: string): string {
  // A final slash asks for a folder, and `basename` would hide that.
  if (name.endsWith("/") || name.endsWith(path.sep)) throw Object.assign(new Error(), { code: "EISDIR" });
  // `..` after a linked folder is for the system to resolve: `path.resolve` would only cancel the names.
  const folder = realFolder(path.dirname(name));
  const file = path.join(folder, path.basename(name));
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const link = fs.readlinkSync(file);
  return followLinks(path.isAbsolute(link) ? link : folder + path.sep + link);
}

const realFolder = (folder: string): string =>
  process.platform === "win32" ? path.resolve(folder) : fs.realpathSync.native(folder);

const flush = (fd: number): Promise<void> =>
  new Promise((resolve, reject) => fs.fsync(fd, (error) => (error ? reject(error) : resolve())));

async function move(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const code = errorCode(error);
      if (process.platform !== "win32" && (code === "EBUSY" || code === "EXDEV")) return overwrite(from, to);
      // On Windows a virus scanner or an indexer holds a new file for a moment.
      const isLocked =
        process.platform === "win32" && (code === "EPERM" || code === "EBUSY" || code === "EACCES");
      if (!isLocked || tries === RENAME_TRIES) throw error;
      await pause(20 * tries);
    }
  }
}

/**
 * For a file that is a mount point, as a container's single mounted file is, and so cannot be renamed over.
 * It is synchronous so that no signal handler runs halfway.
 */
function overwrite(from: string, to: string): void {
  catchSignals();
  const source = fs.openSync(from, "r");
  let target: number | undefined;
  try {
    target = fs.openSync(to, fs.constants.O_WRONLY | fs.constants.O_CREAT);
    const oldSize = fs.fstatSync(target).size;
    const newSize = fs.fstatSync(source).size;
    // The part that needs new space goes first, so that a full disk is met while the old bytes are whole.
    try {
      copyRange(source, target, oldSize, newSize);
    } catch (error) {
      fs.ftruncateSync(target, oldSize);
      throw error;
    }
    copyRange(source, target, 0, Math.min(oldSize, newSize));
    fs.ftruncateSync(target, newSize);
  } finally {
    fs.closeSync(source);
    if (target !== undefined) fs.closeSync(target);
  }
}

function copyRange(source: number, target: number, start: number, end: number): void {
  const memory = Buffer.allocUnsafe(COPY_SIZE);
  for (let at = start; at < end;) {
    const count = fs.readSync(source, memory, 0, Math.min(COPY_SIZE, end - at), at);
    if (count === 0) throw new Error("its draft was cut short");
    writeAllSync(target, memory.subarray(0, count), at);
    at += count;
  }
}
