import fc from "fast-check";
import { expect, test } from "vitest";
import { csvOf, dialect, jsonOf, options, program, rows } from "./arbitraries.js";
import { outcome, SCALE } from "./outcome.js";

test.each([
  ["csv", "csv", 100],
  ["jsonl", "jsonl", 75],
  ["csv", "jsonl", 25],
  ["jsonl", "csv", 25],
])(
  "generated code from %s to %s agrees with the interpreter",
  { timeout: 60_000 * SCALE },
  async (from, to, runs) => {
    const seldom = fc.nat(4).map((number) => number === 4);
    let written = 0;
    await fc.assert(
      fc.asyncProperty(
        program,
        rows,
        options,
        dialect,
        seldom,
        seldom,
        async (text, table, given, marks, damaged, audited) => {
          const input = (from === "csv" ? csvOf : jsonOf)(table, marks, damaged);
          const settings = {
            ...given,
            ...(from === "csv" && { ...marks, delimiter: marks.delimiter?.[0] ?? "," }),
            from,
            to,
            audited,
          };
          const expected = await outcome(text, input, { ...settings, engine: "interpreted" });
          expect(await outcome(text, input, settings)).toEqual(expected);
          written += expected.lines?.length ?? 0;
        },
      ),
      { seed: 1300 + SCALE, numRuns: runs * SCALE, endOnFailure: true },
    );
    // Programs that are refused, or that reject every record, would agree too.
    expect(written).toBeGreaterThan(runs * SCALE * 10);
  },
);
