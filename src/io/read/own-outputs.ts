import type fs from "node:fs";
import { isSameFile, realName, statOf } from "../identity.js";
import { descriptorOf } from "../names.js";

/** Whether the run itself writes this entry of an input folder. */
export type OutputTest = (file: string, stats: fs.Stats) => boolean;

/** Knows the files and folders in `names`, and the files behind standard output and standard error. */
export function outputTest(names: readonly (string | undefined)[]): OutputTest {
  const outputs = [...names, 1, 2].flatMap((name) => {
    const stats = name === undefined ? undefined : statOf(name);
    if (name === undefined || !stats) return [];
    // A named file is replaced by a new one, so its other hard links are not written.
    const replaced = typeof name === "string" && descriptorOf(name) === undefined && stats.isFile();
    return { name, inode: Number(stats.ino), real: replaced ? realName(name) : undefined };
  });
  return (file, stats) =>
    outputs.some(
      ({ name, inode, real }) =>
        stats.ino === inode && (real === undefined ? isSameFile(file, name) : real === realName(file)),
    );
}
