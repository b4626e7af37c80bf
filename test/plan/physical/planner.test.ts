// A fall-back is invisible in a job's output, so the plans of the benchmark's jobs are pinned here.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { JOBS, TABLES } from "../../../bench/jobs.js";
import { tableText } from "../../../bench/rows.js";
import { folder, nullfix, repairBytes } from "../../support/command.js";

/** The passes as `explain` prints them, without the statements' numbers. */
async function planOf(args, files) {
  const { stdout, stderr } = await nullfix(["explain", ...args], { cwd: folder(files) });
  expect(stderr).toBe("");
  const passes = stdout.split("\n\n").filter((part) => part.startsWith("Pass "));
  const steps = (pass) =>
    [...pass.matchAll(/^ +(loop|operator|inlined|splice|chunks|code|threads) +(.*)/gm)].flatMap(
      ([, kind, text]) => {
        if (kind === "splice") return kind;
        if (kind === "chunks")
          return text.startsWith("copied:") ? [] : text.replace(/ where .*:/, " if unchanged:");
        if (kind === "code") return text === "generated" ? [] : text;
        if (kind === "threads") return text.startsWith("one") ? "one thread" : [];
        const bare = text.replace(/ -> statements? [\d, ]+?(?= ->)| \(statement \d+\).*/, "");
        return kind === "inlined" ? `inlined ${bare}` : bare;
      },
    );
  return passes.map((pass) => steps(pass).join("; ") || "before the plan");
}

const PATCH = "csv spans -> csv patched";
const JSONL_PATCH = "jsonl spans -> jsonl patched";
const staged = (operators, from = "csv", sink = `${from} patched`) =>
  `${from} spans -> cells; ${operators}; ${from} spans + cells -> ${sink}${sink.endsWith("patched") ? "; splice" : ""}`;
const accumulate = (method, from = "csv") => `${from} spans -> cells; accumulate ${method}`;

const PARQUET_PATCH = "parquet spans -> parquet patched";
const SELECT_PATCH = `${PARQUET_PATCH}; copied if unchanged: mobile, amount; encoded: status`;
const inParquet = (operator, filled) =>
  `parquet spans -> cells; ${operator}; parquet spans + cells -> parquet patched; copied if unchanged: ${filled}`;

const SCHEMAS = {
  plain: "id bigint, amount double, fee double, closed_at date",
  sensors: "at timestamp, temp double, humidity bigint, wind double",
};
const parquetOf = (shape) =>
  repairBytes("", [...tableText(shape, "csv", 3)].join(""), { schema: SCHEMAS[shape], to: "parquet" });

/** Any other job is one loop that patches CSV. */
const PLANS = {
  "select-jsonl": [JSONL_PATCH],
  forward: [`${PATCH}; inlined forward; one thread`],
  "forward-by": [staged("fill forward")],
  backward: [staged("fill backward")],
  "linear-by": [staged("fill linear")],
  complete: [staged("complete; fill linear")],
  mean: [accumulate("mean"), `${PATCH}; inlined mean`],
  "median-by": [accumulate("median"), staged("apply median")],
  mode: [accumulate("mode"), `${PATCH}; inlined mode`],
  "nearest-by": [staged("fill nearest")],
  unsorted: ["csv spans -> cells; sort and fill forward", staged("apply forward")],
  lookup: [staged("fill from")],
  "csv-jsonl": ["csv spans -> jsonl converted"],
  "jsonl-csv": ["before the plan", "jsonl spans -> csv converted"],
  "several-keys": [staged("fill forward")],
  limit: [staged("fill backward")],
  maxgap: [staged("fill linear")],
  within: [staged("fill forward")],
  "many-groups": [
    accumulate("mean").replace("cells;", "cells; check forward;"),
    staged("fill forward; apply mean"),
  ],
  "several-fills": [
    "csv spans -> cells; check linear; check forward; accumulate mean; accumulate mode",
    staged("fill linear; fill forward; apply mean; apply mode"),
  ],
  "chained-fills": [
    accumulate("mean").replace("cells;", "cells; fill forward;"),
    staged("fill forward; apply mean"),
  ],
  "forward-across": [staged("fill forward across each record")],
  "by-kind": ["before the plan", accumulate("mean"), `${PATCH}; inlined mean`],
  "fill-to-jsonl": [staged("fill forward", "csv", "jsonl converted")],
  "fill-elements": [JSONL_PATCH],
  "assign-elements": [JSONL_PATCH],
  "jsonl-forward-by": [staged("fill forward", "jsonl")],
  "jsonl-mean": [accumulate("mean", "jsonl"), `${JSONL_PATCH}; inlined mean`],
  "parquet-snappy": [SELECT_PATCH],
  "parquet-zstd": [SELECT_PATCH],
  "csv-parquet": ["csv spans -> cells; infer types", "csv spans -> parquet converted"],
  "parquet-csv": ["parquet spans -> csv converted"],
  "parquet-numbers": [`${PARQUET_PATCH}; copied if unchanged: temp, humidity, wind`],
  "parquet-compute": [`${PARQUET_PATCH}; encoded: total`],
  "parquet-forward-by": [inParquet("fill forward", "temp, wind")],
  "parquet-mean-by": [accumulate("mean", "parquet"), inParquet("apply mean", "temp")],
  "parquet-mean": [
    "parquet spans -> cells; accumulate mean",
    "parquet spans -> parquet patched; inlined mean; copied if unchanged: temp",
  ],
  "parquet-mode": [
    "parquet spans -> cells; accumulate mode",
    "parquet spans -> parquet patched; inlined mode; copied if unchanged: status",
  ],
  "parquet-dropna": [expect.stringMatching(`^${PARQUET_PATCH}; copied if unchanged: id, [^;]*$`)],
  "parquet-where": [expect.stringMatching(`^${PARQUET_PATCH}; .*; copied if unchanged: fee$`)],
  summary: ["csv spans -> csv patched + counts"],
  audit: ["csv spans -> csv patched + counts + audit"],
  report: [expect.stringMatching(/^csv spans -> cells \+ counts \+ changes; .*csv patched/)],
};

test.each(JOBS.filter((job) => job.group !== "everyday"))("$name runs on spans", async (job) => {
  const { shape, format, compression } = TABLES[job.table];
  const text = format === "parquet" ? await parquetOf(shape) : [...tableText(shape, format, 3)].join("");
  const gzip = compression === "gzip";
  const input = `in.${format}${gzip ? ".gz" : ""}`;
  const flags = [...job.flags, ...(job.sideFile ? [job.sideFile, "side.jsonl"] : []), "-o", `out.${job.to}`];
  const files = { [input]: gzip ? gzipSync(text) : text };
  if (job.lookup) {
    files["table.csv"] = [...tableText(TABLES[job.lookup].shape, "csv", 3)].join("");
    flags.push("--lookup", `${job.lookup}=table.csv`);
  }
  const plan = await planOf([job.program, input, ...flags], files);
  expect(plan).toEqual(PLANS[job.name] ?? [PATCH]);
});

test.each([
  [["--engine", "interpreted"], /interpreted, over rows because --engine interpreted was given/],
  [["-d", "||"], /over rows because csv-parse reads it/],
])("with %j, explain says why it falls back", async (flags, reason) => {
  const plan = await planOf(["fill a with 0", "in.csv", ...flags], { "in.csv": "a\n1\n" });
  expect(plan.at(-1)).toMatch(reason);
});
