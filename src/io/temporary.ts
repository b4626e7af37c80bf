// A signal handler in JavaScript cannot run during a long computation, so the command does without one, and
// the system ends it at once. Its temporary files must then go without its help: they have no name while
// records are worked on, or else another process removes them.
import fs from "node:fs";
import path from "node:path";
import { startCleaner } from "./cleaner.js";
import { errorCode, withSystemError } from "./system-error.js";
import { copyContent, descriptorPath, linkIfLarge, openUnnamed } from "./unnamed-file.js";

export interface TemporaryFile {
  /** For messages. It is the folder while the file has no name. */
  readonly path: string;
  /** Open for reading and writing, until `remove`. */
  readonly fd: number;
  /** A path by which this process can open the file again. */
  readonly openPath: string;
  remove(): void;
}

/** A temporary file that may be closed, and then given another name. */
export interface StagedFile extends TemporaryFile {
  /** Makes `path` name the file, which may change `fd`. It comes after the last write, and before all else. */
  link(): void;
  close(): void;
}

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const openFiles = new Set<string>();
/** False in the library, since signals are then for the host program to handle. */
let ownsSignals = false;
let stagingOverlapsWork = false;
let catching = false;
let cleaner: { readonly add: ReturnType<typeof startCleaner> } | undefined;

/** For the command: from now on a signal ends the process at once, and leaves no temporary file. */
export function cleanUpOnSignals(): void {
  ownsSignals = true;
  // The first process of a container is sent only the signals that it catches.
  if (process.pid === 1) catchSignals();
}

/** Says that some staged files will be finished while records are still worked on, so they need the cleaner. */
export function expectManyStagedFiles(): void {
  stagingOverlapsWork = true;
}

/** From now on a signal waits for the synchronous work under way. No long computation should follow. */
export function catchSignals(): void {
  if (!ownsSignals || catching) return;
  catching = true;
  for (const signal of SIGNALS) process.on(signal, endBySignal);
}

/** Dying of the same signal tells the shell that the run was interrupted. */
export function endBySignal(signal: NodeJS.Signals): void {
  removeTemporaries();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  if (process.pid === 1) process.exit(128 + process.getBuiltinModule("node:os").constants.signals[signal]);
}

/** A file that only its owner can read, removed at the latest when the process exits. */
export function temporaryFile(): TemporaryFile {
  const folder = process.getBuiltinModule("node:os").tmpdir();
  return withSystemError("make a temporary file in this folder", folder, () =>
    create(folder, 0o600, ownsSignals),
  );
}

export const stagedFileIn = (folder: string, mode: number): StagedFile =>
  create(folder, mode, ownsSignals && !stagingOverlapsWork);

function create(folder: string, mode: number, preferUnnamed: boolean): StagedFile {
  const unnamed = preferUnnamed ? openUnnamed(folder, mode) : undefined;
  if (unnamed === undefined && ownsSignals) {
    cleaner ??= { add: catching ? undefined : startCleaner() };
    if (!cleaner.add) catchSignals();
  }
  let { file, fd } = unnamed === undefined ? openNamed(folder, mode) : { file: undefined, fd: unnamed };
  let open = true;
  const close = (): void => {
    if (!open) return;
    open = false;
    fs.closeSync(fd);
  };
  return {
    get path() {
      return file ?? folder;
    },
    get fd() {
      return fd;
    },
    get openPath() {
      return file ?? descriptorPath(fd);
    },
    link() {
      if (file !== undefined) return;
      catchSignals();
      const name = nameIn(folder);
      if (linkIfLarge(fd, name)) return track((file = name));
      const source = fd;
      ({ file, fd } = openNamed(folder, mode));
      try {
        copyContent(source, fd);
      } finally {
        fs.closeSync(source);
      }
    },
    close,
    remove() {
      quietly(close);
      if (file !== undefined) unlink(file);
    },
  };
}

/** The name starts with a dot, so that no reader of the folder takes it for data. */
const nameIn = (folder: string): string =>
  path.join(folder, `.nullfix-${Math.random().toString(36).slice(2)}.tmp`);

function openNamed(folder: string, mode: number): { file: string; fd: number } {
  for (;;) {
    const file = nameIn(folder);
    // Listed first, so that no signal can come between the making and the listing.
    cleaner?.add?.(file);
    try {
      const fd = fs.openSync(file, "wx+", mode);
      track(file);
      return { file, fd };
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

function track(file: string): void {
  if (openFiles.size === 0) process.on("exit", removeTemporaries);
  openFiles.add(file);
}

function removeTemporaries(): void {
  for (const file of openFiles) unlink(file);
}

function unlink(file: string): void {
  if (!openFiles.delete(file)) return;
  if (openFiles.size === 0) process.off("exit", removeTemporaries);
  quietly(() => fs.unlinkSync(file));
}

function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // A failure to clean up must not hide the error that called for it.
  }
}
