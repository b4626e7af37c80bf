// Gives the file that replaces another the same owner, mode and access control list (ACL).
import fs from "node:fs";
import path from "node:path";
import { realName } from "../identity.js";
import type { StagedFile } from "../temporary.js";

const GROUP = 0o070;

/** A tool gets the staged file as a descriptor. By name, cp would make it anew if a signal had just removed it. */
const STAGED_FILE = "/proc/self/fd/3";

const NAMES_PER_CALL = 400;

const coreTool = (name: string): string => (fs.existsSync(`/bin/${name}`) ? `/bin/${name}` : name);

/** Runs a system tool, and gives its output; undefined if it is missing or fails. */
function runTool(
  tool: string,
  args: readonly string[],
  staged?: StagedFile,
  input?: Buffer,
): Promise<Buffer | undefined> {
  return new Promise<Buffer | undefined>((resolve) => {
    const { spawn } = process.getBuiltinModule("node:child_process");
    const child = spawn(tool, args, {
      stdio: [input ? "pipe" : "ignore", "pipe", "ignore", staged?.fd ?? "ignore"],
    });
    const chunks: Buffer[] = [];
    child.on("error", () => resolve(undefined));
    child.on("close", (code) => resolve(code === 0 ? Buffer.concat(chunks) : undefined));
    child.stdout?.on("data", (chunk: Buffer) => chunks.push(chunk));
    child.stdin?.on("error", () => undefined).end(input);
  }).catch(() => undefined);
}

/**
 * Node cannot see an ACL, so GNU cp or the acl package copies it. Both also remove the one that the staged file
 * got from its folder. `from` is an absolute path.
 */
async function copyAcl(from: string, staged: StagedFile): Promise<boolean> {
  if (await runTool(coreTool("cp"), ["--attributes-only", "--preserve=mode", from, STAGED_FILE], staged))
    return true;
  const acl = await runTool("getfacl", ["--access", "--omit-header", "--numeric", from], staged);
  return (
    acl !== undefined && (await runTool("setfacl", ["--set-file=-", STAGED_FILE], staged, acl)) !== undefined
  );
}

/** Whether GNU ls shows no ACL on any of these files that exist, or on their folders. It spares a process for each. */
export async function haveNoAcls(files: readonly string[]): Promise<boolean> {
  const existing = files.flatMap((file) => (fs.existsSync(file) && realName(file)) || []);
  const names = [...existing, ...new Set(existing.map((file) => path.dirname(file)))];
  for (let at = 0; at < names.length; at += NAMES_PER_CALL) {
    const args = ["-dnU", "--quoting-style=escape", ...names.slice(at, at + NAMES_PER_CALL)];
    const listing = await runTool(coreTool("ls"), args);
    if (!listing || /^.{10}[+?]/m.test(listing.toString("latin1"))) return false;
  }
  return true;
}

function tolerate(change: () => void): void {
  try {
    change();
  } catch {
    // Only root may give a file away, and some file systems have neither owners nor modes.
  }
}

/** Resolves to the new mode and the reason for it, if the old mode would have opened the file to more people. */
export async function copyPermissions(
  target: string,
  old: fs.Stats,
  staged: StagedFile,
  hasNoAcl?: () => Promise<boolean>,
): Promise<{ mode: number; reason: string } | undefined> {
  const oldMode = old.mode & 0o7777;
  /** With no right for the group that others lack. */
  const narrowMode = (oldMode & ~GROUP) | (oldMode & (oldMode << 3) & GROUP);
  tolerate(() => fs.fchownSync(staged.fd, -1, old.gid));
  const groupFits = narrowMode === oldMode || fs.fstatSync(staged.fd).gid === old.gid;
  // Under an ACL the group's bits are only a mask. Without the ACL, they would become the group's own rights.
  const kept =
    groupFits && (process.platform !== "linux" || (await hasNoAcl?.()) || (await copyAcl(target, staged)));
  const mode = kept ? oldMode : narrowMode;
  tolerate(() => fs.fchownSync(staged.fd, old.uid, -1));
  tolerate(() => fs.fchmodSync(staged.fd, mode));
  if (mode === oldMode) return undefined;
  const reason = groupFits
    ? "neither GNU cp nor setfacl could copy any ACL that it had"
    : "you cannot give a file to the group that it had";
  return { mode, reason };
}
