import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { app, emptyProject, otherNodes, witness } from "./installed.js";

const CODECS = ["none", "snappy", "gzip", "zstd", "brotli", "lz4"];
const [SMALL, REPAIRED] = ["a,b\nKöln,\nx,y\n", "a,b\nKöln,Köln\nx,y\n"];
const ROWS = 6_000_000;
const program = "b = nvl(b, a)";
const convert = (input, output, options = {}) => ({ program: "", inputs: [input], output, ...options });

function bundle(contents, options) {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents, resolveDir: app.home },
    bundle: true,
    write: false,
    ...options,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

describe.each([
  ["esm", false, process.execPath],
  ["cjs", false, process.execPath],
  ["esm", true, otherNodes.at(-1) ?? process.execPath],
  ["cjs", true, otherNodes.at(0) ?? process.execPath],
])("a lone bundle as %s (minified: %s)", (format, minify, node) => {
  const project = emptyProject();
  const { write, read } = project;
  const file = format === "esm" ? "app.mjs" : "app.cjs";
  const run = (jobs, flags = []) => project.run(node, ...flags, file, JSON.stringify(jobs));

  beforeAll(() => {
    write(
      file,
      bundle(fs.readFileSync("test/package/apps/jobs.js", "utf8"), { platform: "node", format, minify }),
    );
    write("small.csv", SMALL);
    write("big.csv", `a,b\n${"0123456789,\n".repeat(ROWS)}`);
  });

  test.each(["auto", "interpreted", "reference"])("repairs CSV and JSON with the engine %s", (engine) => {
    run([
      convert("small.csv", "small.jsonl"),
      { program, inputs: ["small.csv"], output: `${engine}.csv`, engine },
      { program, inputs: ["small.jsonl"], output: `${engine}-json.csv`, engine },
    ]);
    expect([read(`${engine}.csv`), read(`${engine}-json.csv`)]).toEqual([REPAIRED, REPAIRED]);
  });

  test("writes and reads Parquet with every codec", () => {
    run(
      CODECS.flatMap((compression) => [
        convert("small.csv", `${compression}.parquet`, { compression }),
        { program, inputs: [`${compression}.parquet`], output: `${compression}.csv` },
      ]),
    );
    expect(CODECS.map((codec) => read(`${codec}.csv`))).toEqual(CODECS.map(() => REPAIRED));
  });

  test("reads zstd in Parquet without WebAssembly", () => {
    run([convert("small.csv", "packed.parquet", { compression: "zstd" })]);
    run([{ program, inputs: ["packed.parquet"], output: "jitless.csv" }], ["--jitless"]);
    expect(read("jitless.csv")).toBe(REPAIRED);
  });

  test.each(["gz", "zst"])("writes and reads .%s", (extension) => {
    run([
      convert("small.csv", `a.csv.${extension}`),
      { program, inputs: [`a.csv.${extension}`], output: `${extension}.csv` },
    ]);
    expect(read(`${extension}.csv`)).toBe(REPAIRED);
  });

  test.each([
    ["shift_jis", "あ", [0x82, 0xa0]],
    ["windows-1252", "€", [0x80]],
    ["gb18030", "中", [0xd6, 0xd0]],
  ])("reads and writes %s", (encoding, character, bytes) => {
    const encoded = Buffer.from([...Buffer.from("a,b\n"), ...bytes, ...Buffer.from(",\n")]);
    write("page.csv", encoded);
    run([
      convert("page.csv", "utf-8.csv", { encoding, outEncoding: "utf-8" }),
      convert("utf-8.csv", "again.csv", { outEncoding: encoding }),
    ]);
    expect(read("utf-8.csv")).toBe(`a,b\n${character},\n`);
    expect(fs.readFileSync(path.join(project.home, "again.csv"))).toEqual(encoded);
  });

  test("runs kernels and zstd on threads", () => {
    run([convert("big.csv", "big.parquet", { compression: "zstd", jobs: 2 })], witness(project));
    expect(read("loaded.txt")).toMatch("kernel");
    expect(read("loaded.txt")).toMatch("worker");
    run([{ program, inputs: ["big.parquet"], output: "filled.csv", jobs: 2 }]);
    expect(read("filled.csv") === `a,b\n${"0123456789,0123456789\n".repeat(ROWS)}`).toBe(true);
  });

  test("suggests a recipe on threads, and reports on it", () => {
    const records = (last) => `a,b\n${"north-east,y\nsouth-west,z\n".repeat(ROWS / 6)}south-west,${last}\n`;
    write("holed.csv", records(""));
    expect(run([{ inputs: ["holed.csv"], output: "suggested.csv", jobs: 2 }])).toBe("");
    expect(read("suggested.csv") === records("z")).toBe(true);
    run([{ program, inputs: ["small.csv"], output: "reported.csv", report: "report.html" }]);
    expect(read("report.html")).toMatch("Köln");
  });

  test("loads a module of user functions on threads", () => {
    write("classes.mjs", fs.readFileSync("test/package/apps/classes.js"));
    run([
      {
        program: "select thread_of(a) as t",
        udf: "classes.mjs",
        inputs: ["big.csv"],
        output: "t.csv",
        jobs: 2,
      },
    ]);
    expect(read("t.csv").includes("\nworker 123456789\n")).toBe(true);
  });
});

test.each(["esm", "cjs"])(
  "a bundle as %s that both requires and imports has one copy of each class",
  (format) => {
    const { write, node } = emptyProject();
    const file = format === "esm" ? "app.mjs" : "app.cjs";
    const source = `
    import { NullfixError } from "nullfix";
    try { require("nullfix/operators").repair("a = ("); } catch (error) { console.log(error instanceof NullfixError, error.name); }`;
    write(file, bundle(source, { platform: "node", format, minify: true }));
    expect(node(file)).toBe("true NullfixError\n");
  },
);

test.each([
  'import * as nullfix from "nullfix"; import * as operators from "nullfix/operators";',
  'const nullfix = require("nullfix"), operators = require("nullfix/operators");',
])("a browser's bundle is small, and runs without Node: %s", (imports) => {
  const source = `${imports}
    globalThis.result = [Object.keys(operators).length > 0, nullfix.compile("${program}").apply({ a: 1 })];`;
  const text = bundle(source, { platform: "browser", minify: true });
  expect(text.length).toBeLessThan(500_000);
  expect(text).not.toMatch(/["']node:|getBuiltinModule/);
  const page = { TextEncoder, TextDecoder };
  vm.runInNewContext(text, page);
  expect(JSON.stringify(page.result)).toBe('[true,{"a":1,"b":1}]');
});
