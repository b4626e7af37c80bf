// A grid is a file in grids/ whose default export lists cases. A case is an expression, or comes from `form`
// or `call`, whose arguments the replay also passes as typed columns. Spark's answers to grids/NAME.js are in
// fixtures/spark/NAME.jsonl.gz: a line of versions, then [expression, ANSI answer, legacy answer if it differs].
import fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";

const GRIDS = new URL("grids/", import.meta.url);
const answersFile = (name) => new URL(`../../fixtures/spark/${name}.jsonl.gz`, import.meta.url);

export const fillIn = (template, args) => template.replace(/\$(\d+)/g, (_, place) => args[place - 1]);

/** `form("$1 IN ($2)", a, b)`. An argument that Spark wants constant belongs in the template. */
export const form = (template, ...args) => ({ sql: fillIn(template, args), template, args });

export const call = (name, ...args) =>
  form(`${name}(${args.map((_, i) => `$${i + 1}`).join(", ")})`, ...args);

/** Every way to take one item from each list. */
export const product = (...lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

export const gridNames = () => fs.readdirSync(GRIDS).map((file) => file.replace(/\.js$/, ""));

/**
 * The grid's cases, and its `differences`: `{ reason, cases }`, where `cases` lists expressions or is a test of
 * `(expression, Spark's answer, mode)`. The replay insists that each difference still shows.
 */
export async function loadGrid(name) {
  const { default: listed, differences = [] } = await import(new URL(`${name}.js`, GRIDS).href);
  const cases = listed.map((each) => (typeof each === "string" ? { sql: each, args: [] } : each));
  return { cases: [...new Map(cases.map((each) => [each.sql, each])).values()], differences };
}

/** The recorded versions, and a map from expression to `{ ansi, legacy }`. */
export function readAnswers(name) {
  if (!fs.existsSync(answersFile(name))) return { versions: {}, answers: new Map() };
  const text = gunzipSync(fs.readFileSync(answersFile(name))).toString();
  const [versions, ...rows] = text.trimEnd().split("\n").map(JSON.parse);
  return { versions, answers: new Map(rows.map(([sql, ansi, legacy = ansi]) => [sql, { ansi, legacy }])) };
}

export function writeAnswers(name, { versions, answers }) {
  const rows = [...answers].map(([sql, { ansi, legacy }]) =>
    JSON.stringify(ansi) === JSON.stringify(legacy) ? [sql, ansi] : [sql, ansi, legacy],
  );
  const text = [versions, ...rows].map((row) => `${JSON.stringify(row)}\n`).join("");
  fs.writeFileSync(answersFile(name), gzipSync(text, { level: 9 }));
}
