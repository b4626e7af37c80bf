import fc from "fast-check";
import { expect, test } from "vitest";
import { lines, repairText } from "../support/command.js";
import { observe } from "../support/engines.js";

const text = (characters: string, maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength });

async function expectAsInterpreted(program: string, input: string): Promise<void> {
  const [generated, interpreted] = await Promise.all(
    [undefined, "interpreted" as const].map((engine) => observe(program, input, { engine, onError: "skip" })),
  );
  expect(generated.rejects.length).toBeGreaterThan(0);
  expect(generated.text).toBe(interpreted.text);
}

test("the kernel reads short numbers, and texts that are nearly such, as the interpreter does", async () => {
  const texts = fc.sample(text("0001599.-/:", 10), { seed: 1, numRuns: 600, unbiased: true });
  const records = texts.flatMap((value, group) => [`${group},${value}`, `${group},`]);
  for (const method of ["mean", "median"])
    await expectAsInterpreted(`fill v ${method} by g`, lines("g,v", ...records));
});

test("it reads timestamps with one wrong character likewise", async () => {
  const records = [..."2024-02-28T23:50:59"].flatMap((_, at, characters) =>
    [..."0369 :-x"].flatMap((wrong) =>
      ["1900-01-01T00:00:00,0", `${characters.with(at, wrong).join("")},`, "2200-01-01T00:00:00,1"].map(
        (cells) => `${at}${wrong}!,${cells}`,
      ),
    ),
  );
  await expectAsInterpreted("fill v linear by g along at", lines("g,at,v", ...records));
});

test("series that lack the same position each spell it in their own way", async () => {
  const at = (hour: number): string[] => [
    `a,2024-01-01T0${hour}:00`,
    `b,2024-01-01T0${hour}:00`,
    `c,2024-01-01 0${hour}:00`,
  ];
  expect(await repairText("complete along at every 1 hour by g", lines("g,at", ...at(1), ...at(3)))).toBe(
    lines("g,at", ...at(1), ...at(2).flatMap((inserted, series) => [inserted, at(3)[series]])),
  );
});
