// Fills along an axis and from a table give what pandas and Polars give.
import path from "node:path";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folder, nullfix } from "../support/command.js";
import { peersPython, startPython } from "./peers/process.js";

let peers;
beforeAll(() => {
  peers = startPython(peersPython(), "series.py");
});
afterAll(() => peers.stop());

const drawn = fc.record({
  g: fc.constantFrom("a", "b", "c"),
  k: fc.option(fc.nat(40), { freq: 9 }),
  step: fc.integer({ min: 1, max: 4 }),
  v: fc.option(
    fc.integer({ min: -999, max: 999 }).map((units) => units / 8),
    { freq: 2 },
  ),
});
let x = 0;
const RISING = fc
  .sample(drawn, { seed: 16, numRuns: 3000, unbiased: true })
  .map(({ step, ...record }) => ({ x: (x += step), ...record }));
const ORDERS = {
  rising: RISING,
  falling: RISING.toReversed(),
  shuffled: RISING.map((_, at) => RISING[(at * 1237) % RISING.length]),
};
const TABLE = ["a", "b"].flatMap((g) =>
  [null, ...Array(30).keys()].map((k) => ({ g, k, v: (k ?? -1) + 0.5 })),
);
const csv = (records) => stringify(records, { header: true });

test.each([
  ["fill v nearest by g", "rising", "nearest_by_row", 9],
  ["fill v nearest by g along x", "rising", "nearest", 9],
  ["fill v nearest by g along x unsorted", "shuffled", "nearest", 9],
  ["fill v linear by g along x desc", "falling", "linear", 9],
  ["fill v linear by g along x unsorted round 4", "shuffled", "linear", 3.9],
  ["fill v forward by g limit 2 along x unsorted", "shuffled", "forward", 9],
  ["fill v from t on g, k", "rising", "left_join", 9],
])("%s", async (program, order, peer, digits) => {
  const cwd = folder({ "in.csv": csv(ORDERS[order]), "t.csv": csv(TABLE) });
  const { stdout, stderr } = await nullfix([`${program}; select v`, "in.csv", "--lookup", "t=t.csv"], {
    cwd,
  });
  expect(stderr).toBe("");
  const ours = stdout
    .split("\n")
    .slice(1, -1)
    .map((cell) => (/\d/.test(cell) ? Number(cell) : null));
  const files = peer === "left_join" ? ["in.csv", "t.csv"] : ["in.csv"];
  const theirs = await peers.call(peer, ...files.map((name) => path.join(cwd, name)));
  expect(theirs.filter((value, at) => value !== ORDERS[order][at].v).length).toBeGreaterThan(500);
  expect(ours).toEqual(theirs.map((value) => (value === null ? null : expect.closeTo(value, digits))));
});
