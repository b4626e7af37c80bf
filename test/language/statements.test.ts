import { expect, test } from "vitest";
import { parseProgram } from "../../src/language/parser/parse.js";
import { printStatement } from "../../src/language/printer.js";
import { statementsOf } from "../../src/language/program.js";
import { bare, marked, thrownBy } from "../support/trees.js";

const parse = (text) => parseProgram({ text });

test.each([
  ["", ""],
  [" ;; -- nothing", ""],
  ["a=1;b.c=a;", "a = 1; b.c = a"],
  ["nvl(a, 0) AS `b c`", "`b c` = nvl(a, 0)"],
  ["a = b AS c", "c = a = b"],
  ["a = b or c as d", "d = a = b OR c"],
  ["a = b = c", "a = b = c"],
  ["check = 1; where.x = 2; fill = drop", "check = 1; where.x = 2; fill = drop"],
  ["check + 1 as n; drop as d; fill is null as f", "n = check + 1; d = drop; f = fill IS NULL"],
  ["check -1 < a; WHERE (a)", "check -1 < a; where a"],
  ["fill with with with", "fill with with with"],
  ["fill forward, mean forward by by, limit limit 2", "fill forward, mean forward by by, limit limit 2"],
  ["fill q*,*_id, `unit `*, a*1e5*, 2024 with 0", "fill q*, *_id, `unit `*, a*`1e5`*, `2024` with 0"],
  ["FILL * EXCEPT (a, b*) MODE BY g.h", "fill * except (a, b*) mode by g.h"],
  ["fill except except (except) mean", "fill except except (except) mean"],
  ["fill a linear within 1 hours maxgap 6 along at", "fill a linear maxgap 6 along at within 1 hour"],
  ["fill a backward along x within .5 limit 1", "fill a backward limit 1 along x within 0.5"],
  ["dropna; dropna any; dropna all; dropna thresh 2", "dropna *; dropna *; dropna * all; dropna * thresh 2"],
  [
    "dropna all, any; dropna all all; dropna thresh thresh 0",
    "dropna `all`, `any`; dropna `all` all; dropna `thresh` thresh 0",
  ],
  ["drop a, `*`, ``", "drop a, `*`, ``"],
])("%s is %s", (text, printed) => {
  expect(parse(text).map(printStatement).join("; ")).toBe(printed);
  expect(bare(parse(printed))).toEqual(bare(parse(text)));
});

test("a star is a wildcard only outside backticks", () => {
  expect(bare(parse("drop `a*`*b, `*`")[0].columns.include)).toEqual([
    { kind: "glob", parts: ["a*", "b"] },
    { kind: "path", names: ["*"] },
  ]);
});

test.each([
  ["fill a forward within 2", "INVALID_FILL_OPTION", "within 2", /along/],
  ["fill a mean limit 2", "INVALID_FILL_OPTION", "limit 2", /goes with forward/],
  ["fill a mode along t", "INVALID_FILL_OPTION", "along t", /goes with forward/],
  ["fill a forward limit 0", "INVALID_FILL_OPTION", "limit 0", /Leave it out/],
  ["fill a forward by b by c", "INVALID_FILL_OPTION", "by", /Remove/],
  ["fill a forward limit 1.5", "PARSE_SYNTAX_ERROR", "1.5", /limit 2/],
  ["fill a forward along t within 1 month", "PARSE_SYNTAX_ERROR", "month", /weeks/],
  ["fill a forward max 2", "PARSE_SYNTAX_ERROR", "max", /maxgap/],
  ["fill forward", "PARSE_SYNTAX_ERROR", "", /fill \* forward/],
  ["fill a[1] with 0", "PARSE_SYNTAX_ERROR", "1", /every element/],
  ["dropna thresh", "PARSE_SYNTAX_ERROR", "", /thresh 2/],
  ["drop unit-price", "PARSE_SYNTAX_ERROR", "-", /backticks/],
  ["coalesce(a, b)", "PARSE_SYNTAX_ERROR", "coalesce(a, b)", /name = EXPR/],
  ["a == 1", "PARSE_SYNTAX_ERROR", "a == 1", /single =/],
  ["2024 = 1", "PARSE_SYNTAX_ERROR", "2024 = 1", /backticks/],
  ["unit price = 1", "PARSE_SYNTAX_ERROR", "price", /backticks/],
  ["a = 1\nb = 2", "PARSE_SYNTAX_ERROR", "b", /semicolon/],
  ["a = nvl(a, 0))", "PARSE_SYNTAX_ERROR", ")", /never opened/],
])("%s is refused", (text, code, place, hint) => {
  const error = thrownBy(() => parse(text));
  expect([error.code, marked(error)]).toEqual([code, place]);
  expect(error.hint).toMatch(hint);
});

test("a statement's span leaves out comments around it, and names its file", () => {
  const statements = parseProgram({ text: "-- one\na = 1 -- two\n; b AS c ", file: "fix.sql" });
  expect(statements.map(marked)).toEqual(["a = 1", "b AS c"]);
  expect(statements[1].span.source.file).toBe("fix.sql");
});

test("a program is text, statements, or arrays of them", () => {
  expect(statementsOf(["a = 1 -- comment", [parse("drop b"), ""]]).map(printStatement)).toEqual([
    "a = 1",
    "drop b",
  ]);
  for (const other of [undefined, 1, {}, [null]])
    expect(thrownBy(() => statementsOf(other)).code).toBe("INVALID_PROGRAM");
});
