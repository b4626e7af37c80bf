// Spans against the interpreter, on files that another library writes and reads.
import fc from "fast-check";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { repairBytes, repairText } from "../../support/command.js";
import { observe } from "../../support/engines.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const runs = (count) => ({ seed: SCALE, numRuns: count * SCALE });
const TIMEOUT = 60_000 * SCALE;

const leaf = (name, type, more) => ({ name, type, repetition_type: "OPTIONAL", ...more });
const decimal = (precision, scale) => ({ converted_type: "DECIMAL", precision, scale });
const among = (...values) => fc.constantFrom(...values);
const word = among(
  "",
  "a",
  " a ",
  "NA",
  "é😀",
  'say "x", y',
  "=1\n2",
  "12.5",
  "twelve bytes",
  "long ".repeat(300),
);

/** Each column's elements, and its values. */
const COLUMNS = {
  id: [[leaf("id", "INT32", { repetition_type: "REQUIRED" })], fc.integer({ min: -3, max: 9 })],
  s: [[leaf("s", "BYTE_ARRAY", { converted_type: "UTF8" })], word],
  t: [[leaf("t", "BYTE_ARRAY", { converted_type: "UTF8" })], fc.oneof(word, fc.string({ maxLength: 20 }))],
  i: [[leaf("i", "INT32")], among(0, -1, 7, -999, 2 ** 31 - 1, -(2 ** 31))],
  n: [[leaf("n", "INT64")], among(0n, 5n, -999n, 10n ** 15n, 2n ** 53n + 1n, -(2n ** 63n))],
  u: [[leaf("u", "INT32", { converted_type: "UINT_8" })], among(0, 3, 255)],
  x: [[leaf("x", "DOUBLE")], among(0, 1.5, -999, 0.1 + 0.2, 1e-9, 1e300, NaN, Infinity)],
  f: [[leaf("f", "FLOAT")], among(0, 0.1, -2.5, 16777216, 1e-20, NaN)],
  d: [[leaf("d", "INT64", decimal(12, 2))], among(0n, 150n, -1n, 999999999999n)],
  w: [
    [leaf("w", "FIXED_LEN_BYTE_ARRAY", { type_length: 13, ...decimal(30, 4) })],
    among(1n, -25000n, 10n ** 29n),
  ],
  b: [[leaf("b", "BOOLEAN")], fc.boolean()],
  day: [[leaf("day", "INT32", { converted_type: "DATE" })], among(0, -1, 19753, 3e6, -8e5)],
  at: [
    [leaf("at", "INT64", { converted_type: "TIMESTAMP_MILLIS" })],
    among(0n, -1n, 1704164645123n, 10n ** 14n),
  ],
  raw: [[leaf("raw", "BYTE_ARRAY")], fc.uint8Array({ maxLength: 3 })],
  list: [
    [
      { name: "list", repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      leaf("element", "INT32"),
    ],
    fc.array(fc.option(fc.nat(3)), { maxLength: 4 }),
  ],
  items: [
    [
      { name: "items", repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      { name: "element", repetition_type: "OPTIONAL", num_children: 3 },
      leaf("k", "INT32", { repetition_type: "REQUIRED" }),
      leaf("p", "DOUBLE"),
      leaf("q", "BYTE_ARRAY", { converted_type: "UTF8" }),
    ],
    fc.array(fc.option(fc.record({ k: fc.nat(3), p: among(null, 1.5, NaN), q: fc.option(word) })), {
      maxLength: 3,
    }),
  ],
};

function fileOf(rows, options) {
  const schema = [
    { name: "schema", num_children: Object.keys(COLUMNS).length },
    ...Object.values(COLUMNS).flatMap(([elements]) => elements),
  ];
  const columnData = Object.keys(COLUMNS).map((name) => ({ name, data: rows.map((row) => row[name]) }));
  return Buffer.from(parquetWriteBuffer({ schema, columnData, ...options }));
}

const record = fc.record(
  Object.fromEntries(
    Object.entries(COLUMNS).map(([name, [, value]]) => [
      name,
      name === "id" ? value : fc.option(value, { freq: 3 }),
    ]),
  ),
);
const file = fc
  .tuple(
    fc.array(record, { minLength: 1, maxLength: 40, size: "max" }),
    fc.record({ rowGroupSize: among(7, 100), pageSize: among(24, 1 << 20) }),
  )
  .map(([rows, options]) => fileOf(rows, options));

const STATEMENTS = [
  's = coalesce(s, t, "none")',
  'z = nvl2(day, "closed", "open")',
  "x = zeroifnull(x); i = coalesce(i, id); n = coalesce(n, i)",
  "fill x, f, i, n, u, d, w with 0",
  "fill * with 0",
  "fill s, t with 'a'; x = coalesce(x, 2); fill items[*].*, list[*] with 1",
  "fill x, f mean; fill s mode",
  "fill i with 1.5",
  "fill u with i",
  "fill s with x",
  "fill b with true; fill day with date'2000-01-01'; fill at with timestamp'2000-01-01 00:00:01'",
  "fill day with at",
  "fill list with array(id)",
  "fill * except (id) forward",
  "fill s, x, w, list backward by b limit 2",
  "fill x, f, d, n, u linear",
  "fill x linear by s along id",
  "fill d forward along at within 1 day",
  "fill i backward along day",
  "fill x, f, i, d, w mean",
  "fill x, n, d median by day, u",
  "fill s, x, at, b mode by id",
  "dropna s, list",
  "dropna x, f, raw all",
  "where x > 1 or s != 'a'",
  "where at is not null and day < date'2020-01-01' or b",
  "check i is not null",
  "y = i + 1; y2 = d * 2 - n",
  "y = try_cast(s as double) + f",
  "s = concat_ws('-', upper(trim(t)), i, d, day)",
  "t = cast(at as string); day = date_add(day, u); at = cast(day as timestamp)",
  "y = greatest(i, n, d); b = x = f",
  "id = nullif(id, 0); y = size(list)",
  "drop list, raw, w",
  "fill items[*].* with i; fill list[*] with 0.5",
  "items[*].q = upper(nvl(_, s)); items[*].new = id",
  "drop items[*].p",
  "drop items[*].k; items[*].k = 1; dropna list[*]",
  "flag s, x, list",
  "select list, s as name, s, id, zeroifnull(i) as i, x, day, items",
];
const program = fc.array(among(...STATEMENTS), { maxLength: 3 }).map((statements) => statements.join("; "));
const flags = among(
  {},
  {},
  { null: ["NA", "-999", "1970-01-01"] },
  { null: ["0"], timeZone: "Asia/Tokyo" },
  { decimalComma: true, dateFormat: "dd.MM.yyyy", nullAs: "?" },
  { outDelimiter: ".", escapeFormulas: true },
  { schema: "i bigint, t string" },
);

const arrayBufferOf = (bytes) => bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length);

/** All that can be seen of a run. Parquet is taken by its schema, its row groups and its values. */
async function outcomeOf(program, input, options, audits) {
  const changes = [];
  const { bytes, error, ...seen } = await observe(program, input, {
    onError: "skip",
    onChange: audits ? (change) => changes.push(change) : undefined,
    ...options,
  });
  if (error) return { error: error.message };
  if (options.to !== "parquet") return { ...seen, changes };
  const file = arrayBufferOf(bytes);
  const { schema, row_groups: groups } = parquetMetadata(file);
  return {
    ...seen,
    changes,
    schema,
    groups: options.from === "parquet" && groups.map((group) => group.num_rows),
    values: await parquetReadObjects({ file, utf8: false }),
    text: await repairText("", bytes, { to: "jsonl", jobs: 1 }),
  };
}

async function expectSame(program, input, options, blockSize, audits) {
  const expected = await outcomeOf(program, input, { ...options, engine: "interpreted" }, audits);
  expect(await outcomeOf(program, input, { ...options, blockSize }, audits)).toEqual(expected);
}

const blockSize = among(undefined, undefined, 64, 700);
const audits = among(false, false, true);
const withoutCsvFlags = (options) => ({
  ...options,
  nullAs: undefined,
  outDelimiter: undefined,
  escapeFormulas: undefined,
});

test(
  "from Parquet, spans give what the interpreter does",
  async () => {
    const to = among("parquet", "parquet", "csv", "jsonl");
    const property = fc.asyncProperty(
      program,
      file,
      flags,
      to,
      blockSize,
      audits,
      (program, file, flags, to, ...rest) =>
        expectSame(
          program,
          file,
          { ...(to === "csv" ? flags : withoutCsvFlags(flags)), from: "parquet", to },
          ...rest,
        ),
    );
    await fc.assert(property, runs(45));
  },
  TIMEOUT,
);

test(
  "so they do where no bad record is skipped, and the parts of a row group share out its chunks",
  async () => {
    const options = { from: "parquet", to: "parquet", onError: "fail" };
    const fills = fc.array(among(...STATEMENTS.filter((text) => /fill|coalesce/.test(text))), {
      minLength: 1,
      maxLength: 2,
    });
    const property = fc.asyncProperty(fills, file, blockSize, (fills, file, blockSize) =>
      expectSame(fills.join("; "), file, options, blockSize, false),
    );
    await fc.assert(property, runs(15));
  },
  TIMEOUT,
);

test(
  "into Parquet, spans give what the interpreter does",
  async () => {
    const DECLARED =
      "id tinyint, i int, n bigint, u smallint, x double, f float, d decimal(12,2), w decimal(30,4), b boolean, day date, at timestamp, list array<int>";
    const options = fc.record({
      from: among("csv", "jsonl"),
      schema: among(undefined, DECLARED, "i smallint"),
    });
    const property = fc.asyncProperty(
      program,
      file,
      options,
      blockSize,
      async (program, file, options, blockSize) => {
        const text = await repairBytes("", file, { to: options.from, jobs: 1 });
        await expectSame(program, text, { ...options, to: "parquet" }, blockSize, false);
      },
    );
    await fc.assert(property, runs(15));
  },
  TIMEOUT,
);

test("a row group stays one however many blocks and threads make it", async () => {
  const count = 60_000;
  const column = (name, type, valueAt) => ({
    name,
    type,
    data: Array.from({ length: count }, (_, at) => valueAt(at)),
  });
  const columnData = [
    column("id", "INT32", (at) => at),
    // Its dictionary is given up on the way.
    column("key", "STRING", (at) => (at % 11 ? `k${at < 20_000 ? at % 50 : at}`.padEnd(40, "é") : null)),
    column("late", "DOUBLE", (at) => (at === 50_000 ? null : at / 4)),
  ];
  const input = Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: count, pageSize: 30_000 }));
  const rows = await parquetReadObjects({ file: arrayBufferOf(input) });
  const expected = rows.flatMap(({ id, key, late }) =>
    id === 30_000 ? [] : { id, key: key ?? "none", late: late ?? -1 },
  );

  for (const options of [{}, { blockSize: 1 << 17, jobs: 2 }, { blockSize: 1 << 12, jobs: 1 }]) {
    const program = "fill key with 'none'; fill late with -1; where id != 30000";
    const file = arrayBufferOf(await repairBytes(program, input, options));
    expect(JSON.stringify(await parquetReadObjects({ file })) === JSON.stringify(expected)).toBe(true);
    const groups = parquetMetadata(file).row_groups;
    const bounds = groups.map(({ columns }) => columns.map(({ meta_data: { statistics } }) => statistics));
    expect(bounds).toMatchObject([
      [
        { min_value: 0, max_value: count - 1, null_count: 0n },
        { max_value: "none", null_count: 0n },
        { min_value: -1, max_value: (count - 1) / 4, null_count: 0n },
      ],
    ]);
  }
});
