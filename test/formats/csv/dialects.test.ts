import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCsv } from "../../../operators/index.js";
import { cutterFor } from "../../../src/formats/csv/read/scanning/cut.js";
import { dialectOf } from "../../../src/formats/csv/dialect.js";
import { Window } from "../../../src/formats/csv/read/scanning/window.js";
import { run } from "../../../src/index.js";
import { kernelModule } from "../../../src/kernel/kernel.js";
import { folder, lines, repairBytes, repairText } from "../../support/command.js";
import { ENGINES, observe } from "../../support/engines.js";

const RUNS = Number(process.env.PROPERTY_SCALE ?? 1);
const runs = (count) => ({ seed: 1700 + RUNS, numRuns: count * RUNS });

const POSTGRES = { dialect: "postgres", columns: "a,b" };
const MYSQL = { dialect: "mysql", columns: "a,b" };
const ALIGNED = { dialect: "whitespace", null: ["MM"] };
const JSONL = { to: "jsonl" };
const raw = String.raw;

// Name, program, input, output, options.
const REPAIRS = [
  [
    "only \\N is null",
    "fill b with 0",
    "1\t\n2\t\\N\n3\t \n4\t\\\\N\n",
    "1\t\n2\t0\n3\t \n4\t\\\\N\n",
    POSTGRES,
  ],
  ["a new null is \\N", "b = nullif(b, 'x'); c = null", "1\tx\n", "1\t\\N\t\\N\n", POSTGRES],
  ["quotes are text", "b = a", '"x\t1\n', '"x\t"x\n', POSTGRES],
  [
    "PostgreSQL's letters are written",
    raw`b = 'a\tb\nc\r\\'`,
    "1\t2\n",
    `1\t${raw`a\tb\nc\r\\`}\n`,
    POSTGRES,
  ],
  ["MySQL's breaks are written", raw`b = 'a\tb\nc\\'`, "1\t2\n", "1\ta\\\tb\\\nc\\\\\n", MYSQL],
  [
    "PostgreSQL's escapes are read",
    "",
    `${raw`\b\f\v\q\101\x42\303\251`}\t\n`,
    lines(raw`{"a":"\b\f\u000bqABé","b":""}`),
    { ...POSTGRES, ...JSONL },
  ],
  [
    "MySQL's escapes are read",
    "",
    "\\0\\Z\\f\\\n\\\t\tx\ry\n1\t\r\n",
    lines(raw`{"a":"\u0000\u001af\n\t","b":"x\ry"}`, raw`{"a":"1","b":"\r"}`),
    { ...MYSQL, ...JSONL },
  ],
  ["MySQL's CRLF", "fill b with 0; c = 1", "1\t\\N\r\nx\ny\\\r\n\t\\N", "1\t0\t1\r\nx\ny\\\r\n\t0\t1", MYSQL],
  ["the end of the data passes", "b = 1; drop a", "1\t2\n\\.\n", "1\n\\.\n", POSTGRES],
  ["even in one column", "fill a with 0", "\\N\n\n\\.\n", "0\n\n\\.\n", { ...POSTGRES, columns: "a" }],
  ["an inserted record has nulls", "complete along a every 1", "1\t\n3\tx\n", "1\t\n2\t\\N\n3\tx\n", MYSQL],
  ["a short row is padded with nulls", "c = 1", "1\n", "1\t\\N\t1\n", POSTGRES],
  [
    "tokens are matched as spelled",
    "fill * with 0",
    "\\\\N\t\n",
    "\\\\N\t0\n",
    { ...POSTGRES, null: ["", "\\N"] },
  ],
  [
    "text stays apart from --null-as",
    "b = 'nil'",
    "\\N\t1\n",
    "nil\tn\\il\n",
    { ...POSTGRES, nullAs: "nil" },
  ],
  ["another delimiter is escaped", "", "x|y\\t\t\\N\n", "x\\|y\\t|\\N\n", { ...POSTGRES, outDelimiter: "|" }],
  [
    "Redshift",
    "fill b with a",
    "a|b\nx\\|y|\\N\n",
    "a|b\nx\\|y|x\\|y\n",
    { dialect: "mysql", delimiter: "|" },
  ],
  [
    "JSON becomes a dump",
    "",
    lines(raw`{"a":"x\ty","b":""}`, raw`{"a":null,"b":"\\N"}`),
    "x\\ty\t\n\\N\t\\\\N\n",
    { dialect: "postgres", from: "jsonl", to: "csv", noHeader: true },
  ],

  [
    "a cell keeps its right edge",
    "fill * forward",
    lines(" a    b  c", "10  1.5 xy", "MM   MM MM"),
    lines(" a    b  c", "10  1.5 xy", "10  1.5 xy"),
    ALIGNED,
  ],
  ["a wider one pushes on", "b = 12345", lines("a   b c", "1   2 3"), lines("a   b c", "1 12345 3"), ALIGNED],
  ["width is in characters", "b = 'é'", lines("a   b", "1  ßß"), lines("a   b", "1   é"), ALIGNED],
  [
    "an inserted record is aligned",
    "complete along a every 1",
    lines("  a     b", "  1   1.5", "  3   2.5"),
    lines("  a     b", "  1   1.5", "  2    MM", "  3   2.5"),
    ALIGNED,
  ],
  ["tabs stay", "b = 7", "a\tb\n1\t123\n", "a\tb\n1\t7\n", ALIGNED],
  ["blanks at the end stay last", "c = a", "a  b \n1  2  \n3 \n", "a  b c \n1  2 1  \n3 MM 3 \n", ALIGNED],
  ["a new null is the token", "b = null", lines("a    b", "1 1000"), lines("a    b", "1   MM"), ALIGNED],
  [
    "or --null-as",
    "a = null",
    lines("  a    b", "  1   MM"),
    lines("  a    b", "  -    -"),
    { ...ALIGNED, nullAs: "-" },
  ],
  ["spaces need quotes", "a = 'x y'; b = ''", "a b\n1 2\n", 'a b\n"x y" ""\n', ALIGNED],
  [
    "columns move whole",
    "select b, a",
    lines("  a    b", " 10  1.5"),
    lines("   b   a", " 1.5  10"),
    ALIGNED,
  ],
  ["aligned text becomes CSV", "", " a   b \n 1 x,y \n", 'a,b\n1,"x,y"\n', { ...ALIGNED, outDelimiter: "," }],
  [
    "R's write.table",
    "",
    lines('"x" "y"', '"r 1" MM "a b"'),
    lines('{"_c0":"r 1","x":null,"y":"a b"}'),
    { ...ALIGNED, ...JSONL },
  ],
  [
    "JSON becomes aligned text",
    "",
    lines(raw`{"a":"x\ty","b":null}`),
    lines("a b", '"x\ty" MM'),
    { ...ALIGNED, from: "jsonl", to: "csv" },
  ],
];

// Name, program, input, options, error, line.
const REFUSALS = [
  ["a dump that is cut after a backslash", "", "1\t2\n3\t4\\", MYSQL, /after a backslash/, 2],
  ["or after an escaped line break", "", "1\t2\n3\t4\\\n", MYSQL, /after a backslash/, 2],
  ["lines within a record are counted", "", "1\t\\\n2\n3\t4\t5\n", MYSQL, /has 3 cells/, 3],
  ["a long aligned line", "", "a b\n1 2 \n1 2 3\n", ALIGNED, /has 3 cells/, 3],
  [
    "a null without a spelling",
    "b = null",
    "a b\n1 2\n",
    { dialect: "whitespace" },
    /null cannot be written/,
    2,
  ],
  ["quotes in a dump", "", "", { ...MYSQL, quote: '"' }, /does not go with --quote/],
  ["a letter between cells", "", "", { ...POSTGRES, delimiter: "n" }, /the delimiter "n"/],
  ["a delimiter for aligned text", "", "", { ...ALIGNED, delimiter: "," }, /does not go with --delimiter/],
];

describe.each(ENGINES)("with the engine %s", (engine) => {
  test.each(REPAIRS)("%s", async (_, program, input, output, options) => {
    const { text, error } = await observe(program, input, { ...options, engine });
    expect(error ?? text).toBe(output);
  });

  test.each(REFUSALS)("%s is refused", async (_, program, input, options, message, line) => {
    const { error } = await observe(program, input, { ...options, engine });
    expect([error.message, error.line]).toEqual([expect.stringMatching(message), line]);
  });
});

test("a program can set the dialect, and readCsv takes it", async () => {
  expect(await repairText('set dialect = "postgres"; fill b with 0', "a\tb\n\t\\N\n")).toBe("a\tb\n\t0\n");
  const records = [];
  for await (const record of readCsv([Buffer.from("x\\ty\t\\N\n\\.\n")], POSTGRES)) records.push(record);
  expect(records).toEqual([{ a: "x\ty", b: null }]);
});

test("dumps that make one output end once", async () => {
  const root = folder({ "1.txt": "1\t2\n\\.\n", "2.txt": "3\t4\n\\.\n" });
  const [first, second, output] = ["1.txt", "2.txt", "out.txt"].map((name) => path.join(root, name));
  await run({ ...POSTGRES, program: "", inputs: [first, second], output });
  expect(fs.readFileSync(output, "utf8")).toBe("1\t2\n3\t4\n\\.\n");
});

const TEXTS = [
  "",
  " ",
  "x",
  "\\N",
  "\\",
  "\\.",
  "a\tb",
  "l\nm",
  "r\r",
  "\r\n",
  '"q',
  "é|",
  "a b",
  "\0\b",
  "y".repeat(70),
];

test.each([
  ["postgres", "\t"],
  ["mysql", "\t"],
  ["mysql", "|"],
])("any text comes back from %s with %j, through JSON and Parquet", async (dialect, delimiter) => {
  const records = lines(...[...TEXTS, null].map((b) => JSON.stringify({ a: "k", b })));
  const options = { dialect, delimiter, jobs: 1 };
  const dump = await repairText("", records, { ...options, from: "jsonl", to: "csv" });
  expect(await repairText("", dump, { ...options, from: "csv", to: "jsonl" })).toBe(records);
  const parquet = await repairBytes("", dump, { ...options, from: "csv", to: "parquet" });
  expect(await repairText("", parquet, { ...options, from: "parquet", to: "csv" })).toBe(dump);
});

test("aligned text reaches Parquet without its padding", async () => {
  const parquet = await repairBytes("", 'a     b\n\tx  "y z"\né    MM\n', { ...ALIGNED, to: "parquet" });
  expect(await repairText("", parquet, JSONL)).toBe(lines('{"a":"x","b":"y z"}', '{"a":"é","b":null}'));
});

const NUMBERS = ["0", "1", "007", "-1.50", "2.5", "2024-02-28"];
const DUMP_CELLS = [
  "\\N",
  "\\N",
  "",
  " ",
  "MM",
  "x",
  "é",
  "-x",
  "#",
  '"q',
  "a|b",
  "\\\\N",
  "\\\\",
  "\\t",
  "\\\t",
  "l\\\nm",
  "\\101",
  "\r",
  "y".repeat(70),
];
const PADDED_CELLS = [
  "MM",
  "MM",
  "x",
  "é",
  "-x",
  "#",
  "a,b",
  '""',
  '"MM"',
  '"p q"',
  '"q""\n"',
  '5"',
  "y".repeat(70),
];

function tableOf(cells, gaps, leads, lineEnds) {
  const cell = fc.constantFrom(...cells, ...NUMBERS);
  const row = (width) =>
    fc
      .tuple(
        fc.constantFrom(...leads),
        fc.array(fc.tuple(fc.constantFrom(...gaps), cell), width),
        fc.constantFrom(...leads),
        fc.constantFrom(...lineEnds),
      )
      .map(([lead, parts, tail, end]) => [lead, ...parts.flat().slice(1), tail, end].join(""));
  const header = `a${gaps[0]}b${gaps[0]}c${lineEnds[0]}`;
  const line = fc.oneof(
    { weight: 12, arbitrary: row({ minLength: 3, maxLength: 3 }) },
    row({ maxLength: 4 }),
    fc.constantFrom(header, `\\.${lineEnds[0]}`),
  );
  return fc
    .tuple(fc.array(line, { maxLength: 20, size: "max" }), fc.boolean())
    .map(([rows, isOpen]) => (header + rows.join("")).replace(isOpen ? /\r?\n$/ : /^/, ""));
}

const INPUTS = fc.oneof(
  fc.tuple(fc.constant("postgres"), tableOf(DUMP_CELLS, ["\t"], [""], ["\n", "\n", "\r\n"])),
  fc.tuple(fc.constant("mysql"), tableOf(DUMP_CELLS, ["\t"], [""], ["\n"])),
  fc.tuple(fc.constant("mysql"), tableOf([...DUMP_CELLS, "\n"], ["\t"], [""], ["\r\n"])),
  fc.tuple(
    fc.constant("whitespace"),
    tableOf(PADDED_CELLS, [" ", "  ", " ".repeat(20), "\t", " \t "], ["", "", "  "], ["\n", "\r\n"]),
  ),
  fc.tuple(
    fc.constant(undefined),
    tableOf([...PADDED_CELLS, "", ""], [", ", ", ", ",", ",   "], ["", "", "", " "], ["\n", "\r\n"]),
  ),
);
const STATEMENTS = [
  "b = coalesce(b, a, 0)",
  "a = nvl(c, 'p q')",
  "d = nvl2(a, b, null)",
  "c = ''",
  "a = b",
  "b = nullif(b, a)",
  "b = upper(a)",
  raw`c = concat_ws('\t', a, b, 'é')`,
  "d = length(b)",
  "b = try_add(try_cast(a as decimal(6,2)), 1)",
  "fill * with 'MM'",
  "fill a, c forward",
  "fill b backward by a",
  "fill c mode",
  "where a = b or c is null",
  "dropna b",
];
const LAST = ["", "", "", "drop a", "drop b", "drop b, c", "select c, a, b as e"];

test("generated code and the interpreter agree on every dialect, however the input is cut", async () => {
  const options = fc.record(
    {
      null: fc.constantFrom(["MM"], ["MM", ""]),
      strictNulls: fc.boolean(),
      nullAs: fc.constantFrom(undefined, undefined, "x", ""),
      outDelimiter: fc.constantFrom(undefined, undefined, "|"),
      comment: fc.constantFrom(undefined, undefined, "#"),
      escapeFormulas: fc.constantFrom(false, false, true),
      schema: fc.constantFrom(undefined, undefined, "a decimal(6,2)", "c string"),
      to: fc.constantFrom(undefined, undefined, "jsonl"),
      footer: fc.constantFrom(0, 0, 2),
    },
    { requiredKeys: [] },
  );
  async function outcome(program, input, settings, audited) {
    const changes = [];
    const onChange = audited ? (change) => changes.push(change) : undefined;
    const { text, rejects, notes, error } = await observe(program, input, {
      ...settings,
      onChange,
      onError: "skip",
    });
    return error ? [error.code, error.line] : { text, rejects, notes: notes.sort(), changes };
  }
  await fc.assert(
    fc.asyncProperty(
      INPUTS,
      fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 3 }),
      fc.constantFrom(...LAST),
      options,
      fc.integer({ min: 1, max: 600 }),
      fc.boolean(),
      async ([dialect, input], statements, last, given, size, audited) => {
        const program = [...statements, last].join("\n");
        const settings = { ...given, dialect };
        const bytes = Buffer.from(input);
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
          bytes.subarray(index * size, (index + 1) * size),
        );
        expect(await outcome(program, chunks, { ...settings, blockSize: size }, audited)).toEqual(
          await outcome(program, input, { ...settings, engine: "interpreted" }, audited),
        );
      },
    ),
    runs(80),
  );
});

function indexed(window, text) {
  const records = [];
  for (window.open(Buffer.from(text)); window.advance();) {
    const { words } = window.spans;
    for (let record = window.firstRecord, first = window.firstCell; record < window.endRecord; record++) {
      const end = Math.abs(words[record]);
      records.push([
        words[record] < 0,
        ...Array.from({ length: end - first }, (_, index) => window.cell(first + index).spelling),
      ]);
      first = window.after(end);
    }
  }
  return { records, lines: window.line };
}

test.each([
  ["postgres", dialectOf({ dialect: "postgres" }, "\t")],
  ["mysql", dialectOf({ dialect: "mysql" }, "\t")],
  ["mysql with CRLF", { ...dialectOf({ dialect: "mysql" }, "\t"), lineEnd: "\r\n" }],
  ["whitespace", dialectOf({ dialect: "whitespace" }, " ")],
])("for %s, the kernel, the scanner and the cutter agree", (_, dialect) => {
  const parts = [
    "\\",
    "\\",
    "\\\\",
    "\t",
    " ",
    "  ",
    "\n",
    "\r",
    "\r\n",
    "a",
    ' "b \n" ',
    "f".repeat(59),
    dialect.quote,
  ];
  const noise = fc
    .array(fc.constantFrom(...parts), { maxLength: 60, size: "max" })
    .map((list) => list.join(""));
  const [vector, scalar] = [kernelModule("csv"), null].map(
    (module) => new Window({ dialect, width: 2 }, module),
  );
  const [back, forward] = [cutterFor(dialect), cutterFor({ ...dialect, comment: "\0" })];
  fc.assert(
    fc.property(noise, (text) => {
      expect(indexed(vector, text)).toEqual(indexed(scalar, text));
      expect(back(Buffer.from(text))).toBe(forward(Buffer.from(text)));
    }),
    runs(400),
  );
});
