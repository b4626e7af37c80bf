import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { columns, compile, drop, fill } from "../../src/index.js";
import { objectText } from "../formats/json/arbitraries.js";
import { lines } from "../support/command.js";
import { observe } from "../support/engines.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const JSONL = { from: "jsonl" };

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  test.each([
    [
      "fill items[*].qty with 0",
      '{"items": [ {"qty" : null, "p": 1.50}, {"qty":2e0}, null, { }, {"p":"\\u00e9" } ] }',
      '{"items": [ {"qty" : 0, "p": 1.50}, {"qty":2e0}, null, {"qty":0 }, {"p":"\\u00e9","qty":0 } ] }',
    ],
    [
      "fill items[*].qty with 0",
      '{"items":null}\n{"id":1}\n{"items":[]}',
      '{"items":null}\n{"id":1}\n{"items":[]}',
    ],
    [
      "fill items[*].qty with usual",
      '{"items":[{}],"usual":1.0}\n{"items":[{}]}',
      '{"items":[{"qty":1.0}],"usual":1.0}\n{"items":[{}]}',
    ],
    ['fill tags[*] with "é"', '{"tags":[null, "a",null]}', '{"tags":["é", "a","é"]}'],
    [
      "fill a[*].b[*].c with 0",
      '{"a":[{"b":[{"c":null}]},{"b":null},{}]}',
      '{"a":[{"b":[{"c":0}]},{"b":null},{}]}',
    ],
    ["fill a[*][*] with 0", '{"a":[[null],null,[1,null]]}', '{"a":[[0],null,[1,0]]}'],
    ["fill a[*].* except (a[*].id) with 0", '{"a":[{"id":null,"x":null}]}', '{"a":[{"id":null,"x":0}]}'],
    ["fill u.tel_* with ''", '{"u":{"tel_a":null,"fax":null}}', '{"u":{"tel_a":"","fax":null}}'],
    [
      "fill u.*.x with 0",
      '{"u":{"id":1,"a":{"x":null},"b":[null],"c":"{}"}}',
      '{"u":{"id":1,"a":{"x":0},"b":[null],"c":"{}"}}',
    ],
    [
      "fill *.* except (b, q*.y) with 0",
      '{"a":{"y":null},"b":{"y":null},"q":{"x":null,"y":null},"n":null}',
      '{"a":{"y":0},"b":{"y":null},"q":{"x":0,"y":null},"n":null}',
    ],
    [
      "fill a[*].x with 0",
      '{"a":[{"x":null,"x":1},{"\\u0078":null}]}',
      '{"a":[{"x":null,"x":1},{"\\u0078":0}]}',
    ],
    ["fill a[*] with 0", '{"a":"[null, 1]"}', '{"a":"[0, 1]"}'],
    [
      "a[*].x = if(_ < 0, null, _)",
      '{"a":[{"x":-1},{"x":1.50},{}]}',
      '{"a":[{"x":null},{"x":1.50},{"x":null}]}',
    ],
    ["u.*, u.a, u.b* = _ + 1", '{"u":{"a":1,"b":1.0}}', '{"u":{"a":2,"b":2.0}}'],
    ["t[*] = upper(_); fill t[*] with 'n'; n = size(t)", '{"t":["é",null]}', '{"t":["É","n"],"n":2}'],
    [
      "drop c.d",
      '{"c":{ "d":1, "e":2,"d":3 }}\n{"c":{"d":1}}\n{"c":5}\n{}',
      '{"c":{ "e":2 }}\n{"c":{}}\n{"c":5}\n{}',
    ],
    ["drop a[*].x, a[*].t*", '{"a":[{"t1":1, "x":[2], "y":3, "t2":4},null]}', '{"a":[{"y":3},null]}'],
    ["drop u.* except (u.id)", '{"u":{"a":1,"id":2,"b":3}}', '{"u":{"id":2}}'],
    ["drop u, u.a, *.fax", '{"u":{"a":1},"v":{"fax":1,"b":2}}', '{"v":{"b":2}}'],
    ["select * except (u.a)", '{"u":{"a":1,"b":2},"v":1}', '{"u":{"b":2},"v":1}'],
    ["dropna a[*].x", '{"a":[{"x":1},{}]}\n{"a":[{"x":1}]}\n{"a":null}', '{"a":[{"x":1}]}\n{"a":null}'],
    ["dropna id, u.* thresh 2", '{"u":{"a":1,"b":null}}\n{"id":1,"u":{"a":1}}', '{"id":1,"u":{"a":1}}'],
    ["fill a[*] with 0; fill a forward; a[*] = _ + 1", '{"a":[null]}\n{}', '{"a":[1]}\n{"a":[1]}'],
  ])("%s", async (program, input, expected) => {
    const { text, error } = await observe(program, lines(input), { ...JSONL, engine });
    expect(error ?? text).toBe(lines(expected));
  });

  test("CSV cells that hold JSON are edited, and headings with dots are still found", async () => {
    const input = lines("tags,u.a,u.b", '"[null, 1]",,1', ",2,");
    expect((await observe("fill tags[*], u.* with 0", input, { engine })).text).toBe(
      lines("tags,u.a,u.b", '"[0, 1]",0,1', ",2,0"),
    );
  });

  test("the fields of a declared struct are columns anywhere, and a null struct stays", async () => {
    const options = { ...JSONL, engine, schema: "u struct<a: int, b: int>" };
    const input = lines('{"u":{"a":1, "b":null}}', '{"u":null}', '{"u":{"b":3}}');
    const changes = [];
    const filled = await observe("fill u.* forward", input, {
      ...options,
      onChange: ({ line }) => changes.push(line),
    });
    expect(filled.text).toBe(lines('{"u":{"a":1, "b":null}}', '{"u":null}', '{"u":{"b":3,"a":1}}'));
    expect(changes).toEqual([3]);
    expect((await observe("select u.*, coalesce(u.* except (u.a), 0) c", input, options)).text).toBe(
      lines('{"a":1,"b":null,"c":0}', '{"a":null,"b":null,"c":0}', '{"a":null,"b":3,"c":3}'),
    );
  });

  test("each change is counted, and audited under its own path", async () => {
    const changes = [];
    const onChange = ({ column, before, after, source }) => changes.push([column, before, after, source]);
    const input = lines('{"a":[{"x":1},{"x":null,"y":[2,-1]}]}');
    await observe("fill a[*].* with 0; a[*].y[*] = nullif(_, -1)", input, { ...JSONL, engine, onChange });
    expect(changes).toEqual([
      ["a[1].x", null, "0", "0"],
      ["a[1].y[1]", "-1", null, "nullif(_, -1)"],
    ]);
  });

  test.each([
    ["fill a[*].x with 0", '{"a":[{},5]}', /a\[1\] is "5", which is not an object/, /--no-ansi/],
    ["fill a[*] with 0", '{"a":{"x":null}}', /not an array/, /\.\* in place of/],
    ["drop a.x", '{"a":[{"x":1}]}', /not an object/, /a\[\*\]\.x/],
  ])("%s rejects a value of another kind", async (program, record, message, hint) => {
    const { error } = await observe(program, lines(record), { ...JSONL, engine });
    expect(error).toMatchObject({ code: "CAST_INVALID_INPUT", line: 1 });
    expect(error.message).toMatch(message);
    expect(error.hint).toMatch(hint);
    expect(
      (await observe(program, lines(record.replace("{},", "")), { ...JSONL, engine, noAnsi: true })).text,
    ).toBe(lines(record.replace("{},", "")));
  });
});

test.each([
  ["fill a[*].x forward", "UNSUPPORTED_FEATURE", /a\[\*\]\.x cannot stand here/],
  ["flag u.*", "UNSUPPORTED_FEATURE", /u\.\* cannot stand here/],
  ["n = coalesce(u.*)", "UNSUPPORTED_FEATURE", /u\.\* cannot stand here/],
  ["fill numeric(u.*) with 0", "UNSUPPORTED_FEATURE", /whole columns/],
  ["n = a[*].x + 1", "UNSUPPORTED_FEATURE", /\[\*\] in expressions/],
  ["drop a[*]", "UNSUPPORTED_FEATURE", /elements/],
  ["fill a[0] with 1", "PARSE_SYNTAX_ERROR", /Expected "\*"/],
  ["1 AS a[*].x", "PARSE_SYNTAX_ERROR", /Only one column/],
])("%s is refused", async (program, code, message) => {
  const { error } = await observe(program, lines('{"a":[],"u":{}}'), JSONL);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

test("a product of fields is no glob", async () => {
  expect((await observe("n = abs(u.a*u.b)", lines('{"u":{"a":2,"b":3}}'), JSONL)).text).toContain('"n":6');
});

test("a value too large for the kernel's memory is edited all the same", async () => {
  const record = (count, item) => `{"a":[${Array(count).fill(item)}]}`;
  const long = "x".repeat(2000);
  const input = lines(record(120_000, "null"), record(600, "null"), record(1, "null"));
  const { text } = await observe(
    `a[*] = if(size(array(_)) = 0, '', 'y'); a[*] = nullif(_, 'y'); fill a[*] with 0`,
    input,
    JSONL,
  );
  expect(text === input.replaceAll("null", "0")).toBe(true);
  const grown = await observe(`fill a[*] with '${long}'`, lines(record(600, "null")), JSONL);
  expect(grown.text === lines(record(600, `"${long}"`))).toBe(true);
});

test("the kernel and the interpreter agree on any JSON", { timeout: 60_000 * SCALE }, async () => {
  const step = fc.constantFrom("[*]", ".*", ".a", ".b", ".`é`", ".a*");
  const path = fc
    .tuple(fc.constantFrom("a", "b", "*"), fc.array(step, { minLength: 1, maxLength: 2 }))
    .map(([column, steps]) => column + steps.join(""));
  const statement = fc.oneof(
    path.map((columns) => `fill ${columns} with c`),
    path.map((columns) => `fill ${columns} except (*.b) with 'é'`),
    path.map((columns) => `${columns}, a.*.c = nvl2(_, nullif(_, 7), 1.50)`),
    path.map((columns) => `${columns}, a.*.c = length(_)`),
    path.map((columns) => `drop ${columns.replace(/\]$/, "].a")}`),
  );
  const observeAll = async (program, input, options) => {
    const changes = [];
    const onChange = options.audits ? (change) => changes.push(change) : undefined;
    const { to, noAnsi, engine } = options;
    const { text, rejects, error } = await observe(program, input, {
      from: "json",
      onError: "skip",
      to,
      noAnsi,
      engine,
      onChange,
    });
    return { text, rejects, changes, error: error?.message };
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(statement, { minLength: 1, maxLength: 2 }).map((statements) => statements.join("; ")),
      fc.array(objectText(true), { minLength: 20, maxLength: 30 }).map((records) => `[${records}]`),
      fc.record({
        to: fc.constantFrom("json", "json", "jsonl", "csv"),
        noAnsi: fc.boolean(),
        audits: fc.boolean(),
      }),
      async (program, input, options) => {
        const expected = await observeAll(program, input, { ...options, engine: "interpreted" });
        expect(await observeAll(program, input, options)).toEqual(expected);
        if (options.to === "json") expect(JSON.parse(expected.text)).toBeInstanceOf(Array);
      },
    ),
    { numRuns: 30 * SCALE, seed: SCALE },
  );
});

describe("JavaScript records", () => {
  test("are copied where they change, and keep their own kinds of value", () => {
    const kept = Object.freeze({ qty: 1n });
    const record = Object.freeze({
      items: Object.freeze([kept, Object.freeze({ qty: undefined }), null]),
      tags: new Set([null, "a"]),
      prices: new Map([[1, null]]),
      buyer: JSON.parse('{"__proto__":null,"fax":1}'),
    });
    const result = compile([
      fill(columns("items[*].qty, tags[*], prices.*, buyer.*")).with(0),
      drop(columns("buyer.fax")),
    ]).apply(record);
    expect(result).toEqual({
      items: [{ qty: 1n }, { qty: 0 }, null],
      tags: new Set([0, "a"]),
      prices: new Map([[1, 0]]),
      buyer: JSON.parse('{"__proto__":0}'),
    });
    expect(result.items[0]).toBe(kept);
  });

  test("take a date as a Date", () => {
    expect(compile("fill days[*] with date'2024-01-31'").apply({ days: [null] })).toEqual({
      days: [new Date("2024-01-31")],
    });
  });
});
