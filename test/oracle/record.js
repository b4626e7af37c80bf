// node test/oracle/record.js [--all] [GRID...]
// Records live Spark's answers to the cases that have none, or with --all to every case.
import { parseArgs } from "node:util";
import { SPARK_VERSION } from "../../scripts/python.js";
import { gridNames, loadGrid, readAnswers, writeAnswers } from "./grid.js";
import { askSpark } from "./spark.js";

const { values, positionals } = parseArgs({ options: { all: { type: "boolean" } }, allowPositionals: true });

for (const name of positionals.length > 0 ? positionals : gridNames()) {
  const expressions = (await loadGrid(name)).cases.map((each) => each.sql);
  const old = readAnswers(name);
  const known = values.all || old.versions.spark !== SPARK_VERSION ? new Map() : old.answers;
  const missing = expressions.filter((sql) => !known.has(sql));
  const { versions, answers } = missing.length > 0 ? await askSpark(missing) : old;
  missing.forEach((sql, i) => known.set(sql, answers[i]));
  writeAnswers(name, { versions, answers: new Map(expressions.map((sql) => [sql, known.get(sql)])) });
  console.log(`${name}: ${expressions.length} expressions, ${missing.length} asked`);
}
