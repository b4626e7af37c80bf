import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { run } from "../../../src/exec/run.js";
import { createTransform } from "../../../src/exec/transform.js";
import { folder, lines, repairText } from "../../support/command.js";

/** Runs a program over files, and gives the output and the notes. */
async function over(program, files, name = "out", options = {}) {
  const root = folder(files);
  const notes = [];
  const inputs = Object.keys(files).map((file) => path.join(root, file));
  const output = path.join(root, name);
  await run({ program, inputs, output, onNote: (note) => notes.push(note), ...options });
  return { text: fs.readFileSync(output, "utf8"), notes };
}

test("several inputs take the shape of the first, and a fill runs on across them", async () => {
  const [line, array] = [{ "a.jsonl": '{"a":1}' }, { "b.json": '[{"a":2}, {}]' }];
  const others = { "c.json": "[]", "d.json": "", "e.jsonl": "{}" };
  expect((await over("fill a forward", { ...line, ...array, ...others })).text).toBe(
    '{"a":1}\n{"a":2}\n{"a":2}\n{"a":2}',
  );
  expect((await over("fill a forward", { ...array, ...line, ...others })).text).toBe(
    '[{"a":2}, {"a":2},\n{"a":1},\n{"a":1}\n]\n',
  );
});

test.each([
  ["in.json", "{}\n{}\n", "out.json", "{}\n{}\n"],
  ["in.jsonl", "{}\n{}\n", "out.json", "[\n{},\n{}\n]\n"],
  ["in.json", '{\n "a": 1\n}', "out.json", '{\n "a": 1\n}'],
  ["in.json", '{\n "a": 1\n}', "out.jsonl", '{"a":1}\n'],
  ["in.jsonl", '[{"a":1}]', "out", '[{"a":1}]'],
  ["in.json", '[{"a":{\n  "b": 1\n}}]', "out.csv", 'a\n"{""b"":1}"\n'],
  ["in.json", "", "out", ""],
])("%s holding %j, written to %s", async (name, content, output, expected) => {
  expect((await over("", { [name]: content }, output)).text).toBe(expected);
});

test.each(["auto", "interpreted"])("engine %s notes keys never seen, and keys repeated", async (engine) => {
  const input = lines('{"a":1,"a":2}', '{"late":null}');
  const { notes } = await over("n = coalesce(a, late, Late)", { "in.jsonl": input }, "out", { engine });
  expect(notes).toEqual([expect.stringMatching(/the key Late,/), expect.stringMatching(/repeated .* once/)]);
});

test("a key that a pipe brings late still becomes a column", async () => {
  const input = ['{"a":1}\n'.repeat(10_000), '{"b":tru}\n{"c":3}\n'];
  const output = await repairText("", input, { to: "csv", onError: "skip" });
  expect(output).toBe(`a,c\n${"1,\n".repeat(10_000)},3\n`);
});

test("more than 100,000 keys are refused as columns", async () => {
  const input = `{${Array.from({ length: 100_001 }, (_, key) => `"${key}":0`)}}`;
  await expect(repairText("", input, { to: "csv" })).rejects.toMatchObject({ code: "TOO_MANY_COLUMNS" });
});

test("a record beyond the size limit is a bad record", async () => {
  const input = lines("{}", `{"a":"${"x".repeat(50)}"}`, "{}");
  expect(await repairText("", input, { maxRecordSize: 50, onError: "skip" })).toBe(lines("{}", "{}"));
});

test("an element that never ends is refused on the line where it starts", async () => {
  const input = `[{},\n\n{"a":"${"x".repeat(3_000_000)}`;
  await expect(repairText("", input, { maxRecordSize: 100 })).rejects.toMatchObject({
    line: 3,
    message: expect.stringMatching(/longer than 100 bytes/),
  });
});

test.each([
  ['{"a":null}\n', '{"a":0}\n'],
  ['{\n "a": null\n}\n', '{\n "a": 0\n}\n'],
  ['[{"a":null}', '[{"a":0}'],
])("%j comes out before the input ends", async (record, expected) => {
  const transform = createTransform("fill a with 0");
  let output = "";
  transform.on("data", (chunk) => (output += chunk)).write(record);
  while (output.length < expected.length) await once(transform, "data");
  transform.destroy();
  expect(output).toBe(expected);
});
