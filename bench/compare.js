// Whether two outputs are the same: as bytes, or else as values.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { pythonScript } from "./python.js";

async function digest(file) {
  const hash = createHash("sha1");
  for await (const chunk of fs.createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/** Throws if `actual`, which may be a folder of CSV files, holds other records than `expected`. */
export async function compareOutputs(expected, actual, unordered = false) {
  const sameSize = fs.statSync(actual).isFile() && fs.statSync(actual).size === fs.statSync(expected).size;
  if (sameSize && (await digest(expected)) === (await digest(actual))) return;
  const [python, script] = pythonScript("compare.py");
  const args = [script, expected, actual, ...(unordered ? ["unordered"] : [])];
  const { status, stderr } = spawnSync(python, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`its output differs: ${stderr.trim()}`);
}
