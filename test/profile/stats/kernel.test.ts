import fc from "fast-check";
import { expect, test } from "vitest";
import { formatOptionsOf } from "../../../src/exec/options/format-options.js";
import { dialectOf } from "../../../src/formats/csv/dialect.js";
import { format } from "../../../src/formats/csv/index.js";
import { analyze } from "../../../src/plan/logical/analyze.js";
import { decodedStats } from "../../../src/profile/stats/decoded-stats.js";
import { KernelStats } from "../../../src/profile/stats/kernel-stats.js";
import { rulesOf } from "../../../src/profile/stats/rules.js";
import { UNTYPED } from "../../../src/types/data-type.js";
import { AWKWARD, CLEAN, csvOf, DISGUISED, tables } from "../cells.js";
import { reportOf } from "../support.js";

const anyTable = tables([...CLEAN, ...AWKWARD], fc.oneof(DISGUISED, ...AWKWARD));
const anyOptions = fc.record(
  {
    null: fc.subarray(["NA", "-999", "7", "Farah", "2024-01-15", "x", 'a"b', "é"]),
    nullIn: fc.constant(["c0=99", "c1=US"]),
    strictNulls: fc.boolean(),
    decimalComma: fc.boolean(),
    schema: fc.constant("c1 int"),
  },
  { requiredKeys: [] },
);

function statsCollectors(width, options) {
  const columns = Array.from({ length: width }, (_, column) => ({ name: `c${column}`, type: UNTYPED }));
  const plan = analyze([], { kind: "table", columns, names: "headings" }, options, { readAll: true });
  const readSpec = { format: "csv", dialect: dialectOf({}, "|"), width, spare: 0 };
  const conversion = {
    plan,
    readSpec,
    options: formatOptionsOf(options),
    positions: [...columns.keys()],
    patched: true,
  };
  const rules = rulesOf(plan, "csv");
  return [KernelStats.of(conversion, rules), decodedStats(format, conversion, rules)];
}

/** Without what may differ: the order of lists, the sign of zero, and notes that count nothing. */
const comparable = ({ stats, lines, noteCounts }) => ({
  lines,
  records: stats.records,
  noteCounts: [noteCounts.short ?? 0, noteCounts.bare ?? 0],
  figures: Array.from(stats.figures, (figure) => figure + 0),
  tokenCounts: stats.tokenCounts.map((tokenCount) => JSON.stringify(tokenCount)).sort(),
  presence: Array.from({ length: stats.presence.length / 3 }, (_, at) =>
    stats.presence.slice(3 * at, 3 * at + 3).join(),
  ).sort(),
});

test("the kernel takes a well-formed block, and counts what the decoder counts", () => {
  const property = fc.property(
    anyTable,
    anyOptions,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.nat(),
    (rows, options, lineEnd, odd) => {
      const [kernel, decoder] = statsCollectors(rows[0].length, options);
      const lines = rows.map((row) => row.join("|"));
      lines.splice(odd % lines.length, 0, ["", "12", `${lines[0]}||`][odd % 3]);
      const block = { bytes: Buffer.from(lines.join(lineEnd) + (odd % 2 ? lineEnd : "")) };
      expect(comparable(kernel.take(block))).toEqual(comparable(decoder(block)));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 100 });
});

test.each(['1|5" pipe\n', '1|"open\n', "1|2|3\n", "1|2\n  \n"])(
  "the kernel leaves %j to the decoder",
  (text) => {
    expect(statsCollectors(2, {})[0].take({ bytes: Buffer.from(text) })).toBeUndefined();
  },
);

test("the report is the same for any engine, block size and split into inputs", async () => {
  const property = fc.asyncProperty(
    anyTable,
    anyOptions,
    fc.integer({ min: 1, max: 900 }),
    async (rows, some, blockSize) => {
      const options = { ...some, from: "csv", delimiter: "|" };
      const whole = await reportOf(csvOf(rows), options);
      expect(await reportOf(csvOf(rows), { ...options, blockSize, engine: "interpreted" })).toEqual(whole);
      const parts = [rows.slice(0, blockSize % rows.length), rows.slice(blockSize % rows.length)];
      const texts = parts.filter((part) => part.length > 0).map((part) => csvOf(part));
      expect(await reportOf(texts, { ...options, blockSize })).toEqual(whole);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 12 });
});

test("threads give the same report, and the same first bad record", async () => {
  const rows = fc.sample(anyTable, { seed: 3, numRuns: 1 })[0];
  const text = csvOf(Array(40).fill(rows).flat());
  const options = { from: "csv", delimiter: "|", null: ["NA"] };
  const threads = { ...options, jobs: 3, blockSize: 2000 };
  expect(await reportOf(text, threads)).toEqual(await reportOf(text, options));
  await expect(reportOf(`${text}1|2|3|4|5|6\n${text}1|2|3|4|5|6\n`, threads)).rejects.toMatchObject({
    code: "MALFORMED_RECORD",
    line: text.split("\n").length,
  });
});
