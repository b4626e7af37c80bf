import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { COMMAND, folder } from "../support/command.js";
import { startPostgres } from "../support/postgres.js";
import { asJsonLines, hexOf, output, parseRows, PROGRAM, repaired, rowsOf } from "./values.js";

const ROWS = rowsOf();
let postgres;

beforeAll(async () => {
  postgres = await startPostgres();
  const literal = (text) => (text === null ? "null" : `convert_from('\\x${hexOf(text)}', 'UTF8')`);
  const values = ROWS.map(([id, ...texts]) => `(${id}, ${texts.map(literal)})`);
  postgres.sql(
    "\\include -",
    `create table source (id int, a text, b text); insert into source values ${values};`,
  );
});
afterAll(() => postgres?.stop());

/** The rows that `COPY` makes of these bytes. */
function loaded(bytes, columns, settings) {
  postgres.sql(
    `drop table if exists target; create table target (id int, ${columns.map((name) => `${name} text`)})`,
  );
  postgres.sql(`copy target from stdin (${settings})`, bytes);
  const cells = columns.map((name) => `coalesce('x' || encode(convert_to(${name}, 'UTF8'), 'hex'), '-')`);
  return parseRows(postgres.sql(`select concat_ws(' ', id, ${cells}) from target order by id`));
}

describe.each([
  ["as it is by default", "format text", []],
  ["with another delimiter", "delimiter '|'", ["-d", "|"]],
])("COPY's text, %s", (_, settings, delimiter) => {
  const flags = ["--dialect", "postgres", "--columns", "id,a,b", ...delimiter];
  const dump = () => postgres.sql(`copy (select * from source order by id) to stdout (${settings})`);

  test.each(["auto", "interpreted"])("is repaired and loaded again, with the engine %s", async (engine) => {
    const bytes = await output([PROGRAM, ...flags, "--engine", engine], dump());
    expect(loaded(bytes, ["a", "b", "c"], settings)).toEqual(ROWS.map(repaired));
  });

  test("is read as the values that were stored", async () => {
    expect(String(await output(["", ...flags, "--to", "jsonl"], dump()))).toBe(asJsonLines(ROWS));
  });

  test("is written as PostgreSQL writes it", async () => {
    const bytes = await output(["", ...flags, "--no-header", "--to", "csv"], asJsonLines(ROWS));
    expect(String(bytes)).toBe(String(dump()));
  });
});

test("COPY's CSV keeps null, empty and \\N apart under --strict-nulls", async () => {
  const dump = postgres.sql("copy (select * from source order by id) to stdout (format csv, header)");
  const bytes = await output([PROGRAM, "--strict-nulls"], dump);
  expect(loaded(bytes, ["a", "b", "c"], "format csv, header")).toEqual(ROWS.map(repaired));
});

describe("the cookbook's recipe for loading", () => {
  const [, recipe] = /^## For PostgreSQL[^]*?^```sh\n([^]*?)^```$/m.exec(
    fs.readFileSync("docs/cookbook.md", "utf8"),
  );

  function notesAfter(input) {
    postgres.sql("drop table if exists notes; create table notes (id int, note text)");
    const env = { ...postgres.env, PATH: process.env.PATH, NODE: process.execPath, COMMAND };
    const script = `nullfix() { "$NODE" "$COMMAND" "$@"; }\n${recipe}`;
    spawnSync("bash", ["-c", script], { cwd: folder({ "notes.csv": input }), env });
    return String(postgres.sql("select quote_nullable(note) from notes order by id"));
  }

  test("keeps empty strings apart from nulls", () => {
    expect(notesAfter('id,note\n1,""\n2,\n3,NULL\n')).toBe("''\nNULL\nNULL\n");
  });

  test("loads nothing of a file with a bad record", () => {
    expect(notesAfter("id,note\n1,x\n2,y,z\n")).toBe("");
  });
});
