import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome, SCALE } from "./outcome.js";

const oneOf = (text) => fc.constantFrom(...text.split(" "));

const { pattern } = fc.letrec((tie) => {
  const character = oneOf(String.raw`a a b b 1 - é . [ab] [^a] [a-c1] \d \D \w \W \s \S \p{L} \n`);
  const group = fc.tuple(oneOf("( ( (?: (?i: (?= (?>"), tie("pattern")).map((parts) => `${parts.join("")})`);
  const atom = fc.oneof(
    { maxDepth: 2, depthIdentifier: "group" },
    { weight: 3, arbitrary: character },
    group,
  );
  const count = oneOf("     ? * + + {2} {0} {1,2} {2,} {0,17} ?? *? +? {1,3}? ++");
  const piece = fc.oneof(
    { weight: 7, arbitrary: fc.tuple(atom, count).map((parts) => parts.join("")) },
    oneOf(String.raw`^ $ \b \B \z |`),
    oneOf("|"),
  );
  return { pattern: fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join("")) };
});

const text = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(..."aaabbA1- \n\r_"), maxLength: 8 }) },
  fc.string({ unit: fc.constantFrom(..."ab1 é😀\u2028\u0301"), maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(..."aaaaaaaab"), minLength: 15, maxLength: 36 }),
);

const inputOf = (texts) => texts.map((s) => `${JSON.stringify({ s })}\n`).join("");

async function expectAgreement(program, texts) {
  const settings = { from: "jsonl" };
  const expected = await outcome(program, inputOf(texts), { ...settings, engine: "interpreted" });
  expect(await outcome(program, inputOf(texts), settings)).toEqual(expected);
  return expected.lines?.length ?? 0;
}

test(
  "the kernel matches regular expressions as the interpreter does",
  { timeout: 60_000 * SCALE },
  async () => {
    const call = oneOf(
      String.raw`rlike(s,P) regexp_extract(s,P,0) regexp_extract(s,P) regexp_extract(s,P,2) regexp_replace(s,P,'') regexp_replace(s,P,'<$0é>') regexp_replace(s,P,r'$1\$')`,
    );
    const runs = 150 * SCALE;
    let written = 0;
    await fc.assert(
      fc.asyncProperty(
        pattern,
        call,
        fc.array(text, { minLength: 30, maxLength: 30 }),
        async (regex, form, texts) => {
          const program = `y = s rlike r'${regex}'; x = ${form.replace("P", () => `r'${regex}'`)}`;
          // Repeated groups can take for ever over a long text, in any engine.
          const cut = regex.includes("(") ? texts.map((each) => [...each].slice(0, 5).join("")) : texts;
          written += await expectAgreement(program, cut);
        },
      ),
      { seed: 2000 + SCALE, numRuns: runs, endOnFailure: true },
    );
    expect(written).toBeGreaterThan(runs * 10);
  },
);

test("a search that is too deep, too long or too large for the kernel still has its result", async () => {
  const program =
    "x = regexp_extract(s, '((?:ab)+)c'); y = s rlike 'a.*d'; z = regexp_replace(s, 'a', '$0$0$0')";
  expect(
    await expectAgreement(program, [`${"ab".repeat(300)}c`, `${"ab".repeat(1100)}cd`, "a".repeat(300)]),
  ).toBe(4);
});
