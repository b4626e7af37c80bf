// The files that the build makes. They lie in dist/, or within the bundle of an application.
import fs from "node:fs";
import path from "node:path";
import type { Worker, WorkerOptions } from "node:worker_threads";
import { distFolder, embeddedFiles } from "./dist.js";

export function readBuiltFile(name: string): Buffer<ArrayBuffer> {
  const folder = distFolder();
  if (folder !== undefined) return fs.readFileSync(path.join(folder, name));
  return process.getBuiltinModule("node:zlib").inflateRawSync(Buffer.from(embeddedFiles()[name], "base64"));
}

/** For a file that another program opens. Only the command has such files. */
export function builtFilePath(name: string): string {
  const folder = distFolder();
  if (folder === undefined) throw new Error(`A bundle has no path for ${name}.`);
  return path.join(folder, name);
}

/** The exports of a CommonJS module that requires nothing. */
export function loadBuiltScript(name: string): unknown {
  const module = { exports: {} };
  const { compileFunction } = process.getBuiltinModule("node:vm");
  const text = readBuiltFile(name).toString();
  compileFunction(text, ["module", "exports"], { filename: name })(module, module.exports);
  return module.exports;
}

/** A worker of a bundle is started from its text, and is handed the other files. */
export function startWorker(entry: string, options: Omit<WorkerOptions, "eval" | "workerData">): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  if (distFolder() !== undefined) return new Worker(builtFilePath(entry), options);
  return new Worker(readBuiltFile(entry).toString(), { ...options, eval: true, workerData: embeddedFiles() });
}

export const packageVersion = (): string => readBuiltFile("version.txt").toString();
