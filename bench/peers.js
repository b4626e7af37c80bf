// The other tools, each in its best form. `find` gives a peer's program and version, or throws.
// `forms` gives the commands that can do a job: the fastest in the first round runs in the others.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { CACHE, SPARK_VERSION, environment, sparkVariables } from "../scripts/python.js";
import { NULLFIX, PROGRAMS } from "./programs.js";
import { columnNames } from "./tables.js";

export const PYTHON_PEERS = { polars: "2.2.0", duckdb: "2.0.1" };
const CORES = String(os.availableParallelism());
const script = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

function onPath(program, ...args) {
  const said = execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return { program, version: /\d+(\.\d+)+/.exec(said)?.[0] ?? "" };
}

function fromPython(name) {
  const pins = Object.entries(PYTHON_PEERS).map((pin) => pin.join("=="));
  return { program: path.join(environment("bench", pins), "python"), version: PYTHON_PEERS[name] };
}

/** It takes many minutes to build, so that is done only on request. */
function findXan(build) {
  const root = path.join(CACHE, "cargo");
  const built = path.join(root, "bin", "xan");
  try {
    return onPath(fs.existsSync(built) ? built : "xan", "--version");
  } catch (cause) {
    if (!build) throw new Error("it is not installed; --build-peers builds it with cargo", { cause });
    execFileSync("cargo", ["install", "--locked", "--root", root, "xan@0.61.0"], { stdio: ["ignore", 2, 2] });
    return onPath(built, "--version");
  }
}

const XAN = {
  select:
    'mobile || home || "none" as mobile, amount || "0" as amount, if(closed_at, "closed", "open") as status',
  compute: '(amount || 0) + (fee || 0) as total, join(compact([first, middle, last]), " ") as name',
};

const QSV = {
  select: `SELECT * REPLACE (coalesce(mobile, home, 'none') AS mobile, coalesce(amount, '0') AS amount),
    if(closed_at IS NULL, 'open', 'closed') AS status FROM _t_1`,
  compute: `SELECT *, round(coalesce(amount::DOUBLE, 0) + coalesce(fee::DOUBLE, 0), 2) AS total,
    concat_ws(' ', first, middle, last) AS name FROM _t_1`,
};

/** qsv has no flag that reads every column as text, but it obeys a schema that lies beside the table. */
function declareText(table, shape) {
  const fields = Object.fromEntries(columnNames(shape).map((name) => [name, "String"]));
  fs.writeFileSync(`${table}.pschema.json`, JSON.stringify({ fields }));
}

const MILLER = {
  select: `if (is_null($mobile)) { $mobile = is_null($home) ? "none" : $home }
    if (is_null($amount)) { $amount = 0 }
    $status = is_null($closed_at) ? "open" : "closed"`,
  compute: `$total = (is_null($amount) ? 0 : $amount) + (is_null($fee) ? 0 : $fee);
    $name = is_null($middle) ? $first . " " . $last : $first . " " . $middle . " " . $last`,
};

const AWK = {
  select: `NR == 1 { print $0, "status"; next }
    { if ($5 == "") $5 = $6 == "" ? "none" : $6; if ($9 == "") $9 = 0; print $0, ($11 == "" ? "open" : "closed") }`,
  compute: `NR == 1 { print $0, "total", "name"; next }
    { print $0, $9 + $10, ($3 == "" ? $2 " " $4 : $2 " " $3 " " $4) }`,
  forward: `NR > 1 { if ($8 == "") $8 = city; else city = $8; if ($9 == "") $9 = amount; else amount = $9 } 1`,
};

/**
 * A `slow` peer runs in the first round only. A `verySlow` one also runs only select on plain, unless it is
 * asked for by name. A form without `output` among its arguments writes to standard output.
 */
export const PEERS = {
  polars: {
    title: "Polars",
    find: () => fromPython("polars"),
    forms: (python, { job, input, output }) => [[python, script("with_polars.py"), job, input, output]],
  },
  xan: {
    title: "xan",
    find: findXan,
    forms(xan, { job, shape, input }) {
      if (shape === "jsonl") return [];
      if (job === "forward") return [[xan, "fill", "-s", "city,amount", input]];
      return [[], ["-t", CORES]].map((threads) => [xan, "map", "-O", ...threads, XAN[job], input]);
    },
  },
  "xan-parallel": {
    title: "xan parallel cat (loses the order)",
    unordered: true,
    find: findXan,
    forms: (xan, { job, shape, input }) =>
      shape === "jsonl" || job === "forward"
        ? []
        : [[xan, "parallel", "cat", "-t", CORES, "-P", `map -O '${XAN[job]}'`, input]],
  },
  qsv: {
    title: "qsv",
    find: () => onPath("qsv", "--version"),
    forms(qsv, { job, shape, input, output }) {
      if (shape === "jsonl") return [];
      if (job === "forward") return [[qsv, "fill", "city,amount", input, "-o", output]];
      declareText(input, shape);
      return [[], ["--streaming"]].map((mode) => [qsv, "sqlp", ...mode, input, QSV[job], "-o", output]);
    },
  },
  duckdb: {
    title: "DuckDB",
    slow: true,
    find: () => fromPython("duckdb"),
    forms: (python, { job, input, output }) => [[python, script("with_duckdb.py"), job, input, output]],
  },
  mawk: {
    title: "mawk",
    slow: true,
    find: () => onPath("mawk", "-W", "version"),
    // It cannot read quotes or JSON.
    forms: (mawk, { job, shape, input }) =>
      shape === "plain" || shape === "wide"
        ? [[mawk, "-F,", "-v", "OFS=,", "-v", "OFMT=%.2f", AWK[job], input]]
        : [],
  },
  miller: {
    title: "Miller",
    slow: true,
    find: () => onPath("mlr", "--version"),
    forms(mlr, { job, shape, input }) {
      const format = shape === "jsonl" ? ["--jsonl"] : job === "compute" ? ["--csv"] : ["--csv", "-S"];
      const verb = job === "forward" ? ["fill-down", "-f", "city,amount"] : ["put", MILLER[job]];
      return [[mlr, ...format, ...verb, input]];
    },
  },
  "csv-parse": {
    title: "csv-parse and csv-stringify",
    slow: true,
    verySlow: true,
    find() {
      const manifest = new URL("../node_modules/csv-parse/package.json", import.meta.url);
      return { program: process.execPath, version: JSON.parse(fs.readFileSync(manifest, "utf8")).version };
    },
    forms: (node, { job, shape, input }) =>
      job === "select" && shape !== "jsonl" ? [[node, script("with-csv-parse.js"), input]] : [],
  },
  spark: {
    title: "Spark, local mode",
    slow: true,
    verySlow: true,
    find() {
      onPath("java", "--version");
      return { program: NULLFIX, version: SPARK_VERSION, env: sparkVariables() };
    },
    forms(nullfix, { job, shape, input, output }) {
      if (job !== "select" || shape === "jsonl") return [];
      const split = shape === "quoted" ? [] : ["--no-multiline"];
      const local = ["--master", "local[*]", "--", "--conf", "spark.ui.enabled=false"];
      return [[...nullfix, "spark", PROGRAMS[job], input, "--out-dir", output, ...split, ...local]];
    },
  },
};
