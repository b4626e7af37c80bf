// Past 64 columns, generated code keeps its slots in an array and loops over them.
import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { observe } from "../support/engines.js";

const NAMES = ["g", "t", ...Array.from({ length: 90 }, (_, index) => `c${index}`)];
const cellAt = (row, column) =>
  column === 0
    ? "ab"[row % 2]
    : column === 1
      ? `é ${row}`
      : (row * 7 + column * 5) % (4 + (row % 5)) < 2
        ? ""
        : `${row + column}.5`;
const ROWS = Array.from({ length: 24 }, (_, row) => NAMES.map((_, column) => cellAt(row, column)));
const RECORDS = ROWS.map((cells, row) =>
  Object.fromEntries(
    cells.flatMap((cell, column) => (cell === "" && row % 3 === 0 ? [] : [[NAMES[column], cell || null]])),
  ),
);
const INPUTS = {
  // The last record is short.
  csv: [NAMES, ...ROWS, ["a", "x"]].map((cells) => `${cells}\n`).join(""),
  jsonl: RECORDS.map((record) => `${JSON.stringify(record)}\n`).join(""),
};
const NAMED = NAMES.slice(2).join(", ");
const PROGRAMS = [
  "fill * with 0",
  `fill ${NAMED} with c7; c3 = null; extra = c4`,
  `fill ${NAMED} with upper(t) || ','`,
  `fill ${NAMED} with float(1.5); drop c10, c11, c89`,
  `dropna ${NAMED} thresh 55; fill c* with 'x'`,
  `fill ${NAMED} forward by g; fill ${NAMED} with -1`,
  `n = c1 + 1; fill ${NAMED}, n linear; fill c* backward limit 1`,
  `fill ${NAMED} mean; check c5 < 25`,
];

async function outcome(program, from, options) {
  const changes = [];
  const listeners = { onError: "skip", onChange: (change) => changes.push(change) };
  const { text, rejects, error } = await observe(program, INPUTS[from], { from, ...listeners, ...options });
  return { text, rejects, changes, error };
}

test.each([
  ["csv", {}],
  ["csv", { to: "jsonl" }],
  ["csv", { nullAs: "NULL", nullIn: ["c8=12.5"], schema: "c7 decimal(4,1), c20 double" }],
  ["jsonl", {}],
  ["jsonl", { to: "csv" }],
])("over wide %s with %j, generated code agrees with the interpreter", async (from, options) => {
  for (const program of PROGRAMS) {
    const expected = await outcome(program, from, { ...options, engine: "interpreted" });
    expect([expected.error, expected.changes.length > 0]).toEqual([undefined, true]);
    expect(await outcome(program, from, { ...options, blockSize: 2000 }), program).toEqual(expected);
    const { text } = await observe(program, INPUTS[from], { from, onError: "skip", ...options });
    expect(text, program).toBe(expected.text);
  }
});

test("over wide objects, generated code agrees with the interpreter", () => {
  for (const program of PROGRAMS) {
    const [generated, interpreted] = ["auto", "interpreted"].map((engine) =>
      compile(program, { engine, onError: "skip" }).applyAll(RECORDS),
    );
    expect(generated, program).toEqual(interpreted);
  }
});
