import { expect, test } from "vitest";
import * as nullfix from "../../src/browser.js";
import { parseProgram } from "../../src/language/parser/parse.js";
import { bare, thrownBy } from "../support/trees.js";

const { call, check, coalesce, col, columns, concatWs, Decimal, drop, dropna, expr, fill, ifNull } = nullfix;
const { lit, nanvl, not, nullIf, nullIfZero, nvl, nvl2, when, where, zeroIfNull } = nullfix;
const [a, b] = [col("a"), col("b")];
const parsed = (text) => bare(parseProgram({ text })[0]);

test.each([
  ["nvl2(a, b, 0)", nvl2(a, b, lit(0))],
  ["coalesce(a, b, 'none')", coalesce(a, b, "none")],
  ["nvl(ifnull(a, 1), nanvl(b, 2))", nvl(ifNull(a, 1), nanvl(b, 2))],
  ["zeroifnull(nullifzero(nullif(a, -999)))", zeroIfNull(nullIfZero(nullIf(a, -999)))],
  ["concat_ws(' ', a, b)", concatWs(" ", a, b)],
  ["case when a is not null then 1 when b is null then 2 end", when(a.isNotNull(), 1).when(b.isNull(), 2)],
  ["case when isnan(a) then null else a end", when(a.isNaN(), null).otherwise(a)],
  [
    "a = 1 and a <> 2 and (a <=> b or not b)",
    a
      .equalTo(1)
      .and(a.notEqual(2))
      .and(a.eqNullSafe(b).or(not(b))),
  ],
  ["a < 1 or a <= 2 or a > 3 or a >= 4", a.lt(1).or(a.leq(2)).or(a.gt(3)).or(a.geq(4))],
  ["a between 1 and b or a in (1, 2)", a.between(1, b).or(a.isin(1, 2))],
  ["a like 'x' or a ilike 'y' or a rlike 'z'", a.like("x").or(a.ilike("y")).or(a.rlike("z"))],
  ["(a + 1 - b) * 2 / 3 % 4", a.plus(1).minus(b).multiply(2).divide(3).mod(4)],
  ["try_cast(cast(a as decimal(10,2)) as int)", a.cast("decimal(10,2)").tryCast("int")],
  ["`x.y`.z[0]", col("x.y").getField("z").getItem(0)],
  ["upper(a || b)", call("UPPER", expr("a || b"))],
  ["0.5D", lit(0.5)],
  ["-0D", lit(-0)],
  ["1e300", lit(1e300)],
  ["cast('NaN' as double)", lit(NaN)],
  ["3000000000", lit(3e9)],
  ["1L", lit(1n)],
  ["18446744073709551616", lit(2n ** 64n)],
  ["1.50", lit(Decimal.parse("1.50"))],
  ["x'00FF'", lit(Uint8Array.of(0, 255))],
  ["timestamp '1970-01-01T00:00:00.000Z'", lit(new Date(0))],
  [
    "named_struct('k', array(true, null), 'm', map('x', 1))",
    lit({ k: [true, null], m: new Map([["x", 1]]) }),
  ],
])("the builder gives the tree of %s", (text, column) => {
  expect(bare(column.alias("out"))).toEqual(parsed(`out = ${text}`));
});

test.each([
  ["fill a, `b*` with 0", fill(["a", "b*"]).with(0)],
  ["fill * forward", fill("*").forward()],
  [
    "fill q* except (q1) backward limit 1 maxgap 2",
    fill(columns("q* except (q1)")).backward({ limit: 1, maxgap: 2 }),
  ],
  [
    "fill a linear by g, h along t within 2 days",
    fill("a").linear({ by: ["g", "h"], along: "t", within: "2 days" }),
  ],
  ["fill a linear along t within 0.0000001", fill("a").linear({ along: "t", within: 1e-7 })],
  ["fill a nearest along t desc", fill("a").nearest({ along: "t", order: "desc" })],
  ["fill a median round 0", fill("a").median({ round: 0 })],
  ["fill a mean by g", fill("a").mean({ by: "g" })],
  ["fill a median", fill("a").median()],
  ["fill a mode", fill("a").mode()],
  ["where a", where(a)],
  ["check a", check(a)],
  ["drop a, b", drop(["a", "b"])],
  ["dropna", dropna()],
  ["dropna a all", dropna("a", { how: "all" })],
  ["dropna thresh 2", dropna("*", { thresh: 2 })],
])("the builder gives the tree of %s", (text, statement) => {
  expect(bare(statement)).toEqual(parsed(text));
});

test.each([
  ["INVALID_ARGUMENT", () => lit(undefined)],
  ["INVALID_ARGUMENT", () => lit(new Date(NaN))],
  ["INVALID_ARGUMENT", () => lit(new Set())],
  ["INVALID_ARGUMENT", () => col(1)],
  ["INVALID_ARGUMENT", () => coalesce("a", "b")],
  ["INVALID_ARGUMENT", () => where("a > 1")],
  ["INVALID_ARGUMENT", () => drop([])],
  ["INVALID_ARGUMENT", () => dropna("a", { how: "all", thresh: 1 })],
  ["INVALID_FILL_OPTION", () => fill("a").mean({ limit: 1 })],
  ["INVALID_FILL_OPTION", () => fill("a").forward({ limit: 1.5 })],
  ["INVALID_FILL_OPTION", () => fill("a").forward({ within: 1 })],
  ["PARSE_SYNTAX_ERROR", () => fill("a").forward({ along: "t", within: -1 })],
  ["PARSE_SYNTAX_ERROR", () => columns("a b")],
  [
    "EXPRESSION_TOO_DEEP",
    () =>
      Array.from({ length: 600 })
        .reduce((inner) => nvl(inner, 1), a)
        .alias("a"),
  ],
])("%s: %s", (code, build) => {
  expect(thrownBy(build)).toMatchObject({ code, blame: "program" });
});
