import fs from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { folder, lines, nullfix, repairBytes, repairText } from "../support/command.js";
import { observe } from "../support/engines.js";

const INFER = { inferTypes: true, to: "jsonl" };

/** The type of each of these columns, whose cells "|" separates. */
async function typesOf(columns, options) {
  const cells = columns.map((column) => column.split("|"));
  const rows = [0, 1, 2, 3].map((row) => `k;${cells.map((own) => own[row] ?? "").join(";")}`);
  const program = `select ${columns.map((_, at) => `typeof(_c${at + 1})`)}`;
  const output = await repairText(program, lines(...rows), {
    ...INFER,
    noHeader: true,
    delimiter: ";",
    ...options,
  });
  return Object.values(JSON.parse(output.split("\n")[0])).map((type) =>
    type.replace(/untyped|string/, "text"),
  );
}

const textAfter = (first, ...odd) => Object.fromEntries(odd.map((each) => [`${first}|${each}`, "text"]));

test.each([
  [
    { null: ["NA"] },
    {
      '0|-12|NA|"34"': "bigint",
      "9223372036854775807|-9223372036854775808": "bigint",
      "1000000000000000000|9223372036854775808": "decimal(38,0)",
      "1|2.50|-.125": "decimal(18,3)",
      "0.000000000001|1234567": "decimal(38,12)",
      "true|FALSE|True": "boolean",
      "2024-01-01|2024-02-29": "date",
      "2024-01-01 08:00|2024-01-01T08:00:00.123456+02:00": "timestamp",
      "|": "text",
      ...textAfter(
        "100.25",
        "007",
        "00.5",
        "+1",
        "1e5",
        "1.",
        "1,5",
        "1 ",
        "-",
        "NaN",
        "true",
        "9".repeat(38),
      ),
      ...textAfter("2024-01-01", "2023-02-29", "2024-13-01", "2024-1-1", "2024", "2024-01-01 08:00"),
      ...textAfter("2024-01-01 08:00:00", "2024-01-01 24:00:00", "2024-01-01 08:00:00.1234567"),
      ...textAfter("true", "truer"),
    },
  ],
  [
    { schema: "_c1 double", strictNulls: true, decimalComma: true, dateFormat: "yyyyMMdd" },
    {
      "1|2": "double",
      '1|""': "text",
      "1,5|2": "decimal(18,1)",
      "1,5|2.5": "text",
      "20240131|20240201": "date",
      "20240131|20240132": "bigint",
    },
  ],
])("the types with %j", async (options, expected) => {
  const columns = Object.keys(expected);
  for (const engine of ["auto", "reference"]) {
    const types = await typesOf(columns, { ...options, engine });
    expect(Object.fromEntries(columns.map((column, at) => [column, types[at]]))).toEqual(expected);
  }
});

test("the look at a cell's bytes agrees with the look at its text", async () => {
  const models = ["-120.25", "2024-10-21", "2024-10-21T12:30:30.25+01:00", "false"];
  const columns = models.flatMap((model) =>
    [...model].flatMap((_, at) =>
      [..."039x", ""].map((char) => `${model}|${model.slice(0, at)}${char}${model.slice(at + 1)}`),
    ),
  );
  expect(await typesOf(columns)).toEqual(await typesOf(columns, { engine: "reference" }));
});

test("a note names what alone keeps columns text", async () => {
  const input = lines("a;b;c;d;e;f", "NA;2024-01-01;1e-05;1,5;NA;1,200", "1;n/a;2;2;ZA;3");
  const { text, notes } = await observe("", input, INFER);
  expect(Object.values(JSON.parse(text.split("\n")[1]))).toEqual(["1", "n/a", "2", "2", "ZA", "3"]);
  expect(notes).toEqual(
    [/ a, b as text.*"NA".*--null/, / c as text.*double/, / d as text.*--decimal-comma/].map((words) =>
      expect.stringMatching(words),
    ),
  );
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
