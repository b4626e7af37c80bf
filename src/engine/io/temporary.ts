import fs from "node:fs";
import path from "node:path";
import { attempt, errorCode } from "./system-error.js";

export interface TemporaryFile {
  readonly path: string;
  /** Open for reading and writing, until `remove`. */
  readonly fd: number;
  remove(): void;
}

/** A temporary file that may be closed, and then given another name. */
export interface Draft extends TemporaryFile {
  close(): void;
}

const living = new Set<string>();

/** A file that only its owner can read, removed at the latest when the process exits. */
export function temporaryFile(): TemporaryFile {
  const folder = process.getBuiltinModule("node:os").tmpdir();
  return attempt("make a temporary file in this folder", folder, () => draftIn(folder, 0o600));
}

/** The name starts with a dot, so that no reader of the folder takes it for data. */
export function draftIn(folder: string, mode: number): Draft {
  for (;;) {
    const file = path.join(folder, `.nullfix-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      return track(file, fs.openSync(file, "wx+", mode));
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

function track(file: string, fd: number): Draft {
  if (living.size === 0) process.on("exit", removeTemporaries);
  living.add(file);
  let open = true;
  const close = (): void => {
    if (!open) return;
    open = false;
    fs.closeSync(fd);
  };
  const remove = (): void => {
    quietly(close);
    unlink(file);
  };
  return { path: file, fd, close, remove };
}

/** For a process that a signal is about to end, since no exit handler runs then. */
export function removeTemporaries(): void {
  for (const file of living) unlink(file);
}

function unlink(file: string): void {
  if (!living.delete(file)) return;
  if (living.size === 0) process.off("exit", removeTemporaries);
  quietly(() => fs.unlinkSync(file));
}

function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // A failure to clean up must not hide the error that called for it.
  }
}
