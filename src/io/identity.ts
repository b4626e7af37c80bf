import fs from "node:fs";
import path from "node:path";
import { descriptorOf } from "./names.js";

/** What a path or a descriptor leads to. Undefined if nothing: opening it will say what is wrong. */
export function statOf(file: string | number): fs.BigIntStats | undefined {
  const fd = typeof file === "number" ? file : descriptorOf(file);
  try {
    return fd === undefined
      ? fs.statSync(file as string, { bigint: true, throwIfNoEntry: false })
      : fs.fstatSync(fd, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Whether two paths or descriptors lead to one file, folder or pipe, by whatever links. */
export function isSameFile(a: string | number, b: string | number): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  // Some network file systems give every file the number 0.
  return !!first?.ino && first.ino === second?.ino && first.dev === second.dev;
}

/** The name that writing to a path would replace. Two hard links have two. Undefined for a device or a FIFO. */
export function realName(file: string): string | undefined {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats) return stats.isFile() ? fs.realpathSync.native(file) : undefined;
    return path.join(fs.realpathSync.native(path.dirname(file)), path.basename(file));
  } catch {
    return path.resolve(file);
  }
}
