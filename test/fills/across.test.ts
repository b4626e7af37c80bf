import fc from "fast-check";
import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { fillLinear } from "../../operators/index.js";
import { columns, compile } from "../../src/index.js";
import { lines } from "../support/command.js";
import { observe } from "../support/engines.js";

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  test.each([
    ["a..e forward across", '"1.0","1.0","1.0",4,4'],
    ["e, d, c, b forward across limit 1", '"1.0",,4,4,'],
    ["* backward across", '"1.0",4,4,4,'],
    ["* nearest across", '"1.0","1.0",4,4,4'],
    ["* linear across", '"1.0",2.0,3.0,4,'],
    ["* forward maxgap 1 across", '"1.0",,,4,4'],
    ["* mean across round 0", '"1.0",3,3,4,3'],
    ["* median across", '"1.0",2.5,2.5,4,2.5'],
    ["* mode across", '"1.0","1.0","1.0",4,"1.0"'],
  ])("fill %s", async (rule, expected) => {
    const { text } = await observe(`fill ${rule}`, lines("a,b,c,d,e", '"1.0",,,4,', ",,,,"), { engine });
    expect(text).toBe(lines("a,b,c,d,e", expected, ",,,,"));
  });

  test("typed columns are widened, and their cells keep their bytes", async () => {
    const options = { engine, schema: "a int, b int, c double" };
    const { text } = await observe("fill * backward across", lines("a,b,c", "01,,1.5", ",2,NaN"), options);
    expect(text).toBe(lines("a,b,c", "01,1.5,1.5", "2,2,NaN"));
  });

  test("in JSON the keys have the order in which they first appear, and absent ones stay so", async () => {
    const input = lines('{"y1":1,"y2":null,"y3":null}', '{"y3":null,"y1":2}');
    expect((await observe("fill y* forward across", input, { engine, from: "jsonl" })).text).toBe(
      lines('{"y1":1,"y2":1,"y3":1}', '{"y3":2,"y1":2}'),
    );
  });
});

test("a fill across is the same fill down the transposed table", async () => {
  const cell = fc.constantFrom("", "", "", "1", "2.50", "-7", "1e2");
  const rule = fc.constantFrom(
    ...["forward limit 2", "backward limit 1", "backward maxgap 2", "linear limit 1", "nearest limit 1"],
    ...["nearest maxgap 2", "mean", "median", "mode"],
  );
  const csv = (rows) => lines(rows[0].map((_, at) => `c${at}`).join(), ...rows.map((row) => row.join()));
  const transposed = (rows) => rows[0].map((_, at) => rows.map((row) => row[at]));
  const rowsOf = ({ text }) =>
    text
      .split("\n")
      .slice(1, -1)
      .map((line) => line.split(","));
  const table = fc.array(fc.array(cell, { minLength: 7, maxLength: 7 }), { minLength: 2, maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(table, rule, async (rows, words) => {
      const across = await observe(`fill * ${words} across`, csv(rows));
      const down = await observe(`fill * ${words}`, csv(transposed(rows)));
      expect(rowsOf(across)).toEqual(transposed(rowsOf(down)));
    }),
    { seed: 15, numRuns: 30 },
  );
});

test("a record with text among its numbers is bad, and the others are filled", async () => {
  const seen = await observe("fill * mean across", lines("a,b,c", "x,,1", "1,,2"), { onError: "skip" });
  expect([seen.text, seen.rejects.map(({ line }) => line)]).toEqual([lines("a,b,c", "1,1.5,2"), [2]]);
});

test("it needs no other record", async () => {
  const record = { id: "A", y1: 1, y2: null, y3: 2 };
  expect(compile("fill y* mode across").apply(record)).toEqual({ ...record, y2: 1 });
  const filled = from([record]).pipe(fillLinear(columns("y1..y3"), { across: true }), toArray());
  expect(await lastValueFrom(filled)).toEqual([{ ...record, y2: 1.5 }]);
});

test.each([
  ["fill a, b forward across by c", undefined, "INVALID_FILL_OPTION"],
  ["fill a, b forward across", "a string, b int", "DATATYPE_MISMATCH"],
])("%s is refused", (program, schema, code) => {
  expect(() => compile(program, { schema })).toThrow(expect.objectContaining({ code }));
});
