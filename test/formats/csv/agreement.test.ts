import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cutterFor } from "../../../src/formats/csv/read/scanning/cut.js";
import { dialectOf } from "../../../src/formats/csv/dialect.js";
import { Window } from "../../../src/formats/csv/read/scanning/window.js";
import { kernelModule } from "../../../src/kernel/kernel.js";
import { observe } from "../../support/engines.js";

const RUNS = Number(process.env.PROPERTY_SCALE ?? 1);
const runs = (count) => ({ seed: 20_240 + RUNS, numRuns: count * RUNS });
const LINE_ENDS = ["\r\n", "\n", "\r"];

const cell = fc.constantFrom(
  "",
  "",
  '""',
  " ",
  "NA",
  "0",
  "1",
  "007",
  "-1.50",
  "2.5",
  " 3 ",
  '"4"',
  "1e2",
  "-0",
  "99999999999999999",
  "x",
  "é",
  "2024-02-28",
  '"a,b"',
  '"q""q"',
  '"l\nm"',
  '"r\r\n"',
  '5" x',
  "true",
  "y".repeat(70),
);
const row = fc.oneof(
  { weight: 9, arbitrary: fc.array(cell, { minLength: 3, maxLength: 3 }) },
  fc.array(fc.oneof(cell, fc.constant('"z"z')), { minLength: 1, maxLength: 4 }),
);
const table = fc
  .tuple(
    fc.array(fc.tuple(row, fc.constantFrom("\n", "\n", ...LINE_ENDS)), { maxLength: 25, size: "max" }),
    fc.boolean(),
  )
  .map(
    ([rows, open]) =>
      `a,b,c\n${rows.map(([cells, end], index) => cells.join(",") + (open && index === rows.length - 1 ? "" : end)).join("")}`,
  );

const name = fc.constantFrom("a", "b", "c");
const { value, condition } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "small", maxDepth: 3 },
    name,
    name,
    fc.constantFrom("0", "1.5", "'x'", "'a,b'", "''", "null", "'7'"),
    fc
      .tuple(
        fc.constantFrom("coalesce", "nvl", "nullif", "nanvl", "concat", "greatest"),
        tie("value"),
        tie("value"),
      )
      .map(([f, a, b]) => `${f}(${a}, ${b})`),
    fc
      .tuple(fc.constantFrom("zeroifnull", "nullifzero", "upper"), tie("value"))
      .map(([f, a]) => `${f}(${a})`),
    fc
      .tuple(fc.constantFrom("nvl2", "concat_ws"), tie("value"), tie("value"), tie("value"))
      .map(([f, ...args]) => `${f}(${args})`),
    fc
      .tuple(tie("value"), fc.constantFrom("+", "-", "*", "/"), tie("value"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(tie("condition"), tie("value"), tie("value"))
      .map(([c, a, b]) => `case when ${c} then ${a} else ${b} end`),
  ),
  condition: fc.oneof(
    { depthSize: "small", maxDepth: 2 },
    name.map((a) => `${a} is null`),
    fc
      .tuple(tie("value"), fc.constantFrom("=", "<>", "<", ">=", "<=>"), tie("value"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(tie("condition"), fc.constantFrom("and", "or", "and not"), tie("condition"))
      .map((parts) => `(${parts.join(" ")})`),
  ),
}));
const statement = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.tuple(fc.constantFrom("a", "b", "c", "d"), value).map(([target, v]) => `${target} = ${v}`),
  },
  fc.tuple(fc.constantFrom("*", "a, c"), value).map(([columns, v]) => `fill ${columns} with ${v}`),
  fc.tuple(fc.constantFrom("where", "check"), condition).map((parts) => parts.join(" ")),
  fc.constantFrom("dropna thresh 2", "dropna a", "fill b, c forward"),
);
const program = fc
  .tuple(
    fc.array(statement, { maxLength: 3 }),
    fc.constantFrom("", "", "", "; drop a", "; drop b, c", "; select c, a, b"),
  )
  .map(([list, last]) => (list.join("; ") || "where true") + last);
const options = fc.record(
  {
    null: fc.constant(["NA"]),
    strictNulls: fc.boolean(),
    noAnsi: fc.boolean(),
    nullAs: fc.constantFrom(undefined, undefined, "\\N"),
    escapeFormulas: fc.constantFrom(false, false, true),
    schema: fc.constantFrom(undefined, "a decimal(6,2)", "b int, c string", "c double", "a date"),
  },
  { requiredKeys: [] },
);

const chunked = (text, size) => {
  const bytes = Buffer.from(text);
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
};
const values = (text) =>
  parse(text, { relax_quotes: true, relax_column_count: true, record_delimiter: LINE_ENDS });

async function outcome(text, input, settings) {
  const changes = [];
  const seen = await observe(text, input, {
    ...settings,
    onChange: settings.audited ? (change) => changes.push(change) : undefined,
  });
  const rejects = seen.rejects.map(({ line, error, record }) => [line, error, record]);
  return {
    text: seen.text,
    rejects,
    changes,
    notes: seen.notes,
    error: seen.error && [seen.error.code, seen.error.line],
  };
}

test("generated code, the interpreter and the reference path agree, however the input is cut", async () => {
  const cuts = fc.record({
    chunk: fc.integer({ min: 1, max: 200 }),
    blockSize: fc.integer({ min: 1, max: 300 }),
  });
  await fc.assert(
    fc.asyncProperty(
      program,
      table,
      options,
      cuts,
      fc.boolean(),
      fc.integer({ min: 0, max: 5 }),
      async (text, input, given, { chunk, blockSize }, audited, mode) => {
        const settings = { ...given, audited, delimiter: ",", onError: mode === 0 ? "fail" : "skip" };
        const expected = await outcome(text, input, { ...settings, engine: "interpreted" });
        const fast = await outcome(text, chunked(input, chunk), { ...settings, blockSize });
        const reference = await outcome(text, input, { ...settings, engine: "reference" });
        // A run that fails reports the changes of whole blocks only.
        const comparable = (result) => (result.error ? result.error : result);
        expect(comparable(fast)).toEqual(comparable(expected));
        const byValue = (result) => result.error ?? { ...result, text: values(result.text) };
        expect(byValue(reference)).toEqual(byValue(expected));
      },
    ),
    runs(125),
  );
});

test("choosing without branches, and the kernel's checks of declared cells, agree with the interpreter", async () => {
  const number = fc.stringMatching(/^-?[0-9]{0,4}(\.[0-9]{0,3})?$|^[-0-9.e ]{0,18}$|^-?0\.00$/);
  const date = fc.stringMatching(/^202[34]-[01][0-4]-[0-3][0189]$|^$|^NA$/);
  const rows = fc.array(
    fc.tuple(number, number, date).map((cells) => `${cells}\n`),
    { minLength: 40, maxLength: 40 },
  );
  const choice = fc.constantFrom(
    "a = zeroifnull(a)",
    "b = coalesce(b, a, 1)",
    "a = b",
    "c = nvl(c, date'2020-01-01')",
    "d = nvl2(c, a, b)",
    "fill a, b with 0",
    "e = if(a is null and c is not null, 'x,', null)",
    "b = null",
  );
  const schema = fc.constantFrom(
    undefined,
    "a decimal(5,2), b decimal(9,2)",
    "a tinyint, c date",
    "a bigint, b int",
    "b double, c date",
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(choice, { maxLength: 3 }),
      rows,
      schema,
      async (statements, records, schema) => {
        const ran = (engine) =>
          outcome(statements.join("; "), `a,b,c\n${records.join("")}`, {
            schema,
            engine,
            null: ["NA"],
            onError: "skip",
          });
        expect(await ran("auto")).toEqual(await ran("interpreted"));
      },
    ),
    runs(40),
  );
});

test("the output and the first error are the same for every thread count", async () => {
  await fc.assert(
    fc.asyncProperty(
      program,
      fc.array(table, { minLength: 8, maxLength: 8 }),
      fc.integer({ min: 2, max: 4 }),
      fc.constantFrom("skip", "skip", "fail"),
      async (text, tables, jobs, onError) => {
        const input = tables.map((each, index) => `${index > 0 ? each.slice(6) : each}\n`).join("");
        const settings = { onError, audited: onError === "skip" };
        expect(await outcome(text, input, { ...settings, jobs, blockSize: 64 })).toEqual(
          await outcome(text, input, settings),
        );
      },
    ),
    runs(8),
  );
});

const DIALECT = dialectOf({}, ",");
const noise = fc
  .array(
    fc.constantFrom(
      '"',
      '"',
      '""',
      ",",
      ",",
      "\n",
      "\r",
      "\r\n",
      "a",
      "bc",
      '"d,\n"',
      ',"e",',
      "f".repeat(59),
    ),
    { maxLength: 60, size: "max" },
  )
  .map((parts) => parts.join(""));

function scanned(window, text) {
  const records = [];
  for (window.open(Buffer.from(text)); window.advance();) {
    const { words } = window.spans;
    for (let record = window.firstRecord, first = window.firstCell; record < window.endRecord; record++) {
      const end = Math.abs(words[record]);
      records.push(
        words[record] < 0
          ? "damaged"
          : Array.from({ length: end - first }, (_, index) => window.cell(first + index).text),
      );
      first = window.after(end);
    }
  }
  return { records, lines: window.line };
}

const vector = new Window({ dialect: DIALECT }, kernelModule("csv"));
const scalar = new Window({ dialect: DIALECT }, null);

test("the kernel and the scalar scanner agree with csv-parse, or report damage", () => {
  fc.assert(
    fc.property(noise, (text) => {
      const found = scanned(vector, text);
      expect(found).toEqual(scanned(scalar, text));
      if (found.records.includes("damaged"))
        expect(() => parse(text, { relax_column_count: true, record_delimiter: LINE_ENDS })).toThrow();
      else expect(found.records).toEqual(values(text));
    }),
    runs(3000),
  );
});

test("looking back for a block boundary finds what scanning from the start does", () => {
  const [back, forward] = [cutterFor(DIALECT), cutterFor({ ...DIALECT, comment: "\0" })];
  fc.assert(
    fc.property(noise, (text) => {
      expect(back(Buffer.from(text))).toBe(forward(Buffer.from(text)));
    }),
    runs(3000),
  );
});

test("the header is found the same way however the input arrives", async () => {
  const line = fc.constantFrom(
    "Title",
    "",
    "sep=;",
    "a,b,c",
    "a;b;c;d",
    '"a";"b,c"',
    "1,2,3",
    "x, y, z",
    ",,",
    "a\tb,c",
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 5 }),
      fc.constantFrom(...LINE_ENDS),
      fc.constantFrom("", "z = b"),
      async (lines, end, text) => {
        const input = lines.join(end);
        const slowly = chunked(input, 1);
        expect(await outcome(text, slowly, { to: "jsonl" })).toEqual(
          await outcome(text, input, { to: "jsonl" }),
        );
      },
    ),
    runs(50),
  );
});
