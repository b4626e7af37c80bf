import { NullfixError } from "../core/errors.js";

const PERMISSIONS = "Check the permissions of the file and of its folder.";
const TEMPORARY = "Temporary files go where TMPDIR says.";
const SPACE = `Free some space, or use another disk. ${TEMPORARY}`;
const DESCRIPTORS = "Lower --jobs, or raise `ulimit -n`.";

const CAUSES: Record<string, readonly [code: string, cause: string, hint?: string]> = {
  ENOENT: [
    "PATH_NOT_FOUND",
    "there is no such file or folder",
    "Check the spelling, and that each folder in the path exists.",
  ],
  ENOTDIR: ["PATH_NOT_FOUND", "a part of the path is not a folder", "Check the path."],
  ELOOP: ["PATH_NOT_FOUND", "its symbolic links form a loop", "Check where the links point."],
  ENAMETOOLONG: ["IO_ERROR", "the name is too long", "Choose a shorter name."],
  EISDIR: ["IO_ERROR", "it is a folder", "Name a file. To write into a folder, use --out-dir."],
  EACCES: ["PERMISSION_DENIED", "permission denied", PERMISSIONS],
  EPERM: ["PERMISSION_DENIED", "the operation is not permitted", PERMISSIONS],
  EROFS: ["PERMISSION_DENIED", "the file system is read-only", "Write to another place."],
  ENOSPC: ["DISK_FULL", "no space is left on the device", SPACE],
  EDQUOT: ["DISK_FULL", "the disk quota is used up", SPACE],
  EFBIG: ["DISK_FULL", "the file is too large", `Raise \`ulimit -f\`, or use another disk. ${TEMPORARY}`],
  EMFILE: ["IO_ERROR", "too many files are open", DESCRIPTORS],
  ENFILE: ["IO_ERROR", "too many files are open", DESCRIPTORS],
  EBADF: ["IO_ERROR", "it is not open for that", "Check the shell's redirections."],
  EPIPE: ["BROKEN_PIPE", "its reader has gone"],
};

/** The reader of a pipe has gone. For the main output that is an ordinary end, as under `| head`. */
export class ClosedPipe extends NullfixError {}

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** A failed system call in plain words. `doing` completes "Cannot …", as "read it" does. */
export function systemError(error: unknown, doing: string, file: string): NullfixError {
  if (error instanceof NullfixError) return error;
  const unknown = ["IO_ERROR", error instanceof Error ? error.message : String(error), undefined] as const;
  const [code, cause, hint] = CAUSES[errorCode(error) ?? ""] ?? unknown;
  const Class = code === "BROKEN_PIPE" ? ClosedPipe : NullfixError;
  return new Class("io", code, `Cannot ${doing}: ${cause}.`, { file, hint, cause: error });
}

/** Makes system calls, and words their failure. */
export function withSystemError<T>(doing: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw systemError(error, doing, file);
  }
}
