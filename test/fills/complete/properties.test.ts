// A program with `complete` must do what the rest of it does to an input that has had the records all along.
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../src/index.js";
import { repairBytes } from "../../support/command.js";
import { observe } from "../../support/engines.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

const value = fc.constantFrom(null, null, 1, 2, 5, 40);
const readings = fc.array(
  fc.record({
    note: fc.constantFrom(null, "ok", 'two\nlines, "quoted"', "é"),
    g: fc.constantFrom("a", "b,c", "a key of more than eight bytes", null),
    step: fc.constantFrom(0, 1, 2, 2, 2, 2, 3, 4, 7, 41),
    v: value,
    w: value,
  }),
  { minLength: 5, maxLength: 40, size: "max" },
);
const earlier = fc.constantFrom(
  "",
  "",
  "where nvl(v, 0) != 5",
  "w = nvl(w, v)",
  "fill v forward",
  "fill v backward by g",
  "check nvl(w, 0) != 40",
  "drop w; w = v",
);
const later = fc.constantFrom(
  "",
  "fill v linear along x by g",
  "fill * forward by g",
  "fill v, w backward; fill w mode by g",
  "flag v; fill v median",
  "dropna v",
  "fill v forward along x unsorted; fill v, w backward across",
  "where x % 3 != 0; fill note with 'none'; fill w nearest by g limit 2",
  "complete along x every 1 by g maxgap 3; fill v forward",
  "select x, v, g as k",
);
const cases = fc.record({
  readings,
  earlier,
  later,
  maxgap: fc.constantFrom(undefined, undefined, 2),
  blockSize: fc.constantFrom(16, 200, undefined),
});

function recordsOf(rows) {
  const last = new Map();
  return rows.map(({ note, g, step, v, w }) => {
    last.set(g, (last.get(g) ?? 0) + step);
    return { note, g, x: last.get(g), v, w };
  });
}

/** What `complete along x every 2 by g` means. */
function completed(records, maxgap = Infinity) {
  const last = new Map();
  return records.flatMap((record) => {
    const inserted = [];
    for (let x = (last.get(record.g) ?? Infinity) + 2; x < record.x; x += 2)
      inserted.push({ ...Object.fromEntries(Object.keys(record).map((key) => [key, null])), g: record.g, x });
    last.set(record.g, record.x);
    return [...(inserted.length > maxgap ? [] : inserted), record];
  });
}

const asCell = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : (cell ?? ""));
const asLines = (records, end = "\n") => records.map((record) => JSON.stringify(record) + end).join("");
const WRITERS = {
  csv: (records) =>
    [Object.keys(records[0]), ...records.map(Object.values)].map((row) => `${row.map(asCell)}\r\n`).join(""),
  jsonl: (records) => asLines(records, "\r\n"),
  pretty: (records) => records.map((record) => `${JSON.stringify(record, null, 2)}\n`).join(""),
  json: (records) => JSON.stringify(records, null, 1),
  parquet: (records) =>
    repairBytes("", asLines(records), {
      from: "jsonl",
      to: "parquet",
      schema: "note string, g string, x int, v int, w int",
    }),
};

function programsOf({ readings, earlier, later, maxgap }) {
  const records = recordsOf(readings);
  const before = compile(earlier, { onError: "skip" }).applyAll(records);
  const program = `${earlier}; complete along x every 2 by g ${maxgap ? `maxgap ${maxgap}` : ""}; ${later}`;
  return {
    records,
    program,
    full: completed(before, maxgap),
    inserts: completed(before, maxgap).length > before.length,
  };
}

async function outputOf(program, input, options) {
  const { bytes, error } = await observe(program, input, { onError: "skip", ...options });
  if (error) throw error;
  const isParquet = bytes.toString("latin1", 0, 4) === "PAR1";
  return (isParquet ? await repairBytes("", bytes, { to: "jsonl" }) : bytes).toString();
}

test.each([
  ["csv", "csv", 1, 8],
  ["csv", "csv", 2, 1],
  ["csv", "jsonl", 1, 2],
  ["csv", "parquet", 1, 1],
  ["jsonl", "jsonl", 1, 4],
  ["jsonl", "csv", 1, 2],
  ["pretty", undefined, 1, 2],
  ["json", undefined, 1, 3],
  ["json", "jsonl", 1, 1],
  ["parquet", "parquet", 1, 3],
  ["parquet", "csv", 1, 1],
])("from %s to %s on %i threads", async (shape, to, jobs, numRuns) => {
  const from = shape === "pretty" ? "json" : shape;
  let inserting = 0;
  const property = fc.asyncProperty(
    cases,
    fc.constantFrom("auto", "auto", "interpreted"),
    async (drawn, engine) => {
      const { records, program, full, inserts } = programsOf(drawn);
      fc.pre(full.length > 0);
      const expected = await outputOf(drawn.later, await WRITERS[shape](full), { from, to });
      const options = { from, to, jobs, engine, blockSize: drawn.blockSize };
      expect(await outputOf(program, await WRITERS[shape](records), options)).toBe(expected);
      inserting += Number(inserts);
    },
  );
  await fc.assert(property, { seed: 16 + SCALE, numRuns: numRuns * SCALE, endOnFailure: true });
  expect(inserting).toBeGreaterThan(0);
});

test("among objects", () => {
  const property = fc.property(cases, fc.constantFrom("auto", "interpreted"), (drawn, engine) => {
    const { records, program, full } = programsOf(drawn);
    expect(compile(program, { onError: "skip", engine }).applyAll(records)).toEqual(
      compile(drawn.later).applyAll(full),
    );
  });
  fc.assert(property, { seed: 16 + SCALE, numRuns: 40 * SCALE, endOnFailure: true });
});

test.each(["csv", "jsonl", "json", "parquet"])(
  "the audit and the rejects of %s do not depend on blocks",
  async (from) => {
    const property = fc.asyncProperty(cases, async (drawn) => {
      const { records, program } = programsOf(drawn);
      const input = await WRITERS[from](records);
      const logsOf = async (options) => {
        const changes = [];
        const all = { from, onError: "skip", onChange: (change) => changes.push(change), ...options };
        const { rejects, notes, error } = await observe(`${program}; check x % 7 != 6`, input, all);
        return { changes, rejects, notes, error };
      };
      expect(await logsOf({ blockSize: drawn.blockSize })).toEqual(await logsOf({ engine: "interpreted" }));
    });
    await fc.assert(property, { seed: 17 + SCALE, numRuns: SCALE, endOnFailure: true });
  },
);
