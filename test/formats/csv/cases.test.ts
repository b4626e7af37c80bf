import { describe, expect, test } from "vitest";
import { ENGINES, observe } from "../../support/engines.js";

const ZERO = "b = nvl(b, 0)";
const latin1 = (text) => Buffer.from(text, "latin1");

// Name, program, input, output, options.
const REPAIRS = [
  [
    "untouched cells keep their bytes",
    ZERO,
    '\ufeffa,"b",c\r\n007,,"1.50"\r\n1e3,NA,""',
    '\ufeffa,"b",c\r\n007,0,"1.50"\r\n1e3,NA,""',
  ],
  [
    "a moved cell keeps its quotes",
    "b = nvl(b, a)",
    'a,b\n"x ""y""\nz",\n',
    'a,b\n"x ""y""\nz","x ""y""\nz"\n',
  ],
  ["blank cells are null", ZERO, 'a,b\n1,""\n2,  \n3," "\n', "a,b\n1,0\n2,0\n3,0\n"],
  [
    "a null that stays keeps its spelling",
    "b = nvl(b, a)",
    'a,b\n,NA\n,""\n',
    'a,b\n,NA\n,""\n',
    { null: ["NA"] },
  ],
  ["a new null is empty", "b = nullif(b, 5)", "a,b\n1,5.0\n", "a,b\n1,\n"],
  [
    "tokens ignore quotes and spaces, not case",
    ZERO,
    'a,b\n1," NA"\n2,na\n3,NA \n',
    "a,b\n1,0\n2,na\n3,0\n",
    { null: ["NA"] },
  ],
  ["a token with a quote in it", ZERO, 'a,b\n1,"x""y"\n', "a,b\n1,0\n", { null: ['x"y'] }],
  [
    "strict nulls",
    ZERO,
    'a,b\n1,""\n2, \n3,"NA"\n4,NA\n',
    'a,b\n1,""\n2, \n3,"NA"\n4,0\n',
    { null: ["NA"], strictNulls: true },
  ],
  ["tokens of one column", "fill * with 0", "a,b\nNA,NA\n", "a,b\nNA,0\n", { nullIn: { b: ["NA"] } }],
  [
    "null-as reaches every null",
    "c = 'NULL'",
    'a,b\n"",1\n2\n',
    'a,b,c\nNULL,1,"NULL"\n2,NULL,"NULL"\n',
    { nullAs: "NULL" },
  ],
  [
    "values are quoted where they must be",
    `c = 'x,y'; d = ''; e = 'é'; f = '"'`,
    "a,b\n1,2\n",
    'a,b,c,d,e,f\n1,2,"x,y","",é,""""\n',
  ],
  ["each record keeps its line end", ZERO, "a,b\r1,\r\n2,\n3,\r4,", "a,b\r1,0\r\n2,0\n3,0\r4,0"],
  ["blank lines pass through", "c = 1", "a,b\n\n1,2\n  \n", "a,b,c\n\n1,2,1\n  \n"],
  ["blank lines are nulls in one column", ZERO, "b\n1\n\n", "b\n1\n0\n"],
  ["blank lines do not become nulls", "drop a", "a,b\n1,2\n\n3,\n", "b\n2\n\n"],
  ["short rows are padded only for a write", ZERO, "a,b,c\n1\n2,3\n", "a,b,c\n1,0\n2,3\n"],
  ["empty extra cells stay last", "c = a", "a,b\n1,2,,\n", "a,b,c\n1,2,1,,\n"],
  ["trailing delimiters make no column", "fill * with 0; c = a", "a,b,\n1,,\n", "a,b,c,\n1,0,1,\n"],
  ["an unnamed column has a name", "_c0 = nvl(_c0, b)", ",b\n,2\n", ",b\n2,2\n"],
  ["dropping first, middle and last", "drop a, c, e", "a,b,c,d,e\n1,2,3,4,5\n", "b,d\n2,4\n"],
  ["dropping every input column", "c = b; d = a; drop a, b", "a,b\n1,2\n", "c,d\n2,1\n"],
  [
    "semicolons beside decimal commas",
    "b = nvl(b, a * 2)",
    "a;b\n1,25;\n",
    "a;b\n1,25;2,50\n",
    { decimalComma: true },
  ],
  [
    "a decimal comma between commas",
    "b = a + 1",
    'a,b\n"1,5",\n',
    'a,b\n"1,5","2,5"\n',
    { decimalComma: true },
  ],
  ["tabs beside commas in names", ZERO, "x, y\tb\n1, 2\t\n", "x, y\tb\n1, 2\t0\n"],
  ["decimal commas without a header", "fill * with 0", "1,5;\n2,5;3\n", "1,5;0\n2,5;3\n", { noHeader: true }],
  ["a first null without a header", "fill * with 0", "\n1\n", "0\n1\n", { noHeader: true }],
  [
    "a sparse header is no title",
    "fill * with 0",
    "a,,,,b\n1,2,3,4,\n5,6,7,8,9\n",
    "a,,,,b\n1,2,3,4,0\n5,6,7,8,9\n",
  ],
  ["pipes", ZERO, "a|b\n1|\n", "a|b\n1|0\n"],
  ["a long delimiter", "b = nvl(b, 'x||y')", "a||b\n1|2||\n", 'a||b\n1|2||"x||y"\n', { delimiter: "||" }],
  ["a delimiter beyond ASCII", ZERO, "a¦b\né¦\n", "a¦b\né¦0\n", { delimiter: "¦" }],
  [
    "a space after each delimiter",
    "b = nvl(b, upper(c))",
    'a, b, c\n1, , "x, y"\n',
    'a, b, c\n1, "X, Y", "x, y"\n',
  ],
  ["sep= and titles", ZERO, "sep=;\nSales, 2024\n\na;b;c\n1;;3\n", "sep=;\nSales, 2024\n\na;b;c\n1;0;3\n"],
  [
    "titles padded by a spreadsheet",
    "fill * with 0",
    "Sales,,,\n,,,\na,b,c,d\n1,,3,4\n",
    "Sales,,,\n,,,\na,b,c,d\n1,0,3,4\n",
  ],
  [
    "titles of two cells",
    ZERO,
    "By:,me\nOn:,Monday\na,b,c,d,e\n1,,3,4,5\n",
    "By:,me\nOn:,Monday\na,b,c,d,e\n1,0,3,4,5\n",
  ],
  [
    "skipped lines pass through",
    "_c1 = nvl(_c1, 0)",
    'x,"y\n1,\n',
    'x,"y\n1,0\n',
    { skip: 1, noHeader: true },
  ],
  ["comments pass through", ZERO, '# a,"b\na,b\n#,"\n1,\n', '# a,"b\na,b\n#,"\n1,0\n', { comment: "#" }],
  ["a value does not become a comment", "a = b", "a,b\n1,#2\n", /^a,b\n"#2","?#2"?\n$/, { comment: "#" }],
  [
    "backslash escapes",
    "b = nvl(b, a || '\"')",
    'a,b\n"x\\"\\\\",\n',
    'a,b\n"x\\"\\\\","x\\"\\\\\\""\n',
    { escape: "\\" },
  ],
  ["single quotes", "b = nvl(b, upper(a))", "a,b\n'x,''y',\n", "a,b\n'x,''y','X,''Y'\n", { quote: "'" }],
  ["no quotes", ZERO, 'a,b\n"x,\n', 'a,b\n"x,0\n', { quote: "" }],
  ["another delimiter out", "", "sep=;\na;b\n1,5;x\n", 'sep=,\na,b\n"1,5",x\n', { outDelimiter: "," }],
  ["formulas", "c = '@x'", 'a,=b\n"=1,2",-5.0\n', `a,'=b,c\n"'=1,2",-5.0,'@x\n`, { escapeFormulas: true }],
  [
    "bytes that are not UTF-8 move unharmed",
    "b = nvl(b, a); where a <> 'x'",
    latin1("a,b\ncafé,\n"),
    latin1("a,b\ncafé,café\n"),
  ],
  [
    "exact arithmetic",
    "c = a + b; d = a * b; e = a - b",
    "a,b\n0.10,-0.1\n999999999999999999,1.5\n",
    "a,b,c,d,e\n0.10,-0.1,0.00,-0.010,0.20\n999999999999999999,1.5,1000000000000000000.5,1499999999999999998.5,999999999999999997.5\n",
  ],
  [
    "a declared column keeps its bytes until written",
    "b = zeroifnull(b)",
    "a,b\n01,1.5\n2,\n3,-0\n",
    "a,b\n01,1.50\n2,0.00\n3,0.00\n",
    { schema: "a int, b decimal(5,2)" },
  ],
  ["forward keeps its source's bytes", "fill b forward", 'a,b\n1,\n2,"x"\n3,\n', 'a,b\n1,\n2,"x"\n3,"x"\n'],
  ["a nested field of a JSON cell", "b = a.k", 'a,b\n"{""k"":1.50}",\n', 'a,b\n"{""k"":1.50}",1.50\n'],
  ["a heading with a dot", "u.id = nvl(u.id, 0)", "u.id,b\n,1\n", "u.id,b\n0,1\n"],
  [
    "names and text never become code",
    '`a"];x` = nvl(constructor, "${1}*/\\u2028")',
    "constructor,b\n,1\n",
    'constructor,b,"a""];x"\n,1,${1}*/\u2028\n',
  ],
];

// Name, program, input, error class, line, options.
const FAULTS = [
  ["a long row", ZERO, 'a,b\n"1\n",2\n1,2,3\n', "MALFORMED_RECORD", 4],
  ["a quote that never closes", ZERO, 'a,b\r\n1,2\r\n"x,\r\n3,\r\n', "MALFORMED_RECORD", 3],
  ["text after a closing quote", ZERO, 'a,b\n"5" pipe,1\n', "MALFORMED_RECORD", 2],
  ["a long row that would make the header a title", "", "a\nx,y,z\nw\n", "MALFORMED_RECORD", 2],
  ["a damaged header", ZERO, '"a"x,b\n', "MALFORMED_RECORD", 1],
  [
    "a record over the limit",
    ZERO,
    `a,b\n1,2\n${"x".repeat(99)},\n`,
    "MALFORMED_RECORD",
    3,
    { maxRecordSize: 50 },
  ],
  ["a non-number", "c = a + 1", "a,b\r1,2\rx,2\r", "CAST_INVALID_INPUT", 3],
  [
    "a cell that is not of its declared type",
    "",
    "a,b\n2023-02-29,1\n",
    "CAST_INVALID_INPUT",
    2,
    { schema: "a date" },
  ],
  ["decoding bytes that are not UTF-8", "b = upper(a)", latin1("a,b\nx,\né,\n"), "UNDECODABLE_TEXT", 3],
  ["writing UTF-8 among them", "b = nvl(b, 'ü')", latin1("a,b\nx,\né,1\n"), "UNDECODABLE_TEXT", 3],
  ["a failed check", "check b > 0", "a,b\n1,1\n2,\n", "CHECK_FAILED", 3],
  ["an unknown column", "c = amout", "amount,b\n", "UNRESOLVED_COLUMN"],
  ["a glob that matches nothing", "fill q* with 0", "a,b\n", "UNRESOLVED_COLUMN"],
  ["an ambiguous column", "c = a", "A, a \n", "AMBIGUOUS_REFERENCE", undefined, { delimiter: "," }],
  ["no column left", "drop *", "a,b\n", "NO_COLUMNS_LEFT"],
];

describe.each(ENGINES)("the %s engine", (engine) => {
  test.each(REPAIRS)("%s", async (_, program, input, output, options) => {
    const { bytes, text, error } = await observe(program, input, { ...options, engine });
    expect(error).toBeUndefined();
    if (output instanceof RegExp) expect(text).toMatch(output);
    else expect(bytes.toString("latin1")).toBe(Buffer.from(output).toString("latin1"));
  });

  test.each(FAULTS)("refuses %s", async (_, program, input, code, line, options) => {
    const { error } = await observe(program, input, { ...options, engine });
    expect(error).toMatchObject({ code, line, hint: expect.any(String) });
  });

  test("notes titles, short rows and bare delimiters", async () => {
    const { notes } = await observe(ZERO, "Sales\na,b,c\n1\n,,\n,,\n", { engine });
    expect(notes).toEqual([
      expect.stringMatching(/line 2.*title/),
      expect.stringMatching(/^1 row has fewer/),
      expect.stringMatching(/^2 rows hold nothing/),
    ]);
  });
});

test("a stray quote is text, and does not hide the records after it", async () => {
  const { text } = await observe(ZERO, 'a,b\n5" pipe,\n"x\n,",\n');
  expect(text).toBe('a,b\n5" pipe,0\n"x\n,",0\n');
});

test("two delimiters that both fit are noted", async () => {
  const { notes } = await observe("", "a,b;c\n1,2;3\n");
  expect(notes).toEqual([expect.stringMatching(/-d/)]);
});

test("a record larger than a block and than the kernel's buffers", async () => {
  const big = `"${"x,\n".repeat(700_000)}"`;
  const { text } = await observe("b = nvl(b, a); c = length(a || a)", `a,b\n1,\n${big},\n2,\n`);
  expect(text === `a,b,c\n1,1,2\n${big},${big},4200000\n2,2,2\n`).toBe(true);
});

test("more computed text in one window than the scratch area holds", async () => {
  const { text } = await observe(
    "b = lpad(a, 300, 'é'); c = rpad(a, 300, '.'); d = a + 1",
    `a,b\n${"1,\n".repeat(5000)}`,
  );
  expect(text === `a,b,c,d\n${`1,${"é".repeat(299)}1,1${".".repeat(299)},2\n`.repeat(5000)}`).toBe(true);
});
