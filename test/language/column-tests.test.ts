import { describe, expect, test } from "vitest";
import { columns, compile, drop, fill } from "../../src/index.js";
import { lines } from "../support/command.js";
import { observe } from "../support/engines.js";

const MIXED = lines(
  "zip,n,word,none,tel,big,few",
  '007,1,a,,+12,"1e3",',
  "007,,,,13, -.5 ,",
  "010,3.50,2,,,12345678901234567890.5,",
  ",-2,a,,14,,x",
);

const chosenBy = async (selector, input = MIXED, options = {}) =>
  (await observe(`drop * except (${selector})`, input, { ...options, to: "csv" })).text.split("\n")[0];

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  test.each([
    ["numeric(*)", "n,big"],
    ["text(*)", "zip,word,tel,few"],
    ["empty(*)", "none"],
    ["sparse(*, 0.25)", "none,few"],
    ["sparse(*, .75)", "none"],
    ["sparse(zip, n, 0), big", "zip,n,big"],
    ["numeric(zip..none), text(t*)", "n,tel"],
    ["text(sparse(* except (zip), 0.5))", "few"],
    ["text(* except (sparse(*, 0.5)))", "zip,word,tel"],
  ])("%s", async (selector, expected) => {
    expect(await chosenBy(selector, MIXED, { engine })).toBe(expected);
  });

  test.each([
    ["fill numeric(*) mean; fill text(*) mode", ["a,b,c", "1,x,", "2,x,", "3,x,"]],
    ["numeric(*) = _ * 2", ["a,b,c", "2,x,", ",,", "6,x,"]],
    ["select text(*), coalesce(empty(*), 'n') d, coalesce(sparse(*, 1)) e", ["b,d,e", "x,n,", ",n,", "x,n,"]],
    ["fill c with 1; a = null; d = null; drop empty(*)", ["a,b,d", ",x,", ",,", ",x,"]],
    ["select a as z, b; drop numeric(z)", ["b", "x", "", "x"]],
  ])("%s", async (program, expected) => {
    const { text } = await observe(program, lines("a,b,c", "1,x,", ",,", "3,x,"), { engine });
    expect(text.replaceAll('""', "")).toBe(lines(...expected));
  });

  test("tokens, declared types and the decimal comma count", async () => {
    const input = lines("a;b;c;d", "1,5;NA;NaN;1", "NA;NA;NaN;2");
    const options = { engine, null: ["NA"], decimalComma: true, schema: "c double, d string" };
    expect(await chosenBy("numeric(*)", input, options)).toBe("a;c");
    expect(await chosenBy("empty(*)", input, options)).toBe("b;c");
    expect(await chosenBy("text(*)", input, options)).toBe("d");
  });

  test("the last record can change the choice, and a heading may repeat", async () => {
    const input = lines("a,a,b", ...Array.from({ length: 300 }, () => "1,1,"), "x,1,y");
    const { text } = await observe("drop text(*)", input, { engine, blockSize: 64 });
    expect(text).toBe(lines("a", ...Array.from({ length: 301 }, () => "1")));
  });

  test("in JSON a string is text, and an absent key is a null that stays absent", async () => {
    const input = lines('{"a":1,"z":"12","e":null}', '{"a":null,"z":null}', '{"z":"12","r":1}', '{"a":2}');
    const program = "fill numeric(*) mean; fill text(*) with '?'; drop sparse(*, 0.7)";
    expect((await observe(program, input, { engine, from: "jsonl" })).text).toBe(
      lines('{"a":1,"z":"12"}', '{"a":1.5,"z":"?"}', '{"z":"12"}', '{"a":2}'),
    );
  });
});

test("JavaScript records wait until all are known", () => {
  const records = [
    { a: 1, s: "1", zip: "007", e: null },
    { a: null, s: null, zip: null },
    { a: 3, s: "3", zip: "007" },
  ];
  const program = compile([fill(columns("numeric(*)")).with(0), drop(columns("empty(*)"))]);
  expect(program.applyAll(records)).toEqual([
    { a: 1, s: "1", zip: "007" },
    { a: 0, s: 0, zip: null },
    { a: 3, s: "3", zip: "007" },
  ]);
  expect(() => program.apply(records[0])).toThrow(expect.objectContaining({ code: "NEEDS_OTHER_RECORDS" }));
});

test("the four words stay names, and with plain names they stay calls", async () => {
  const { text } = await observe("fill text, empty with 0; drop sparse", lines("text,empty,sparse", ",,"));
  expect(text).toBe(lines("text,empty", "0,0"));
  expect(() => compile("x = if(empty(a), 1, 2)")).toThrow(
    expect.objectContaining({ code: "UNRESOLVED_ROUTINE" }),
  );
});

test.each(["drop sparse(*)", "drop sparse(*, 40)"])("%s asks for a share", (program) => {
  expect(() => compile(program)).toThrow(/share of nulls/);
});
