import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folder } from "../support/command.js";

const PAGE = fs.readFileSync("docs/library.md", "utf8");
const EXAMPLES = [...PAGE.matchAll(/^```js\n([^`]*)```\n\n```text\n([^`]*)```/gm)].map(
  ({ 1: code, 2: output, index }) => ({
    section: PAGE.slice(0, index)
      .match(/^##? .*/gm)
      .at(-1),
    code,
    output,
  }),
);

test("every example of the library's page shows its output", () => {
  expect(EXAMPLES).toHaveLength(PAGE.match(/^```js$/gm).length);
});

test.each(EXAMPLES)("the example under $section runs against the built package", async ({ code, output }) => {
  const cwd = folder({ "example.mjs": code, "node_modules/.keep": "" });
  fs.symlinkSync(process.cwd(), path.join(cwd, "node_modules/nullfix"), "junction");
  fs.symlinkSync(path.resolve("node_modules/rxjs"), path.join(cwd, "node_modules/rxjs"), "junction");
  const env = { ...process.env, FORCE_COLOR: "0" };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["example.mjs"], { cwd, env });
  expect({ stdout, stderr }).toEqual({ stdout: output, stderr: "" });
});

test("the exports are those that the page describes", async () => {
  const names = [await import("../../src/index.js"), await import("../../operators/index.js")].flatMap(
    Object.keys,
  );
  expect(names.filter((name) => !new RegExp(`[\`( ]${name}[\`(.]`).test(PAGE))).toEqual([]);
});
