import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../src/index.js";
import { folder, lines, nullfix, repairText } from "../support/command.js";
import { pointsOf, reportOf, table } from "./support.js";

const SMALL = lines(
  "day,site,v,kind,due",
  "2024-01-01,a,1,x,2024-03-01",
  "2024-01-01,b,10,,",
  "2024-01-02,a,,x,2024-03-11",
  "2024-01-02,b,-999,y,",
  "2024-01-03,a,3,,2024-05-01",
  "2024-01-05,b,,x,",
);
const csv = (text = SMALL) => ({ "in.csv": text });

describe("a column", () => {
  test.each([
    ["fill v linear by site along day", "v", "1 of 6 cells filled. 1 null remains.", "a 1 of 3 written"],
    ["v = coalesce(v, 0)", "v", "Count 4 2 6 Minimum −999 0 −999 Median 2 0 0.5", "Series by record number"],
    ["v = nullif(v, -999); fill v mean", "v", "2 of 6 cells filled, 1 replaced.", "Mean −246.3 4.667 4.667"],
    ["v = nullif(v, -999)", "v", "1 of 6 cells made null. 3 nulls remain.", "Maximum 10 10"],
    ["fill v with 'n/a'", "v", "2 written values, such as n/a", "Count 4 0 4"],
    ["fill kind mode", "kind", "x 75.0% 83.3% y 25.0% 16.7%", "mode 100%"],
    ["fill due forward", "due", "3 of 6 cells filled", "Minimum 2024-03-01 2024-03-01 2024-03-01"],
    ["fill v with 7; where site = 'a'", "v", "1 of 3 cells filled", "Maximum 3 7 7"],
    ["fill v with 7; select v as w", "v", "2 of 6 cells filled", "Count 4 2 6"],
    ["t = v; drop t", "t", "4 of 6 cells written in a new column", "Count 4"],
    ["w = coalesce(v, 0)", "w", "6 of 6 cells written in a new column", "v 67% 0 33%"],
    [
      "complete along day every 1 day by site; fill v forward",
      "v",
      "4 of 8 cells filled (2 in inserted records)",
      "b 3 of 5 written",
    ],
  ])("after %s", async (program, column, ...phrases) => {
    const { columns } = await reportOf(program, csv());
    expect(Object.keys(columns)).toEqual([column]);
    for (const phrase of phrases) expect(columns[column]).toContain(phrase);
  });

  test("of codes is no column of numbers", async () => {
    const { columns } = await reportOf(
      "fill zip mode",
      csv(lines("id,zip", "1,10001", "2,02134", "3,02134", "4,")),
    );
    expect(columns.zip).toContain("02134 66.7% 75.0% 10001 33.3% 25.0%");
  });

  test("of text counts a written number as one value", async () => {
    const { columns } = await reportOf(
      "fill v with 0",
      csv(table("id,v", 1000, (at) => `1,${at % 4 ? "x" : ""}`)),
    );
    expect(columns.v).toContain("x 100% 75.0% 0 0% 25.0% Where");
  });

  test("is found by a glob or a path in JSON", async () => {
    const json = lines(
      '{"a":1,"b":{"c":null},"l":[{"q":null},{"q":null}]}',
      '{"a":null,"b":{"c":2}}',
      '{"b":{"c":4}}',
    );
    const program = "fill l[*].q with 0; fill b.c backward; fill * forward";
    const { columns } = await reportOf(program, { "in.jsonl": json });
    expect(columns.a).toContain("1 of 2 cells filled");
    expect(columns["b.c"]).toContain("Count 2 1 3");
    expect(columns["l[*].q"]).toContain("2 filled");
  });
});

test("the summary counts every record and statement", async () => {
  const { text } = await reportOf("check v is null or v > 0; dropna kind; fill v with 0", csv(), {
    onError: "skip",
  });
  expect(text).toContain("records read 6 dropped 2 rejected 1 records written 3 cells filled 2");
  expect(text).toContain("3 fill v with 0 2 cells changed");
  expect((await reportOf("fill v forward", csv("v\n"))).text).toContain("No cell was changed.");
});

describe("a series", () => {
  test("that is thinned keeps its peaks, its gap and a single filled value", async () => {
    const value = (at) =>
      ({ 3000: 100, 9000: -100, 15_000: "" })[at] ?? (at > 20_000 && at < 23_000 ? "" : at % 7);
    const { html, columns } = await reportOf(
      "fill v forward maxgap 5",
      csv(table("id,v", 30_001, (at) => `1,${value(at)}`)),
    );
    const [[kept], [written], [missing]] = ["kept", "written", "missing"].map((kind) => pointsOf(html, kind));
    expect(kept.length).toBeLessThan(700);
    expect(kept).toEqual(
      expect.arrayContaining([
        { x: 0.1, y: 1 },
        { x: 0.3, y: 0 },
      ]),
    );
    expect(kept.filter(({ x }) => x > 0.67 && x < 0.76)).toEqual([]);
    expect(written.map(({ x }) => x)).toEqual([0.5]);
    expect([missing[0].x, missing.at(-1).x]).toEqual([0.6665, 0.7665]);
    expect(pointsOf(html, "kept")[1]).toHaveLength(127);
    expect(columns.v).toContain("close-up of its longest run");
    expect(columns.v).toContain("Count 27,001 1 27,002 Minimum −100 5 −100");
  });

  test("is drawn for the groups with the most filled values, however late they come", async () => {
    const text = (isNull) =>
      csv(table("g,v", 2000, (at) => `g${at % 200},${isNull(at % 200, at) ? "" : at}`));
    const early = await reportOf(
      "fill v forward by g",
      text((g, at) => g < 5 && at >= 1800 - g * 200),
    );
    expect(early.columns.v).toMatch(
      /g4 5 of 10 written.* g3 4 of 10 .* g2 3 of 10 .* Not drawn: 3 written values/,
    );
    const late = await reportOf(
      "fill v forward by g",
      text((_, at) => at === 1150),
    );
    expect(late.columns.v).toContain("g150 1 of 5 written, from its first written value on");
  });

  test("starts afresh for each input where the fills do", async () => {
    const files = { "a.csv": lines("k,v", "1,1", "2,"), "b.csv": lines("k,v", "1,5", "2,", "3,") };
    const { columns } = await reportOf("fill v forward", files, { perPartition: true });
    expect(columns.v).toMatch(/b\.csv 2 of 3 written.* a\.csv 1 of 2 written/);
  });
});

test("inputs with outputs of their own may differ in their columns", async () => {
  const files = { "a.csv": lines("v,w", "1,", ",2"), "b.csv": lines("u,v", ",", "x,3") };
  const { columns } = await reportOf("fill * with 0", files, { outDir: "out" });
  expect(Object.keys(columns)).toEqual(["v", "w", "u"]);
  expect(columns.v).toContain("2 of 4 cells filled");
});

describe("the file", () => {
  test("replaces only a report, and only if the run succeeds", async () => {
    const cwd = folder({ ...csv(), "notes.html": "<!doctype html><title>Notes</title>" });
    const at = (name) => path.join(cwd, name);
    const job = {
      program: "fill v with 0",
      inputs: [at("in.csv")],
      output: at("out.csv"),
      report: at("r.html"),
    };
    for (const report of [at("notes.html"), at("in.csv"), job.output])
      await expect(run({ ...job, report })).rejects.toMatchObject({ code: "INVALID_OPTION" });
    await run(job);
    await run({ ...job, program: "fill v with 1" });
    await expect(run({ ...job, program: "check v > 0" })).rejects.toMatchObject({ code: "CHECK_FAILED" });
    expect(fs.readFileSync(job.report, "utf8")).toContain("fill v with 1");
    expect(fs.readdirSync(cwd).sort()).toEqual(["in.csv", "notes.html", "out.csv", "r.html"]);
  });

  test("is written by a transform, beside the same audit as ever", async () => {
    const report = path.join(folder(), "r.html");
    const [alone, beside] = [[], []];
    await repairText("fill v forward", SMALL, { onChange: (change) => alone.push(change) });
    await repairText("fill v forward", SMALL, { onChange: (change) => beside.push(change), report });
    expect([beside, alone.length]).toEqual([alone, 2]);
    expect(fs.readFileSync(report, "utf8")).toContain("2 of 6 cells filled");
  });

  test("shows in explain, and is refused for Spark", async () => {
    const args = ["fill v with 0", "in.csv", "--report", "r.html"];
    const cwd = folder(csv());
    const [explained, refused] = await Promise.all(
      ["explain", "spark"].map((name) => nullfix([name, ...args], { cwd })),
    );
    expect(explained.stdout).toMatch(/^ +report +distributions/m);
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("--report")]);
  });
});
