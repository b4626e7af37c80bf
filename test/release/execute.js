// Runs one case on one build, and gives all that a user could see of it except notes and hints.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { isDeepStrictEqual } from "node:util";
import { gunzipSync, gzipSync } from "node:zlib";
import { parquetMetadata } from "hyparquet";
import { afterAll } from "vitest";
import { release } from "./builds.js";
import { textOf } from "./cases/files.js";

const TIME_LIMIT_MS = 60_000;
/** Cases run here one at a time, with relative paths, so that both builds name the same files. */
const FOLDER = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-release-"));
afterAll(() => fs.rmSync(FOLDER, { recursive: true }));

// Later releases may add keys, so only those that the release has are compared.
const REJECT_KEYS = ["file", "line", "error", "message", "record"];
const AUDIT_KEYS = ["file", "line", "column", "before", "after", "statement", "source"];
const only = (keys, entry) => Object.fromEntries(Object.entries(entry).filter(([key]) => keys.includes(key)));
const countsOf = (summary) => ({
  ...only(["read", "written", "dropped", "rejected"], summary),
  statements: summary.statements.map((entry) => only(["statement", "changed", "nulls", "sources"], entry)),
});
const entriesOf = (keys, bytes) =>
  String(bytes)
    .split("\n")
    .slice(0, -1)
    .map((line) => only(keys, JSON.parse(line)));

export const programOf = ({ statements }) => statements.map(({ text }) => text).join("; ");

export function argumentsOf(testCase) {
  const flags = Object.entries(testCase.options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === true) return [flag];
    const values =
      name === "nullIn"
        ? Object.entries(value).flatMap(([column, tokens]) => tokens.map((token) => `${column}=${token}`))
        : [value].flat();
    return values.flatMap((each) => [flag, String(each)]);
  });
  return ["-e", programOf(testCase), ...flags, ...testCase.inputs.map(({ name }) => name)];
}

/** A Parquet file's column types and values. Its pages, encodings and statistics are free to change. */
async function parquetValues(bytes) {
  const { schema } = parquetMetadata(new Uint8Array(bytes).buffer);
  const transform = release.library.createTransform("", { from: "parquet", to: "jsonl" });
  return {
    columns: schema
      .slice(1)
      .map((column) =>
        only(["name", "type", "converted_type", "logical_type", "precision", "scale"], column),
      ),
    rows: String(await buffer(transform.end(bytes))),
  };
}

/** Text where the bytes are UTF-8, which reads best in a failure, and else one character for each byte. */
function contentOf(bytes) {
  if (bytes.toString("latin1", 0, 4) === "PAR1") return parquetValues(bytes);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return { gzip: contentOf(gunzipSync(bytes)) };
  return Buffer.from(String(bytes)).equals(bytes) ? String(bytes) : { latin1: bytes.toString("latin1") };
}

/** A value as plain data, since each build has its own Decimal class. Keys keep their order. */
function plain(value, build) {
  if (value instanceof build.library.Decimal) return { decimal: value.toString() };
  if (value instanceof Date) return { date: value.toJSON() };
  if (Array.isArray(value)) return value.map((item) => plain(item, build));
  if (typeof value !== "object" || value === null) return value;
  return { entries: Object.entries(value).map(([key, item]) => [key, plain(item, build)]) };
}

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

function observe({ rxjs }, records, operators) {
  return rxjs.lastValueFrom(rxjs.from(records).pipe(...operators, rxjs.toArray()));
}

function shortForm({ library, operators }, { text, operator = ["repair", text] }, options) {
  const [name, ...args] = operator.map((item) => (item.glob ? library.columns(item.glob) : item));
  const own = typeof args[1] === "object" ? args.pop() : {};
  return operators[name](...args, { ...options, ...own });
}

const OVER_OBJECTS = {
  compile: (build, records, program, options) => build.library.compile(program, options).applyAll(records),
  repair: (build, records, program, options) =>
    observe(build, records, [build.operators.repair(program, options)]),
  shortForms: (build, records, _program, options, statements) =>
    observe(
      build,
      records,
      statements.map((statement) => shortForm(build, statement, options)),
    ),
  repairIterable: ({ operators }, records, program, options) =>
    collect(operators.repairIterable(records, program, options)),
  recordTransform: ({ operators }, records, program, options) =>
    pipeline(Readable.from(records), operators.recordTransform(program, options), collect),
  recordTransformStream: ({ operators }, records, program, options) =>
    collect(ReadableStream.from(records).pipeThrough(operators.recordTransformStream(program, options))),
};

async function overObjects(build, testCase) {
  const told = { onReject: [], onChange: [] };
  const options = { ...testCase.options };
  if (testCase.callbacks.includes("onReject"))
    options.onReject = (bad) => told.onReject.push(plain(only(REJECT_KEYS, bad), build));
  if (testCase.callbacks.includes("onChange"))
    options.onChange = (change) => told.onChange.push(only(AUDIT_KEYS, change));
  const given = structuredClone(testCase.records);
  const records = await OVER_OBJECTS[testCase.via](
    build,
    given,
    programOf(testCase),
    options,
    testCase.statements,
  );
  return { records: plain(records, build), given, rejects: told.onReject, audit: told.onChange };
}

const OVER_FILES = {
  async run({ library }, testCase) {
    const inputs = testCase.inputs.map(({ name }) => name);
    return {
      counts: countsOf(await library.run({ program: programOf(testCase), inputs, ...testCase.options })),
    };
  },
  async createTransform({ library }, testCase) {
    const source = fs.createReadStream(testCase.inputs[0].name, { highWaterMark: testCase.chunkSize });
    const transform = library.createTransform(programOf(testCase), testCase.options);
    return { stdout: await contentOf(await pipeline(source, transform, buffer)) };
  },
  async readCsv({ operators }, testCase) {
    const { nullAs, escapeFormulas, ...reading } = testCase.options;
    const records = await collect(operators.readCsv(testCase.inputs[0].name, reading));
    const writer = operators.writeCsv({ nullAs, escapeFormulas });
    return { records, stdout: await contentOf(await pipeline(Readable.from(records), writer, buffer)) };
  },
  async command(build, testCase) {
    const { status, stdout, stderr } = build.command(argumentsOf(testCase), { encoding: "buffer" });
    const result = { stdout: await contentOf(stdout) };
    if (status === 0) return result;
    const [, file, line, code] = /^nullfix: (?:(\S+?)(?::(\d+))?: )?\[([A-Z_.]+)\]/m.exec(stderr) ?? [];
    return { ...result, error: { status, code: code ?? String(stderr), file, line: line && Number(line) } };
  },
};

const parquetInputs = new WeakMap();

async function writeInput(input) {
  const text = textOf(input);
  if (!input.parquet) return fs.writeFileSync(input.name, input.name.endsWith(".gz") ? gzipSync(text) : text);
  if (!parquetInputs.has(input)) {
    const transform = release.library.createTransform("", { ...input.parquet, from: "csv", to: "parquet" });
    parquetInputs.set(input, await buffer(transform.end(text)));
  }
  return fs.writeFileSync(input.name, parquetInputs.get(input));
}

const isUnchanged = async (before, after) =>
  before && (before.equals(after) || isDeepStrictEqual(await contentOf(before), await contentOf(after)));

/** Whatever the run made or changed in the working directory, temporary files included. */
async function filesWritten(before) {
  const result = { files: {} };
  for (const name of fs.readdirSync(".", { recursive: true }).sort()) {
    if (fs.statSync(name).isDirectory()) continue;
    const bytes = fs.readFileSync(name);
    if (name === "rejects.jsonl") result.rejects = entriesOf(REJECT_KEYS, bytes);
    else if (name === "audit.jsonl") result.audit = entriesOf(AUDIT_KEYS, bytes);
    else if (name === "summary.json") result.summary = countsOf(JSON.parse(bytes));
    else if (!(await isUnchanged(before.get(name), bytes))) result.files[name] = await contentOf(bytes);
  }
  return result;
}

async function settle(work) {
  let timer;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, TIME_LIMIT_MS, { error: { code: "The run never ended." } });
  });
  try {
    return await Promise.race([work, late]);
  } catch (error) {
    const { name, code, blame, file, line } = error;
    return { error: name === "NullfixError" ? { code, blame, file, line } : { code: String(error) } };
  } finally {
    clearTimeout(timer);
  }
}

export async function execute(build, testCase) {
  if (testCase.records) return settle(overObjects(build, testCase));
  const home = process.cwd();
  process.chdir(FOLDER);
  try {
    for (const input of testCase.inputs) await writeInput(input);
    const before = new Map(testCase.inputs.map(({ name }) => [name, fs.readFileSync(name)]));
    const result = await settle(OVER_FILES[testCase.via](build, testCase));
    return { ...result, ...(await filesWritten(before)) };
  } finally {
    for (const name of fs.readdirSync(".")) fs.rmSync(name, { recursive: true });
    process.chdir(home);
  }
}
