import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/exec/run.js";
import { folder, lines, nullfix } from "../support/command.js";

const entriesIn = (file) =>
  fs
    .readFileSync(file, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

test("each changed cell has a line, with its physical line and its source", async () => {
  const cwd = folder({ "in.csv": lines("a,b", '1,"x\ny"', ",-9", "3,z") });
  await nullfix(["fill a linear; b = nullif(b, -9)", "in.csv", "--audit", "audit.jsonl"], { cwd });
  const place = { file: "in.csv", line: 4 };
  expect(entriesIn(path.join(cwd, "audit.jsonl"))).toEqual([
    { ...place, column: "a", before: null, after: "2", statement: "fill a linear", source: "linear" },
    {
      ...place,
      column: "b",
      before: "-9",
      after: null,
      statement: "b = nullif(b, -9)",
      source: expect.any(String),
    },
  ]);
});

test("the file and the callback keep the records' order on any number of threads", async () => {
  const text = `a,b\n${Array.from({ length: 600 }, (_, row) => `${row % 3 ? "" : 1},${row % 2 ? "" : row}\n`).join("")}`;
  const root = folder({ "1.csv": text, "2.csv": text });
  const [audit, output, ...inputs] = ["audit", "out.csv", "1.csv", "2.csv"].map((name) =>
    path.join(root, name),
  );
  const job = { program: "a = coalesce(a, b, 0)", inputs, output };
  const told = [];
  await run({ ...job, jobs: 1, onChange: (change) => told.push(change) });
  await run({ ...job, jobs: 3, blockSize: 100, audit });
  expect(told).toHaveLength(800);
  expect(told.slice(0, 2).map(({ line, source }) => [line, source])).toEqual([
    [3, "0"],
    [4, "b"],
  ]);
  expect(entriesIn(audit)).toEqual(told);
});
