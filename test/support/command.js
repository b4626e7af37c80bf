import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const COMMAND = fileURLToPath(new URL("../../dist/nullfix.cjs", import.meta.url));

export const lines = (...rows) => rows.map((row) => `${row}\n`).join("");

/** Runs the built command. */
export function nullfix(args, { stdin = "", cwd, env, nodeFlags = [] } = {}) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, [...nodeFlags, COMMAND, ...args], {
      cwd,
      env: { ...process.env, ...env },
    });
    const [out, err] = [[], []];
    child.stdout.on("data", (chunk) => out.push(chunk));
    child.stderr.on("data", (chunk) => err.push(chunk));
    child.stdin.on("error", () => {}); // It may exit before it has read everything.
    child.stdin.end(stdin);
    child.on("close", (code) => {
      const bytes = Buffer.concat(out);
      resolve({ code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
}

/** A temporary folder holding `files`, which is removed when the test ends. */
export function folder(files = {}) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-test-"));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

/** Pipes `input` (text, bytes, or an array of chunks) through `createTransform`, and gives the bytes. */
export async function repairBytes(program, input, options) {
  const { createTransform } = await import("../../src/exec/transform.js");
  const transform = createTransform(program, options);
  for (const chunk of [input].flat()) transform.write(chunk);
  return Buffer.concat(await transform.end().toArray());
}

export const repairText = async (program, input, options) =>
  (await repairBytes(program, input, options)).toString();
