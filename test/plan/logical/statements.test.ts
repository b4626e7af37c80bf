import { describe, expect, test } from "vitest";
import { lines, repairText } from "../../support/command.js";
import { observe } from "../../support/engines.js";

describe.each(["auto", "interpreted"])("under the %s engine", (engine) => {
  test.each([
    ["globs ignore case in headings", "fill Q* except (q2) with 0", ["q1,q2,r", ",,"], ["q1,q2,r", "0,,"]],
    ["an exact name beats a loose one", "a = nvl(a, A)", ["A,a", "1,"], ["A,a", "1,1"]],
    ["unused duplicate names are fine", "fill * with 0", ["a,a", ","], ["a,a", "0,0"]],
    ["a dropped name can be made again", "c = a; drop a; a = 5", ["a,b", "1,2"], ["b,c,a", "2,1,5"]],
    ["a constant that fails waits to be reached", "a = nvl(a, 1 / 0)", ["a,b", "1,2"], ["a,b", "1,2"]],
    [
      "an assigned column has its type",
      "c = int(a); d = typeof(c)",
      ["a,b", "01,2"],
      ["a,b,c,d", "01,2,1,int"],
    ],
    ["a glob spares the group", "fill * forward by g", ["g,v", "x,1", ",", "x,"], ["g,v", "x,1", ",", "x,1"]],
    [
      "a glob reaches a key that is named later",
      "fill * with 0; c = b",
      ['{"b":null,"z":null}', "{}"],
      ['{"b":0,"z":0,"c":0}', '{"c":null}'],
    ],
    [
      "fill leaves an absent key absent",
      "fill a with b",
      ['{"c":1}', '{"b":1}'],
      ['{"c":1}', '{"b":1,"a":1}'],
    ],
    ["new keys go in the order of their statements", "y = x; x = 1", ["{}"], ['{"y":null,"x":1}']],
    ["dropna counts the keys that a record has", "dropna", ['{"a":1}', '{"b":null}'], ['{"a":1}']],
    ["drop takes globs among keys", "drop q*", ['{"q1":1,"a":2,"q2":3}'], ['{"a":2}']],
    [
      "nested fields are made as needed",
      "u.a.b = 1",
      ['{"u":{"k":2}}', "{}"],
      ['{"u":{"k":2,"a":{"b":1}}}', '{"u":{"a":{"b":1}}}'],
    ],
    [
      "nested fields are filled",
      "fill u.a forward; fill u.b with u.a",
      ['{"u":{}}', '{"u":{"a":1.0}}', "{}"],
      ['{"u":{}}', '{"u":{"a":1.0,"b":1.0}}', '{"u":{"a":1.0,"b":1.0}}'],
    ],
  ])("%s", async (_, program, input, output) => {
    expect(await repairText(program, lines(...input), { engine })).toBe(lines(...output));
  });
});

test.each([
  ["fill d with 0", "d date", /Cannot fill d/],
  ["fill d mean", "d date", /needs numbers/],
  ["fill a forward along d", "d boolean", /axis/],
  ["fill a forward along d within 2", "d date", /unit/],
  ["fill a forward along d within 2 days", "d int", /unit/],
  ["where d", "d date", /boolean/],
  ["", "d date, D int", /twice/],
])("%j with %s is refused before any record", async (program, schema, message) => {
  const { error } = await observe(program, "a,d\n", { schema });
  expect(error).toMatchObject({ blame: "program", message: expect.stringMatching(message) });
});
