import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { folder, lines, nullfix, repairBytes, repairText } from "../support/command.js";

const INFER = { inferTypes: true, to: "jsonl" };

async function typeOf(cells, options) {
  const input = lines("k;v", ...cells.map((cell) => `k;${cell}`));
  const output = await repairText("select typeof(v) AS t", input, { ...INFER, ...options });
  return JSON.parse(output.split("\n")[0]).t.replace(/untyped|string/, "text");
}

test.each(
  [
    ['0|-12||"34"', "bigint"],
    ["9223372036854775807|-9223372036854775808", "bigint"],
    ["1000000000000000000|9223372036854775808", "decimal(38,0)"],
    ["1|2.50|-.125", "decimal(18,3)"],
    ["0.000000000001|1234567", "decimal(38,12)"],
    [`0.5|${"9".repeat(38)}`, "text"],
    ["true|FALSE|True", "boolean"],
    ["2024-01-01|2024-02-29", "date"],
    ["2024-01-01 08:00|2024-01-01T08:00:00.123456+02:00", "timestamp"],
    ["|", "text"],
    ...["007", "00.5", "+1", "1e5", "1.", "1,5", " 1", "-", "NaN", "true"].map((odd) => [
      `100.25|${odd}`,
      "text",
    ]),
    ...["2023-02-29", "2024-13-01", "2024-1-1", "2024", "2024-01-01 08:00"].map((odd) => [
      `2024-01-01|${odd}`,
      "text",
    ]),
    ["2024-01-01 08:00:00|2024-01-01 24:00:00", "text"],
    ["2024-01-01 08:00:00.1234567", "text"],
    ["true|truer", "text"],
    ["1|NA", "bigint", { null: ["NA"] }],
    ['1|""', "text", { strictNulls: true }],
    ["1,5|2", "decimal(18,1)", { decimalComma: true }],
    ["1,5|2.5", "text", { decimalComma: true }],
    ["20240131|20240201", "date", { dateFormat: "yyyyMMdd" }],
    ["20240131|20240132", "bigint", { dateFormat: "yyyyMMdd" }],
    ["1|2", "double", { schema: "v double" }],
  ].map(([cells, type, options = {}]) => [cells, type, options]),
)("%s is %s with %j", async (cells, type, options) => {
  for (const engine of ["auto", "reference"])
    expect(await typeOf(cells.split("|"), { ...options, engine })).toBe(type);
});

test("the look at a cell's bytes agrees with the look at its text", async () => {
  const models = ["-120.25", "2024-10-21", "2024-10-21T12:30:30.25+01:00", "false"];
  const edit = fc.tuple(fc.constantFrom(...models), fc.nat(27), fc.constantFrom(..."0369-.:x", ""));
  const property = fc.asyncProperty(edit, async ([model, place, char]) => {
    const at = place % model.length;
    const cells = [model, model.slice(0, at) + char + model.slice(at + 1)];
    expect(await typeOf(cells)).toBe(await typeOf(cells, { engine: "reference" }));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("the last cell counts, and the types reach the program, the workers and Parquet", async () => {
  const input = lines("n,late,ok", ...Array(300).fill("1.5,1,true"), ",x,");
  const program = "set infer_types = true; fill n mean; fill numeric(*) with 0";
  const parquet = await repairBytes(program, input, { to: "parquet", jobs: 2, blockSize: 500 });
  const output = await repairText("", parquet, { to: "jsonl" });
  expect(output.split("\n").slice(-3, -1)).toEqual([
    '{"n":1.5,"late":"1","ok":true}',
    '{"n":1.5,"late":"x","ok":null}',
  ]);
});

test("inputs with outputs of their own get the same types", async () => {
  const root = folder({ "in/a.csv": lines("n,m", "1,1"), "in/b.csv": lines("M,N,o", "x,2.5,3") });
  await run({ program: "", inputs: [`${root}/in`], outDir: `${root}/out`, ...INFER });
  expect(["a", "b"].map((name) => fs.readFileSync(`${root}/out/${name}.jsonl`, "utf8"))).toEqual([
    lines('{"n":1.0,"m":"1"}'),
    lines('{"M":"x","N":2.5,"o":3}'),
  ]);
});

test("it is refused where it would do nothing", async () => {
  await expect(repairText("", "a\n1\n", { inferTypes: true })).rejects.toThrow("for a conversion");
  await expect(repairText("", '{"a":1}', INFER)).rejects.toThrow("is for CSV");
  expect(await repairText("", "", INFER)).toBe("");
});

test("explain shows the pass and the types", async () => {
  const { stdout } = await nullfix(["explain", "--infer-types", "--to", "json", "", "-"], {
    stdin: "a b,c\n1,x\n",
  });
  expect(stdout).toMatch(/Types: +`a b` bigint\n[^]*Pass 1 infers the types/);
});
