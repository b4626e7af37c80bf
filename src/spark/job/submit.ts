import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { deflateSync } from "node:zlib";
import { ioError } from "../../core/errors.js";
import { endBySignal, SIGNALS } from "../../io/temporary.js";
import { builtFilePath } from "../../kernel/built-files.js";
import { visible } from "../../core/wording.js";

/** One call of `spark-submit`. The paths are Spark's to resolve. */
export interface Submission {
  readonly input: string;
  readonly output: string;
  /** For `spark-submit` itself. */
  readonly flags: readonly string[];
}

interface Failure {
  readonly code: string;
  readonly message: string;
}

const ANSWER = "nullfix-answer:";
const LINES_SHOWN = 8;
/** Linux takes no longer argument than 128 KiB. */
const MAX_ARGUMENT_LENGTH = 100_000;

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function findSparkSubmit(): string {
  const { PATH = "", SPARK_HOME } = process.env;
  const folders = [...PATH.split(path.delimiter), SPARK_HOME && path.join(SPARK_HOME, "bin")];
  const found = folders
    .flatMap((folder) => (folder ? path.join(folder, "spark-submit") : []))
    .find(isProgram);
  if (found !== undefined) return found;
  throw ioError("SPARK_NOT_FOUND", "spark-submit is neither on PATH nor under SPARK_HOME.", {
    hint: "Install Java 17 or later and Spark 4 (`pip install pyspark` is enough), or set SPARK_HOME.",
  });
}

/** Base64, because cluster managers and the JVM's locale both tamper with other text in arguments. */
function encode(request: object): string[] {
  const text = deflateSync(JSON.stringify(request)).toString("base64");
  const count = Math.ceil(text.length / MAX_ARGUMENT_LENGTH);
  return Array.from({ length: count }, (_, at) =>
    text.slice(at * MAX_ARGUMENT_LENGTH, (at + 1) * MAX_ARGUMENT_LENGTH),
  );
}

/** Runs job.py, and gives its answer. There is none when the driver runs on the cluster. */
export async function submit<Answer>(
  request: object,
  { input, output, flags }: Submission,
): Promise<Answer | undefined> {
  const job = builtFilePath("job.py");
  const args = ["--name", "nullfix", ...flags, job, input, output, ...encode(request)];
  const child = spawn(findSparkSubmit(), args, { stdio: ["ignore", "pipe", "pipe"] });
  const stop = (signal: NodeJS.Signals): void => {
    child.kill();
    endBySignal(signal);
  };
  for (const signal of SIGNALS) process.prependListener(signal, stop);

  const verbose = flags.includes("--verbose") || flags.includes("-v");
  let answer: (Answer & { error?: Failure }) | undefined;
  let logged: Failure | undefined;
  const last: string[] = [];
  const hear = (line: string): void => {
    if (line.startsWith(ANSWER)) return void (answer = JSON.parse(line.slice(ANSWER.length)));
    if (verbose) process.stderr.write(`${line.split("\t").map(visible).join("\t")}\n`);
    if (/^\s*$|^\s+(at |\.\.\. )|\bINFO\b/.test(line)) return;
    const named = /(?:Exception|Error): \[([A-Z][A-Z0-9_.]+)\] (.*)/.exec(line);
    if (named) logged ??= { code: named[1], message: named[2] };
    if (last.push(line) > LINES_SHOWN) last.shift();
  };
  for (const stream of [child.stdout, child.stderr]) createInterface(stream).on("line", hear);
  const [code, signal] = await once(child, "close").finally(() => {
    for (const name of SIGNALS) process.off(name, stop);
  });

  if (code === 0) return answer;
  const hint = verbose ? undefined : "To see Spark's log, add `-- --verbose`.";
  const failure = answer?.error ?? logged;
  if (failure) throw ioError(failure.code, failure.message, { hint });
  const ending = signal ? `was ended by ${signal}` : `exited with ${code}`;
  throw ioError("SPARK_JOB_FAILED", `spark-submit ${ending}.`, { hint: hint && [...last, hint].join("\n") });
}
