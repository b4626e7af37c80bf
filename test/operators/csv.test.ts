import fs from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCsv, writeCsv } from "../../operators/index.js";
import { Decimal } from "../../src/index.js";
import { folder, lines } from "../support/command.js";
import { collect, settle } from "../support/sources.js";

const read = (csv, options) => collect(readCsv([csv], options));
const write = (records, options) => text(Readable.from(records).pipe(writeCsv(options)));

describe("readCsv", () => {
  const NULLS = lines("a,b", ",1", '"",2', "  ,3", "NA,4", '"NA",NA', "007");

  test.each([
    [{}, [null, null, null, "NA", "NA", "007"]],
    [{ null: ["NA"] }, [null, null, null, null, null, "007"]],
    [{ nullIn: ["b=NA"] }, [null, null, null, "NA", "NA", "007"]],
    [{ null: ["NA"], strictNulls: true }, [null, "", "  ", null, "NA", "007"]],
  ])("has the command's nulls with %o", async (options, expected) => {
    const records = await read(NULLS, options);
    expect(await read(NULLS, { ...options, engine: "auto" })).toEqual(records);
    expect(records.map(({ a }) => a)).toEqual(expected);
    expect(records.at(-1).b).toBe(null);
  });

  test("detects the dialect, a byte-order mark and gzip, and reads a folder in order", async () => {
    const root = folder({
      "p10.csv": "a,b\n3,",
      "p2.csv.gz": gzipSync('\ufeffa;b\r\n"x\n;";5" pipe\r\n\r\n'),
      "p3.csv": "",
    });
    expect(await collect(readCsv(root))).toEqual([
      { a: "x\n;", b: '5" pipe' },
      { a: "3", b: null },
    ]);
  });

  test("converts declared columns", async () => {
    expect(await read(lines("n,d,s", "007,1.5,007", ",,x"), { schema: "n int, d decimal(5,2)" })).toEqual([
      { n: 7, d: Decimal.parse("1.50"), s: "007" },
      { n: null, d: null, s: "x" },
    ]);
  });

  test("any heading is a key, but only once", async () => {
    expect((await read(lines("__proto__,constructor", "1,"))).map(Object.entries)).toEqual([
      [
        ["__proto__", "1"],
        ["constructor", null],
      ],
    ]);
    await expect(read(lines("a,a", "1,2"))).rejects.toMatchObject({ code: "COLUMN_ALREADY_EXISTS" });
  });

  test("a bad record has its line, and comes after the records before it", async () => {
    const csv = Buffer.from(lines("a,b", '"1\n",2', "1,2,3", "\xe9,2", "x,y", "4,5"), "latin1");
    const seen = [];
    await expect(collect(readCsv([csv]), seen)).rejects.toMatchObject({ code: "MALFORMED_RECORD", line: 4 });
    expect(seen).toHaveLength(1);

    const rejected = [];
    const onReject = ({ error, line }) => rejected.push([error, line]);
    expect(
      await collect(
        readCsv(
          [...csv].map((byte) => Uint8Array.of(byte)),
          { schema: "b int", onReject },
        ),
      ),
    ).toHaveLength(2);
    expect(rejected).toEqual([
      ["MALFORMED_RECORD", 4],
      ["UNDECODABLE_TEXT", 5],
      ["CAST_INVALID_INPUT", 6],
    ]);
  });

  test("an abort closes a silent source, and half a record is not given out", async () => {
    const source = new PassThrough();
    const controller = new AbortController();
    const records = readCsv(source, { signal: controller.signal });
    source.write("a,b\n1,2\n3,4\n5,");
    expect([(await records.next()).value, (await records.next()).value]).toEqual([
      { a: "1", b: "2" },
      { a: "3", b: "4" },
    ]);
    const waiting = records.next();
    await settle();
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ name: "AbortError" });
    expect(source.destroyed).toBe(true);
  });

  test.runIf(process.platform === "linux")("an early exit closes the file", async () => {
    const root = fs.realpathSync(folder({ "big.csv": `a,b\n${"1,2\n".repeat(100_000)}` }));
    const opened = () =>
      fs
        .readdirSync("/proc/self/fd")
        .filter(
          (fd) =>
            fs.existsSync(`/proc/self/fd/${fd}`) && fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(root),
        );
    const records = readCsv(`${root}/big.csv`);
    await records.next();
    expect(opened()).toHaveLength(1);
    await records.return();
    expect(opened()).toEqual([]);
  });

  test("a missing file is an error that names it", async () => {
    await expect(collect(readCsv(`${folder()}/gone.csv`))).rejects.toMatchObject({
      blame: "io",
      file: expect.stringMatching(/gone\.csv$/),
    });
  });
});

describe("writeCsv", () => {
  test("tells nulls from the strings that look like them", async () => {
    const records = [{ a: null, b: "" }, { a: "NA", b: undefined }, { b: 'x,"y"' }];
    expect(await write(records)).toBe(lines("a,b", ',""', "NA,", ',"x,""y"""'));
    expect(await write(records, { nullAs: "NA", delimiter: ";", noHeader: true })).toBe(
      lines('NA;""', '"NA";NA', 'NA;"x,""y"""'),
    );
  });

  test("writes JavaScript values as the command writes their types", async () => {
    const record = { f: false, n: 5n, d: new Date(0), x: Uint8Array.of(1), o: { k: [1] }, s: "=1", m: -5 };
    expect(await write([record], { noHeader: true, escapeFormulas: true })).toBe(
      `false,5,1970-01-01T00:00:00.000Z,AQ==,"{""k"":[1]}",'=1,-5\n`,
    );
  });

  test("a key that the header lacks is an error, unless columns are chosen", async () => {
    const records = [{ a: 1 }, { a: 2, b: 3 }];
    await expect(write(records)).rejects.toMatchObject({ code: "UNEXPECTED_COLUMN", line: 2 });
    expect(await write(records, { columns: ["b", "toString"] })).toBe(lines("b,toString", ",", "3,"));
    expect(await write([], { columns: ["a"] })).toBe("a\n");
    expect(await write([])).toBe("");
  });

  test("what it writes is read back, with strict nulls", () => {
    const value = fc.option(fc.string({ unit: fc.constantFrom(...'a ,"\r\né'), maxLength: 3 }), { freq: 3 });
    return fc.assert(
      fc.asyncProperty(
        fc.array(fc.record({ a: value, b: value }, { noNullPrototype: true })),
        async (records) => {
          expect(await read(await write(records), { strictNulls: true })).toEqual(records);
        },
      ),
      { seed: 1, numRuns: 50 },
    );
  });
});
