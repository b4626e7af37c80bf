import { describe, expect, test } from "vitest";
import { statementsOf } from "../../src/language/program.js";
import { translate } from "../../src/spark/translate.js";
import { folder, lines, nullfix } from "../support/command.js";

function queryFor(program, options = {}, names = ["a", "b", "t"], format = "csv") {
  const columns = names.map((name) => ({ name, type: { kind: "untyped" } }));
  const table = { name: "input", format, columns, folders: [], complete: true };
  return translate(statementsOf(program), table, options).query;
}

function refusal(...args) {
  try {
    queryFor(...args);
  } catch (error) {
    return error;
  }
  throw new Error("It was translated.");
}

describe("the query", () => {
  test("chooses among untyped values without casting them", () => {
    const query = queryFor("a = zeroifnull(a)");
    expect(query).toContain("coalesce(a_1, '0')");
    expect(query).not.toMatch(/cast/i);
  });

  test("applies each column's own tokens", () => {
    const query = queryFor("", { null: ["NA"], nullIn: ["b=-999"] });
    expect(query).toContain("trim(a) NOT IN ('', 'NA')");
    expect(query).toContain("trim(b) NOT IN ('', 'NA', '-999')");
  });

  test("has windows and an order only for fills from other records", () => {
    expect(queryFor("fill a with 0; dropna; check t > 0")).not.toMatch(/OVER|ORDER BY/);
    expect(queryFor("fill a forward by b along t")).toMatch(
      /last\(a_1, true\) OVER \(PARTITION BY b_1 ORDER BY/,
    );
  });

  test("keeps the grouping of operators", () => {
    const query = queryFor("x = a - (b - t) * -1; y = NOT (a > b OR b IS NULL)", {
      schema: "a int, b int, t int",
    });
    expect(query).toContain("a_2 - (b_2 - t_2) * -1");
    expect(query).toContain("NOT (a_2 > b_2 OR b_2 IS NULL)");
  });

  test("escapes names, text and comments", () => {
    const query = queryFor('`x``\ny` = nvl(`from`, "it\'s \\\\ ${env:HOME}")', {}, ["from"]);
    expect(query).toContain("trim(`from`)");
    expect(query).toContain("'it\\'s \\\\ \\u0024{env:HOME}'");
    expect(query).toContain("AS `x``\ny`");
    expect(query).toContain("-- `x`` y` = ");
    expect(query).not.toContain("${");
  });

  test("gives its own columns names that the table lacks", () => {
    expect(queryFor("a = nvl(a, 0)", {}, ["a", "A_1", "a_2"])).toContain("END AS a_3");
  });

  test("grows in step with nested calls", () => {
    const nested = (depth) => queryFor(`a = ${"nullif(".repeat(depth)}a${", b)".repeat(depth)}`).length;
    expect(nested(40)).toBeLessThan(nested(20) * 2.5);
  });
});

test.each([
  ["x = a + 1", {}, "--schema 'a decimal(18,2)'"],
  ["x = round(b)", {}, "--schema 'b "],
  ["fill a mean", {}, "--schema 'a "],
  ["fill a linear along t", {}, "--schema 'a "],
  ["fill a forward", {}, "`along COLUMN`"],
  ["fill a backward by b", {}, "`along COLUMN`"],
  ["fill a forward along t", { dateFormat: "dd/MM/yyyy" }, "--schema 't date'"],
  ["complete along t every 1 day", {}, "--schema 't timestamp'"],
  ["complete along t every 0.1", { schema: "t double" }, "decimal"],
  ["complete along t every 1 hour", { schema: "t timestamp", timeZone: "Europe/Paris" }, "timestamp_ntz"],
  ["x = a.city", {}, "--schema"],
  ["a = nvl(a, 0)", { strictNulls: true, null: ["NA"] }, "nullif"],
  [
    "x = f(1)",
    { functions: [{ name: "f", inputTypes: ["int"], resultType: "int", invoke: (n) => n }] },
    "locally",
  ],
])("%s is refused with a remedy", (program, options, remedy) => {
  const error = refusal(program, options);
  expect(error).toMatchObject({ code: "UNSUPPORTED_ON_SPARK", blame: "program" });
  expect(error.hint).toContain(remedy);
});

test("two columns of one name are refused", () => {
  expect(refusal("", {}, ["a", "a"]).message).toContain("Two columns");
});

describe("nullfix sql", () => {
  test("learns the columns from its input, and names the table and the settings", async () => {
    const args = ["sql", "fill * except (id) with 0", "-", "--table", "lake.my orders", "--no-ansi"];
    const { code, stdout } = await nullfix(args, { stdin: lines("id;x", "1;") });
    expect(code).toBe(0);
    expect(stdout).toContain("FROM lake.`my orders`");
    expect(stdout).toContain("spark.sql.ansi.enabled=false");
    expect(stdout).toMatch(/SELECT id, x_2 AS x\nFROM step_2\n$/);
  });

  test("finds the keys of every JSON record", async () => {
    const cwd = folder({ "a.jsonl": lines('{"a":null}', '{"late":null}') });
    const { stdout } = await nullfix(["sql", "fill * with 0", "a.jsonl"], { cwd });
    expect(stdout).toContain("is_variant_null(late)");
  });

  test("without an input, leaves unknown columns in place and refuses a glob", async () => {
    expect((await nullfix(["sql", "a = nvl(a, b); c = 1"])).stdout).toMatch(
      /SELECT \* FROM step_2\n\|> SET a = a_2/,
    );
    const { code, stdout, stderr } = await nullfix(["sql", "fill q* with 0"]);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain("INPUT");
  });
});
