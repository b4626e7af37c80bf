import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { sparkVariables } from "../../scripts/python.js";

const SCRIPT = fileURLToPath(new URL("answer.py", import.meta.url));

/**
 * Asks live Spark. Gives its versions, and for each expression `{ ansi, legacy }`, where an answer is
 * `[type, nullable, value]` or an error class.
 */
export async function askSpark(expressions) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-oracle-"));
  try {
    const file = path.join(folder, "answers.jsonl");
    const env = { ...sparkVariables(), PYTHONUTF8: "1" };
    const running = promisify(execFile)("python", [SCRIPT, file], { env, cwd: folder, maxBuffer: Infinity });
    const questions = [true, false].flatMap((ansi) => expressions.map((sql) => JSON.stringify([sql, ansi])));
    running.child.stdin.end(questions.join("\n"));
    await running;
    const [versions, ...all] = fs.readFileSync(file, "utf8").trimEnd().split("\n").map(JSON.parse);
    return {
      versions,
      answers: expressions.map((_, i) => ({ ansi: all[i], legacy: all[expressions.length + i] })),
    };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
