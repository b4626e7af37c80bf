// Runs a database server in a temporary folder, where it listens only on a Unix socket of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";

const NOBODY = 65534;
const START_TIMEOUT = 60_000;

/** The path of a program, on the PATH or in one of `folders`. */
export function findProgram(name, folders, packages) {
  const places = [...folders, ...(process.env.PATH ?? "").split(path.delimiter)];
  const found = places.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
  if (!found) throw new Error(`These tests need ${name}. On Debian: apt-get install ${packages}`);
  return found;
}

/** A new folder, and the options of a process that owns it. Servers refuse to run as root. */
export function serverHome(name) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), `nullfix-${name}-`));
  const owner = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (owner.uid) fs.chownSync(folder, owner.uid, owner.gid);
  // None of the user's own settings may point a client at another server.
  return {
    folder,
    options: { ...owner, cwd: folder, env: { PATH: process.env.PATH, HOME: folder, LC_ALL: "C" } },
  };
}

/** Runs a program to its end, and gives the bytes that it printed. If it fails, the error has what it said. */
export const runProgram = ([program, ...args], { options }, input = "") =>
  execFileSync(program, args, { ...options, input, stdio: "pipe", maxBuffer: 1 << 28 });

/** Starts a server and waits until `probe` no longer throws. It gives the function that stops it and removes its folder. */
export async function startServer([program, ...args], { folder, options }, probe) {
  const log = path.join(folder, "server.log");
  const descriptor = fs.openSync(log, "w");
  const server = spawn(program, args, { ...options, stdio: ["ignore", descriptor, descriptor] });
  fs.closeSync(descriptor);
  const exited = once(server, "exit");
  async function stop() {
    // To both servers this means to shut down without waiting for their clients.
    server.kill("SIGQUIT");
    await exited;
    fs.rmSync(folder, { recursive: true, force: true });
  }
  for (const deadline = Date.now() + START_TIMEOUT; ; await setTimeout(100)) {
    try {
      probe();
      return stop;
    } catch (cause) {
      if (server.exitCode === null && Date.now() < deadline) continue;
      const said = fs.readFileSync(log, "utf8");
      await stop();
      throw new Error(`${path.basename(program)} did not start:\n${said}`, { cause });
    }
  }
}
