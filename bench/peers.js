// The other tools, each in its best form. `find` gives a peer's program and version, or throws.
// `runs` says which jobs it is given. `forms` gives the commands that can do a job:
// the fastest in the first round runs in the others.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { CACHE, SPARK_VERSION, sparkVariables } from "../scripts/python.js";
import { NULLFIX } from "./measure.js";
import { PYTHON_PEERS, pythonScript } from "./python.js";
import { columnNames } from "./rows.js";

const CORES = String(os.availableParallelism());
const CSV_PARSE_SCRIPT = fileURLToPath(new URL("with-csv-parse.js", import.meta.url));

function onPath(program, ...args) {
  const said = execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return { program, version: /\d+(\.\d+)+/.exec(said)?.[0] ?? "" };
}

const fromPython = (name) => ({ program: pythonScript(`with_${name}.py`), version: PYTHON_PEERS[name] });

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

const SELECTS = ["select", "select-quoted", "select-wide"];
const named =
  (...names) =>
  (job) =>
    names.includes(job.name);

/** A `slow` peer runs in the first round only. A form without `output` writes to standard output. */
export const PEERS = {
  polars: {
    title: "Polars",
    find: () => fromPython("polars"),
    runs: () => true,
    forms: (python, { query, input, output, lookupFile = [] }) => [
      [...python, query, input, output].concat(lookupFile),
    ],
  },
  duckdb: {
    title: "DuckDB",
    slow: true,
    find: () => fromPython("duckdb"),
    runs: (job) => job.group !== "variations" && !named("nearest-by", "unsorted", "lookup")(job),
    forms: (python, { query, input, output, lookupFile = [] }) => [
      [...python, query, input, output].concat(lookupFile),
    ],
  },
  xan: {
    title: "xan",
    find: findXan,
    runs: named(...SELECTS, "compute", "forward"),
    forms(xan, { query, input }) {
      if (query === "forward") return [[xan, "fill", "-s", "city,amount", input]];
      return [[], ["-t", CORES]].map((threads) => [xan, "map", "-O", ...threads, XAN[query], input]);
    },
  },
  "xan-parallel": {
    title: "xan parallel cat (loses the order)",
    unordered: true,
    find: findXan,
    runs: named(...SELECTS, "compute"),
    forms: (xan, { query, input }) => [
      [xan, "parallel", "cat", "-t", CORES, "-P", `map -O '${XAN[query]}'`, input],
    ],
  },
  qsv: {
    title: "qsv",
    find: () => onPath("qsv", "--version"),
    runs: named(...SELECTS, "compute", "forward"),
    forms(qsv, { query, table, input, output }) {
      if (query === "forward") return [[qsv, "fill", "city,amount", input, "-o", output]];
      declareText(input, table);
      return [[], ["--streaming"]].map((mode) => [qsv, "sqlp", ...mode, input, QSV[query], "-o", output]);
    },
  },
  mawk: {
    title: "mawk",
    slow: true,
    find: () => onPath("mawk", "-W", "version"),
    // It cannot read quotes or JSON.
    runs: named("select", "select-wide", "compute", "forward"),
    forms: (mawk, { query, input }) => [[mawk, "-F,", "-v", "OFS=,", "-v", "OFMT=%.2f", AWK[query], input]],
  },
  miller: {
    title: "Miller",
    slow: true,
    find: () => onPath("mlr", "--version"),
    runs: named(...SELECTS, "select-jsonl", "compute", "forward"),
    forms(mlr, { query, to, input }) {
      const format = to === "jsonl" ? ["--jsonl"] : query === "compute" ? ["--csv"] : ["--csv", "-S"];
      const verb = query === "forward" ? ["fill-down", "-f", "city,amount"] : ["put", MILLER[query]];
      return [[mlr, ...format, ...verb, input]];
    },
  },
  "csv-parse": {
    title: "csv-parse and csv-stringify",
    slow: true,
    find() {
      const manifest = new URL("../node_modules/csv-parse/package.json", import.meta.url);
      return { program: process.execPath, version: JSON.parse(fs.readFileSync(manifest, "utf8")).version };
    },
    runs: named("select"),
    forms: (node, { input }) => [[node, CSV_PARSE_SCRIPT, input]],
  },
  spark: {
    title: "Spark, local mode",
    slow: true,
    find() {
      onPath("java", "--version");
      return { program: NULLFIX, version: SPARK_VERSION, env: sparkVariables() };
    },
    runs: named("select"),
    forms(nullfix, { program, input, output }) {
      const local = ["--master", "local[*]", "--", "--conf", "spark.ui.enabled=false"];
      return [[...nullfix, "spark", program, input, "--out-dir", output, "--no-multiline", ...local]];
    },
  },
};
