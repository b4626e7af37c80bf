import { describe, expect, test } from "vitest";
import { parseExpression, parseSchema, parseType } from "../../src/language/parser/parse.js";
import { printExpression } from "../../src/language/print-expression.js";
import { typeName } from "../../src/types/data-type.js";
import { bare, marked, thrownBy } from "../support/trees.js";

const parse = (text) => parseExpression({ text });

/** The tree with every call in prefix form, so that its grouping shows. */
function shape(node) {
  if (node.kind === "call") return `(${[node.name, ...node.args.map(shape)].join(" ")})`;
  if (node.kind === "cast")
    return `(${node.try ? "try" : "cast"} ${shape(node.value)} ${typeName(node.type)})`;
  if (node.kind === "field") return `(. ${shape(node.target)} ${node.name})`;
  return node.kind === "column" ? `$${node.name}` : String(node.text);
}

test.each([
  ["1 + 2 * 3 - 4", "(- (+ 1 (* 2 3)) 4)"],
  ["1 / 2 % 3 DIV 4", "(div (% (/ 1 2) 3) 4)"],
  ["1 || 2 || 3 + 4 || 5", "(concat (+ (concat 1 2 3) 4) 5)"],
  ["1 or 2 and not 3 = 4 or 5", "(or 1 (and 2 (not (= 3 4))) 5)"],
  ["(1 and 2) and 3", "(and (and 1 2) 3)"],
  ["! a == 1", "(not (= $a 1))"],
  ["1 <> 2 != 3", "(not (= (not (= 1 2)) 3))"],
  ["1 !> 2 !< 3", "(>= (<= 1 2) 3)"],
  ["1 = 2 is not null", "(isnotnull (= 1 2))"],
  ["not a is unknown", "(not (isnull $a))"],
  ["a is not true", "(not (<=> $a true))"],
  ["a is distinct from 1 + 2", "(not (<=> $a (+ 1 2)))"],
  ["a is not distinct from b", "(<=> $a $b)"],
  ["a not between 1 and 2 and b", "(and (not (between $a 1 2)) $b)"],
  ["a not in (1, 2)", "(not (in $a 1 2))"],
  ["a ILIKE 'x' || 'y' escape '/'", "(ilike $a (concat x y) /)"],
  ["a regexp 'x'", "(rlike $a x)"],
  ["-a * +b", "(* (negative $a) (positive $b))"],
  ["1 -2 - -3", "(- (- 1 2) -3)"],
  ["- -1", "(negative -1)"],
  ["-a::int::string", "(negative (cast (cast $a int) string))"],
  ["TRY_CAST(a AS array<array<long>>)[0]", "([] (try $a array<array<bigint>>) 0)"],
  ["a.b[0].`c d`.1st", "(. (. ([] (. $a b) 0) c d) 1st)"],
  ["CASE WHEN 1 THEN 2 ELSE 3 END", "(case 1 2 3)"],
  ["case a when 'x' then 2 end", "(case of $a x 2)"],
  ["substring(a FROM 2 FOR 3)", "(substring $a 2 3)"],
  ["substr(a from -2)", "(substr $a -2)"],
  ["trim(LEADING 'x' FROM a)", "(ltrim x $a)"],
  ["trim(trailing from a)", "(rtrim $a)"],
  ["trim('x' from a)", "(trim x $a)"],
  ["trim(both)", "(trim $both)"],
  ["(1 as x, a)", "(named_struct x 1 a $a)"],
  ["(1, a)", "(struct 1 $a)"],
  ["struct(1 as x, a, 2)", "(named_struct x 1 a $a col3 2)"],
  ["1 /* a /* nested */ comment */ + -- more\n 2", "(+ 1 2)"],
  ["case when end is null then start else end end", "(case (isnull $end) $start $end)"],
  ["nvl(case, date) + interval - 1", "(- (+ (nvl $case $date) $interval) 1)"],
  ["größe + 名前 + 2nd + `a``b`", "(+ (+ (+ $größe $名前) $2nd) $a`b)"],
])("%s is %s", (text, expected) => {
  expect(shape(parse(text))).toBe(expected);
  expect(bare(parse(printExpression(parse(text))))).toEqual(bare(parse(text)));
});

test.each([
  ["2147483647", "int", "2147483647"],
  ["-2147483648", "int", "-2147483648"],
  ["2147483648", "bigint", "2147483648"],
  ["-9223372036854775808", "bigint", "-9223372036854775808"],
  ["9223372036854775808", "decimal(19,0)", "9223372036854775808"],
  ["-128Y", "tinyint", "-128"],
  ["007s", "smallint", "7"],
  ["1L", "bigint", "1"],
  ["1.50", "decimal(3,2)", "1.50"],
  ["0.05", "decimal(2,2)", "0.05"],
  ["-.5", "decimal(1,1)", "-0.5"],
  ["0.0", "decimal(1,1)", "0.0"],
  ["1.", "decimal(1,0)", "1"],
  ["1.5e3BD", "decimal(4,0)", "1500"],
  ["0e3BD", "decimal(4,0)", "0"],
  ["15e-3bd", "decimal(3,3)", "0.015"],
  ["1.5e5", "double", "150000"],
  ["-0.0D", "double", "-0"],
  ["1.5F", "float", "1.5"],
  ["NULL", "void", null],
  ["TRUE", "boolean", "true"],
  [String.raw`'a\n\t\'\\\%\_\q\u00e9\U0001F600\101\0'`, "string", "a\n\t'\\\\%\\_qé😀A\0"],
  [String.raw`r'\d+' "x" 'y'`, "string", "\\d+xy"],
  ["'it''s'", "string", "it's"],
  ["'a;b--c'", "string", "a;b--c"],
  ["x'a1f'", "binary", "0A1F"],
  ["date '2024-01-31'", "date", "2024-01-31"],
  ["TIMESTAMP_NTZ'2024-01-31 10:00'", "timestamp_ntz", "2024-01-31 10:00"],
])("the literal %s is a %s", (text, type, value) => {
  const literal = parse(text);
  expect([typeName(literal.type), literal.text]).toEqual([type, value]);
  expect(bare(parse(printExpression(literal)))).toEqual(bare(literal));
});

test.each([
  ["128Y", "INVALID_NUMERIC_LITERAL_RANGE", "128Y"],
  ["-32769S", "INVALID_NUMERIC_LITERAL_RANGE", "-32769S"],
  ["1e309", "INVALID_NUMERIC_LITERAL_RANGE", "1e309"],
  ["3.4028235e38F", "INVALID_NUMERIC_LITERAL_RANGE", "3.4028235e38F"],
  ["1e999999999BD", "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", "1e999999999BD"],
  ["a::decimal(39)", "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", "decimal(39)"],
  ["a::decimal(2,3)", "UNSUPPORTED_DATATYPE", "decimal(2,3)"],
  ["cast(a as text)", "UNSUPPORTED_DATATYPE", "text"],
  ["a::varchar", "DATATYPE_MISSING_SIZE", "varchar"],
  ["a::array", "INCOMPLETE_TYPE_DEFINITION", "array"],
  ["x'zz'", "INVALID_TYPED_LITERAL", "x'zz'"],
  ["time '10:00'", "UNSUPPORTED_TYPED_LITERAL", "time '10:00'"],
  ["1 /* open", "UNCLOSED_BRACKETED_COMMENT", "/*"],
  ["1.5L", "PARSE_SYNTAX_ERROR", "1.5L"],
  ["1.5kg", "PARSE_SYNTAX_ERROR", "1.5kg"],
  ["nvl(a, 'open)", "PARSE_SYNTAX_ERROR", "'"],
  ["nvl(a, “x”)", "PARSE_SYNTAX_ERROR", "“"],
  ["nvl(a b)", "PARSE_SYNTAX_ERROR", "b"],
  ["nvl(a,", "PARSE_SYNTAX_ERROR", ""],
  ["(a as int)", "PARSE_SYNTAX_ERROR", "(a as int)"],
  ["a in ()", "PARSE_SYNTAX_ERROR", ")"],
  ["a is null = b", "PARSE_SYNTAX_ERROR", "="],
  ["a not null", "PARSE_SYNTAX_ERROR", "null"],
  ["a ?? b", "PARSE_SYNTAX_ERROR", "??"],
])("%s is refused as %s", (text, code, place) => {
  const error = thrownBy(() => parse(text));
  expect([error.code, error.blame, marked(error)]).toEqual([code, "program", place]);
  expect(error.hint).toMatch(/\w/);
});

test.each([
  ["d + interval 1 day", "Intervals"],
  ["d + INTERVAL '1' DAY", "Intervals"],
  ["d + interval -1 day", "Intervals"],
  ["a::interval day", "Intervals"],
  ["(select max(a) from t)", "Subqueries"],
  ["a in (SELECT 1)", "Subqueries"],
  ["transform(a, x -> x + 1)", "Lambda"],
  ["aggregate(a, 0, (x, y) -> x)", "Lambda"],
  ["last(a) over (order by b)", "Window"],
  ["last(a) ignore nulls", "Window"],
  ["count(distinct a)", "Aggregates"],
  ["1 + *", "Stars"],
  ["a & 1", "Bitwise"],
  ["a << 1", "Bitwise"],
  ["~a", "Bitwise"],
  ["a collate utf8_lcase", "Collations"],
  ["cast(a as string collate utf8_lcase)", "Collations"],
  ["f(x => 1)", "Named"],
  ["a:b", "Paths"],
  ["a like any ('x', 'y')", "LIKE ANY"],
  ["extract(year from d)", "EXTRACT"],
  ["datediff(DAY, a, b)", "Time units"],
  ["nvl(d, current_date)", "The current date"],
  ["a.trim()", "Qualified"],
])("%s is Spark's, and not supported", (text, subject) => {
  const { code, message } = thrownBy(() => parse(text));
  expect(code).toBe("UNSUPPORTED_FEATURE");
  expect(message).toMatch(new RegExp(`^${subject}.* not supported`));
});

test("a node's span covers it as written", () => {
  const { args } = parse("nvl( (a + 1) * 2 , 'x' 'y' ) ");
  expect(args.map(marked)).toEqual(["(a + 1) * 2", "'x' 'y'"]);
});

describe("size", () => {
  const many = (item, separator) => Array(5000).fill(item).join(separator);

  test.each([
    ["+", many("a", " + ")],
    ["mixed arithmetic", many("a * 2", " - ")],
    ["or", many("a", " OR ")],
    ["IN", `a IN (${many("1", ", ")})`],
    ["WHEN", `CASE ${many("WHEN a THEN 1", " ")} END`],
  ])("5,000 operands of %s parse and print", (_, text) => {
    expect(printExpression(parse(text))).toBe(text);
  });

  test("a chain of || is one call", () => {
    expect(parse(many("a", "||")).args).toHaveLength(5000);
  });

  test("500 levels are taken", () => {
    const text = `${"f(".repeat(500)}a${")".repeat(500)}`;
    expect(printExpression(parse(text))).toBe(text);
  });

  test.each([
    ["parentheses", many("(", "")],
    ["calls", many("trim(", "")],
    ["NOT", `${many("not", " ")} a`],
    ["signs", `${many("-", " ")} a`],
    ["fields", many("a", ".")],
    ["comparisons", many("a", " = ")],
    ["types", `a::${many("array<", "")}`],
  ])("deeper %s are refused", (_, text) => {
    expect(thrownBy(() => parse(text)).code).toBe("EXPRESSION_TOO_DEEP");
  });
});

describe("types", () => {
  test.each([
    ["INTEGER", "int"],
    ["map<byte, short>", "map<tinyint,smallint>"],
    ["timestamp without time zone", "timestamp_ntz"],
    ["TIMESTAMP WITH LOCAL TIME ZONE", "timestamp"],
    ["numeric", "decimal(10,0)"],
    ["dec(5)", "decimal(5,0)"],
    ["varchar(3)", "string"],
    ["struct<>", "struct<>"],
    ["struct<a real comment 'x', `b c`: array<timestamp_ltz>>", "struct<a:float,b c:array<timestamp>>"],
  ])("%s is %s", (text, name) => {
    expect(typeName(parseType(text))).toBe(name);
  });

  test("a schema is a list of columns, or a struct", () => {
    const fields = [
      { name: "unit price", type: { kind: "decimal", precision: 10, scale: 2 } },
      { name: "date", type: { kind: "date" } },
    ];
    expect(parseSchema("`unit price` decimal(10,2), date date")).toEqual(fields);
    expect(parseSchema("struct<`unit price`:decimal(10,2),date:date>")).toEqual(fields);
  });

  test.each([
    ["a int, a int", "COLUMN_ALREADY_EXISTS"],
    ["a int not null", "UNSUPPORTED_FEATURE"],
    ["a int b int", "PARSE_SYNTAX_ERROR"],
    ["a", "PARSE_SYNTAX_ERROR"],
  ])("the schema %s is refused", (text, code) => {
    expect(thrownBy(() => parseSchema(text)).code).toBe(code);
  });
});
