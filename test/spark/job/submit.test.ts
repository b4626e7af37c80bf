import fs from "node:fs";
import path from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { folder, lines, nullfix } from "../../support/command.js";

const TABLE = lines("a;b", "1;");
const answering = (answer) => `echo 'nullfix-answer:${JSON.stringify(answer)}'`;

/** Runs the command with a `spark-submit` that notes its arguments and then runs `script`. */
async function withSpark(args, { script = answering({}), files = { "in.csv": TABLE } } = {}) {
  const cwd = folder({
    ...files,
    "spark/bin/spark-submit": `#!/bin/sh\nprintf '%s\\n' "$@" > called\n${script}\n`,
  });
  fs.chmodSync(path.join(cwd, "spark/bin/spark-submit"), 0o755);
  const result = await nullfix(["spark", ...args], {
    cwd,
    env: { PATH: "", SPARK_HOME: path.join(cwd, "spark") },
  });
  if (!fs.existsSync(path.join(cwd, "called"))) return result;
  const called = fs.readFileSync(path.join(cwd, "called"), "utf8").trimEnd().split("\n");
  return { ...result, called, request: JSON.parse(inflateSync(Buffer.from(called.at(-1), "base64"))) };
}

test("paths and flags go to spark-submit as given, with options that match our reading", async () => {
  const flags = [
    "--out-dir",
    "store://out dir",
    "--master",
    "local[2]",
    "--no-multiline",
    "--",
    "--conf",
    "x=007",
  ];
  const { code, called, request } = await withSpark(["b = nvl(b, a)", "in.csv", ...flags]);
  expect(code).toBe(0);
  expect(called.slice(2, 6)).toEqual(["--master", "local[2]", "--conf", "x=007"]);
  expect(fs.existsSync(called[6])).toBe(true);
  expect(called.slice(7, 9)).toEqual(["in.csv", "store://out dir"]);
  expect(request.read).toMatchObject({ sep: ";", escape: '"', multiLine: "false" });
  expect(request.write).toMatchObject({ sep: ";", escape: '"', ignoreLeadingWhiteSpace: "false" });
  expect(request.position).toBeUndefined();
});

test("Spark is asked for the columns of a path that is not here", async () => {
  const script = answering({ format: "parquet", schema: "n DECIMAL(5,1)", folders: [["year", ["2024"]]] });
  const { code, request } = await withSpark(["n = n + year", "store://table", "--out-dir", "out"], {
    script,
  });
  expect(code).toBe(0);
  expect(request).toMatchObject({ from: "parquet", columns: ["n"], folders: ["year"] });
});

test.each([
  [
    `${answering({ error: { code: "DIVIDE_BY_ZERO", message: "Division by zero." } })}; exit 1`,
    "[DIVIDE_BY_ZERO] Division",
  ],
  ["echo 'x.SparkException: [INVALID_CONF_VALUE] Bad.' >&2; exit 1", "[INVALID_CONF_VALUE] Bad."],
  [
    "printf 'JAVA_HOME is not set\\n\\tat Main.java\\n' >&2; exit 3",
    "exited with 3.\n  JAVA_HOME is not set\n",
  ],
])("a failed job exits 1 and says why (%#)", async (script, said) => {
  const { code, stdout, stderr } = await withSpark(["", "in.csv", "--out-dir", "out"], { script });
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(said);
  expect(stderr).not.toContain("Main.java");
});

test("a missing spark-submit comes with the way to get it", async () => {
  const cwd = folder({ "in.csv": TABLE });
  const { code, stderr } = await nullfix(["spark", "", "in.csv", "--out-dir", "out"], {
    cwd,
    env: { PATH: "", SPARK_HOME: "" },
  });
  expect(code).toBe(1);
  expect(stderr).toContain("pip install pyspark");
});

test.each([
  ["--out-dir", ["", "in.csv"], TABLE],
  ["--on-error", ["", "in.csv", "--out-dir", "out", "--on-error", "skip"], TABLE],
  ["one INPUT", ["", "in.csv", "in.csv", "--out-dir", "out"], TABLE],
  ["along", ["fill b forward", "in.csv", "--out-dir", "out"], TABLE],
  ["above a header", ["b = a", "in.csv", "--out-dir", "out"], lines("Report", "a,b,c", "1,2,3")],
  ["one column", ["", "in.csv", "--out-dir", "out"], lines("a", "1")],
  ["--records", ["", "in.csv", "--from", "json", "--records", "d", "--out-dir", "out"], '{"d": [{"a": 1}]}'],
  ["bare NaN", ["", "in.csv", "--from", "json", "--null", "NaN", "--out-dir", "out"], '{"a": NaN}'],
  [".zst", ["", "in.csv", "--out-dir", "out"], Buffer.from("28b52ffd2004210000612c620a", "hex")],
])("a call that cannot work names %s, and starts no job", async (said, args, table) => {
  const { code, stderr, called } = await withSpark(args, { files: { "in.csv": table } });
  expect([code, called]).toEqual([2, undefined]);
  expect(stderr).toContain(said);
});
