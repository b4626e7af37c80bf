import fc from "fast-check";
import { expect, test } from "vitest";
import { outcome, SCALE } from "./outcome.js";

const STATEMENTS =
  `x = v.a | x = v.a.b | x = v['é'] | x = v[0] | x = v[1].a | x = v['0'] | x = v.a[0] | x = size(v) | x = size(v.a)
  x = element_at(v, 2) | x = try_element_at(v, -1) | x = try_element_at(v, 'b') | x = upper(v.b) | x = v.a + 1 | v = v.a
  fill v.a with 'é"' | fill v.a.b with 1.50 | v.b = w | v.b = v.a | v.c = null | v.a = lower(w) | v.a = w + 1 | v.a = v.a
  fill v[*] with 0 | fill v[*].a with 'x,"y' | fill v.* with w | v.* = _ | v[*].b = if(_ = 7, null, _) | v[*] = string(_)
  drop v.a | drop v[*].b | drop v.* except (v.a) | fill *.a with true | dropna v[*] | v = concat(v) | fill v.b forward`.split(
    /\s*[|\n]\s*/,
  );

/** JSON text with any of these gaps between its tokens, and keys that repeat or are escaped. */
function jsonText(gaps) {
  const gap = fc.constantFrom(...gaps);
  const listOf = (item, [open, close]) =>
    fc
      .tuple(fc.array(fc.tuple(gap, item, gap), { maxLength: 3 }), gap)
      .map(([items, empty]) => open + (items.map((parts) => parts.join("")).join(",") || empty) + close);
  return fc.letrec((tie) => {
    const key = fc.constantFrom(..."aaaabbbéc0", "\\u0061").map((name) => `"${name}":`);
    const member = fc.tuple(key, gap, tie("value")).map((parts) => parts.join(""));
    const scalar = fc.constantFrom(
      "null",
      "null",
      "7",
      "1.50",
      "true",
      '"a, b"',
      '"é\\"\\n"',
      '""',
      '"[null]"',
    );
    return {
      container: fc.oneof(listOf(member, "{}"), listOf(tie("value"), "[]")),
      value: fc.oneof({ maxDepth: 2 }, scalar, tie("container")),
    };
  });
}

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const asRecord = ([v, w]) => `{"v":${v},"w":${w}}`;
const INPUTS = {
  jsonl: (rows) => rows.map(asRecord).join("\n"),
  json: (rows) => `[${rows.map(asRecord).join(",\n")}]`,
  csv: (rows) =>
    ["v,w", ...rows.map(([v, w, damage]) => `${quoted(damage.replace("_", () => v))},${quoted(w)}`)].join(
      "\n",
    ),
};

test.each([
  ["jsonl", "jsonl"],
  ["jsonl", "csv"],
  ["json", "json"],
  ["json", "jsonl"],
  ["json", "csv"],
  ["csv", "csv"],
  ["csv", "jsonl"],
])(
  "from %s to %s, the kernel reads and edits JSON as the interpreter does",
  { timeout: 60_000 * SCALE },
  async (from, to) => {
    const { container, value } = jsonText(["", "", "", " ", ...(from === "jsonl" ? [] : ["\n"])]);
    const damage = fc.constantFrom(...Array(8).fill("_"), " _", "_ ", "_x", "[_");
    const rows = fc.array(fc.tuple(fc.oneof({ weight: 5, arbitrary: container }, value), value, damage), {
      minLength: 30,
      maxLength: 30,
    });
    const program = fc.array(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 2 });
    const runs = 25 * SCALE;
    let written = 0;
    await fc.assert(
      fc.asyncProperty(
        program,
        rows,
        fc.boolean(),
        fc.boolean(),
        async (statements, table, noAnsi, audited) => {
          const [text, input] = [statements.join("; "), INPUTS[from](table)];
          const settings = { from, to, noAnsi, audited };
          const expected = await outcome(text, input, { ...settings, engine: "interpreted" });
          expect(await outcome(text, input, settings)).toEqual(expected);
          written += expected.lines?.length ?? 0;
        },
      ),
      { seed: 2100 + SCALE, numRuns: runs, endOnFailure: true },
    );
    expect(written).toBeGreaterThan(runs * 10);
  },
);
