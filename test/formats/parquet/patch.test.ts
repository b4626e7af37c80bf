// What a Parquet output keeps of its input. test/live-spark has other tools read such outputs.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { run } from "../../../src/exec/run.js";
import { chunkRange } from "../../../src/formats/parquet/footer/chunk.js";
import {
  bloomFilterRange,
  readColumnIndex,
  readOffsetIndex,
} from "../../../src/formats/parquet/footer/indexes.js";
import { pagesOf, valueCountOf } from "../../../src/formats/parquet/footer/pages.js";
import { annotationOf } from "../../../src/formats/parquet/leaves.js";
import { COMMAND, folder, lines, nullfix, repairBytes, repairText } from "../../support/command.js";
import { fileOf, footerOf, parquetFixture, withFooter } from "../../support/parquet-footers.js";

const [encodings, scalars, awkward, orders] = ["encodings", "scalars", "awkward", "orders"].map(
  parquetFixture,
);

const toCsv = (bytes, program = "") => repairText(program, bytes, { to: "csv" });
const groupOf = (bytes) => footerOf(bytes).metadata.row_groups[0];
const elementOf = (bytes, name) => footerOf(bytes).metadata.schema.find((element) => element.name === name);
const codecsOf = (bytes) => [...new Set(groupOf(bytes).columns.map((chunk) => chunk.meta_data.codec))];

function storageOf(bytes, name) {
  const element = elementOf(bytes, name);
  return `${element.type} ${annotationOf(element)}`.trim();
}

/** All that is stored of a column's first chunk, without its place in the file. */
function chunkOf(bytes, name) {
  const file = fileOf(bytes);
  const chunk = groupOf(bytes).columns.find(({ meta_data: meta }) => meta.path_in_schema.join(".") === name);
  const slice = (range) => range && bytes.subarray(range.start, range.end).toString("hex");
  const listed = readOffsetIndex(file, chunk)?.page_locations;
  const pages = [...pagesOf(file, chunk.meta_data)].filter(({ header }) => valueCountOf(header) > 0);
  if (listed)
    expect(listed).toMatchObject(
      pages.map(({ position, end }) => ({ offset: position, compressed_page_size: end - position })),
    );
  return {
    pages: slice(chunkRange(chunk.meta_data)),
    statistics: chunk.meta_data.statistics,
    firstRows: listed?.map((page) => page.first_row_index),
    columnIndex: readColumnIndex(file, chunk),
    bloomFilter: slice(bloomFilterRange(file, chunk, footerOf(bytes).start)),
  };
}

/** A file of one column, as hyparquet-writer makes it. */
const written = (data, ...elements) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: [{ name: "v", data }],
      schema: [
        { name: "root", num_children: 1 },
        { name: "v", repetition_type: "OPTIONAL", ...elements[0] },
        ...elements.slice(1),
      ],
    }),
  );

async function joined(program, inputs, options) {
  const root = folder(Object.fromEntries(inputs.map((bytes, index) => [`in/${index}.parquet`, bytes])));
  const output = path.join(root, "out.parquet");
  await run({ program, inputs: [path.join(root, "in")], output, ...options });
  return fs.readFileSync(output);
}

const valuesOf = async (bytes) => parquetReadObjects({ file: new Uint8Array(bytes).buffer, compressors });

describe("chunks", () => {
  test.each(["auto", "interpreted"])(
    "that are not written are copied with their indexes, by the %s engine",
    async (engine) => {
      const copy = await repairBytes("drop delta; fill plain with 'a'; n = length(coded)", encodings, {
        engine,
      });
      for (const name of ["split", "flag", "prefixed", "coded"])
        expect(chunkOf(copy, name)).toEqual(chunkOf(encodings, name));
      expect(chunkOf(copy, "coded").bloomFilter).toBeDefined();
      const { statistics } = chunkOf(copy, "plain");
      expect([
        statistics.null_count,
        ...[statistics.min_value, statistics.max_value].map((bound) => String(Buffer.from(bound))),
      ]).toEqual([0, "a", "word 6"]);
    },
  );

  test("keep a Bloom filter and a sort order only while those are true", async () => {
    const sorted = withFooter(encodings, ({ row_groups: [group] }) => {
      group.sorting_columns = [6, 0, 1].map((at) => ({
        column_idx: at,
        descending: false,
        nulls_first: true,
      }));
    });
    const after = async (program) => {
      const copy = await repairBytes(program, sorted);
      return [
        groupOf(copy).sorting_columns?.map((key) => key.column_idx),
        chunkOf(copy, "coded").bloomFilter,
      ];
    };
    const { bloomFilter } = chunkOf(sorted, "coded");
    expect(await after("dropna; drop flag")).toEqual([[5, 0, 1], bloomFilter]);
    expect(await after("fill delta with 0")).toEqual([[6], bloomFilter]);
    expect(await after("fill coded with 'a'")).toEqual([undefined, undefined]);
  });

  test("keep the bounds of an older writer only where their order is certain", async () => {
    const old = withFooter(encodings, (metadata) => {
      metadata.column_orders = undefined;
      for (const { meta_data: meta } of metadata.row_groups[0].columns)
        meta.statistics = { min: meta.statistics.min_value, max: meta.statistics.max_value, null_count: 5 };
    });
    const copy = await repairBytes("", old);
    expect(chunkOf(copy, "delta").statistics.max_value).toEqual(
      chunkOf(encodings, "delta").statistics.max_value,
    );
    expect(chunkOf(copy, "plain").statistics).toEqual({ null_count: 5 });
  });

  test.each([
    ["small row groups", 1000, { jobs: 1 }],
    ["row groups of several blocks, on workers", 30_000, { jobs: 2, blockSize: 1 << 14 }],
  ])("that are written have true statistics and page indexes: %s", async (_, rowGroupSize, options) => {
    const data = Array.from({ length: 60_000 }, (_, row) => (row % 10 === 5 ? null : row));
    const input = Buffer.from(
      parquetWriteBuffer({ columnData: [{ name: "v", type: "INT32", data }], rowGroupSize }),
    );
    const copy = await repairBytes("fill v forward", input, options);
    const numberOf = (bound) => Buffer.from(bound).readInt32LE();
    const valueAt = (row) => data[row] ?? row - 1;
    const { row_groups: groups } = footerOf(copy).metadata;
    expect(groups).toHaveLength(data.length / rowGroupSize);
    groups.forEach(({ columns: [chunk] }, group) => {
      const first = group * rowGroupSize;
      const { min_value: min, max_value: max, null_count: nulls } = chunk.meta_data.statistics;
      expect([numberOf(min), numberOf(max), nulls]).toEqual([first, first + rowGroupSize - 1, 0]);
      const starts = readOffsetIndex(fileOf(copy), chunk).page_locations.map(
        (page) => first + page.first_row_index,
      );
      const index = readColumnIndex(fileOf(copy), chunk);
      expect(index.min_values.map(numberOf)).toEqual(starts.map(valueAt));
      expect(index.max_values.map(numberOf)).toEqual(
        [...starts.slice(1), first + rowGroupSize].map((end) => valueAt(end - 1)),
      );
    });
  });

  test("are checked as they are copied", async () => {
    const damaged = parquetFixture("nanos");
    damaged[30] ^= 1;
    await expect(repairBytes("", damaged)).rejects.toThrow(/damaged.*checksum/);
  });
});

describe("compression", () => {
  test("is the input's, for a new column too, and else Snappy", async () => {
    expect(codecsOf(await repairBytes("fill amount with 0; y = 1", orders))).toEqual(["ZSTD"]);
    expect(codecsOf(await repairBytes("", lines("a", 1), { to: "parquet" }))).toEqual(["SNAPPY"]);
  });

  test.each([
    ["none", "UNCOMPRESSED"],
    ["snappy", "SNAPPY"],
    ["gzip", "GZIP"],
    ["zstd", "ZSTD"],
    ["brotli", "BROTLI"],
    ["lz4", "LZ4_RAW"],
  ])("%s is given to copied and to written chunks", async (compression, codec) => {
    for (const input of [orders, parquetFixture("nanos"), encodings]) {
      const copy = await repairBytes("y = 1", input, { compression });
      expect(codecsOf(copy)).toEqual([codec]);
      expect(await valuesOf(copy)).toEqual((await valuesOf(input)).map((record) => ({ ...record, y: 1 })));
      expect(await toCsv(copy, "drop y")).toBe(await toCsv(input));
      if (input === encodings)
        expect(chunkOf(copy, "coded")).toEqual({ ...chunkOf(input, "coded"), pages: expect.any(String) });
    }
  });

  test("is refused for text, where it would do nothing", async () => {
    const { code, stderr } = await nullfix(["", "--compression", "gzip"], { stdin: lines("a", 1) });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/for Parquet, and the output is CSV[^]*\.gz/)]);
  });
});

describe("a written column", () => {
  test.each([
    ["u8", "fill u8 with 255", "INT32 UINT_8"],
    ["u8", "fill u8 with 256", "INT32 INT_16"],
    ["u8", "fill u8 median", "INT32 UINT_8"],
    ["u8", "u8 = if(flag, u8, 7S)", "INT32 UINT_8"],
    ["u8", "u8 = u8 - 1S", "INT32 INT_16"],
    ["u8", "fill u8 with i8", "INT32 INT_16"],
    ["u64", "fill u64 with 0", "INT64 UINT_64"],
    ["f16", "fill f16 with 0.5", "FIXED_LEN_BYTE_ARRAY FLOAT16"],
    ["f16", "fill f16 with 0.1F", "FLOAT"],
    ["f16", "fill f16 backward", "FIXED_LEN_BYTE_ARRAY FLOAT16"],
    ["ms", "fill ms with timestamp '2000-01-01 00:00:00.001'", "INT64 TIMESTAMP_MILLIS"],
    ["json", "fill json with '{}'", "BYTE_ARRAY JSON"],
    ["json", "fill json with 'unknown'", "BYTE_ARRAY STRING"],
    ["uuid", "fill uuid mode", "FIXED_LEN_BYTE_ARRAY UUID"],
    ["uuid", "fill uuid with 'none'", "BYTE_ARRAY STRING"],
  ])("%s after `%s` is %s", async (name, program, storage) => {
    for (const onChange of [undefined, () => {}]) {
      const copy = await repairBytes(program, scalars, { onChange });
      expect(storageOf(copy, name)).toBe(storage);
      expect(await toCsv(copy)).toBe(await toCsv(scalars, program));
    }
  });

  test.each([
    ["dropna", "REQUIRED"],
    ["fill v forward", "REQUIRED"],
    ["v = nvl(v + 1, 0)", "REQUIRED"],
    ["v = nullif(v, 1)", "OPTIONAL"],
    ["", "OPTIONAL", { null: ["1"] }],
  ])("that was required is, after `%s`, %s", async (program, repetition, options) => {
    const input = written([1, 2], { type: "INT32", repetition_type: "REQUIRED", field_id: 7 });
    const copy = await repairBytes(program, input, options);
    expect(elementOf(copy, "v")).toMatchObject({ repetition_type: repetition, field_id: 7 });
    expect(await toCsv(copy)).toBe(await repairText(program, input, { ...options, to: "csv" }));
  });

  test("keeps the fields beside the one that is filled", async () => {
    const input = written(
      [{ n: 1, u: 2, w: null }, null],
      { num_children: 3 },
      { name: "n", type: "INT32", repetition_type: "REQUIRED" },
      ...["u", "w"].map((name) => ({
        name,
        type: "INT32",
        converted_type: "UINT_8",
        repetition_type: "OPTIONAL",
      })),
    );
    const { schema } = footerOf(input).metadata;
    expect(footerOf(await repairBytes("fill v forward", input)).metadata.schema).toEqual(schema);
    expect(storageOf(await repairBytes("fill v.w with 9", input), "w")).toBe("INT32 UINT_8");
    const copy = await repairBytes("fill v.w with -1", input);
    expect(["u", "w"].map((name) => storageOf(copy, name))).toEqual(["INT32 UINT_8", "INT32 INT_16"]);
    expect(await valuesOf(copy)).toEqual([{ v: { n: 1, u: 2, w: -1 } }, { v: { n: null, u: null, w: -1 } }]);
  });
});

describe("joined inputs", () => {
  const time = (repetition_type, converted_type, ...data) =>
    written(data, {
      type: converted_type === "TIME_MILLIS" ? "INT32" : "INT64",
      converted_type,
      repetition_type,
    });

  test("make a column required only if each has it so", async () => {
    const part = (repetition_type, ...data) => written(data, { type: "INT32", repetition_type });
    const both = await joined("", [part("REQUIRED", 1), part("REQUIRED", 2)]);
    expect(elementOf(both, "v").repetition_type).toBe("REQUIRED");
    expect(await valuesOf(await joined("", [part("REQUIRED", 1), part("OPTIONAL", null, 2)]))).toEqual(
      [1, null, 2].map((v) => ({ v })),
    );
  });

  test("keep the values of a type that only passes through, or are refused", async () => {
    const first = time("REQUIRED", "TIME_MILLIS", 1);
    expect(await valuesOf(await joined("", [first, time("OPTIONAL", "TIME_MILLIS", null, 2)]))).toEqual(
      [1, null, 2].map((v) => ({ v })),
    );
    await expect(joined("", [first, time("REQUIRED", "TIME_MICROS", 1n)])).rejects.toMatchObject({
      code: "COLUMN_MISMATCH",
    });
    const other = await repairBytes("y = 1; drop v", first);
    expect(await valuesOf(await joined("drop y", [other, first], { union: true }))).toEqual([
      { v: null },
      { v: 1 },
    ]);
  });
});

test("types without values in a program pass through, with or without their records", async () => {
  const copy = await repairBytes("drop name; fill * with 0", awkward);
  for (const name of ["clock", "huge"]) expect(chunkOf(copy, name)).toEqual(chunkOf(awkward, name));
  const [first] = await valuesOf(copy);
  expect(await valuesOf(await repairBytes("dropna clock", copy))).toEqual([first]);
  await expect(repairBytes("y = clock", copy)).rejects.toMatchObject({ code: "UNSUPPORTED_DATATYPE" });
});

test("such types do not stop a glob, a preview or a profile, and a reject keeps their values", async () => {
  const cwd = folder({ "in.parquet": await repairBytes("drop name", awkward) });
  const call = (...args) => nullfix([...args, "in.parquet"], { cwd });
  expect(await call("fill * forward", "-o", "out.parquet")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("passes over clock (TIME)"),
  });
  expect(await call("dropna clock", "--preview")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("dropped"),
  });
  expect((await call("fill clock forward", "--preview")).stderr).toContain("UNSUPPORTED_DATATYPE");
  expect((await call("profile")).stdout).toMatch(/clock +TIME +1 [^]*in.parquet --preview\n/);
  await call("check id > 1", "--rejects", "bad.jsonl", "-o", "out.parquet");
  const { record } = JSON.parse(fs.readFileSync(path.join(cwd, "bad.jsonl"), "utf8"));
  expect(JSON.parse(record)).toMatchObject({ id: 1, clock: 1, huge: expect.any(String) });
});

test.runIf(process.platform === "linux")("a limit on the address space only slows a run", async () => {
  const node = [process.execPath, COMMAND, "fill * backward", "--to", "parquet"];
  for (const input of [orders, lines("a,b", ",1", "2,")]) {
    const bytes = execFileSync("sh", ["-c", 'ulimit -v 32000000; exec "$@"', "sh", ...node], { input });
    expect(await toCsv(bytes)).toBe(await toCsv(input, "fill * backward"));
  }
});

test("a Node without WebAssembly writes the same values", async () => {
  for (const [input, ...flags] of [
    [encodings, "--compression", "lz4"],
    [orders, "--compression", "snappy"],
    [scalars],
  ]) {
    const program = "fill * forward";
    const { bytes, stderr } = await nullfix([program, ...flags], { stdin: input, nodeFlags: ["--jitless"] });
    expect(await toCsv(bytes), stderr).toBe(await toCsv(input, program));
  }
});

test("a binary value outlasts the batch that brought it back from disk", async () => {
  const rows = Array.from(
    { length: 200 },
    (_, at) => `${at % 100 === 99 ? 1 : ""},${at % 50 === 0 ? `value ${at}` : ""}`,
  );
  const input = await repairBytes("s = cast(s as binary)", lines("x,s", ...rows), {
    from: "csv",
    to: "parquet",
  });
  const program = "fill x backward; fill s forward; s = cast(s as string)";
  expect(await repairText(program, input, { to: "csv", blockSize: 64, jobs: 1 })).toBe(
    lines("x,s", ...rows.map((_, at) => `1,value ${at - (at % 50)}`)),
  );
});
