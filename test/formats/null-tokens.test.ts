import path from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../src/compile.js";
import { run } from "../../src/exec/run.js";
import { folder, lines, nullfix, repairText } from "../support/command.js";
import { TOKEN_FLAGS, TOKEN_RECORDS, TOKENS } from "../support/null-tokens.js";

const records = TOKEN_RECORDS.map((record) => JSON.stringify(record));
const FILES = {
  "t.csv": lines("v,isNull", ...TOKEN_RECORDS.map(({ v, isNull }) => `${v},${isNull}`)),
  "t.jsonl": lines(...records),
  "t.json": `[${records}]`,
};
const NULLS = TOKEN_RECORDS.filter(({ isNull }) => isNull).length;
const AGREES = "check isnull(v) = boolean(isNull)";

test.each([false, true])("a token matches the same texts everywhere (strict: %s)", async (strictNulls) => {
  const cwd = folder(FILES);
  const at = (name) => path.join(cwd, name);
  await run({ program: "", inputs: [at("t.jsonl")], output: at("t.parquet") });
  const options = { null: TOKENS, strictNulls };
  for (const name of [...Object.keys(FILES), "t.parquet"]) {
    for (const engine of ["auto", "reference"]) {
      const job = { program: AGREES, inputs: [at(name)], outDir: at("out"), engine, ...options };
      expect(await run(job), name).toMatchObject({ written: TOKEN_RECORDS.length });
    }
    const flags = [...TOKEN_FLAGS, ...(strictNulls ? ["--strict-nulls"] : [])];
    const { stdout } = await nullfix(["profile", "--json", name, ...flags], { cwd });
    expect(JSON.parse(stdout).columns[0].nulls, name).toBe(NULLS);
  }
  const program = compile("isNull = isnull(v)", options);
  expect(TOKEN_RECORDS.map(({ v }) => program.apply({ v }))).toEqual(TOKEN_RECORDS);
});

test("only in CSV do quotes protect a token under strictNulls", async () => {
  const options = { null: ["NA"], strictNulls: true };
  expect(await repairText("dropna", lines("a,b", '"NA",1', " NA ,2"), options)).toBe(lines("a,b", '"NA",1'));
});

test("the profile suspects a padded token in JSON under --strict-nulls", async () => {
  const stdin = lines('{"v":" NA "}', '{"v":1}', '{"v":2}');
  const { stdout } = await nullfix(["profile", "--json", "--strict-nulls"], { stdin });
  expect(JSON.parse(stdout).columns[0].suspects).toMatchObject([{ token: "NA" }]);
});
