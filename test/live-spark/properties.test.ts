// What pandas, Polars and pyarrow keep in a footer's properties stays true of a repaired file.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { nullfix } from "../support/command.js";
import { peersPython, startPython } from "./peers/process.js";

let root, python;

beforeAll(() => {
  root = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-properties-"));
  python = startPython(peersPython(), "readers.py", root);
});

afterAll(async () => {
  await python?.stop();
  fs.rmSync(root, { recursive: true, force: true });
});

const READ = {
  pandas: "out = pd.read_parquet('out.parquet')",
  polars: "out = pl.read_parquet('out.parquet')",
  pyarrow: "out = pq.read_table('out.parquet')",
};

const write = (code) => python.call("evaluate", code, "None");
const seenBy = (reader, expression) => python.call("evaluate", READ[reader], expression);

/** Repairs a.parquet, or the inputs named, and gives the notes. */
async function repair(program, ...args) {
  const inputs = args.length > 0 ? args : ["a.parquet"];
  const { code, stderr } = await nullfix([program, ...inputs, "-o", "out.parquet"], { cwd: root });
  expect(code, stderr).toBe(0);
  return stderr;
}

const BOTH = ["a.parquet", "b.parquet"];

test("an Enum gains a value at its end, and wider indexes when it needs them", async () => {
  await write(`levels = [f"é;{n}" for n in range(255)]
pl.DataFrame({"e": pl.Series(["é;7", None, None], dtype=pl.Enum(levels)), "n": [1, 2, 3]}).write_parquet("a.parquet")`);
  await repair("fill e with concat('new ', n)");
  expect(await seenBy("polars", "[out['e'].to_list(), out['e'].dtype.categories.to_list()[-3:]]")).toEqual([
    ["é;7", "new 2", "new 3"],
    ["é;254", "new 2", "new 3"],
  ]);
  expect(await seenBy("pyarrow", "out['e'].to_pylist()")).toEqual(["é;7", "new 2", "new 3"]);
});

test("an Enum inside a struct gains its own values only", async () => {
  await write(`kind = pl.Struct({"a": pl.Enum(["p"]), "b": pl.Enum(["q"])})
pl.DataFrame({"s": pl.Series([{"a": None, "b": "q"}], dtype=kind)}).write_parquet("a.parquet")`);
  await repair("fill s.a with 'z'");
  expect(await seenBy("polars", "[f.dtype.categories.to_list() for f in out['s'].dtype.fields]")).toEqual([
    ["p", "z"],
    ["q"],
  ]);
});

test("joined inputs make one Enum of their values", async () => {
  await write(`pl.DataFrame({"e": pl.Series(["b"], dtype=pl.Enum(["b", "a"]))}).write_parquet("a.parquet")
pl.DataFrame({"e": pl.Series(["c"], dtype=pl.Enum(["c", "d"]))}).write_parquet("b.parquet")
pl.DataFrame({"e": ["plain"]}).write_parquet("c.parquet")`);
  await repair("", ...BOTH);
  expect(await seenBy("polars", "out['e'].dtype.categories.to_list()")).toEqual(["b", "a", "c", "d"]);
  await repair("", "a.parquet", "c.parquet");
  expect(await seenBy("polars", "out['e'].to_list()")).toEqual(["b", "plain"]);
});

test("ordered categories gain a value at their end, past 127 too", async () => {
  await write(`levels = [f"v{n}" for n in range(126, 0, -1)]
pd.DataFrame({"c": pd.Categorical(["v1"] + [None] * 4, levels, True), "n": range(5)}).to_parquet("a.parquet")`);
  await repair("fill c with concat('w', n)");
  expect(
    await seenBy("pandas", "[list(out.c), out.c.cat.ordered, list(out.c.cat.categories[[0, 125, 129]])]"),
  ).toEqual([["v1", "w1", "w2", "w3", "w4"], true, ["v126", "v1", "w4"]]);
});

test("categories outlive the last record", async () => {
  await write(`pd.DataFrame({"c": pd.Categorical([None], ["z", "a"], True)}).to_parquet("a.parquet")`);
  await repair("dropna");
  expect(await seenBy("pandas", "[len(out), out.c.cat.ordered]")).toEqual([0, true]);
});

test("a range index is kept, joined, or given up with a note", async () => {
  await write(`for name, start in ("a", 100), ("b", 104):
    pd.DataFrame({"x": [None, 1]}, pd.RangeIndex(start, start + 4, 2, name="id")).to_parquet(f"{name}.parquet")`);
  const index = () => seenBy("pandas", "[out.index.name, *out.index]");
  expect(await repair("y = x")).toBe("");
  expect(await index()).toEqual(["id", 100, 102]);
  expect(await repair("", ...BOTH)).toBe("");
  expect(await index()).toEqual(["id", 100, 102, 104, 106]);
  // As many records are left as the first range has, so pandas would believe it.
  expect(await repair("dropna", ...BOTH)).toContain("The pandas index id");
  expect(await index()).toEqual([null, 0, 1]);
});

test("an index loses a level that is dropped", async () => {
  await write(`pd.DataFrame({"k": ["a"], "j": [5], "x": [1]}).set_index(["k", "j"]).to_parquet("a.parquet")`);
  await repair("drop k");
  expect(await seenBy("pandas", "[out.index.name, *out.index.tolist(), *out.columns]")).toEqual([
    "j",
    5,
    "x",
  ]);
});

test("a new column joins labels that are not plain text", async () => {
  await write(`pd.DataFrame([[1, 2]]).to_parquet("a.parquet")
pd.DataFrame([[1]], columns=pd.MultiIndex.from_tuples([("a", "b")])).to_parquet("b.parquet")`);
  const labels = () => seenBy("pandas", "out.columns.tolist()");
  expect(await repair("`2` = 1")).toBe("");
  expect(await labels()).toEqual([0, 1, 2]);
  expect(await repair("y = 1")).toContain("labels as text");
  expect(await labels()).toEqual(["0", "1", "y"]);
  await repair('`it\'s "y"` = 1', "b.parquet");
  expect(await labels()).toEqual([
    ["a", "b"],
    [`it's "y"`, ""],
  ]);
});

test("a column of another type keeps its family of dtypes, and a frame its attributes", async () => {
  await write(`frame = pd.DataFrame({"m": pd.array([1, None], "Int8"), "a": pd.array([1, None], "int8[pyarrow]"),
    "c": pd.Categorical(["1", None]), "p": pd.period_range("2024", periods=2, freq="M"), "none": None})
frame.attrs = {"serial": 2**70 + 1, "gain": float("nan")}
frame.to_parquet("a.parquet")`);
  await repair("fill m with 1000; a = a / 2; c = nvl(int(c), 0); p = string(p); fill none with true");
  expect(await seenBy("pandas", "[*map(str, out.dtypes), str(out.attrs)]")).toEqual([
    ...["Int32", "double[pyarrow]", "int32", "str", "bool"],
    "{'serial': 1180591620717411303425, 'gain': nan}",
  ]);
});

test("a time zone outlives a change of unit", async () => {
  await write(
    `pq.write_table(pa.table({"t": pa.array([0, None], pa.timestamp("ms", "Asia/Tokyo"))}), "a.parquet")`,
  );
  await repair("fill t with timestamp '2024-01-01 00:00:00.000001'");
  expect(await seenBy("pyarrow", "str(out['t'].type)")).toBe("timestamp[us, tz=Asia/Tokyo]");
});

test("a list keeps its fixed size while its values have it", async () => {
  await write(
    `pl.DataFrame({"v": pl.Series([[1, 2], None], dtype=pl.Array(pl.Int32, 2))}).write_parquet("a.parquet")`,
  );
  const column = () => seenBy("polars", "[str(out['v'].dtype), out['v'].to_list()[1]]");
  await repair("fill v with array(0, 0)");
  expect(await column()).toEqual(["Array(Int32, shape=(2,))", [0, 0]]);
  await repair("fill v with array(0)");
  expect(await column()).toEqual(["List(Int32)", [0]]);
});

test("a column that only a later input has keeps its type", async () => {
  await write(`duckdb.execute("copy (select 1::bigint id) to 'a.parquet'")
pd.DataFrame({"id": [2], "wait": pd.to_timedelta([1], unit="h").as_unit("s")}).to_parquet("b.parquet")
pd.DataFrame({"id": [3], "wait": [None]}).to_parquet("c.parquet")`);
  for (const first of ["a.parquet", "c.parquet"]) {
    await repair("", "--union", first, "b.parquet");
    expect(await seenBy("pandas", "[str(out.wait.dtype), str(out.wait[1])]")).toEqual([
      "timedelta64[s]",
      "0 days 01:00:00",
    ]);
  }
});

test("new columns of every type are read as their Parquet types say", async () => {
  await write(`pl.DataFrame({"id": [1]}).write_parquet("a.parquet")
pd.DataFrame({"id": [1]}).to_parquet("b.parquet")
duckdb.execute("copy (select 1::bigint id) to 'c.parquet'")`);
  const types = [
    "boolean",
    "tinyint",
    "smallint",
    "int",
    "float",
    "double",
    "decimal(30,2)",
    "string",
    "binary",
    "date",
  ];
  const more = ["timestamp", "timestamp_ntz", "array<int>", "map<string,array<date>>", "struct<a:int>"];
  const program = [...types, ...more].map((type, index) => `c${index} = cast(null as ${type})`).join(";");
  const seen = async (input) => {
    await repair(program, input);
    const described = {
      pandas: "str(out.dtypes)",
      polars: "str(out.schema)",
      pyarrow: "str(out.schema.types)",
    };
    const answers = [];
    for (const [reader, expression] of Object.entries(described))
      answers.push(await seenBy(reader, expression));
    return answers;
  };
  const withoutProperties = await seen("c.parquet");
  expect(await seen("a.parquet")).toEqual(withoutProperties);
  expect(await seen("b.parquet")).toEqual(withoutProperties);
});

test("a renamed column keeps what only Arrow and pandas know of it", async () => {
  await write(`pd.DataFrame({
    "at": pd.to_datetime(["2024-01-31", None]).tz_localize("Asia/Tokyo").as_unit("us"),
    "took": pd.to_timedelta([1, None], unit="s").as_unit("ms"),
    "size": pd.Categorical(["s", None], ["s", "m", "l"], ordered=True),
    "n": pd.array([1, None], "Int16"),
}).to_parquet("a.parquet")`);
  await repair("select took AS at, at AS took, size AS grade, n AS count, 'x' AS n; fill grade with 'm'");
  expect(await seenBy("pandas", "[str(each) for each in out.dtypes[:4]] + list(out.columns)")).toEqual([
    ...["timedelta64[ms]", "datetime64[us, Asia/Tokyo]", "category", "Int16"],
    ...["at", "took", "grade", "count", "n"],
  ]);
  expect(await seenBy("pandas", "[list(out.grade.cat.categories), list(out.grade), list(out.n)]")).toEqual([
    ["s", "m", "l"],
    ["s", "m"],
    ["x", "x"],
  ]);
  expect(await seenBy("polars", "[out['at'].dtype.time_unit, out['took'].dtype.time_zone]")).toEqual([
    "ms",
    "Asia/Tokyo",
  ]);
});

test("nested paths keep the Arrow types of the fields that stay", async () => {
  await write(`item = pa.struct([("fax", pa.string()), ("took", pa.duration("ms")), ("at", pa.timestamp("us", "Asia/Tokyo")),
    ("kind", pa.dictionary(pa.int8(), pa.string())), ("qty", pa.int16())])
rows = [[{"fax": "1", "took": 5, "at": 0, "kind": "a", "qty": None}, {"kind": None}], [{}, None]]
pq.write_table(pa.table({"items": pa.array(rows, pa.large_list(item)), "pair": pa.array([[1, None], [None, 2]], pa.list_(pa.int8(), 2))}), "a.parquet")`);
  await repair("drop items[*].fax; fill items[*].qty, pair[*] with 0; fill items[*].kind with 'b'");
  expect(await seenBy("pyarrow", "[str(each) for each in out.schema.types]")).toEqual([
    "large_list<element: struct<took: duration[ms], at: timestamp[us, tz=Asia/Tokyo], kind: dictionary<values=string, indices=int8, ordered=0>, qty: int16>>",
    "fixed_size_list<element: int8>[2]",
  ]);
  expect(
    await seenBy(
      "pyarrow",
      "[[each and [each['kind'], each['qty']] for each in row] for row in out['items'].to_pylist()]",
    ),
  ).toEqual([
    [
      ["a", 0],
      ["b", 0],
    ],
    [["b", 0], null],
  ]);
  expect(await seenBy("pandas", "[list(map(int, pair)) for pair in out.pair]")).toEqual([
    [1, 0],
    [0, 2],
  ]);
});
