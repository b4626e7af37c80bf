import fs from "node:fs";
import { expect, test } from "vitest";
import { REFERENCE, renderReference } from "../../scripts/function-reference.js";
import { adviceFor } from "../../src/functions/unknown-function.js";
import { FAMILIES } from "../../src/functions/registry.js";
import { failure, printed } from "./evaluating.js";

const definitions = FAMILIES.flatMap((family) => family.definitions);
const names = definitions.flatMap((definition) => definition.names);

test("the reference is current", async () => {
  const page = fs.readFileSync(REFERENCE, "utf8");
  expect(page, "run node scripts/function-reference.js").toBe(await renderReference(FAMILIES));
});

test.each(definitions.map(({ names, examples }) => [names[0], examples]))(
  "the examples of %s",
  (_, examples) => {
    expect(examples).not.toEqual([]);
    expect(examples.map(({ call }) => ({ call, result: printed(call) }))).toEqual(examples);
  },
);

test("no name is defined twice, or also listed as lacking", () => {
  expect([...new Set(names)]).toEqual(names);
  expect(names.filter(adviceFor)).toEqual([]);
});

test.each([
  ["coalese(1)", /no function called coalese/, /Did you mean coalesce/],
  ["constructor(1)", /no function called constructor/, /--udf/],
  ["initcap('a')", /Spark function that nullfix does not have/, /--udf/],
  ["avg(1)", /Spark function/, /fill x mean/],
  ["LEN('a')", /Spark function/, /Use length/],
])("%s is unknown", (call, message, hint) => {
  expect(failure(() => printed(call))).toMatchObject({
    blame: "program",
    code: "UNRESOLVED_ROUTINE",
    message: expect.stringMatching(message),
    hint: expect.stringMatching(hint),
  });
});
