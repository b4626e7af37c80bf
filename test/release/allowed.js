// The one list of differences from the release. docs/upgrading.md has a row for each `name`.
//
// `explains(testCase, { released, current }, agrees)` says whether a difference is this correction and nothing
// more. Either it finds that the results are equal but for the corrected values, or it takes the cause out of
// the case and asks whether the builds then agree. `example` shows the difference, so no entry outlives its cause.
import { isDeepStrictEqual } from "node:util";
import { release, tree } from "./builds.js";
import { identifier } from "./cases/expressions.js";
import { equalExcept, jsonMembers } from "./differences.js";
import { execute } from "./execute.js";
import { editRecords, typedTargets, withOptions, writesChosenValue } from "./inspect-case.js";

const DAY = 86_400_000;

function example(statement, name, lines, options) {
  const [head, ...records] = lines.map((line) => `${line}\n`);
  const { parquet, ...rest } = options;
  const inputs = [{ name, head, records, parquet }];
  return { via: "run", statements: [statement].flat(), options: rest, inputs };
}

export const ALLOWED = [
  {
    name: "A column has one JSON type",
    example: example(
      { text: "fill a with 0", fillWith: { columns: ["a"] } },
      "in.csv",
      ["a,b", "1.50,", ","],
      {
        output: "out.jsonl",
      },
    ),
    // From CSV, a value in a column that a fill or a choosing function wrote becomes a string of the same text.
    explains: (testCase, { released, current }) =>
      /\.csv(\.gz)?$/.test(testCase.inputs?.[0].name) &&
      /jsonl?$/.test(testCase.options.to ?? testCase.options.output) &&
      equalExcept(released, current, (before, after, [part]) => {
        if (!["files", "stdout"].includes(part) || typeof before !== "string" || typeof after !== "string")
          return false;
        const isQuoted = (old, now) =>
          old.key !== undefined &&
          old.key === now.key &&
          writesChosenValue(testCase, old.key) &&
          !old.text.startsWith('"') &&
          old.text !== "null" &&
          now.text === JSON.stringify(testCase.options.decimalComma ? old.text.replace(".", ",") : old.text);
        return equalExcept(
          jsonMembers(before),
          jsonMembers(after),
          (old, now) => old?.text && now?.text && isQuoted(old, now),
        );
      }),
  },
  {
    name: "A chosen date is a `Date`",
    example: {
      via: "compile",
      statements: [{ text: "fill day with DATE '2024-01-31'", fillWith: { columns: ["day"] } }],
      options: {},
      callbacks: [],
      records: [{ day: null }],
    },
    async explains(testCase, results, agrees) {
      if (!testCase.records) return false;
      const onlyDatesDiffer = (candidate, { released, current }) =>
        equalExcept(released, current, (before, after, path) => {
          if (path.at(-3) !== "entries" || path.at(-1) !== "1" || !after?.date) return false;
          const [column] = path.slice(0, -1).reduce((value, key) => value[key], current);
          const time = typeof before === "bigint" ? Number(before / 1000n) : before * DAY;
          const slack = candidate.options.timeZone ? DAY / 4 : 0;
          return writesChosenValue(candidate, column) && Math.abs(Date.parse(after.date) - time) <= slack;
        });
      if (onlyDatesDiffer(testCase, results)) return true;
      if (testCase.via !== "shortForms") return false;
      // In a chain of operators, the later ones then read a Date where they read a number.
      for (let count = 1; count < testCase.statements.length; count++) {
        const start = { ...testCase, statements: testCase.statements.slice(0, count) };
        const [released, current] = [await execute(release, start), await execute(tree, start)];
        if (!isDeepStrictEqual(released, current))
          return onlyDatesDiffer(start, { released, current }) && agrees({ ...testCase, via: "repair" });
      }
      return false;
    },
  },
  {
    name: "A warning stops `-i`",
    example: example({ text: "where a != null" }, "in.csv", ["a", "1"], { inPlace: true }),
    explains: (testCase, { current }, agrees) =>
      testCase.options.inPlace &&
      [
        "NULL_COMPARISON",
        "QUOTED_COLUMN_NAME",
        "MISSPELLED_KEY",
        "STRING_TO_NUMBER",
        "FIELD_OF_ARRAY",
      ].includes(current.error?.code) &&
      !testCase.treeOptions?.force &&
      agrees({ ...testCase, treeOptions: { ...testCase.treeOptions, force: true } }),
  },
  {
    name: "Skipping never swallows a file",
    example: example([], "in.csv", ["a,b", '1,"open', "2,3"], { onError: "skip", output: "out.csv" }),
    // The run now stops at the record that the release rejects as a quote left open over several lines.
    async explains(testCase, { current: { error } }, agrees) {
      if (testCase.options.onError !== "skip" || error?.code !== "MALFORMED_RECORD") return false;
      const keeping = withOptions(testCase, { onError: undefined, rejects: "rejects.jsonl" });
      const isThatQuote = async (input) => {
        const { comment, skip, escape, delimiter } = testCase.options;
        const options = { comment, skip, escape, delimiter, rejects: "rejects.jsonl", output: "out.csv" };
        const { rejects } = await execute(release, { via: "run", statements: [], options, inputs: [input] });
        const { line, message, record } = rejects?.at(-1) ?? {};
        return line === error.line && /never clos/.test(message) && /[\r\n]/.test(record);
      };
      const input = testCase.inputs.find(({ name }) => name === error.file) ?? testCase.inputs[0];
      return (await isThatQuote(input)) && (testCase.via === "readCsv" || agrees(keeping));
    },
  },
  {
    name: "A failed `-i` with a side file replaces nothing",
    example: {
      via: "run",
      statements: [{ text: "a = a + 1" }],
      options: { inPlace: true, audit: "audit.jsonl" },
      inputs: ["1\n", "x\n"].map((record, index) => ({
        name: `in${index}.csv`,
        head: "a\n",
        records: [record],
      })),
    },
    explains: ({ options }, { released, current }) =>
      options.inPlace &&
      (options.audit ?? options.summaryJson) &&
      released.error &&
      isDeepStrictEqual(current, { ...released, files: {} }),
  },
  {
    name: "Formulas in comments are escaped",
    example: example([], "in.csv", ["a,b", "# x,=1+1"], {
      comment: "#",
      escapeFormulas: true,
      output: "out.csv",
    }),
    explains(testCase, _results, agrees) {
      if (!testCase.options.escapeFormulas || !testCase.options.comment) return false;
      const harmless = editRecords(testCase, (record) => record.replace(/^(# x.+)=1\+1/, "$1y"));
      return harmless !== undefined && agrees(harmless);
    },
  },
  {
    name: "A repeated header is no record",
    example: example({ text: "fill b forward" }, "in.csv", ["a,b", "a,b", "1,"], { output: "out.csv" }),
    explains(testCase, _results, agrees) {
      const head = testCase.inputs?.[0].head;
      const plain = head && editRecords(testCase, (record) => (record === head ? "" : record));
      return Boolean(plain) && agrees(plain);
    },
  },
  {
    name: "Null tokens ignore only spaces",
    example: example({ text: "dropna" }, "in.parquet", ["a,b", '"NA\t",1'], {
      parquet: { delimiter: "," },
      null: ["NA"],
      output: "out.csv",
    }),
    explains(testCase, _results, agrees) {
      if (!testCase.inputs?.[0].parquet || !testCase.options.null?.includes("NA")) return false;
      const plain = editRecords(testCase, (record) => record.replaceAll('"NA\t"', '"NA_"'));
      return plain !== undefined && agrees(plain);
    },
  },
  {
    name: "A dropped column has no earlier value",
    example: example(
      [{ text: "t = a" }, { text: "drop t", dropsAppended: true }],
      "in.csv",
      ["a", "x", "y"],
      {
        output: "out.csv",
        audit: "audit.jsonl",
      },
    ),
    // Only the release's generated code was wrong, so the tree must give just what the release's interpreter does.
    async explains(testCase, { current }, agrees) {
      if (!testCase.statements.some(({ dropsAppended }) => dropsAppended) || !testCase.inputs) return false;
      if (testCase.options.engine === "interpreted") return false;
      const interpreted = withOptions(testCase, { engine: "interpreted" });
      return isDeepStrictEqual(await execute(tree, interpreted), current) && agrees(interpreted);
    },
  },
  {
    name: "`fill … with` changes only missing cells",
    example: example(
      { text: "fill a with 0", fillWith: { columns: ["a"], value: "0" } },
      "in.csv",
      ["a", "00501"],
      {
        schema: "a string",
        output: "out.csv",
      },
    ),
    // Only a fill of typed columns. Written as assignments, which is what the release ran, it must agree with the
    // release. As it stands the release cannot judge it, so the tree's interpreter on one thread does.
    async explains(testCase, { released, current }, agrees) {
      const { statements } = testCase;
      const first = statements.findIndex((_, index) => typedTargets(testCase, index).length > 0);
      if (first < 0) return false;
      if (first === statements.length - 1 && current.error && !released.error) return false;
      const assignments = statements.flatMap((statement, index) => {
        const typed = typedTargets(testCase, index);
        if (typed.length === 0) return [statement];
        const { columns, value } = statement.fillWith;
        return columns.map((column) => {
          const [name, chosen] = [identifier(column), `coalesce(${identifier(column)}, ${value})`];
          return typed.includes(column)
            ? { text: `${name} = ${chosen}`, assigns: column, value: chosen }
            : { text: `fill ${name} with ${value}`, fillWith: { columns: [column], value } };
        });
      });
      const interpreted = withOptions(testCase, {
        ...testCase.treeOptions,
        ...(testCase.treeOptions?.jobs && { jobs: 1, blockSize: undefined }),
        engine: "interpreted",
      });
      return (
        isDeepStrictEqual(await execute(tree, interpreted), current) &&
        agrees({ ...testCase, statements: assignments })
      );
    },
  },
];
