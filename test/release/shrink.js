// Makes a failing case as small as it can be, and prints it as code that can be pasted into a shell.
import { inspect } from "node:util";
import { textOf } from "./cases/files.js";
import { argumentsOf, programOf } from "./execute.js";

const TIME_LIMIT_MS = 20_000;
/** Without these a job has no format, or writes to the test's own standard output. */
const NEEDED_OPTIONS = ["output", "outDir", "inPlace", "from", "to"];

/** The list without one half, then without one quarter, and so on down to single items. */
function* shorter(items) {
  for (let size = Math.ceil(items.length / 2); size > 0; size >>= 1)
    for (let start = 0; start < items.length; start += size) yield items.toSpliced(start, size);
}

const without = (object, key) => Object.fromEntries(Object.entries(object).filter(([name]) => name !== key));

function* smaller(testCase) {
  const { statements, options, inputs = [], records = [], treeOptions } = testCase;
  if (treeOptions?.jobs > 1) yield { ...testCase, treeOptions: { ...treeOptions, jobs: 1 } };
  if (treeOptions?.blockSize) yield { ...testCase, treeOptions: without(treeOptions, "blockSize") };
  for (const fewer of shorter(statements)) yield { ...testCase, statements: fewer };
  for (const fewer of shorter(inputs)) if (fewer.length > 0) yield { ...testCase, inputs: fewer };
  for (const [index, input] of inputs.entries())
    for (const fewer of shorter(input.records))
      yield { ...testCase, inputs: inputs.with(index, { ...input, records: fewer }) };
  for (const fewer of shorter(records)) yield { ...testCase, records: fewer };
  for (const key of new Set(records.flatMap(Object.keys)))
    yield { ...testCase, records: records.map((record) => without(record, key)) };
  for (const name of Object.keys(options))
    if (!NEEDED_OPTIONS.includes(name)) yield { ...testCase, options: without(options, name) };
}

export async function shrink(testCase, fails) {
  const deadline = Date.now() + TIME_LIMIT_MS;
  for (const candidate of smaller(testCase)) {
    if (Date.now() > deadline) break;
    if (await fails(candidate)) return shrink(candidate, (next) => Date.now() < deadline && fails(next));
  }
  return testCase;
}

const code = (value) =>
  inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: 110 }).replace(
    /(?<=: )\d{4}-\d\d-\d\dT[\d:.]+Z(?=,|\s)/g,
    'new Date("$&")',
  );

function writing(input) {
  const [name, text] = [code(input.name), JSON.stringify(textOf(input))];
  if (!input.parquet)
    return [`fs.writeFileSync(${name}, ${input.name.endsWith(".gz") ? `gzipSync(${text})` : text});`];
  const job = { program: "", inputs: ["source.csv"], output: input.name, ...input.parquet };
  return [`fs.writeFileSync("source.csv", ${text});`, `await nullfix.run(${code(job)});`];
}

function running(testCase, build) {
  const { via, inputs, records, callbacks, chunkSize } = testCase;
  const options = { ...testCase.options, ...testCase.treeOptions };
  const program = programOf(testCase);
  if (records) {
    const told = callbacks.map((name) => `, ${name}: console.log`).join("");
    return [
      `// The case ran through ${via}.`,
      `const program = nullfix.compile(${code(program)}, { ...${code(options)}${told} });`,
      `console.log(program.applyAll(${code(records)}));`,
    ];
  }
  const [first] = inputs.map(({ name }) => code(name));
  const forms = {
    run: `console.dir(await nullfix.run(${code({ program, inputs: inputs.map(({ name }) => name), ...options })}), { depth: null });`,
    createTransform: `await pipeline(fs.createReadStream(${first}, ${code({ highWaterMark: chunkSize })}), nullfix.createTransform(${code(program)}, ${code(options)}), process.stdout);`,
    readCsv: `const { nullAs, escapeFormulas, ...options } = ${code(options)};\nawait pipeline(operators.readCsv(${first}, options), operators.writeCsv({ nullAs, escapeFormulas }), process.stdout);`,
    command: `spawnSync(process.execPath, ${code([`${build.root}/${build.manifest.bin.nullfix}`, ...argumentsOf({ ...testCase, options })])}, { stdio: "inherit" });`,
  };
  return [...inputs.flatMap(writing), forms[via]];
}

/** A shell command that runs the case on `build`, in a new folder. */
export function reproduction(testCase, build) {
  const body = running(testCase, build).join("\n");
  const imports = [
    ["fs.", 'import fs from "node:fs";'],
    ["spawnSync(", 'import { spawnSync } from "node:child_process";'],
    ["pipeline(", 'import { pipeline } from "node:stream/promises";'],
    ["gzipSync(", 'import { gzipSync } from "node:zlib";'],
    ["nullfix.", `import * as nullfix from ${code(build.fileOf(".", "default"))};`],
    ["operators.", `import * as operators from ${code(build.fileOf("./operators", "default"))};`],
  ].flatMap(([use, line]) => (body.includes(use) ? [line] : []));
  return [`cd "$(mktemp -d)" && node --input-type=module <<'CASE'`, ...imports, body, "CASE"].join("\n");
}
