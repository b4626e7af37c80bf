import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { app, installedAt } from "./installed.js";

const nullfix = (...args) => app.node(path.join(installedAt, "dist/nullfix.cjs"), ...args);

function evaluated(body) {
  app.write(
    "main.js",
    `import { compile } from "nullfix"; import { repair } from "nullfix/operators";\n${body}`,
  );
  return app.node("main.js");
}

test("native values are dates and numbers that JSON takes", () => {
  const printed = evaluated(`
    const program = compile("day = date(day); at = timestamp(at); tenth = n * 0.1", { values: "native", timeZone: "UTC" });
    console.log(JSON.stringify(program.apply({ day: "2024-01-31", at: "2024-01-31 10:00:00.125", n: 3 })));`);
  expect(JSON.parse(printed)).toEqual({
    day: "2024-01-31T00:00:00.000Z",
    at: "2024-01-31T10:00:00.125Z",
    n: 3,
    tenth: 0.3,
  });
});

test("classes are user functions through --udf, also on workers", () => {
  app.write("classes.js", fs.readFileSync("test/package/apps/classes.js"));
  app.write("big.csv", `a,b\n${"1000000,234\n".repeat(3_000_000)}`);
  nullfix(
    "--udf",
    "classes.js",
    "select thread_of(int_add(a, b)) as t",
    "big.csv",
    "-o",
    "t.csv",
    "--jobs",
    "2",
  );
  const lines = new Set(app.read("t.csv").split("\n"));
  lines.delete("main 1000234");
  expect([...lines]).toEqual(["t", "worker 1000234", ""]);
});

test("a function that returns a promise is pointed to mapOrdered", () => {
  const printed = evaluated(`
    const functions = [{ name: "later", inputTypes: ["int"], resultType: "int", invoke: (n) => Promise.resolve(n) }];
    try { compile("b = later(a)", { functions }).apply({ a: 1 }); } catch (error) { console.log(error.hint); }`);
  expect(printed).toMatch("mapOrdered");
});

test("with columns, a mistyped name fails when the operator is made", () => {
  const printed = evaluated(`
    try { repair("fill amont with 0", { columns: ["id", "amount"] }); } catch (error) { console.log(error.code); }`);
  expect(printed).toBe("UNRESOLVED_COLUMN\n");
});

test("the command keeps values that look like flags or numbers, and has help and completion", () => {
  app.write("codes.csv", "a\n-999\n007\n7\n");
  expect(nullfix("fill a with 0", "codes.csv", "--null", "-999", "--null", "007")).toMatch(/^a\n0\n0\n/);
  expect(nullfix("--help")).toMatch(/nullfix [^]*--output/);
  expect(nullfix("--get-yargs-completions", "nullfix", "--comp")).toMatch("--compression");
});
