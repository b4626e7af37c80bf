import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { run } from "../../src/exec/run.js";
import { COMMAND, folder, lines } from "../support/command.js";

const PROGRAM = "b = nvl(b, a)";

/** Runs over `files` in a new folder, and gives the summary or error, and a reader of that folder. */
async function job(files, { inputs = Object.keys(files), program = PROGRAM, ...options } = {}) {
  const root = folder(files);
  const at = (name) => path.join(root, name);
  const withLocation = Object.entries(options).map(([key, value]) => [
    key,
    ["output", "outDir", "rejects", "audit"].includes(key) ? at(value) : value,
  ]);
  const output = options.outDir || options.inPlace ? undefined : at("out");
  const result = await run({
    program,
    inputs: inputs.map(at),
    output,
    ...Object.fromEntries(withLocation),
  }).catch((error) => ({ error }));
  const read = (name = "out") => (fs.existsSync(at(name)) ? fs.readFileSync(at(name), "utf8") : undefined);
  return { ...result, summary: result, read, at, root };
}

describe.each(["auto", "interpreted", "reference"])("under the %s engine", (engine) => {
  test("later inputs are matched by name and take the first one's dialect", async () => {
    const { read } = await job(
      { "0.csv": "", "1.csv": "a,b\n1,", "2.csv": "B;a\n;x,y\n", "3.csv": "a,b\n" },
      { engine },
    );
    expect(read()).toBe(lines("a,b", "1,1", '"x,y","x,y"'));
  });

  test("--union gives every column", async () => {
    const { read } = await job(
      { "1.csv": lines("a,c", "1,2"), "2.csv": lines("b,a", ",3") },
      { union: true, engine },
    );
    expect(read()).toBe(lines("a,c,b", "1,2,1", "3,,3"));
  });

  test("forward crosses inputs of different shapes, unless per partition", async () => {
    const files = { "1.csv": lines("a,b", '1,"x"'), "2.csv": lines("b;a", ";2") };
    const settings = { program: "fill b forward", engine, outDir: "out" };
    expect((await job(files, settings)).read("out/2.csv")).toBe(lines("b;a", '"x";2'));
    expect((await job(files, { ...settings, perPartition: true })).read("out/2.csv")).toBe(
      lines("b;a", ";2"),
    );
  });
});

test("--out-dir plans each input by itself, and keeps its name, dialect and compression", async () => {
  const files = {
    "in/x.csv": lines("a,b", "1,"),
    "in/d/y.csv.gz": gzipSync("c;b;a\r\n;;2\r\n"),
    "in/z.jsonl": '{"a":3}\n',
    "in/e.csv": "",
  };
  const { read, at } = await job(files, { inputs: ["in"], outDir: "out" });
  expect([read("out/x.csv"), read("out/z.jsonl"), read("out/e.csv")]).toEqual([
    lines("a,b", "1,1"),
    '{"a":3,"b":3}\n',
    "",
  ]);
  expect(gunzipSync(fs.readFileSync(at("out/d/y.csv.gz"))).toString()).toBe("c;b;a\r\n;2;2\r\n");
});

test("a conversion under --out-dir changes the extension", async () => {
  const { read } = await job({ "x.v2.csv": lines("a,b", "1,") }, { outDir: "out", to: "jsonl" });
  expect(read("out/x.v2.jsonl")).toBe('{"a":"1","b":"1"}\n');
});

test("--in-place keeps the mode, and stops at the input that fails", async () => {
  const root = folder({
    "1.csv": lines("a,b", "1,"),
    "2.csv": lines("a,b", "x,"),
    "3.csv": lines("a,b", "3,"),
  });
  const inputs = ["1.csv", "2.csv", "3.csv"].map((name) => path.join(root, name));
  fs.chmodSync(inputs[0], 0o640);
  await expect(run({ program: "b = a + 1", inputs, inPlace: true, jobs: 4 })).rejects.toMatchObject({
    file: inputs[1],
    line: 2,
  });
  expect(inputs.map((file) => fs.readFileSync(file, "utf8"))).toEqual([
    lines("a,b", "1,2"),
    lines("a,b", "x,"),
    lines("a,b", "3,"),
  ]);
  expect([fs.statSync(inputs[0]).mode & 0o777, fs.readdirSync(root).length]).toEqual([0o640, 3]);
});

test("no input loses its bad records before the rejects are written", async () => {
  const files = { "1.csv": lines("a,b", "x,"), "2.csv": lines("c,d") };
  const { error, read } = await job(files, { program: "b = a + 1", inPlace: true, rejects: "bad" });
  expect([error.code, read("1.csv"), read("bad")]).toEqual(["UNRESOLVED_COLUMN", files["1.csv"], undefined]);
});

test.each([
  ["two inputs with one output name", { "p/x.csv": "a,b\n", "q/x.csv": "a,b\n" }, { outDir: "out" }],
  ["an output over another input", { "p/x.csv": "a,b\n", "out/x.jsonl": "" }, { outDir: "out", to: "jsonl" }],
  ["rejects over an input", { "x.csv": "a,b\n" }, { rejects: "x.csv" }],
  ["an audit over the output", { "x.csv": "a,b\n" }, { audit: "out" }],
  ["two formats in one table", { "x.csv": "a,b\n", "y.jsonl": "{}\n" }, {}],
  ["a conversion in place", { "x.csv": "a,b\n" }, { inPlace: true, to: "jsonl" }],
  ["a format that is not written", { "x.csv": "a,b\n" }, { output: "x.xlsx" }],
])("refuses %s, and changes nothing", async (_, files, options) => {
  const { error, root, read } = await job(files, options);
  expect(error).toMatchObject({ code: "INVALID_OPTION" });
  const left = fs
    .readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile());
  expect([left.length, ...Object.keys(files).map((name) => read(name))]).toEqual([
    Object.keys(files).length,
    ...Object.values(files),
  ]);
});

test("rejects keep input order over threads and inputs, and the counts add up", async () => {
  const table = `a,b\n${"1,\nx,\n-1,\n".repeat(200)}`;
  const { summary, read } = await job(
    { "1.csv": table, "2.csv": table },
    { program: "where a + 0 > 0; b = nvl(b, a)", rejects: "bad", outDir: "out", jobs: 2, blockSize: 100 },
  );
  expect(summary).toMatchObject({
    read: 1200,
    written: 400,
    dropped: 400,
    rejected: 400,
    statements: [{ changed: 0 }, { changed: 400, sources: [{ source: "a", count: 400 }] }],
  });
  const places = read("bad")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .map(({ file, line }) => `${path.basename(file)}:${line}`);
  expect(places).toEqual(
    ["1.csv", "2.csv"].flatMap((name) =>
      Array.from({ length: 200 }, (_, index) => `${name}:${3 + index * 3}`),
    ),
  );
});

test("a function that is not deterministic sees each record once, whatever the passes", async () => {
  let calls = 0;
  const functions = [
    { name: "tick", inputTypes: [], resultType: "int", deterministic: false, invoke: () => ++calls },
  ];
  const { at, read } = await job(
    { "x.csv": lines("a,b", "1,", ",") },
    { program: "b = nvl(b, tick()); fill a mean", functions, to: "parquet" },
  );
  await run({ program: "", inputs: [at("out")], output: at("back.csv") });
  expect(read("back.csv")).toBe(lines("a,b", "1,1", "1,2"));
});

describe.skipIf(process.platform === "win32")("with pipes and limits", () => {
  test("a later input is read while the first is still silent", async () => {
    const root = folder();
    const inputs = ["1", "2"].map((name) => path.join(root, name));
    execFileSync("mkfifo", inputs);
    const done = run({ program: PROGRAM, inputs, output: path.join(root, "out.csv"), jobs: 2 });
    const first = await fs.promises.open(inputs[0], "w");
    await first.write("a,b\n1,\n");
    // More than a pipe holds, so this ends only if the second input is being read.
    await fs.promises.writeFile(inputs[1], `a,b\n${"2,\n".repeat(30_000)}`);
    await first.close();
    expect(await done).toMatchObject({ written: 30_001 });
    expect(fs.readFileSync(path.join(root, "out.csv"), "utf8").slice(0, 12)).toBe("a,b\n1,1\n2,2\n");
  });

  test.runIf(process.platform === "linux")(
    "an abort closes every input, worker and temporary file",
    async () => {
      const root = folder();
      const input = path.join(root, "in");
      execFileSync("mkfifo", [input]);
      const stopping = new AbortController();
      const onChange = vi.fn();
      const done = run({
        program: PROGRAM,
        inputs: [input],
        output: path.join(root, "out.csv"),
        jobs: 2,
        blockSize: 10,
        signal: stopping.signal,
        onChange,
      });
      const writer = await fs.promises.open(input, "w");
      await writer.write("a,b\n1,\n");
      await vi.waitFor(() => expect(onChange).toHaveBeenCalled(), 30_000);
      stopping.abort();
      await expect(done).rejects.toMatchObject({ name: "AbortError" });
      expect(fs.readdirSync(root)).toEqual(["in"]);
      expect(process.report.getReport().workers).toEqual([]);
      await expect(writer.write("2,\n")).rejects.toMatchObject({ code: "EPIPE" });
      await writer.close();
    },
  );

  test("many parts need few descriptors", () => {
    const root = folder(
      Object.fromEntries(
        Array.from({ length: 1000 }, (_, index) => [`in/part-${index}.csv`, `a,b\n${index},\n`]),
      ),
    );
    const { stdout } = spawnSync(
      "sh",
      ["-c", 'ulimit -n 64; exec "$@"', "sh", process.execPath, COMMAND, PROGRAM, "in"],
      { cwd: root, encoding: "utf8" },
    );
    expect(stdout).toBe(lines("a,b", ...Array.from({ length: 1000 }, (_, index) => `${index},${index}`)));
  });
});
