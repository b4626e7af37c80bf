import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { repairIterable } from "../../operators/index.js";
import { run, suggest } from "../../src/index.js";
import { folder, nullfix } from "../support/command.js";
import { csv, holed, hour, noise, pick, suggested, wave } from "./tables.js";

const SERIES = csv("site,at,v", 300, (n) => [
  `s${n % 3}`,
  `${hour((n / 3) | 0)}:00`,
  holed(n, wave(n % 3, (n / 3) | 0)) || "NA",
]);

test("a pipe, another block size and --json give what the library does", async () => {
  const { recipe, columns, inputs } = await suggested(SERIES);
  const [text, json] = await Promise.all([
    nullfix(["suggest"], { stdin: SERIES }),
    nullfix(["suggest", "--json", ...inputs]),
  ]);
  expect(text).toMatchObject({ code: 0, stdout: recipe, stderr: "" });
  expect(JSON.parse(json.stdout)).toEqual({ recipe, columns });
  expect(await suggest({ inputs, blockSize: 500, jobs: 1, engine: "interpreted" })).toEqual({
    recipe,
    columns,
  });
  expect(columns[0].candidates.map(({ statement }) => statement)).toContain(columns[0].statement);
});

test.each([
  ["in.jsonl", "v decimal(3,1)", "fill v linear by site along at round 1"],
  ["in.parquet", "at timestamp, v decimal(3,1)", "fill v linear by site along at"],
  ["in.parquet", "at timestamp_ntz, v double", "fill v linear by site along at"],
])("%s made with %s", async (name, schema, statement) => {
  const root = folder({ "in.csv": SERIES });
  const output = path.join(root, name);
  await run({ program: "", null: ["NA"], schema, inputs: [path.join(root, "in.csv")], output });
  const { of, changes } = await suggested(fs.readFileSync(output), {}, name);
  expect(of("v").statement.split(";")[0]).toBe(statement);
  expect(changes).toHaveLength(SERIES.match(/NA/g).length);
});

test("records give a recipe for the operators", async () => {
  const records = Array.from({ length: 200 }, (_, n) => ({
    at: new Date(n * 6e4),
    v: n % 9 === 4 ? NaN : +wave(0, n),
    tags: n % 2 ? [n] : null,
  }));
  const { recipe, columns } = await suggest(records);
  expect(columns.map(({ statement }) => statement)).toEqual(["fill v linear along at round 1", null]);
  for await (const { v } of repairIterable(records, recipe)) expect(Math.abs(v)).toBeLessThan(60);
});

test("keys that `columns` does not list are not named", async () => {
  const records = Array.from({ length: 60 }, (_, n) => ({
    a: n % 7 ? n % 2 : null,
    b: n % 5 ? n % 2 : null,
  }));
  const { columns } = await suggest(records, { columns: ["a"] });
  expect(columns.map(({ statement }) => statement)).toEqual([
    expect.stringMatching(/^fill a (?!.*\bb\b)/),
    null,
  ]);
});

test("the recipe repeats the flags for reading, and only notes a doubtful token", async () => {
  const text = csv("title\nland;v", 200, (n) => [
    `${pick(n, 1, ["NA", "DE", "FR", "NO"])};${holed(n, wave(0, n).replace(".", ",")) || "-999"}`,
  ]);
  const { recipe, changes } = await suggested(text, { skip: 1, decimalComma: true, delimiter: ";" });
  expect(recipe).toMatch(/^set null_in = "v=-999";$/m);
  expect(recipe).toMatch(/^-- set null_in = "land=NA";$/m);
  expect(changes).toHaveLength(text.match(/-999/g).length);
  expect(changes[0].after).toMatch(/^-?\d+,\d$/);
});

test.each(["a `b`; drop c", "x\n-- y */", "null", "2024", "q*", "a=b", "\x1b[31mred"])(
  "the heading %j stays a name",
  async (name) => {
    const { recipe, changes } = await suggested(
      csv(`"${name}",q1`, 100, (n) => [holed(n, wave(0, n)) || "NA", n % 2]),
    );
    expect(recipe).not.toContain("\x1b");
    expect(new Set(changes.map(({ column }) => column))).toEqual(new Set([name]));
  },
);

test.each([
  ["", "too little data"],
  ["a,b\n", "too little data"],
  ["a,b\n1,\n2,3\n", "too little data"],
  ["a,b\n1,2\n", "No column has a null"],
  [csv("a,a", 50, (n) => [holed(n, n), noise(n)]), "the same name"],
])("%#: there is nothing to suggest", async (text, words) => {
  const { recipe, changes } = await suggested(text);
  expect(recipe.replaceAll("\n--", "")).toContain(words);
  expect(changes).toEqual([]);
});

test("bad calls are refused, and a signal ends the work", async () => {
  const inputs = [path.join(folder({ "in.csv": SERIES }), "in.csv")];
  for (const source of [
    "in.csv",
    ["in.csv"],
    { inputs: [] },
    { inputs, output: "out.csv" },
    { inputs, by: 1 },
  ])
    await expect(suggest(source)).rejects.toMatchObject({ code: "INVALID_OPTION" });
  await expect(suggest({ inputs, signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
});
