// Python tools for tests and benchmarks live in virtual environments under the user's cache folder.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "nullfix");
export const SPARK_VERSION = "4.2.1";
export const PARQUET_PEERS = { pandas: "3.1.2", polars: "2.2.0", duckdb: "2.0.1", pyarrow: "27.0.0" };
export const SCIKIT_LEARN = { "scikit-learn": "1.9.1" };

export const pinned = (versions) => Object.entries(versions).map((pin) => pin.join("=="));

/** Installs `packages` once, and gives the folder of the environment's programs. */
export function environment(name, packages) {
  const home = path.join(CACHE, name);
  const programs = path.join(home, process.platform === "win32" ? "Scripts" : "bin");
  const stamp = path.join(home, "installed.txt");
  const wanted = packages.join("\n");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === wanted) return programs;
  const stdio = ["ignore", 2, 2];
  execFileSync("python3", ["-m", "venv", home], { stdio });
  execFileSync(path.join(programs, "python"), ["-m", "pip", "install", "--quiet", ...packages], { stdio });
  fs.writeFileSync(stamp, wanted);
  return programs;
}

/** The variables under which `python` and `spark-submit` are the pinned PySpark's, bound to loopback. */
export function sparkVariables() {
  const programs = environment("spark", [`pyspark==${SPARK_VERSION}`]);
  return {
    ...process.env,
    PATH: `${programs}${path.delimiter}${process.env.PATH}`,
    PYSPARK_PYTHON: path.join(programs, "python"),
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_LOCAL_HOSTNAME: "localhost",
  };
}
