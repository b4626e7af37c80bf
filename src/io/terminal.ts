import fs from "node:fs";

/** `node:tty` brings in the whole network stack, so it is asked only of a character device. */
export function isTerminal(fd: number): boolean {
  try {
    if (process.platform !== "win32" && !fs.fstatSync(fd).isCharacterDevice()) return false;
  } catch {
    return false;
  }
  return process.getBuiltinModule("node:tty").isatty(fd);
}
