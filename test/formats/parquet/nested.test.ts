// Nested paths over Parquet: the values, and what the schema keeps.
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { chunkRange } from "../../../src/formats/parquet/footer/chunk.js";
import { lines, repairBytes, repairText } from "../../support/command.js";
import { observe } from "../../support/engines.js";
import { footerOf, parquetFixture, propertiesOf, withProperties } from "../../support/parquet-footers.js";

const required = { repetition_type: "REQUIRED" };
const optional = { repetition_type: "OPTIONAL" };
const text = { type: "BYTE_ARRAY", converted_type: "UTF8" };

const ORDERS = Buffer.from(
  parquetWriteBuffer({
    columnData: [
      {
        name: "items",
        data: [
          [
            { sku: "a", qty: null, day: null },
            { sku: "b", qty: 2, day: null },
          ],
          [],
          null,
        ],
      },
      { name: "buyer", data: [{ id: 1, fax: "1" }, null, { id: 3, fax: null }] },
    ],
    schema: [
      { name: "root", num_children: 2 },
      { name: "items", ...optional, converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      { name: "item", ...required, num_children: 3 },
      { name: "sku", ...required, ...text },
      { name: "qty", ...optional, type: "INT32", converted_type: "UINT_8", field_id: 7 },
      { name: "day", ...optional, type: "INT32", converted_type: "DATE" },
      { name: "buyer", ...optional, num_children: 2 },
      { name: "id", ...required, type: "INT32" },
      { name: "fax", ...optional, ...text },
    ],
  }),
);

const schemaOf = (bytes) =>
  footerOf(bytes)
    .metadata.schema.slice(1)
    .map(({ name, repetition_type: repetition, converted_type: converted, type }) =>
      [name, repetition === "REQUIRED" && "required", converted ?? type].filter(Boolean).join(" "),
    );

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  const repair = (program, input = ORDERS) => repairBytes(program, input, { engine });
  const valuesOf = (bytes, items) => repairText(`select ${items}`, bytes, { to: "csv", noHeader: true });

  test("a fill keeps the whole schema, and passes over the fields that cannot take its value", async () => {
    const { bytes, notes } = await observe("fill items[*].* with 0", ORDERS, { from: "parquet", engine });
    expect(footerOf(bytes).metadata.schema).toEqual(footerOf(ORDERS).metadata.schema);
    expect(await valuesOf(bytes, "items.qty, size(items)")).toBe(lines('"[0,2]",2', "[],0", ","));
    expect(notes).toEqual(["The fill passes over items[*].day (date), which cannot take 0."]);
  });

  test.each([
    ["fill items[*].qty with -1", { "qty UINT_8": ["qty INT_16"] }, "items.qty", '"[-1,2]"'],
    ["fill items[*].QTY with 0.5D", { "qty UINT_8": ["qty DOUBLE"] }, "items.qty", '"[0.5,2.0]"'],
    ["items[*].sku = nullif(_, 'a')", { "sku required UTF8": ["sku UTF8"] }, "items.sku", '"[null,""b""]"'],
    ["items[*].n = 1", { "day DATE": ["day DATE", "n INT32"] }, "items.n", '"[1,1]"'],
    ["drop items[*].qty, buyer.fax", { "qty UINT_8": [], "fax UTF8": [] }, "buyer", '"{""id"":1}"'],
    ["fill buyer.* backward", {}, "buyer.fax", "1"],
  ])("%s changes only that part of the schema", async (program, changes, items, first) => {
    const bytes = await repair(program);
    expect(schemaOf(bytes)).toEqual(schemaOf(ORDERS).flatMap((line) => changes[line] ?? line));
    expect((await valuesOf(bytes, items)).split("\n")[0]).toBe(first);
  });

  test("lists of lists, maps and lists in structs", async () => {
    const program = "fill grid[*][*], prices.*, points[*].`a.b`[*] with 9; drop points[*].__proto__, home";
    expect(await repairText("", await repair(program, parquetFixture("nested")), { to: "jsonl" })).toBe(
      lines(
        '{"grid":[[1,9],[],null],"prices":{"4611686018427387904":1.50,"1":9.00},"points":[{"a.b":["x","9"]},null,{"a.b":null}]}',
        '{"grid":[],"prices":{},"points":[{"a.b":[]}]}',
        '{"grid":null,"prices":null,"points":null}',
      ),
    );
  });
});

test.each(["fill items[*].qty with 0; drop buyer.id", "drop items[*].qty; items[*].n = 1"])(
  "%s copies the chunks of the other fields",
  async (program) => {
    const chunksOf = (bytes) =>
      footerOf(bytes)
        .metadata.row_groups[0].columns.filter(({ meta_data: meta }) =>
          /sku|fax/.test(meta.path_in_schema.join()),
        )
        .map(({ meta_data: meta }) => bytes.subarray(chunkRange(meta).start, chunkRange(meta).end));
    expect(chunksOf(await repairBytes(program, ORDERS))).toEqual(chunksOf(ORDERS));
  },
);

test("Spark's own schema loses a dropped field", async () => {
  const field = (name, type) => ({ name, type, nullable: true, metadata: { comment: name } });
  const struct = (...fields) => ({ type: "struct", fields });
  const schema = (...item) =>
    struct(
      field("items", { type: "array", elementType: struct(...item), containsNull: false }),
      field("buyer", struct(field("id", "integer"), field("fax", "string"))),
    );
  const key = "org.apache.spark.sql.parquet.row.metadata";
  const [sku, qty, day] = [field("sku", "string"), field("qty", "short"), field("day", "date")];
  const input = withProperties(ORDERS, { [key]: JSON.stringify(schema(sku, qty, day)) });
  expect(JSON.parse(propertiesOf(await repairBytes("drop items[*].qty", input))[key])).toEqual(
    schema(sku, day),
  );
});

test.each([
  ["fill items[*].qyt with 0", "FIELD_NOT_FOUND", /struct<sku/],
  ["drop items.qty", "INVALID_EXTRACT_BASE_FIELD_TYPE", /items\[\*\]\.qty/],
  ["fill buyer[*] with 0", "INVALID_EXTRACT_BASE_FIELD_TYPE", /buyer\.\*/],
  ["fill items[*].day with 0", "DATATYPE_MISMATCH", /type date/],
  ["drop buyer.*", "DATATYPE_MISMATCH", /Drop the struct itself/],
])("%s is refused before any record is read", async (program, code, hint) => {
  const { error } = await observe(program, ORDERS, { from: "parquet" });
  expect([error.code, error.hint, error.line]).toEqual([code, expect.stringMatching(hint), undefined]);
});
