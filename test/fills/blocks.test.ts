// Gaps, groups and quotes straddle the edges of tiny blocks, which real workers take in any order.
import fc from "fast-check";
import { expect, test } from "vitest";
import { observe } from "../support/engines.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

const often = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const key = fc.constantFrom("a", '"a"', "b", '"b,\n""c"""', "a key of more than eight bytes", "é", "");
const number = often(
  [12, fc.constant("")],
  [6, fc.integer({ min: -99, max: 999 }).map((units) => (units / 10).toFixed(1))],
  [2, fc.constantFrom("007", '"12.50"', "1e2", "12345678901234567.5", "-0")],
  [1, fc.constantFrom("3", "3", "3", "x")],
);
const records = fc.array(
  fc.record({ g: key, h: key, v: number, w: number, step: fc.integer({ min: 0, max: 3 }) }),
  {
    minLength: 20,
    maxLength: 150,
    size: "max",
  },
);

const optional = (...texts) => fc.constantFrom("", "", ...texts);
const words = (...parts) => fc.tuple(...parts).map((list) => list.filter(Boolean).join(" "));
const columns = fc.constantFrom("fill v", "fill w, v", "fill * except (g, h, x, at, depth)");
const groups = optional("by g", "by g, h");
const statement = often(
  [
    6,
    words(
      columns,
      fc.constantFrom("forward", "backward", "linear", "nearest"),
      groups,
      optional("limit 2"),
      optional("maxgap 3"),
      optional(
        "along x",
        "along x within 4",
        "along at within 5 hours",
        "along depth",
        "along w unsorted",
        "along at unsorted within 5 hours",
        "along depth within 0.75",
      ),
    ),
  ],
  [3, words(columns, fc.constantFrom("mean", "median", "mode"), groups)],
  [
    2,
    fc.constantFrom(
      "fill g forward",
      "v = nvl(v, w + 1)",
      "fill w with 0",
      "where x % 7 != 3",
      "h = upper(h)",
    ),
  ],
);

function tableOf(rows, format) {
  let x = 0;
  const cells = rows.map(({ g, h, v, w, step }) => {
    x += step;
    return {
      g,
      h,
      x: String(x),
      at: new Date(x * 3600e3).toISOString().slice(0, 19),
      depth: String(x / 4 - 3),
      v,
      w,
    };
  });
  if (format === "csv")
    return `g,h,x,at,depth,v,w\n${cells.map((row) => `${Object.values(row)}\n`).join("")}`;
  const json = (cell) =>
    cell === "" ? "null" : /^-?(0|[1-9][\d.]*)$/.test(cell) ? cell : JSON.stringify(cell);
  const members = (row) => Object.entries(row).filter(([name, cell]) => cell !== "" || name !== "w");
  return cells.map((row) => `{${members(row).map(([name, cell]) => `"${name}":${json(cell)}`)}}\n`).join("");
}

async function outcome(program, input, options) {
  const changes = [];
  const onChange = (change) => changes.push(change);
  const { text, rejects, error } = await observe(program, input, { onError: "skip", onChange, ...options });
  return { text, rejects, changes, error: error?.code };
}

test.each([
  ["csv", 1, 50],
  ["csv", 3, 8],
  ["jsonl", 1, 25],
  ["jsonl", 2, 5],
])("fills over %s on %i threads agree with the interpreter on one block", async (from, jobs, numRuns) => {
  let filled = 0;
  const drawn = [fc.array(statement, { minLength: 1, maxLength: 3 }), records, fc.constantFrom(16, 100, 700)];
  const property = fc.asyncProperty(...drawn, async (statements, rows, blockSize) => {
    const [program, input] = [statements.join("; "), tableOf(rows, from)];
    const expected = await outcome(program, input, { from, engine: "interpreted" });
    expect(await outcome(program, input, { from, jobs, blockSize })).toEqual(expected);
    filled += Number(expected.changes.length > 0);
  });
  await fc.assert(property, { seed: 12 + SCALE, numRuns: numRuns * SCALE, endOnFailure: true });
  expect(filled).toBeGreaterThan(numRuns * SCALE * 0.5);
});

const dialects = fc.record({
  newline: fc.constantFrom("\n", "\n", "\r\n"),
  token: fc.constantFrom("", "", "NA", '""'),
  shortRows: fc.boolean(),
  lastNewline: fc.boolean(),
  schema: fc.constantFrom(
    undefined,
    undefined,
    "w double",
    "at timestamp, x bigint, depth decimal(9,1)",
    "depth double, w double",
  ),
  to: fc.constantFrom(undefined, undefined, "csv", "jsonl"),
  timeZone: fc.constantFrom(undefined, "Europe/Berlin"),
});

function respelled(csv, { newline, token, shortRows, lastNewline }) {
  const tokens = csv.replace(/,(?=,|\n(?!""c))/g, `,${token}`);
  const text = (shortRows ? tokens.replace(/,\n(?=a)/g, "\n") : tokens).replaceAll("\n", newline);
  return lastNewline ? text : text.slice(0, -newline.length);
}

// Without an audit, a program of nothing but fills has its values put straight in the places of their nulls.
test.each([
  ["csv", 1, 40],
  ["csv", 2, 5],
  ["jsonl", 1, 15],
])("spliced fills over %s on %i threads agree with the interpreter", async (from, jobs, numRuns) => {
  const fills = fc.array(
    statement.filter((text) => /^fill (?!w with)/.test(text)),
    { minLength: 1, maxLength: 3 },
  );
  let filled = 0;
  const drawn = [fills, records, dialects, fc.constantFrom(16, 100, 700)];
  const property = fc.asyncProperty(...drawn, async (statements, rows, dialect, blockSize) => {
    const table = tableOf(rows, from);
    const [program, input] = [statements.join("; "), from === "csv" ? respelled(table, dialect) : table];
    const { schema, timeZone, to } = dialect;
    const seen = async (options) => {
      const all = { from, to, schema, timeZone, null: ["NA"], onError: "skip", ...options };
      const { text, rejects, error } = await observe(program, input, all);
      return { text, rejects, error: error?.code };
    };
    const expected = await seen({ engine: "interpreted" });
    expect(await seen({ jobs, blockSize })).toEqual(expected);
    filled += Number(expected.error === undefined && expected.text !== input);
  });
  await fc.assert(property, { seed: 13 + SCALE, numRuns: numRuns * SCALE, endOnFailure: true });
  expect(filled).toBeGreaterThan(numRuns * SCALE * 0.5);
});

// A batch is written in parts, which only a large block has.
test.each([{ blockSize: undefined }, { blockSize: 1 << 14 }])(
  "several stages over many records agree with the interpreter, with %j",
  async (options) => {
    const cell = (id, every) => (id % every === 0 ? "" : id);
    const lines = Array.from(
      { length: 40_000 },
      (_, id) => `${id ? id % 7 : "x"},${cell(id, 3)},${cell(id, 5)}\n`,
    );
    const program =
      "fill v forward by g; x = v || 'abcdefgh'; fill w, x backward by g; y = w + 1; fill y mean";
    const input = `g,v,w\n${lines.join("")}`;
    const expected = await observe(program, input, { engine: "interpreted" });
    expect(expected.text).toContain("\n3,10,17,10abcdefgh,18\n");
    expect((await observe(program, input, options)).text === expected.text).toBe(true);
  },
);

test.each([
  [{ dateFormat: "dd/MM/yyyy" }, ["30/03/2024", "31/03/2024", " 01/04/2024", '"02/04/2024"', "2024-04-03"]],
  [{ dateFormat: "yyyyMMdd" }, ["20240330", "20240331", "20240401", "20240402", "20240403"]],
  [
    { timestampFormat: "d.M.yyyy HH:mm", dateFormat: "d.M.yyyy", timeZone: "Europe/Berlin" },
    ["31.3.2024 00:00", "31.3.2024 01:00", "31.3.2024 03:00", "31.3.2024 04:00", "31.3.2024 05:00"],
  ],
])("an axis is read by %j", async (options, times) => {
  const table = (values) => `at,v\n${times.map((time, index) => `${time},${values[index]}\n`).join("")}`;
  for (const engine of ["auto", "interpreted"]) {
    const { text } = await observe("fill v linear along at", table([0, "", "", "", 8]), {
      ...options,
      engine,
    });
    expect(text).toBe(table([0, 2, 4, 6, 8]));
  }
});
