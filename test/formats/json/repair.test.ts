import { describe, expect, test } from "vitest";
import { lines, repairBytes, repairText } from "../../support/command.js";

const FILL = "b = nvl(b, 0)";

// Each case is a name, a program, the input, the output, and any options.
const CASES = [
  [
    "spelling",
    FILL,
    '{ "n": 1.50, "b" : null , "s":"\\u00e9" }\n',
    '{ "n": 1.50, "b" : 0 , "s":"\\u00e9" }\n',
  ],
  ["a nested key of the same name", FILL, '{"x":{"b":null}}', '{"x":{"b":null},"b":0}'],
  ["line ends and blank lines", FILL, '\n{"b":1}\r\n \r\n {} ', '\n{"b":1}\r\n \r\n {"b":0} '],
  ["values that are not null", FILL, lines('{"b":""}', '{"b":false}'), lines('{"b":""}', '{"b":false}')],
  ["an escaped key", FILL, '{"\\u0062":null}', '{"\\u0062":0}'],
  ["a repeated key", FILL, '{"b":1,"b":null}', '{"b":1,"b":0}'],
  ["the order of new keys", "z = 1; y = null; `\"` = 'é'", "{ }", '{"z":1,"y":null,"\\"":"é" }'],
  ["a moved value", "a = b; b = null", '{"a":1,"b":[ 1.0 ]}', '{"a":[ 1.0 ],"b":null}'],
  ["arithmetic", "c = a + b", '{"a":1.50,"b":"2"}', '{"a":1.50,"b":"2","c":3.50}'],
  ["a fill with nothing to give", "fill a with b", '{"b":null}', '{"b":null}'],
  ["a glob", "fill * with 0", '{"a":null,"c":1}\n{"d":null}', '{"a":0,"c":1}\n{"d":0}'],
  ["forward", "fill a forward", lines("{}", '{"a":1.0}', "{}"), lines("{}", '{"a":1.0}', '{"a":1.0}')],
  ["a dropped line", "where a = 1", '{"a":2}\n\n{"a":1}\n{"a":3}', '\n{"a":1}\n'],
  ["dropping the first key", "drop a", '{ "a":1, "b":2 }', '{ "b":2 }'],
  ["dropping the last keys", "drop b, c", '{"a":1, "b":2, "c":3}', '{"a":1}'],
  ["dropping a repeated key", "drop a", '{"a":1,"a":2,"b":3,"a":4}', '{"b":3}'],
  ["dropping every key", "drop *; z = 1", '{"a":1,"b":2}', '{"z":1}'],
  [
    "tokens",
    "a = a; fill b with null; fill c, d with 0",
    '{"a":"NA","b":"NA","c":" N\\u0041 ","d":-9,"e":"NA"}',
    '{"a":null,"b":"NA","c":0,"d":0,"e":"NA"}',
    { null: ["NA", "-9"] },
  ],
  ["the empty token", FILL, '{"b":""}', '{"b":0}', { null: [""] }],
  ["an array", FILL, ' [ {"b":1} ,\n{} ] \n', ' [ {"b":1} ,\n{"b":0} ] \n'],
  ["an empty array", FILL, "[ ]\n", "[ ]\n"],
  ["dropped elements", "where a = 1", '[{"a":2}, {"a":1}, {"a":2}, {"a":1}, {}]', '[{"a":1}, {"a":1}]'],
  ["an array that loses everything", "where a = 1", '[\n  {"a":2}\n]', "[\n]"],
  [
    "pretty-printed objects",
    FILL,
    '{\n  "a": 1\n}{\n  "b": 2\n}\n',
    '{\n  "a": 1,\n  "b": 0\n}{\n  "b": 2\n}\n',
  ],
  ["JSON Lines named as JSON", FILL, '{"b":1}\n{}\n', '{"b":1}\n{"b":0}\n', { from: "json" }],
  ["lines to an array", FILL, '{"b":1}\r\n\n{}', '[\n{"b":1},\n{"b":0}\n]\n', { to: "json" }],
  ["no lines to an array", "where false", "{}\n", "[]\n", { to: "json" }],
  [
    "an array to lines",
    "",
    '[{"a": 1}, {\n "s": "x \\" y",\n "n": [ 1.0 ]\n}]',
    lines('{"a": 1}', '{"s":"x \\" y","n":[1.0]}'),
    { to: "jsonl" },
  ],
  [
    "a table to lines",
    "c = a + 1",
    lines("a,b,n", '007,"x""y",08', "1,,"),
    lines('{"a":"007","b":"x\\"y","n":8,"c":8}', '{"a":"1","b":null,"n":null,"c":2}'),
    { to: "jsonl", schema: "n int" },
  ],
  ["a table to an array", "", lines("a,b", "1,2"), '[\n{"a":"1","b":"2"}\n]\n', { to: "json" }],
  ["JSON text in a cell", "b = a.k; drop a", 'a,b\n"{""k"":[1,\n2]}",\n', '{"b":[1,2]}\n', { to: "jsonl" }],
  [
    "lines to a table",
    "",
    lines('{"a":1.0}', '{"b":"é","a":[1]}'),
    lines("a,b", "1.0,", "[1],é"),
    { to: "csv" },
  ],
];

describe.each(["auto", "interpreted"])("engine %s", (engine) => {
  test.each(CASES)("%s", async (_, program, input, output, options) => {
    expect(await repairText(program, input, { ...options, engine })).toBe(output);
  });

  test("bytes that are not UTF-8 are carried, but neither decoded nor mixed with UTF-8", async () => {
    const input = Buffer.from('{"a":"caf\xe9","\xff":1}\n', "latin1");
    const output = await repairBytes("b = a", input, { engine });
    expect(output.toString("latin1")).toBe('{"a":"caf\xe9","\xff":1,"b":"caf\xe9"}\n');
    for (const program of ["b = upper(a)", "b = 'é'"]) {
      await expect(repairBytes(program, input, { engine })).rejects.toMatchObject({
        code: "UNDECODABLE_TEXT",
      });
    }
  });

  test.each([
    ['{"a":1}\n\n{"a":tru}\n', 3, /expected a value at character 6, but found "tru}"/],
    ['{"a":1\n{"a":2}\n', 1, /ends where a comma or "}" should come.*cut short/],
    ['{"a":NaN}', 1, /no NaN/],
    ['{"a":1,}', 1, /no comma before/],
    ['{"a":007}', 1, /leading zero/],
    ['{"a":"C:\\dir"}', 1, /backslash/],
    ['{"a":1} {"a":2}', 1, /line of its own/],
    ['{"a":1}\n[1]', 2, /not a JSON object/],
    [`{"a":${"[".repeat(100_000)}`, 1, /more than 500 levels/],
    ['[{"a":1},\n7]', 2, /not a JSON object/],
    ['[\n{\n"a":1,\n"b":x}]', 2, /line 3 of the record, column 5/],
    ['[{"a":1}\n{"a":2}]', 2, /expected a comma or "]"/],
    ['[{"a":1},\n]', 2, /a comma stands before/],
    ['[{"a":1}]\n[]', 2, /array has ended/],
    ['[{"a":1},\n{"a":2}', 2, /ends before the "]"/],
  ])("refuses malformed input %#", async (input, line, words) => {
    const error = await repairText("", input, { engine }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "MALFORMED_RECORD", line });
    expect(`${error.message} ${error.hint}`).toMatch(words);
  });

  test.each([
    ['{"a":\n{"a":1}\n{"a":"x\n{"a":2}\n', '{"a":1}\n{"a":2}\n'],
    ['[{"a":tru}, {"a":1}, "]", [{}], {"a":2}, null]', '[{"a":1}, {"a":2}]'],
    ['{\n "a": 1,\n{\n "a": 2\n}\n{\n "a": "x\n}\n{}\n', '{\n "a": 2\n}\n{}\n'],
  ])("skips only the broken records of %j", async (input, output) => {
    expect(await repairText("", input, { engine, onError: "skip" })).toBe(output);
  });
});

test("two columns of one name are refused rather than one being hidden", async () => {
  await expect(repairText("", lines("a,a", "1,2"), { to: "jsonl" })).rejects.toMatchObject({
    code: "COLUMN_ALREADY_EXISTS",
  });
});
