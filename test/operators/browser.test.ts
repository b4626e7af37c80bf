import vm from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";

const PAGE = `
import { of } from "rxjs";
import * as operators from "./operators/browser.ts";
import * as nullfix from "./src/browser.ts";
const { fillForward, withColumn } = operators;
const { col, zeroIfNull } = nullfix;
of({ a: 1 }, { a: null })
  .pipe(fillForward("a"), withColumn("b", zeroIfNull(col("b"))))
  .subscribe((record) => results.push(record));
globalThis.whole = [operators, nullfix];
`;

test("the browser entries bundle without Node's modules, and run where code generation is forbidden", async () => {
  const { outputFiles } = await build({
    stdin: { contents: PAGE, resolveDir: process.cwd() },
    bundle: true,
    platform: "browser",
    write: false,
  });
  const page = { results: [], TextEncoder, TextDecoder };
  vm.runInNewContext(outputFiles[0].text, page, { contextCodeGeneration: { strings: false } });
  expect(page.results).toEqual([
    { a: 1, b: 0 },
    { a: 1, b: 0 },
  ]);
});
