import fs from "node:fs";
import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import * as operators from "../../operators/index.js";
import { col, columns, compile, nvl, select, selectExpr } from "../../src/index.js";
import { parseProgram } from "../../src/language/parser/parse.js";
import { printStatement } from "../../src/language/printer.js";
import { lines, nullfix, repairBytes } from "../support/command.js";
import { observe } from "../support/engines.js";

const STAFF = lines("id,name,salary,bonus", '007,"Bo, Jr.",10.50,NA', "008,Ada,,3");
const RECORDS = lines(
  '{"id":1, "name":"B\\u00f6","pay":{"base": 1.50},"tags":[]}',
  '{"id":"2","pay":null,"x":"NA"}',
);

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  const run = (program, input, options) => observe(program, input, { engine, null: ["NA"], ...options });

  test.each([
    ["select bonus b, name", ["b,name", 'NA,"Bo, Jr."', "3,Ada"]],
    ["SELECT ID, id AS again FROM staff WHERE salary IS NULL;", ["ID,again", "008,008"]],
    ["select e.id, e.* except (id, name) from hr.staff e", ["id,salary,bonus", "007,10.50,NA", "008,,3"]],
    ["select e.* except (e.id, e.name) from staff e", ["salary,bonus", "10.50,NA", ",3"]],
    ["select numeric(e.*) from staff e", ["salary,bonus", "10.50,NA", ",3"]],
    ["select name..salary, id", ["name,salary,id", '"Bo, Jr.",10.50,007', "Ada,,008"]],
    ["select salary bonus, bonus salary", ["bonus,salary", "10.50,NA", ",3"]],
    ["select nvl(salary, 0) pay, pay * 2 twice", ["pay,twice", "10.50,21.00", "0,0"]],
    ["select bonus + 1 as bonus, bonus old where bonus = 3", ["bonus,old", "4,3"]],
    ["select id a, id b; a = 'x'", ["a,b", "x,007", "x,008"]],
    [
      "fill salary forward; select salary s; s = s + 1; select s, s > 0 ok",
      ["s,ok", "11.50,true", "11.50,true"],
    ],
    ["select salary s, id; fill s mean", ["s,id", "10.50,007", "10.50,008"]],
    ["select salary*bonus as product, id where id = 8", ["product,id", ",008"]],
  ])("%s", async (program, expected) => {
    expect((await run(program, STAFF)).text).toBe(lines(...expected));
  });

  test.each([
    [
      "select name, pay p, id",
      ['{"name":"B\\u00f6","p":{"base": 1.50},"id":1}', '{"name":null,"p":null,"id":"2"}'],
    ],
    ["select pay.base, nvl(x, 'no') x", ['{"base":1.50,"x":"no"}', '{"base":null,"x":"no"}']],
    ["select * except (pay, name)", ['{"id":1,"tags":[],"x":null}', '{"id":"2","tags":null,"x":null}']],
    [
      "select id + 1 n, int(id) i, upper(name) u; later = tags",
      ['{"n":2,"i":1,"u":"BÖ","later":null}', '{"n":3,"i":2,"u":null,"later":null}'],
    ],
    ["fill name forward; select name", ['{"name":"B\\u00f6"}', '{"name":"B\\u00f6"}']],
  ])("%s, over JSON", async (program, expected) => {
    expect((await run(program, RECORDS, { from: "jsonl" })).text).toBe(lines(...expected));
  });

  test("an array stays an array, with a record on each line", async () => {
    const { text } = await run("select b, a", '[{"a": {\n "k": 1\n}, "b": 2}]', { from: "json" });
    expect(text).toBe('[{"b":2,"a":{"k":1}}]');
  });

  test("Parquet keeps the types of what is selected", async () => {
    const typed = { from: "csv", to: "parquet", schema: "salary decimal(4,2), bonus int", null: ["NA"] };
    const file = await repairBytes("", STAFF, typed);
    const { bytes } = await run("select bonus salary, salary pay, salary again, id", file, {
      from: "parquet",
      to: "parquet",
    });
    expect((await run("", bytes, { from: "parquet", to: "jsonl" })).text).toBe(
      lines(
        '{"salary":null,"pay":10.50,"again":10.50,"id":"007"}',
        '{"salary":3,"pay":null,"again":null,"id":"008"}',
      ),
    );
  });
});

test("items get the names that Spark gives them", async () => {
  const recorded = JSON.parse(
    fs.readFileSync(new URL("../oracle/select-names.json", import.meta.url), "utf8"),
  );
  const schema = "a int, s string, st struct<x:int>, arr array<int>, m map<string,int>, `x y` int";
  const names = {};
  for (const items of Object.keys(recorded)) {
    const options = { schema, outDelimiter: "\t", engine: "interpreted" };
    const { text, error } = await observe(`select ${items} from t`, "a,s,st,arr,m,x y\n", options);
    names[items] = text?.slice(0, -1).split("\t") ?? error.message;
  }
  expect(names).toEqual(recorded);
});

test.each([
  ["select a from t join u", /no SQL engine.* JOIN/],
  ["select a from t left join u", /no SQL engine.* JOIN/],
  ["select a from t, u", /no SQL engine.* second table/],
  ["select a from (select a)", /no SQL engine.* subquery/],
  ["select a group by a", /no SQL engine.* GROUP BY/],
  ["select a from t where a > 0 order by a", /no SQL engine.* ORDER BY/],
  ["select a from t limit 3", /no SQL engine.* LIMIT/],
  ["select distinct a", /no SQL engine.* DISTINCT/],
  ["select a x, b x, x", /Two items of the select are called x/],
  ["select a; b = b", /There is no column b/],
  ["select z*", /no column that matches z\*/],
])("%s is refused", async (program, message) => {
  expect((await observe(program, "a,b\n1,2\n")).error.message).toMatch(message);
});

test.each(["select = 1", "select AS x", "select IS NULL AS x", "flag * 2 AS x", "flag AS x", "a*b = 6 AS x"])(
  "%s is still an assignment",
  (text) => expect(parseProgram({ text })[0].kind).toBe("assign"),
);

test.each([
  "select `from`, `distinct`, a AS `where`, columns(q* except (q1)) where a > 1",
  "select (distinct) AS a, columns(a..b)",
  "a, a = nvl(_, 0)",
  "q* except (q1..q3) = coalesce(_, columns(a*b))",
  "flag a.b, c*",
])("%s is printed so that it reads back", (text) => {
  const tree = (source) =>
    JSON.stringify(parseProgram({ text: source }), (key, value) => (key === "span" ? undefined : value));
  expect(tree(printStatement(parseProgram({ text })[0]))).toBe(tree(text));
});

test("eval takes a select of one item", async () => {
  expect((await nullfix(["eval", "SELECT NVL(null, 'x') AS r;"])).stdout).toBe("x\n");
  expect((await nullfix(["eval", "select 1, 2"])).stderr).toMatch(/a select of one item/);
});

test("over JavaScript records", async () => {
  const when = new Date(0);
  const records = [
    { id: 1, pay: null, q1: when },
    { q2: 2, id: 2, pay: 5 },
  ];
  expect(compile(select(col("id"), nvl(col("pay"), 0).alias("b"), "q1")).applyAll(records)).toEqual([
    { id: 1, b: 0, q1: when },
    { id: 2, b: 5, q1: null },
  ]);
  const chosen = from(records).pipe(operators.select(columns("q*"), "id"), toArray());
  expect(JSON.stringify(await lastValueFrom(chosen))).toBe(
    JSON.stringify([
      { q1: when, id: 1 },
      { q2: 2, id: 2 },
    ]),
  );
  expect(compile(["fill pay backward", selectExpr("pay p")]).applyAll(records)).toEqual([{ p: 5 }, { p: 5 }]);
  expect(() => compile("select id, pay id")).toThrow(/the key id twice/);
});
