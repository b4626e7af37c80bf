import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FAMILIES } from "../../src/functions/registry.js";
import { folder, lines, nullfix } from "../support/command.js";
import { TOKEN_FLAGS, TOKEN_RECORDS } from "../support/null-tokens.js";
import { startSession } from "./shared-session.js";

let session;
beforeAll(async () => {
  session = await startSession();
});
afterAll(() => session.stop());

const orNull = (values) => fc.option(values, { freq: 3 });
const oneOf = (...values) => orNull(fc.constantFrom(...values));
const RECORDS = fc
  .sample(
    fc.record(
      {
        g: oneOf("a", "b", "c"),
        word: oneOf(
          "x, y",
          'say "hi"',
          "two\nlines",
          " padded ",
          "007",
          "NA",
          " ",
          "é東",
          "back\\slash",
          "#1",
        ),
        other: oneOf(
          "7",
          "007",
          "7.0",
          "1e-99",
          "0.00",
          "-999.0",
          "text",
          "12345678901234567890123",
          "12345678901234567890124",
        ),
        amount: orNull(fc.integer({ min: -99999, max: 99999 }).map((cents) => (cents / 100).toFixed(2))),
        count: orNull(fc.integer({ min: -9, max: 9 })),
        level: oneOf("0.5", "1.25", "-3.0", "NaN", "100.0"),
      },
      { noNullPrototype: true },
    ),
    { seed: 8, numRuns: 150, unbiased: true },
  )
  .map((record, id) => {
    const t = Math.floor((id * id) / 90);
    return { id, t, day: new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10), ...record };
  });

const TYPES = "t int, day date, amount decimal(10,2), count int, level double";

/** Neither the sizes nor the plain order of the names give the order of the parts. */
const inParts = (extension, write) => ({
  [`in/part-1.${extension}`]: write(RECORDS.slice(0, 20)),
  [`in/part-2.${extension}`]: write(RECORDS.slice(20, 120)),
  [`in/part-10.${extension}`]: write(RECORDS.slice(120)),
});
const csv = (records) => stringify(records, { header: true });
const jsonLines = (records) => lines(...records.map((record) => JSON.stringify(record)));
/** Every other record lacks the keys that are null. */
const sparse = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null || record.id % 2 === 0));

async function succeed(args, options) {
  const { code, stdout, stderr } = await nullfix(args, options);
  expect(code, stderr).toBe(0);
  return stdout;
}

const INPUTS = {
  csv: async () => folder(inParts("csv", csv)),
  jsonl: async () => folder(inParts("jsonl", (records) => jsonLines(records.map(sparse)))),
  async parquet() {
    const cwd = folder(inParts("csv", csv));
    fs.renameSync(path.join(cwd, "in"), path.join(cwd, "text"));
    await succeed(["", "text", "--schema", TYPES, "--to", "parquet", "--out-dir", "in"], { cwd });
    return cwd;
  },
};

async function recordsIn(cwd, files, format, delimiter) {
  const texts =
    format === "parquet"
      ? [await succeed(["", ...files, "--to", "jsonl"], { cwd })]
      : files.map((file) => fs.readFileSync(path.join(cwd, file), "utf8"));
  if (format === "csv")
    return texts.flatMap((text) =>
      parse(text, {
        columns: true,
        delimiter,
        skip_empty_lines: /^[^\n]*[,;]/.test(text),
        record_delimiter: ["\r\n", "\n"],
        bom: true,
        relax_column_count: true,
        relax_quotes: true,
      }).map(Object.entries),
    );
  return texts.flatMap((text) =>
    text
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
}

const onSpark = (
  cwd,
  program,
  flags = [],
  { input = path.join(cwd, "in"), env = session.env, last = [] } = {},
) => nullfix(["spark", program, input, "--out-dir", path.join(cwd, "out"), ...flags, ...last], { cwd, env });

/** Runs the program here and on Spark, whose parts are read in the order of their names. */
async function expectAgreement(cwd, program, to, flags = [], how = {}) {
  await succeed([program, "in", "-o", `local.${to}`, ...flags.filter((flag) => flag !== "--no-multiline")], {
    cwd,
  });
  const { code, stderr } = await onSpark(cwd, program, flags, how);
  expect(code, stderr).toBe(0);
  const parts = fs.readdirSync(path.join(cwd, "out")).filter((name) => name.startsWith("part-"));
  const local = await recordsIn(cwd, [`local.${to}`], to, how.delimiter);
  expect(local.length).toBeGreaterThan(0);
  expect(
    await recordsIn(
      cwd,
      parts.sort().map((name) => `out/${name}`),
      to,
      how.delimiter,
    ),
  ).toEqual(local);
}

/** Fills a copy of the column by each rule. */
const copies = (column, ...rules) =>
  rules.map((rule, at) => `${column}${at} = ${column}; fill ${column}${at} ${rule}`).join("; ");

const PER_RECORD = {
  "select, and many columns at once": `word..other = nvl(_, 'none'); flag level, count; first = coalesce(columns(g, word));
    select id AS k, g, g AS again, nvl2(amount, count, 0), first AS f, upper(f) loud, num_nulls(amount..level) n, *_missing
    from t where id > 3`,
  "fills across": `p = word; q = other; fill g, p, q forward across; fill word, other, g backward across limit 1;
    r = nullif(level, level); fill level, r forward across`,
  "assignments, fill with and drop": `w = coalesce(word, g, "none"); zeroifnull(amount) AS amount;
    s = nvl2(g, concat_ws("-", g, upper(word)), 'it\\'s \${env:HOME}'); total = amount * 2 + coalesce(count, 0);
    late = day > DATE '2024-03-01'; fill w*, g with "?"; fill level with 0; drop other`,
  "where, dropna and check": `dropna g, level; where count > -5 OR word LIKE '%i%'; dropna word, other all;
    dropna thresh 7; check g IS NOT NULL`,
};

const ACROSS_RECORDS = {
  "forward and backward": [
    copies("word", "forward along t", "backward by g along day", "forward by g limit 1 along t"),
    copies("level", "backward limit 2 maxgap 2 along t", "forward by g maxgap 1 along t"),
    copies("amount", "forward by g along day within 2 days", "backward along t within 1"),
  ].join("; "),
  linear: [
    copies("amount", "linear along t", "linear by g limit 1 maxgap 2 along day within 9 days"),
    copies("count", "linear by g along id"),
    copies("level", "linear by g along day"),
  ].join("; "),
  "nearest, desc, unsorted and round": [
    "back = -int(id); shuffled = int(id) * 7 % 23",
    copies(
      "word",
      "nearest along t",
      "nearest by g limit 1 along day",
      "forward along back desc",
      "nearest by g along shuffled unsorted",
    ),
    copies(
      "level",
      "nearest maxgap 2 along back desc within 1",
      "linear along back desc round 1",
      "median round 0",
    ),
    copies("amount", "linear by g along back desc round 1", "mean by g round 0", "median round 5"),
  ].join("; "),
  "complete along numbers": `where count IS NOT NULL; mark = 1; complete along t every 2 by g maxgap 9;
    fill word forward by g along t; back = -cast(id AS decimal(6,2)); dropna back;
    complete along back desc every 0.75; fill amount linear along back desc; fill other, mark with 0`,
  "complete along the calendar": `due = date_add(DATE '2024-01-31', t * 29); complete along due every 1 month by g;
    flag id; fill day forward by g along due; complete along day every 2 days by g`,
  "complete along times": `stamp = cast(day AS timestamp); complete along stamp every 17.5 hours by g;
    clock = cast(stamp AS timestamp_ntz); complete along clock every 9 hours by g; fill other, w* with 0`,
  "mean, median and mode": [
    copies("amount", "mean by g", "median", "median by g, count"),
    copies("count", "mean by g", "mode"),
    copies("level", "mean by g", "median by g", "mode by g"),
    copies("word", "mode by g"),
    "where count > 0; check g IS NULL OR count > 0",
  ].join("; "),
};

test("complete follows the clocks of a time zone", async () => {
  const program = `stamp = cast(day AS timestamp); complete along stamp every 3 days by g;
    complete along stamp every 31 hours by g`;
  await expectAgreement(await INPUTS.parquet(), program, "parquet", ["--time-zone", "America/New_York"]);
});

describe.each(["csv", "jsonl", "parquet"])("%s in three parts", (format) => {
  const flags = ["--null", "NA", ...(format === "parquet" ? [] : ["--schema", TYPES])];
  // Spark writes a declared cell in its type's own way, so the local run is made to as well.
  const respelled = (program) => `amount = amount; level = level; ${program}`;

  test.each(Object.entries(PER_RECORD))("%s, without a shuffle", async (_, program) => {
    await expectAgreement(await INPUTS[format](), respelled(program), format, flags);
    expect(session.shuffled()).toBe(0);
  });

  test("fill from tables of each format, by a broadcast join", async () => {
    const cwd = await INPUTS[format]();
    const groups = lines("G;word;amount;level", 'a;"p;q";1.5;NaN', "a;;1.5;", "b;NA;;2", ";none;0;0");
    fs.writeFileSync(path.join(cwd, "groups.csv"), groups);
    const pairs = [-1, 0, 1, 2].map((n) => ({ name: "c", n, other: n > 0 ? n : `é${n}`, amount: n }));
    fs.writeFileSync(path.join(cwd, "pairs.jsonl"), jsonLines(pairs));
    const days = RECORDS.slice(30, 90).map(({ day, t }) => ({ day, count: t, g: `g${t}` }));
    await succeed(["", "--schema", "day date, count double", "-o", "days.parquet"], {
      cwd,
      stdin: csv(days),
    });
    const tables = ["groups.csv", "pairs.jsonl", "days.parquet"].flatMap((file) => [
      "--lookup",
      `${path.parse(file).name}=${path.join(cwd, file)}`,
    ]);
    const program = `fill word, amount, level from groups on g; fill * from pairs on g = name, count = n;
      fill count, g from days on day; count = count`;
    await expectAgreement(cwd, respelled(program), format, [...flags, ...tables]);
  });

  test.each(Object.entries(ACROSS_RECORDS))("%s", async (_, program) => {
    await expectAgreement(await INPUTS[format](), respelled(program), format, flags);
    expect(session.shuffled()).toBeGreaterThan(0);
  });

  test("a path that only Spark can open", async () => {
    const cwd = await INPUTS[format]();
    await expectAgreement(cwd, "fill * with NULL; fill g with 'z'", format, [], {
      input: pathToFileURL(path.join(cwd, "in")).href,
    });
  });
});

const ORDERS = jsonLines([
  {
    id: 1,
    items: [{ qty: null, price: 1.5, tags: ["a", null] }, null, { qty: 2, price: -1.5, tags: null }],
    buyer: { name: "Ada", tel_a: null, tel_b: "1", fax: "2" },
    extra: { a: null, b: 2, "c%": null },
  },
  { id: 2, items: [], buyer: null, extra: {} },
  { id: 3, items: null, buyer: { name: null, tel_a: "3", tel_b: null, fax: null }, extra: null },
  { id: 4, items: [{ price: 2.5, tags: [] }], buyer: { tel_b: "4" }, extra: { b: null } },
]);
const ORDER_TYPES = `id int, items array<struct<qty: int, price: double, tags: array<string>>>,
  buyer struct<name: string, tel_a: string, tel_b: string, fax: string>, extra map<string, int>`;

describe.each(["jsonl", "parquet"])("nested paths in %s", (format) => {
  async function orders() {
    const cwd = folder({ [format === "jsonl" ? "in/1.jsonl" : "text/1.jsonl"]: ORDERS });
    if (format === "parquet")
      await succeed(["", "text", "--schema", ORDER_TYPES, "--to", "parquet", "--out-dir", "in"], { cwd });
    return cwd;
  }

  test.each([
    `fill items[*].qty with id; fill items[*].tags[*], buyer.* except (buyer.fax) with '?'; fill extra.\`c%\`* with 7;
      items[*].price = if(_ < 0, null, _); items[*].sold = true; extra.* except (extra.b) = nvl(_, 5)`,
    `drop items[*].price, buyer.tel_*, extra.b; fill *.name with 'none'; dropna extra.*, id thresh 1`,
    `fill ex*.z with 1; dropna items[*].qty, buyer.tel_* all; dropna items[*].tags[*]; select * except (buyer.fax)`,
    ...(format === "parquet"
      ? ["fill buyer.* forward along id; select id, buyer.*, num_nulls(buyer.tel_*) n"]
      : []),
  ])("%s", async (program) => expectAgreement(await orders(), program, format));
});

describe.each(["csv", "jsonl"])("untyped values in %s", (format) => {
  test("are chosen and compared as here", async () => {
    const program = `amount = zeroifnull(amount); a = nullif(other, -999); b = nullifzero(other); c = other = word;
      d = other < word; e = amount > 10.5; f = other IN (7, 'text'); h = other <=> count; i = nanvl(level, 0);
      j = other = if(id > 70, '12345678901234567890123', word); k = day >= DATE '2024-02-01'; l = NOT (word = 7);
      m = CASE other WHEN 0 THEN 'zero' ELSE other END; n = cast(count AS int) + 1; o = other = cast(count AS int);
      p = nullif(nullif(nullif(nullif(other, word), count), g), 0)`;
    await expectAgreement(await INPUTS[format](), program, format);
  });

  test("fill along an untyped axis, for each input afresh", async () => {
    const program = `fill * except (id, t, day, g) forward by g limit 2 along day within 5 days; fill g backward along t;
      fill * mode by g; dropna`;
    await expectAgreement(await INPUTS[format](), program, format, ["--per-partition"]);
  });
});

test.each([
  ["csv", "jsonl"],
  ["csv", "parquet"],
  ["jsonl", "csv"],
  ["parquet", "csv"],
  ["parquet", "jsonl"],
])("%s converts to %s", async (from, to) => {
  const program =
    "count = zeroifnull(count); at = cast(day AS timestamp); bytes = binary(word); list = array(g, 'z')";
  const flags = ["--to", to, "--null", "NA", ...(to === "parquet" ? ["--schema", TYPES] : [])];
  await expectAgreement(await INPUTS[from](), program, to, flags);
});

test.each([
  ["one file", () => ({ "in/a.csv": csv(RECORDS.map((record) => ({ ...record, word: record.g }))) })],
  [
    "several files",
    () => inParts("csv", (records) => csv(records.map((record) => ({ ...record, word: record.g })))),
  ],
])("the splits of %s keep their order", async (_, files) => {
  const cwd = folder(files());
  await expectAgreement(cwd, "fill word with 'none'", "csv", ["--no-multiline"]);
  expect(
    fs.readdirSync(path.join(cwd, "out")).filter((name) => name.startsWith("part-")).length,
  ).toBeGreaterThan(2);
});

test("parts are matched by column name, whatever they are called", async () => {
  const cwd = folder({
    "in/a [1]%20.csv": "\ufeffa,b\r\n1,\r\n2\r\n\r\n3,x,,\r\n",
    "in/b.csv.gz": gzipSync(lines("b,a", ',5" pipe', "y,")),
    "in/c.csv": "a,b\n",
    "in/README.md": "Not data.\n",
  });
  await expectAgreement(cwd, "b = nvl(b, a)", "csv");
});

test.each([
  ["line breaks in cells of a CRLF file", 'a,b\r\n"x\r\ny",\r\n"p\nq",1\r\n', "", []],
  ["line breaks in cells of an LF file", 'a,b\n"x\r\ny",\n"p\rq",1\n', "", []],
  ["mixed line ends", "a,b\r\n1,\n2,\r\n3,4\n", "", []],
  ["rows of nulls", "a,b\n,\n1,\n", "", []],
  ["one column left", "a,b\n,\n1,\n", "drop b", []],
  ["tabs", "a\tb\nx,y\t\n", "", ["--out-delimiter", ","]],
  ["UTF-16", Buffer.from("\ufeffa,b\né,\n", "utf16le"), "", ["--out-encoding", "utf-8"]],
  [
    "windows-1252",
    Buffer.from("a,b\n\x80é,\n", "latin1"),
    "",
    ["--encoding", "windows-1252", "--out-encoding", "utf-8"],
  ],
])("CSV dialects: %s", async (_, table, last, flags) => {
  await expectAgreement(folder({ "in/a.csv": table }), `b = nvl(b, a); ${last}`, "csv", flags);
});

test.each(['{"a":1}\n{"a":\n', '{"a":1}\n[1]\n'])("malformed JSON fails the job (%#)", async (text) => {
  const cwd = folder({ "in/a.jsonl": text });
  const { code, stderr } = await onSpark(cwd, "a = nvl(a, 0)");
  expect([code, stderr]).toEqual([1, expect.stringContaining("MALFORMED_RECORD")]);
});

test("names and text stay text", async () => {
  const cwd = folder({ "in/a.csv": lines("select,a`b,x.y,${env:HOME},A,a,a_1", "1,,,,,6,7") });
  const program =
    "`a``b` = nvl(`a``b`, '\\\\'); `x.y` = \"'); --\"; `${env:HOME}` = `select`; A = nvl(A, a); `new\nline` = a_1";
  await expectAgreement(cwd, program, "csv");
});

test("the flags for nulls, dates and decimal commas apply", async () => {
  const cwd = folder({
    "in/a.csv": lines("d;x;y", "31.01.2024;1,5;?", "02.02.2024;;2,50", "03.02.2024;4,5;\\N"),
  });
  const flags = [
    "--decimal-comma",
    "--date-format",
    "dd.MM.yyyy",
    "--null-in",
    "y=?",
    "--null",
    "\\N",
    "--null-as",
    "-",
  ];
  const program = "fill x linear along d; big = y > 2.4; y = nvl(y, 0.5); next = d + 1; none = NULL";
  await expectAgreement(cwd, program, "csv", [...flags, "--schema", "d date, x decimal(4,1)"], {
    delimiter: ";",
  });
});

test("--strict-nulls and --no-ansi apply", async () => {
  const cwd = folder({ "in/a.csv": lines("a,b", '"",1', ",x", " ,2.5") });
  await expectAgreement(cwd, "a = nvl(a, 'null'); b = int(b)", "jsonl", [
    "--strict-nulls",
    "--no-ansi",
    "--to",
    "jsonl",
  ]);
});

test("a lookup table that disagrees with itself fails the job", async () => {
  const cwd = folder({ "in/a.csv": lines("k,v", "a,"), "t.csv": lines("k,v", "a,1", "b,2", "b,3") });
  const { code, stderr } = await onSpark(cwd, "fill v from t on k", [
    "--lookup",
    `t=${path.join(cwd, "t.csv")}`,
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/LOOKUP_CONFLICT.*two values of v: b/)]);
});

test("long decimals are averaged and interpolated exactly", async () => {
  const big = "12345678901.123456789012345678";
  const cwd = folder({
    "in/a.csv": lines(
      "t,x",
      `0.1,${big}`,
      "0.2,",
      "0.4,-0.000000000000000001",
      "0.5,",
      "0.5,1.000000000000000000",
    ),
  });
  await expectAgreement(cwd, copies("x", "mean", "median", "linear along t"), "csv", [
    "--schema",
    "x decimal(38,18)",
  ]);
});

test("every function's examples give the same on Spark", async () => {
  const examples = FAMILIES.flatMap((family) => family.definitions).flatMap(
    (definition) => definition.examples,
  );
  const program = examples.map(({ call }, at) => `c${at} = ${call}`).join(";\n");
  await expectAgreement(folder({ "in/a.csv": lines("a,b", "1,2") }), program, "csv");
});

test("a wide table is filled", async () => {
  const row = (cell) => Array.from({ length: 120 }, (_, at) => cell(at)).join(",");
  const table = lines(
    row((at) => `c${at}`),
    ...[1, 2, 3, 4].map((n) => row((at) => (at % n === 0 ? n : ""))),
  );
  await expectAgreement(
    folder({ "in/a.csv": table }),
    "fill * forward limit 1 along c0; fill * with 0",
    "csv",
  );
});

test("nested JSON is read and set", async () => {
  const records = [
    { u: { city: null, zip: 1 }, tags: ["a", "b"] },
    { u: null, tags: "c" },
    { u: { city: "Oslo" } },
  ];
  const program =
    "fill u.city with 'none'; zip = u.zip; u.seen = true; joined = concat_ws('+', tags); drop t*";
  await expectAgreement(folder({ "in/a.jsonl": jsonLines(records) }), program, "jsonl");
});

test.each([undefined, "file"])("key=value folders supply columns (scheme: %s)", async (scheme) => {
  const cwd = folder({ "a.csv": lines("x,s", ',"{""n"":null}"', '2,"{""n"":3}"') });
  for (const part of ["year=2024/zip=01", "year=__HIVE_DEFAULT_PARTITION__/zip=a%3Ab"]) {
    fs.mkdirSync(path.join(cwd, "in", part), { recursive: true });
    await succeed(["", "a.csv", "--schema", "x int, s struct<n: int>", "-o", `in/${part}/p.parquet`], {
      cwd,
    });
  }
  const input = scheme && pathToFileURL(path.join(cwd, "in")).href;
  await expectAgreement(cwd, "x = nvl(x, year + 1); fill s.n with 0", "parquet", [], { input });
});

test.each([
  ["CHECK_FAILED", "a,b\n1,\n", "check b IS NOT NULL", []],
  ["CAST_INVALID_INPUT", "a,b\nx,\n", "drop a", ["--schema", "a int", "--no-ansi"]],
  ["CAST_INVALID_INPUT", "a,b\nx,\n", "where a > 1", []],
  ["DIVIDE_BY_ZERO", "a,b\n0,\n", "b = 1 / a", ["--schema", "a int"]],
  ["AXIS_IS_NULL", "a,b\n,1\n", "fill b forward along a", ["--schema", "a int"]],
  ["MALFORMED_RECORD", "a,b\n1,2\n1,2,,4\n", "", []],
  ["MALFORMED_RECORD", "a,b\n1,2\r\n", "", []],
  ["UNDECODABLE_TEXT", Buffer.from("a,b\n1,caf\xe9\n", "latin1"), "", []],
])("a failed job exits 1 with %s, and leaves no output", async (code, table, program, flags) => {
  const cwd = folder({ "in/a.csv": table });
  const result = await onSpark(cwd, program, flags);
  expect(result.stderr).toContain(`[${code}]`);
  expect(result.stderr).not.toMatch(/Traceback|\tat /);
  expect(result.code).toBe(1);
  expect(fs.existsSync(path.join(cwd, "out"))).toBe(false);
});

test("a folder that holds files is not written to", async () => {
  const cwd = folder({ "in/a.csv": "a,b\n1,\n", "out/keep.txt": "mine" });
  expect((await onSpark(cwd, "")).stderr).toContain("[PATH_ALREADY_EXISTS]");
  expect(fs.readdirSync(path.join(cwd, "out"))).toEqual(["keep.txt"]);
});

test.each([[["a.csv"]], [[]]])("the printed query runs when pasted (input: %j)", async (input) => {
  const cwd = folder({ "a.csv": lines("t,amount,junk,g", "1,12.50,x,a", "2,NA,y,b", "3, ,z,a") });
  const program = "fill amount forward by g along t; amount = zeroifnull(amount); drop junk; twice = t * 2";
  const script = await succeed(["sql", program, ...input, "--null", "NA", "--schema", "t int"], { cwd });
  const { rows, error } = await session.paste(script, path.join(cwd, "a.csv"));
  expect(error).toBeUndefined();
  expect(rows).toEqual([
    [1, "12.50", "a", 2],
    [2, "0", "b", 4],
    [3, "12.50", "a", 6],
  ]);
});

test.each([
  ["csv", []],
  ["jsonl", []],
  ["jsonl", ["--strict-nulls"]],
  ["parquet", []],
  ["parquet", ["--strict-nulls"]],
])("a null token matches the same texts on Spark (%s %j)", async (format, flags) => {
  const cwd = folder({ "t.jsonl": jsonLines(TOKEN_RECORDS) });
  await succeed(["", "t.jsonl", "--to", format, "--out-dir", "in"], { cwd });
  await expectAgreement(cwd, "check isnull(v) = boolean(isNull)", format, [...TOKEN_FLAGS, ...flags]);
});

test.each([[["a.csv"]], [[]]])(
  "names with terminal escapes mean the same when pasted (%j)",
  async (input) => {
    const cwd = folder({ "a.csv": lines("a\x1b[0m.'`\\,b\x07,c", ",x,1", "2,y,1") });
    const program = [
      ...(input.length > 0 ? ["fill `a\x1b[0m.'``\\` with '\u202e'"] : []),
      "drop `b\x07`",
      "`new\x9b` = cast(named_struct('f', int(c)) as struct<`f\x1b`: int>)",
      "d = `new\x9b`.`f\x1b`",
    ].join("; ");
    const script = await succeed(["sql", program, ...input], { cwd });
    expect(script).toMatch(/^[ -~\n]*$/);
    expect(await session.paste(script, path.join(cwd, "a.csv"))).toEqual({
      rows: [
        [input.length > 0 ? "\u202e" : null, "1", [1], 1],
        ["2", "1", [1], 1],
      ],
    });
  },
);

test("the real spark-submit runs the job", async () => {
  const last = ["--master", "local[2]", "--", "--conf", "spark.ui.enabled=false"];
  await expectAgreement(await INPUTS.csv(), "fill word with 'none'", "csv", [], { env: {}, last });
});
