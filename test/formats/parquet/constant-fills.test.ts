// Chunks that are filled with a constant, or lose records, without their values going through a loop.
import { parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { chunkRange } from "../../../src/formats/parquet/footer/chunk.js";
import { repairBytes } from "../../support/command.js";
import { footerOf } from "../../support/parquet-footers.js";

const COUNT = 600;
const column = (name, type, valueAt) => ({
  name,
  type,
  data: Array.from({ length: COUNT }, (_, at) => valueAt(at)),
});
const input = Buffer.from(
  parquetWriteBuffer({
    codec: "UNCOMPRESSED",
    pageSize: 500,
    columnData: [
      column("id", "INT32", (at) => at),
      column("name", "STRING", (at) => (at % 7 ? ["ann", "secret", "bo"][at % 3] : null)),
      column("few", "DOUBLE", (at) => [1.5, NaN, null, 0][at % 4]),
      column("many", "DOUBLE", (at) => (at === 400 ? NaN : at / 8)),
    ],
  }),
);
const valuesOf = (bytes) => parquetReadObjects({ file: new Uint8Array(bytes).buffer });
const chunkOf = (bytes, leaf) => {
  const { start, end } = chunkRange(footerOf(bytes).metadata.row_groups[0].columns[leaf].meta_data);
  return bytes.subarray(start, end);
};

test.each([undefined, 1000])(
  "a constant takes the place of null and NaN, in blocks of %s",
  async (blockSize) => {
    const output = await repairBytes("fill * with 0", input, { blockSize, jobs: 1 });
    expect(await valuesOf(output)).toEqual(
      (await valuesOf(input)).map(({ id, name, few, many }) => ({
        id,
        name: name ?? "0",
        few: few || 0,
        many: many || 0,
      })),
    );
    expect(chunkOf(output, 0)).toEqual(chunkOf(input, 0));
  },
);

test("coalesce leaves NaN, and a later statement sees the constant", async () => {
  const rows = await valuesOf(
    await repairBytes("few = coalesce(few, 9); fill name with 'x'; where name = 'x'", input),
  );
  expect(rows.slice(0, 4).map(({ id, few }) => [id, few])).toEqual([
    [0, 1.5],
    [7, 0],
    [14, 9],
    [21, NaN],
  ]);
});

test("nothing of a dropped record stays in a dictionary", async () => {
  const output = await repairBytes("where id % 3 != 1", input);
  expect([input.includes("secret"), output.includes("secret")]).toEqual([true, false]);
  expect(await valuesOf(output)).toEqual((await valuesOf(input)).filter(({ id }) => id % 3 !== 1));
});

test("text that is not UTF-8 is still a bad record", async () => {
  const damaged = Buffer.from(input);
  const chunk = chunkOf(damaged, 1);
  chunk[chunk.indexOf("secret")] = 0xc0;
  await expect(repairBytes("fill name with 'x'", damaged)).rejects.toMatchObject({ line: 2 });
  const kept = await valuesOf(await repairBytes("fill name with 'x'", damaged, { onError: "skip" }));
  expect(new Set(kept.map(({ name }) => name))).toEqual(new Set(["x", "bo", "ann"]));
});
