import { describe, expect, test } from "vitest";
import { compile, evaluate } from "../../src/compile.js";
import { lines, repairText } from "../support/command.js";
import { failure, printed } from "./evaluating.js";

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  const RECORD = '{"a":[1.50,null,"x",1e3],"o":{"k":2.0,"__proto__":3,"1":4},"l":[{"n":1.0},null,{}],"i":"2"';

  test.each([
    ["size(a) + size(o)", "7"],
    ["a[0]", "1.50"],
    ["a[i]", '"x"'],
    ["get(a, 9)", "null"],
    ["element_at(a, -1)", "1e3"],
    ["try_element_at(a, 5)", "null"],
    ["element_at(o, 'k')", "2.0"],
    ["o[1]", "4"],
    ["o.K", "null"],
    ["o.__proto__", "3"],
    ["o['constructor']", "null"],
    ["absent.k.j", "null"],
    ["l.n", "[1.0,null,null]"],
    ["array_compact(l).n", "[1.0,null]"],
    ["array_compact(a)", '[1.50,"x",1e3]'],
    ["array_contains(a, 1000)", "true"],
    ["array_contains(a, 'y')", "null"],
    ["array_contains(array(1, 2), i)", "true"],
    ["array('p', 'q', 'r')[i]", '"r"'],
    ["concat(a, array(7))", '[1.50,null,"x",1e3,7]'],
    ["concat_ws('|', i, a, absent)", '"2|1.50|x|1e3"'],
    ["struct(i, o.k)", '{"i":"2","k":2.0}'],
    ["map(i, a[0])", '{"2":1.50}'],
  ])("on JSON, %s is %s", async (expression, wanted) => {
    const output = await repairText(`r = ${expression}`, lines(`${RECORD}}`), { engine });
    expect(output).toBe(lines(`${RECORD},"r":${wanted}}`));
  });

  test("setting a field keeps the other members as written", async () => {
    const input = lines('{"o":{ "k" : 1.0, "n":null }}', '{"o":null}', '{"o":"{}"}');
    expect(await repairText("o.n = 1.50; o.p.q = o.k", input, { engine })).toBe(
      lines(
        '{"o":{ "k" : 1.0, "n":1.50,"p":{"q":1.0} }}',
        '{"o":{"n":1.50,"p":{"q":null}}}',
        String.raw`{"o":"{\"n\":1.50,\"p\":{\"q\":null}}"}`,
      ),
    );
  });

  test("a CSV cell can hold JSON", async () => {
    const output = await repairText(
      "o.n = size(a); s = concat_ws('-', a)",
      lines("a,o", '[1],"{""k"":1.0}"'),
      { engine },
    );
    expect(output).toBe(lines("a,o,s", '[1],"{""k"":1.0,""n"":1}",[1]'));
  });

  test("concat and concat_ws take 5,000 arguments", async () => {
    const many = "a, ".repeat(5000);
    const output = await repairText(
      `x = length(concat(${many}b)); y = length(concat_ws('-', ${many}b))`,
      lines("a,b", "1,2", "1,"),
      { engine },
    );
    expect(output).toBe(lines("a,b,x,y", "1,2,5001,10001", "1,,,9999"));
  });
});

test("JavaScript values are carried untouched, and never changed", () => {
  const when = new Date(0);
  const record = Object.freeze({
    list: Object.freeze([undefined, when]),
    object: Object.freeze({ when }),
    map: new Map([["k", 1n]]),
  });
  const program = "list = array_compact(list); object.__proto__ = map.k; map.j = 2; made.when = object.when";
  const repaired = compile(program).apply(record);
  expect(repaired.list).toEqual([when]);
  expect(repaired.made.when).toBe(when);
  expect(Object.entries(repaired.object)).toEqual([
    ["when", when],
    ["__proto__", 1n],
  ]);
  expect([[...repaired.map.keys()], record.map.size]).toEqual([["k", "j"], 1]);
  expect(evaluate("coalesce(object.constructor, object['toString'])", record)).toBe(null);
});

test.each([
  ["x.k", 5, "CAST_INVALID_INPUT"],
  ["size(x)", "[1", "CAST_INVALID_INPUT"],
  ["array_compact(x)", { a: 1 }, "CAST_INVALID_INPUT"],
  ["with_field(x, 'k', 1)", [1], "CAST_INVALID_INPUT"],
  ["x[1]", [1], "INVALID_ARRAY_INDEX"],
  ["element_at(x, 0)", [1], "INVALID_INDEX_OF_ZERO"],
])("%s on %j is a bad record", (expression, x, code) => {
  expect(failure(() => evaluate(expression, { x }))).toMatchObject({ blame: "data", code });
});

test.each([
  ["with_field(named_struct('A', 1, 'b', 2), 'a', 'x')", '{"A":"x","b":2}'],
  ["with_field(cast(null as struct<a:int,b:int>), 'b', 1)", '{"a":null,"b":1}'],
  ["with_field(map('a', 1), 'b', 2.5)", '{"a":1.0,"b":2.5}'],
])("%s is %s", (expression, wanted) => {
  expect(printed(expression)).toBe(wanted);
});

test("legacy mode reads what is no array or object as null, but never writes over it", () => {
  const legacy = (expression) => evaluate(expression, { x: 5, a: [1] }, { noAnsi: true });
  expect(["x.k", "x[0]", "a[string(a)]", "array_compact(x)", "size(x)"].map(legacy)).toEqual([
    null,
    null,
    null,
    null,
    -1,
  ]);
  expect(failure(() => legacy("with_field(x, 'k', 1)")).code).toBe("CAST_INVALID_INPUT");
});
