// Linux can make a file that is in no folder's list, and that goes when it is closed or its process ends.
import fs from "node:fs";
import { writeAllSync } from "./write/write-all.js";

/** Node has no constant for it. A system on which the number means something else refuses to open a folder so. */
const O_TMPFILE = 0o20000000 | fs.constants.O_DIRECTORY;
const DESCRIPTORS = "/proc/self/fd";
/** Up to this size, a copy is quicker than starting `ln`. */
const MAX_COPIED = 8 << 20;
const COPY_SIZE = 1 << 18;

/** Undefined where the system or the file system has no such files, or the folder cannot be written. */
export function openUnnamed(folder: string, mode: number): number | undefined {
  if (process.platform !== "linux" || !fs.existsSync(DESCRIPTORS)) return undefined;
  try {
    return fs.openSync(folder, O_TMPFILE | fs.constants.O_RDWR, mode);
  } catch {
    return undefined;
  }
}

/** A path by which this process can open the file again. */
export const descriptorPath = (fd: number): string => `${DESCRIPTORS}/${fd}`;

/** Gives a large file a name, and says whether it did. Node cannot make that system call, so `ln` does. */
export function linkIfLarge(fd: number, file: string): boolean {
  if (fs.fstatSync(fd).size <= MAX_COPIED) return false;
  try {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const args = ["-L", "-T", "--", descriptorPath(3), file];
    return spawnSync("/bin/ln", args, { stdio: ["ignore", "ignore", "ignore", fd] }).status === 0;
  } catch {
    return false;
  }
}

export function copyContent(source: number, target: number): void {
  const memory = Buffer.allocUnsafe(COPY_SIZE);
  for (let at = 0, count; (count = fs.readSync(source, memory, 0, COPY_SIZE, at)) > 0; at += count)
    writeAllSync(target, memory.subarray(0, count));
}
