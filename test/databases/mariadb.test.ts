import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startMariaDb } from "../support/mariadb.js";
import { asJsonLines, hexOf, output, parseRows, PROGRAM, repaired, rowsOf } from "./values.js";

const ROWS = rowsOf("nul\0byte");
let mariadb;

beforeAll(async () => {
  mariadb = await startMariaDb();
  const literal = (text) => (text === null ? "null" : `x'${hexOf(text)}'`);
  const values = ROWS.map(([id, ...texts]) => `(${id}, ${texts.map(literal)})`);
  mariadb.sql(`create table source (id int, a text, b text); insert into source values ${values}`);
});
afterAll(() => mariadb?.stop());

function dump(settings) {
  const file = path.join(mariadb.folder, "dump.txt");
  fs.rmSync(file, { force: true });
  mariadb.sql(`select * from source order by id into outfile '${file}' character set utf8mb4 ${settings}`);
  return fs.readFileSync(file);
}

/** The rows that `LOAD DATA` makes of these bytes. */
function loaded(bytes, columns, settings) {
  const file = path.join(mariadb.folder, "repaired.txt");
  fs.writeFileSync(file, bytes);
  fs.chmodSync(file, 0o644);
  const cells = columns.map((name) => `coalesce(concat('x', hex(${name})), '-')`);
  return parseRows(
    mariadb.sql(`create or replace table target (id int, ${columns.map((name) => `${name} text`)});
      load data infile '${file}' into table target character set utf8mb4 ${settings};
      select concat_ws(' ', id, ${cells}) from target order by id`),
  );
}

const FLAGS = ["--dialect", "mysql", "--columns", "id,a,b"];

describe.each([
  ["as it is by default", "", []],
  ["with another delimiter", "fields terminated by '|'", ["-d", "|"]],
  ["with CRLF", "lines terminated by '\\r\\n'", []],
])("INTO OUTFILE, %s", (_, settings, delimiter) => {
  const flags = [...FLAGS, ...delimiter];

  test.each(["auto", "interpreted"])("is repaired and loaded again, with the engine %s", async (engine) => {
    const bytes = await output([PROGRAM, ...flags, "--engine", engine], dump(settings));
    expect(loaded(bytes, ["a", "b", "c"], settings)).toEqual(ROWS.map(repaired));
  });

  test("is read as the values that were stored", async () => {
    expect(String(await output(["", ...flags, "--to", "jsonl"], dump(settings)))).toBe(asJsonLines(ROWS));
  });
});

test("LOAD DATA takes what is converted from JSON", async () => {
  const bytes = await output(["", ...FLAGS, "--no-header", "--to", "csv"], asJsonLines(ROWS));
  expect(loaded(bytes, ["a", "b"], "")).toEqual(ROWS);
});
