import { describe, expect, test } from "vitest";
import { SPARK_VERSION } from "../../scripts/python.js";
import { gridNames, loadGrid, readAnswers } from "./grid.js";
import { disagreement } from "./replay.js";

const covers = ({ cases }, sql, spark, mode) =>
  Array.isArray(cases) ? cases.includes(sql) : cases(sql, spark, mode);

describe.each(gridNames())("the grid of %s", (name) => {
  test("agrees with Spark's recorded answers, but for the known differences", async () => {
    const { cases, differences } = await loadGrid(name);
    const { versions, answers } = readAnswers(name);
    expect(versions.spark).toBe(SPARK_VERSION);
    const unanswered = cases.map((each) => each.sql).filter((sql) => !answers.has(sql));
    expect(unanswered, "run node test/oracle/record.js").toEqual([]);

    const unexplained = [];
    const unseen = new Set(differences);
    for (const each of cases) {
      for (const [mode, spark] of Object.entries(answers.get(each.sql))) {
        const fault = disagreement(each, mode, spark);
        if (fault === undefined) continue;
        const known = differences.find((difference) => covers(difference, each.sql, spark, mode));
        if (known === undefined || fault.includes("crash: ")) unexplained.push(fault);
        unseen.delete(known);
      }
    }
    expect(unexplained).toEqual([]);
    expect(
      [...unseen].map((difference) => difference.reason),
      "differences that are gone",
    ).toEqual([]);
  });
});
