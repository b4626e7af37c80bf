// Random tables, before they take a format. A cell is its text, or null.

const TEXTS = [
  ...[
    "Ada",
    "bo",
    "Mary Ann",
    "x",
    "a-b-c",
    "MiXed case",
    "007",
    "12.50",
    "true",
    "NAN",
    "NA\t",
    "2024-01-31",
  ],
  ...[" padded ", "end ", "a,b", "a;b", "a|b", "a\tb", 'say "hi"', '5" pipe', "two\nlines", "cr\r\nlf"],
  ...["Köln", "straße", "ÉCOLE", "İstanbul", "ΟΔΟΣ", "ǆ", "日本語", "a😀b", "e\u0301", "\u00a0nbsp"],
  ...["=1+1", "+x", "-y", "@z", "back\\slash", "50%_", "it's", "#hash", "long text ".repeat(9)],
];
const KEYS = ["a", "b", "A", "a ", "1", "01", "1.0", "é", "x,y", 'q"', "north-east-by-north-region"];
const ODD_NUMBERS = ["0", "-0", "007", "+5", "1e3", "2.5E-2", ".5", "5.", "0.00", "-0.0", "0.000001"];
const LONG_NUMBERS = ["123456789012345", "9007199254740993", "0.1234567890123456789", "99999999999.9999"];
const UNREADABLE = ["n/a", "$12.50", "1,5", "2024-02-30", "1 2", "é", "-"];
const DAY = 86_400_000;
const START = Date.UTC(2023, 11, 25);

const dateAt = (time) => new Date(time).toISOString().slice(0, 10);
function timestampAt(random, time, zoned) {
  const text = new Date(time).toISOString().slice(0, time % 1000 ? 23 : 19);
  return zoned ? text + random.pick(["Z", "+00:00"]) : text.replace("T", random.pick([" ", " ", "T"]));
}

const integer = (random) => () => String(random.chance(0.15) ? 0 : random.int(-20, 120));
const decimal = (random) => () => (random.int(-5000, 50000) / 100).toFixed(random.pick([0, 1, 2, 2]));
const anyNumber = (random) => () =>
  random.chance(0.3) ? random.pick(random.chance(0.25) ? LONG_NUMBERS : ODD_NUMBERS) : decimal(random)();
const oneFrom = (items, most) => (random) => {
  const chosen = random.some(items, 2, most);
  return () => random.pick(chosen);
};
const rising = (start, steps, print) => (random) => {
  let position = start;
  const zoned = random.chance(0.3);
  return () => print((position += random.pick(steps)), random, zoned);
};

/**
 * `kind` says which expressions suit a column, and `types` what it may be declared as.
 * `values(random)` gives the function that makes one table's cells.
 */
const COLUMNS = [
  { name: "site", kind: "text", key: true, types: ["string"], values: oneFrom(KEYS, 4) },
  { name: "région", kind: "text", key: true, types: ["string"], values: oneFrom(KEYS, 3) },
  { name: "lot", kind: "number", key: true, types: ["int"], values: oneFrom(["1", "2", "01", "30"], 3) },
  { name: "n", kind: "number", types: ["int", "bigint", "smallint"], values: integer },
  { name: "q1", kind: "number", types: ["int", "double"], values: integer },
  { name: "q2", kind: "number", types: ["decimal(10,2)", "float"], values: decimal },
  { name: "q3", kind: "number", types: ["double", "decimal(38,10)"], values: anyNumber },
  { name: "unit price", kind: "number", types: ["decimal(12,3)", "double"], values: decimal },
  { name: "first_name", kind: "text", types: ["string"], values: oneFrom(TEXTS, 12) },
  { name: "last_name", kind: "text", types: ["string"], values: oneFrom(TEXTS, 5) },
  { name: "zip", kind: "text", types: ["string"], values: oneFrom(["00501", "12345", "7", "1.50"], 4) },
  { name: "ok", kind: "boolean", types: ["boolean"], values: oneFrom(["true", "false"], 2) },
  {
    name: "born",
    kind: "date",
    types: ["date"],
    values: (random) => () => dateAt(START + random.pick([random.int(0, 70), random.int(-30000, 900)]) * DAY),
  },
  {
    name: "seen",
    kind: "timestamp",
    types: ["timestamp", "timestamp_ntz"],
    values: (random) => () => timestampAt(random, START + random.int(0, 4e7) * 500, random.chance(0.2)),
  },
  { name: "pos", kind: "number", axis: true, types: ["int"], values: rising(-3, [0, 1, 1, 2, 7], String) },
  {
    name: "km",
    kind: "number",
    axis: true,
    types: ["double", "decimal(8,2)"],
    values: rising(0, [0, 0.25, 1, 1.5], String),
  },
  {
    name: "day",
    kind: "date",
    axis: true,
    types: ["date"],
    values: rising(START, [0, DAY, 3 * DAY], dateAt),
  },
  {
    name: "at",
    kind: "timestamp",
    axis: true,
    types: ["timestamp"],
    values: rising(START, [0, 1500, 60_000, 3_600_000, DAY], (time, random, zoned) =>
      timestampAt(random, time, zoned),
    ),
  },
  {
    name: "buyer",
    kind: "object",
    types: [],
    values: oneFrom(
      ['{"city":"Oslo","age":31}', '{"city": null, "age": 1.50}', '{"age":null}', "{}", '{"city":"\\u00c9"}'],
      5,
    ),
  },
  { name: "tags", kind: "array", types: [], values: oneFrom(['["a",null]', "[]", "[null, 1.50,2e3]"], 3) },
];

/** `dirty` tables have unreadable values, and axes that go back or have no value. */
export function randomTable(random, dirty) {
  const chosen = random.chance(0.03)
    ? random.some(COLUMNS, 1, 2)
    : [
        ...random.some(
          COLUMNS.filter(({ key }) => key),
          1,
          3,
        ),
        ...random.some(
          COLUMNS.filter(({ axis }) => axis),
          1,
          2,
        ),
        ...random.some(
          COLUMNS.filter(({ key, axis }) => !key && !axis),
          2,
          9,
        ),
      ];
  const columns = random.shuffle(chosen);
  const length = random.chance(0.04) ? random.pick([0, 1, random.int(150, 400)]) : random.int(4, 36);
  const rows = Array.from({ length }, () => ({}));
  for (const { name, kind, key, axis, values } of columns) {
    const next = values(random);
    const nullShare = axis ? 0 : key ? random.pick([0, 0.15]) : random.pick([0.1, 0.3, 0.3, 0.5, 0.5, 0.9]);
    for (const row of rows) {
      row[name] = random.chance(nullShare) ? null : next();
      if (dirty && kind !== "text" && random.chance(0.03))
        row[name] = random.pick(axis ? [null, rows[0][name], "n/a"] : UNREADABLE);
    }
  }
  return { columns, rows };
}
