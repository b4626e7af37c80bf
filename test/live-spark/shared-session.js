// Starts shared_session.py, with a `spark-submit` that hands its job to it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export function ask(port, question) {
  const socket = net.connect(port, "127.0.0.1");
  socket.write(`${JSON.stringify(question)}\n`);
  return json(socket);
}

const submitter = (port, record) => `#!${process.execPath}
import(${JSON.stringify(import.meta.url)}).then(async ({ ask }) => {
  const args = process.argv.slice(process.argv.findIndex((arg) => arg.endsWith("job.py")) + 1);
  const { answer, shuffled } = await ask(${port}, { args });
  require("node:fs").writeFileSync(${JSON.stringify(record)}, String(shuffled));
  console.log("nullfix-answer:" + JSON.stringify(answer));
  process.exitCode = answer.error ? 1 : 0;
});
`;

export async function startSession() {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-session-"));
  const env = { ...process.env, PYTHONPATH: here("../../src/spark/job"), PYTHONDONTWRITEBYTECODE: "1" };
  const python = spawn("python", [here("shared_session.py")], {
    cwd: home,
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(python, "close");
  const [port] = await Promise.race([
    once(createInterface(python.stdout), "line"),
    closed.then(() => Promise.reject(new Error("Spark did not start."))),
  ]);
  const record = path.join(home, "shuffled");
  fs.writeFileSync(path.join(home, "spark-submit"), submitter(port, record), { mode: 0o755 });
  return {
    env: { PATH: `${home}${path.delimiter}${process.env.PATH}` },
    /** How many bytes the last job shuffled. */
    shuffled: () => Number(fs.readFileSync(record, "utf8")),
    paste: async (script, table) => (await ask(Number(port), { script, table })).answer,
    async stop() {
      python.stdin.end();
      await closed;
      fs.rmSync(home, { recursive: true, force: true });
    },
  };
}
