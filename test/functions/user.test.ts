import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { describe, expect, test, vi } from "vitest";
import { compile, evaluate } from "../../src/compile.js";
import { scalarFunction } from "../../src/functions/user/define.js";
import { Decimal } from "../../src/types/decimal/decimal.js";
import { folder, lines, nullfix } from "../support/command.js";
import { failure, printed, typed } from "./evaluating.js";

const define = (inputTypes, resultType, rest) => ({
  functions: [{ name: "f", inputTypes, resultType, ...rest }],
});

describe.each(["auto", "interpreted"])("with the engine %s", (engine) => {
  const results = (expression, options, records) =>
    compile(`r = ${expression}`, { ...options, engine })
      .applyAll(records)
      .map((record) => record.r);

  test("invoke wins, and is skipped only for a null primitive", () => {
    const options = define(["string", "int"], "string", {
      invoke: (s, n) => `${s}:${n}`,
      produceResult: () => "row",
    });
    const records = [{ s: "a", n: "1" }, { n: 2 }, { s: "c" }];
    expect(results("f(s, n)", options, records)).toEqual(["a:1", "null:2", null]);
  });

  test("produceResult always runs", () => {
    const produceResult = (row) => (row.isNullAt(0) ? -row.numFields : row.get(0));
    expect(results("f(n)", define(["int"], "int", { produceResult }), [{ n: "4" }, {}])).toEqual([4, -1]);
  });

  test("a function that is not deterministic runs once for each call that is reached", () => {
    let calls = 0;
    const options = define([], "int", { deterministic: false, invoke: () => ++calls });
    expect(results("nvl(a, nullif(f(), 0))", options, [{}, { a: 9 }, {}])).toEqual([1, 9, 2]);
    expect(results("f() - f()", options, [{}])).toEqual([-1]);
  });

  test("a deterministic call on constants is made once", () => {
    const invoke = vi.fn((n) => n + 1);
    expect(results("f(1)", define(["int"], "int", { invoke }), [{}, {}])).toEqual([2, 2]);
    expect(invoke).toHaveBeenCalledOnce();
  });

  test("a function cannot spoil a constant by changing its argument", () => {
    const invoke = (items, bytes) => items.push(0) + bytes[0]++;
    const options = define(["array<int>", "binary", "int"], "int", { invoke });
    expect(results("f(array(1), X'05', n)", options, [{ n: 1 }, { n: 1 }])).toEqual([7, 7]);
  });
});

test.each([
  ["boolean", "true", true],
  ["tinyint", "7", 7],
  ["bigint", "9007199254740993", 9007199254740993n],
  ["float", "0.5", 0.5],
  ["decimal(5,2)", "1.5", Decimal.parse("1.50")],
  ["date", "'1970-01-11'", 10],
  ["timestamp", "'1970-01-01 00:00:01'", 1_000_000n],
  ["binary", "'A'", Uint8Array.of(65)],
  ["array<bigint>", "array(1, null)", [1n, null]],
  ["map<string,int>", "map('a', 1)", new Map([["a", 1]])],
  ["struct<a:int,b:array<string>>", "named_struct('a', 1, 'b', array('x'))", { a: 1, b: ["x"] }],
])("%s goes in and comes back", (type, argument, wanted) => {
  const invoke = vi.fn((value) => value);
  expect(printed(`f(${argument})`, define([type], type, { invoke }))).toBe(
    printed(`cast(${argument} as ${type})`),
  );
  expect(invoke).toHaveBeenCalledWith(wanted);
});

test("only a primitive argument makes a function that is not nullable give null", () => {
  const nullable = (type) =>
    typed("f(null)", define([type], "int", { resultNullable: false, invoke: () => 1 })).expr.nullable;
  expect([nullable("int"), nullable("string")]).toEqual([true, false]);
});

test("bind chooses an overload by the arguments' types", () => {
  const twice = scalarFunction({
    name: "Twice",
    bind: ([type]) => ({ inputTypes: [type], resultType: type, invoke: (value) => value + value }),
  });
  const options = { functions: [twice] };
  expect(printed("concat(twice(2), TWICE('a'), typeof(twice(2L)))", options)).toBe("4aabigint");
  expect([evaluate("twice(x)", { x: 2 }, options), evaluate("twice(x)", { x: "2" }, options)]).toEqual([
    4,
    "22",
  ]);
});

test("methods see their definition as this", () => {
  const options = define([], "string", {
    invoke() {
      return this.name;
    },
  });
  expect(printed("f()", options)).toBe("f");
});

const thrower = (thrown) => () => {
  throw thrown;
};

test.each([
  [{ invoke: thrower(new Error("fuse blown")) }, "FAILED_EXECUTE_UDF", /f failed: fuse blown/],
  [{ invoke: thrower("plain") }, "FAILED_EXECUTE_UDF", /plain/],
  [{ invoke: thrower(Object.create(null)) }, "FAILED_EXECUTE_UDF", /no message/],
  [{ produceResult: (row) => row.get(1) }, "FAILED_EXECUTE_UDF", /no argument 1/],
  [{ invoke: () => "1" }, "INVALID_USER_FUNCTION_RESULT", /function f .*"1".*int/],
  [{ invoke: () => 1.5 }, "INVALID_USER_FUNCTION_RESULT", /1\.5/],
  [{ invoke: () => 2 ** 31 }, "INVALID_USER_FUNCTION_RESULT", /2147483648/],
  [{ invoke: () => Promise.reject(new Error("late")) }, "INVALID_USER_FUNCTION_RESULT", /promise/],
  [{ invoke: () => undefined, resultNullable: false }, "INVALID_USER_FUNCTION_RESULT", /resultNullable/],
])("a bad call is a bad record: %#", (rest, code, message) => {
  const error = failure(() => printed("f(1)", define(["int"], "int", rest)));
  expect(error).toMatchObject({ blame: "data", code, message: expect.stringMatching(message) });
});

const invoke = () => 1;

test.each([
  [define(["int"], "int", {}), "SCALAR_FUNCTION_NOT_FULLY_IMPLEMENTED", /neither/],
  [define(["int"], "int", { invoke: (a, b) => a + b }), "SCALAR_FUNCTION_NOT_COMPATIBLE", /2, against 1/],
  [define(["int"], "int", { invoke: async () => 1 }), "INVALID_USER_FUNCTION", /async/],
  [define(["int"], "int", { invoke: 1 }), "INVALID_USER_FUNCTION", /not a function/],
  [define(["int"], "int", { invoke, deterministic: "no" }), "INVALID_USER_FUNCTION", /boolean/],
  [define("int", "int", { invoke }), "INVALID_USER_FUNCTION", /inputTypes/],
  [define(["int"], undefined, { invoke }), "INVALID_USER_FUNCTION", /resultType/],
  [define(["number"], "int", { invoke }), "UNSUPPORTED_DATATYPE", /function f has "number"/],
  [define([], "int", { invoke }), "WRONG_NUM_ARGS", /0 arguments/],
  [define(["date"], "int", { invoke }), "DATATYPE_MISMATCH", /date/],
  [define([], "int", { name: "NVL" }), "ROUTINE_ALREADY_EXISTS", /built-in/],
  [{ functions: [{ name: "f" }, { name: "F" }] }, "ROUTINE_ALREADY_EXISTS", /another user function/],
  [{ functions: [invoke] }, "INVALID_USER_FUNCTION", /object or a class with a name/],
  [
    { functions: [{ name: "f", bind: thrower(new Error("text only")) }] },
    "DATATYPE_MISMATCH",
    /\(int\): text only/,
  ],
  [{ functions: [{ name: "f", bind: () => undefined }] }, "DATATYPE_MISMATCH", /no definition/],
])("a bad definition or call is the program's fault: %#", (options, code, message) => {
  const error = failure(() => typed("f(1)", options));
  expect([error.blame, error.code]).toEqual(["program", code]);
  expect(error.message).toMatch(message);
});

test("the command names the function and the line that failed", async () => {
  const cwd = folder({
    "f.mjs": `export default [{ name: "boom", inputTypes: ["string"], resultType: "string", invoke: (s) => s.trim() }];`,
  });
  const stdin = lines("a,b", "x ,1", ",2");
  const { code, stdout, stderr } = await nullfix(["--udf", "f.mjs", "a = boom(a)"], { cwd, stdin });
  expect({ code, stdout }).toEqual({ code: 1, stdout: lines("a,b", "x,1") });
  expect(stderr).toMatch(/:3: \[FAILED_EXECUTE_UDF\] The user function boom failed/);
});

test("each thread loads the module, unless a function that is called is not deterministic", async () => {
  const cwd = folder({
    "f.mjs": `import { threadId } from "node:worker_threads";
      let calls = 0;
      export default [
        class Thread { inputTypes() { return ["int"]; } resultType() { return "int"; } static invoke() { return threadId; } },
        { name: "tick", bind: () => ({ inputTypes: [], resultType: "int", deterministic: false, invoke: () => ++calls }) },
      ];`,
    "in.csv": lines("n,b", ...Array.from({ length: 2000 }, (_, i) => `${i + 1},`)),
  });
  // Workers start from the built files.
  const { run } = await import("../../dist/index.js");
  const distinct = async (program) => {
    const [input, output, udf] = ["in.csv", "out.csv", "f.mjs"].map((name) => path.join(cwd, name));
    await run({ program, inputs: [input], output, udf, jobs: 2, blockSize: 256 });
    return [...new Set(fs.readFileSync(output, "utf8").match(/-?\d+$/gm))];
  };
  expect(await distinct("b = thread(n)")).not.toEqual([String(threadId)]);
  expect(await distinct("b = tick() - n")).toEqual(["0"]);
});
