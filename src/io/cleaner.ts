import type { Socket } from "node:net";
import path from "node:path";

/** `sort` passes nothing on until its input ends, which is when this process does. */
const SCRIPT = "sort -z | xargs -0 rm -f --";

/**
 * Starts a shell that removes files once this process has ended, however it ends. Gives the function that
 * lists a file for it, or undefined where there is no shell.
 */
export function startCleaner(): ((file: string) => void) | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const child = process.getBuiltinModule("node:child_process").spawn("/bin/sh", ["-c", SCRIPT], {
      // Out of reach of the terminal's Ctrl-C.
      detached: true,
      // Whoever waits for the end of our standard error then waits for the removal too.
      stdio: ["pipe", "ignore", "ignore", 2],
      env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? "/bin"}`, LC_ALL: "C" },
    });
    child.on("error", () => undefined).unref();
    if (child.pid === undefined) return undefined;
    const list = (child.stdin as Socket).on("error", () => undefined).unref();
    return (file) => void list.write(`${path.resolve(file)}\0`);
  } catch {
    return undefined;
  }
}
