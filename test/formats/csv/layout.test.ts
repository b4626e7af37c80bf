import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { createTransform, run } from "../../../src/index.js";
import { folder, lines, nullfix } from "../../support/command.js";
import { ENGINES, observe } from "../../support/engines.js";

const bytewise = (text) => [...Buffer.from(text)].map((byte) => Buffer.of(byte));
const R = lines('"x","y"', '"r1",1,', '"r2",2,3');

// Name, program, input, output, options.
const REPAIRS = [
  [
    "units pass through",
    "fill t backward",
    "h;t\n;[°C]\n1;\n2;5\n",
    "h;t\n;[°C]\n1;5\n2;5\n",
    { skipAfterHeader: 1 },
  ],
  [
    "units take the new delimiter",
    "",
    "h;t\ns;m,s\n1;2\n",
    'h,t\ns,"m,s"\n1,2\n',
    { skipAfterHeader: 1, outDelimiter: "," },
  ],
  [
    "a footer joins no mean",
    "fill n mean",
    'w,n\na,1\nb,\nc,3\nSum,4\n"Page 1',
    'w,n\na,1\nb,2\nc,3\nSum,4\n"Page 1',
    { footer: 2 },
  ],
  [
    "a footer counts blank lines",
    "fill n with 0",
    "w,n\r\na,\r\n\r\nb,\r\n",
    "w,n\r\na,0\r\n\r\nb,\r\n",
    { footer: 2 },
  ],
  ["a footer may be all there is", "", "w,n\na,\n", "w,n\na,\n", { footer: 5 }],
  [
    "conversions leave both out",
    "",
    "w,n\n,kg\na,1\nSum,1\n",
    '{"w":"a","n":"1"}\n',
    { skipAfterHeader: 1, footer: 1, to: "jsonl" },
  ],
  [
    "a program can set both",
    "set skip_after_header = 1; set footer = 1; fill * with 0",
    "w,n\n,kg\na,\n,\n",
    "w,n\n,kg\na,0\n,\n",
  ],
  [
    "R's header stays short",
    "fill y with 0; z = _c0",
    R,
    lines('"x","y",z', '"r1",1,0,"r1"', '"r2",2,3,"r2"'),
  ],
  ["until the row names move", "select x, _c0", R, lines('"x",_c0', '1,"r1"', '2,"r2"')],
  ["or go", "drop _c0", R, lines('"x","y"', "1,", "2,3")],
  ["row names need no quotes", "fill y with 0", "x\ty\ng1\t1\t2\ng2\t2\t\n", "x\ty\ng1\t1\t2\ng2\t2\t0\n"],
  [
    "a repeated header is no record",
    "fill b forward",
    "a,b\n1,2\na,b\n3,\n\ufeffa,b\r\n4,",
    "a,b\n1,2\na,b\n3,2\n\ufeffa,b\r\n4,2",
  ],
  ["it follows the output's", "c = a; drop a", "a,b\n1,2\na,b\n3,4\n", "b,c\n2,1\nb,c\n4,3\n"],
  [
    "its units are none either",
    "fill t forward",
    "h,t\n,K\n1,5\nh,t\n,K\n2,\n",
    "h,t\n,K\n1,5\nh,t\n,K\n2,5\n",
    { skipAfterHeader: 1 },
  ],
  ["a quoted tab does not pass for the delimiter", "z = 1", '"a\tb",c\n', '"a\tb",c,z\n'],
  ["a heading alone may be a value", "", "a\na\n", '{"a":"a"}\n', { to: "jsonl" }],
  [
    "a title with a comma is passed when the program names a column",
    "fill n with 0",
    "Sales, 2024\nr;n;m\nx;;3\n",
    "Sales, 2024\nr;n;m\nx;0;3\n",
  ],
];

describe.each(ENGINES)("with the engine %s", (engine) => {
  test.each(REPAIRS)("%s", async (_, program, input, output, options) => {
    const { text, error } = await observe(program, engine === "auto" ? bytewise(input) : input, {
      ...options,
      engine,
    });
    expect(error ?? text).toBe(output);
  });
});

test.each([
  ["one long record", "a,b\nx,1,2\ny,1\n", 2, /has 3 cells/],
  ["a header that lacks its last heading", "day,b\n2024-01,1,2\n2024-02,1,2\n", 2, /has 3 cells/],
  ["a stray quote in a TSV's first line", '1\t"Hi," she said\tx\n2\ta\tb\n', 1, /closing quote/],
])("%s is a bad record", async (_, input, line, message) => {
  expect((await observe("", input)).error).toMatchObject({ line, message: expect.stringMatching(message) });
});

test("lines are counted past the units", async () => {
  expect((await observe("", "a,b\n,kg\n1,2,3\n", { skipAfterHeader: 1 })).error.line).toBe(3);
});

test("a footer holds back only its own lines", async () => {
  const transform = createTransform("fill b with 0", { from: "csv", footer: 1 });
  transform.write("a,b\n1,\n2,\n");
  let seen = "";
  for await (const chunk of transform) if ((seen += chunk).includes("1,0")) break;
  expect(seen).toBe("a,b\n1,0\n");
});

test("of several inputs in one output, the first one's units stay, and the last one's footer", async () => {
  const root = folder({ "in/1.csv": "a,b\n,kg\n1,\nend 1", "in/2.csv": "a,b\n,kg\n2,\nend 2" });
  const [inputs, output] = [[path.join(root, "in")], path.join(root, "out.csv")];
  await run({ program: "fill b with 0", inputs, output, skipAfterHeader: 1, footer: 1 });
  expect(fs.readFileSync(output, "utf8")).toBe("a,b\n,kg\n1,0\n2,0\nend 2");
});

const many = (row) => Array.from({ length: 3000 }, (_, index) => row(index));

test.each([
  ["MySQL's escapes", lines("id\tnote", "1\tone\\", "two", "2\t\\N"), /line 2 .* --dialect mysql\.$/],
  ["PostgreSQL's escapes", lines("id|note", "1|a\\nb"), /line 2 .* --dialect postgres, with -d '\|'/],
  ["aligned columns", lines("hh WDIR WSPD", "00  120  5.0", "01   MM   MM"), /into 3.* --dialect whitespace/],
  ["quoted headings between spaces", lines('"x" "y"', "1 2"), /--dialect whitespace/],
  ["a space before a quote", lines("a,b,c", '1, "x, y",'), /line 2 has a space before a quoted cell/],
  ["units", lines("time;t", ";[degC]", "01:00;", "02:00;10.5"), /line 2 .* --skip-after-header 1/],
  [
    "two rows of them",
    lines("at,v,w", "TS,Volts,RN", ",Min,Avg", ...many((n) => `2024-01-01,${n},2`)),
    /--skip-after-header 2/,
  ],
  [
    "a total",
    lines("who,n", ...many((n) => `w${n},${n}`), "Total,4", "", "Page 1 of 1"),
    /"Total,4" .* a total.* --footer 3/,
  ],
  ["a sum without a label", lines("who,n", "a,1", "b,2", "c,4", ",7"), /--footer 1/],
  ["a note", lines("year,n", "2020,1", "2021,2", "Figures are rounded,"), /a note.* --footer 1/],
  ["numbers for a header", lines("1,,3", "4,,6"), /line 1 .* --no-header/],
  ["codes for a header", lines("A11,red", "A12,blue", "A14,red"), /--no-header/],
  ["a title with a comma", lines("Sales, 2024", "region;n;m", "North;;3", "South;2;6"), /--skip 1/],
  ["one over commas", lines("Sales, 2024", "region,n,m", "North,,3", "South,2,6"), /--skip 1/],
  ["a title of one cell", lines("Sales 2024", "", "region;n", "North;", "South;2"), /line 3.* --skip 2/],
  [
    "groups over the header",
    lines("Place,,Values,", "region,city,n,qty", "North,Oslo,,3", "South,Bern,2,6"),
    /--skip 1/,
  ],
  ["a rule at the end", lines("a,b", "x,1", "-----"), /--footer 1/],
  ["a padded title", lines("Sales,,,,", "region,n,,,", "North,,,,", "South,2,,,"), /--skip 1/],
  ["R's header", R, /as R writes it/],
  ["a repeated header", lines("a,b", "1,2", "a,b"), /^1 row repeats the header/],
])("a note tells of %s, however the input is cut", async (_, input, message) => {
  const { notes } = await observe("", input);
  expect(notes.filter((note) => !/fewer cells/.test(note))).toEqual([expect.stringMatching(message)]);
  expect((await observe("", input, { blockSize: 9 + (input.length >> 4) })).notes).toEqual(notes);
});

test.each([
  ["years for headings", lines("country,2019,2020", "Peru,1.5,3", "Chad,2.5,4")],
  ["numbered columns", lines("0,1,2", "5,6,7")],
  ["names with spaces", lines("full name", "Ada Lovelace", "Alan Turing")],
  ["timestamps", lines("seen at", "2024-01-01 10:00", "2024-01-02 11:00")],
  ["lists in one column", lines("tags", "a;b", "d;e", "g;h")],
  ["Windows paths", lines("id\tpath", "1\tC:\\temp\\new", "2\t\\\\host\\tools")],
  ["JSON in cells", lines("id\tdoc", '1\t"{""a"":""x\\ny""}"')],
  ["a first record of disguised nulls", lines("a,b", "n/a,NULL", "1,2", "3,4", "5,6")],
  ["one stray word", lines("who,n", "ada,oops", "b,2", "c,3", "d,4")],
  ["subtotals", lines("kind,n", "a,1", "Total,1", "b,5", "Total,5")],
  ["a film", lines("title,year", "Up,2009", "Total Recall,1990")],
  ["a last record of nulls", lines("name,n", "Ada King,1", "Bo Li,2", "Mary Ann Lee,")],
])("no note tells of %s", async (_, input) => {
  expect((await observe("", input)).notes).toEqual([]);
});

test("a note comes before the error that it explains", async () => {
  const { notes, error } = await observe("fill v forward", lines("t    v", "1  5.0", "2  6.0"));
  expect([notes, error.code]).toEqual([[expect.stringMatching(/--dialect whitespace/)], "UNRESOLVED_COLUMN"]);
});

test("explain shows the flags, profile reads by them, and Spark refuses them", async () => {
  const cwd = folder({ "t.txt": "a\tb\n\t\\N\nend\n", "t.csv": "a,b\n1,2\na,b\nend\n" });
  const [explained, profiled, repeated, ...refused] = await Promise.all(
    [
      ["explain", "--dialect", "mysql", "--footer", "2", "fill a with 0"],
      ["profile", "--json", "--dialect", "postgres", "--footer", "1", "t.txt"],
      ["profile", "--json", "--footer", "1", "t.csv"],
      ["sql", "--dialect", "postgres", "fill a with 0"],
      ["spark", "--footer", "1", "fill a with 0", "t.csv", "--out-dir", "out"],
    ].map((args) => nullfix(args, { cwd })),
  );
  expect(explained.stdout).toMatch(/^Dialect: MySQL.*\nSkips: {3}2 lines at the end, passing them through$/m);
  expect(JSON.parse(profiled.stdout).columns.map(({ spellings }) => spellings)).toEqual([
    [],
    [{ spelling: "\\N", count: 1 }],
  ]);
  expect(JSON.parse(repeated.stdout).records).toBe(1);
  expect(refused.map(({ stderr }) => /Spark cannot .*(--\w+)/.exec(stderr)?.[1])).toEqual([
    "--dialect",
    "--footer",
  ]);
});
