import { expect, test } from "vitest";
import { suggest } from "../../src/index.js";
import { csv, holed, hour, noise, suggested, wave } from "./tables.js";

const N = 150_000;

test("many interleaved series are measured on whole groups, the same for any blocks and threads", async () => {
  const truth = (n) => wave(n % 1500, Math.floor(n / 1500));
  const { of, changes, inputs, recipe } = await suggested(
    csv("site,at,v", N, (n) => [`s${n % 1500}`, hour(Math.floor(n / 1500)), holed(n, truth(n))]),
  );
  const error =
    changes.reduce((sum, { line, after }) => sum + Math.abs(after - truth(line - 2)), 0) / changes.length;
  expect(of("v").statement).toMatch(/^fill v linear by site along at round 1; /);
  expect(Math.abs(of("v").error / error - 1)).toBeLessThan(0.25);
  expect((await suggest({ inputs, jobs: 3, blockSize: 70_000 })).recipe).toBe(recipe);
});

// The sample's first stretch ends at record 2,500, and its second starts near 7,760.
test.each([
  ["goes back", hour(0), /^fill v linear (along at unsorted )?round 1/],
  ["cannot be read", "soon", /^fill v linear round 1/],
])("an axis that %s outside the sample stops no recipe", async (_, stray, statement) => {
  const { of } = await suggested(csv("at,v", N, (n) => [n === 5000 ? stray : hour(n), holed(n, wave(0, n))]));
  expect(of("v").statement).toMatch(statement);
});

test("a key with more values than a sample has records is found", async () => {
  const key = (n) => Math.floor(noise(n) * 30_000);
  const { of } = await suggested(
    csv("customer,mail", N, (n) => [`c${key(n)}`, holed(n, `m${key(n) * 7}@example.org`)]),
  );
  expect(of("mail")).toMatchObject({ statement: "fill mail mode by customer", error: 0 });
  expect(of("mail").filled).toBeGreaterThan(0.95);
});

test("one outage of a tenth of the input is measured", async () => {
  const other = (n) => wave(1, n);
  const { of } = await suggested(
    csv("other,v", 30_000, (n) => [
      other(n),
      n >= 9000 && n < 12_000 ? "" : (other(n) * 2 + noise(n)).toFixed(1),
    ]),
  );
  expect(of("v").statement).toMatch(/^fill v .* other\b/);
});
