// Whole cases. A case is plain data: `via` names the public function that runs it, with its
// `statements` and `options`, over `inputs` (files) or `records` (objects).
import { identifier } from "./expressions.js";
import { csvFile, jsonFile, objectsOf, parquetFile } from "./files.js";
import { randomProgram } from "./programs.js";
import { randomTable } from "./tables.js";

const FORMATS = { csv: 5, jsonl: 3, json: 1, parquet: 1 };

/** Sets each option with the given probability, to one of the values that follow. */
function sometimes(random, choices) {
  const chosen = Object.entries(choices).filter(([, [probability]]) => random.chance(probability));
  return Object.fromEntries(chosen.map(([name, [, ...values]]) => [name, random.pick(values)]));
}

/** Some of the columns, each with a `type`. */
const randomTypes = (random, columns, share) =>
  columns
    .filter(({ types }) => types.length > 0 && random.chance(share))
    .map(({ name, types }) => ({ name, type: random.pick(types) }));

const schemaOf = (typed) =>
  typed.map(({ name, type }) => `${identifier(name)} ${type}`).join(", ") || undefined;

function programOptions(random, { columns }) {
  const options = sometimes(random, {
    null: [0.3, ["NA"], ["NA", "-999"], ["\\N"], ["NULL", "n/a", "∅"], [""]],
    nullIn: [0.08, { [random.pick(columns).name]: ["-1", "?"] }],
    noAnsi: [0.08, true],
    timeZone: [0.08, "America/New_York", "Asia/Kolkata"],
    engine: [0.04, "interpreted"],
  });
  const schema = random.chance(0.25) && schemaOf(randomTypes(random, columns, random.pick([0.3, 1])));
  return schema ? { ...options, schema } : options;
}

/** Splits the rows among `count` tables, whose columns may come in another order. */
function partitions(random, { columns, rows }, count, { union }) {
  const cuts = Array.from({ length: count - 1 }, () => random.int(0, rows.length)).sort((a, b) => a - b);
  return [0, ...cuts].map((start, index) => ({
    columns: index > 0 && random.chance(0.25) ? random.shuffle(columns).slice(union ? 1 : 0) : columns,
    rows: rows.slice(start, cuts[index]),
  }));
}

function inputsOf(random, table, options, { from, count, dirty }) {
  const delimiter = options.delimiter ?? random.pick([",", ",", ",", ",", ";", "\t", "|"]);
  const shape = from === "jsonl" ? "lines" : random.pick(["array", "array", "pretty"]);
  const typed = randomTypes(random, table.columns, 0.9);
  const schemaFor = ({ columns }) =>
    schemaOf(typed.filter(({ name }) => columns.some((each) => each.name === name)));
  const gzip = from !== "parquet" && random.chance(0.03);
  return partitions(random, table, count, options).map((part, index) => ({
    name: `in${index + 1}.${from}${gzip ? ".gz" : ""}`,
    ...(from === "csv"
      ? csvFile(random, part, options, { delimiter, dirty })
      : from === "parquet"
        ? parquetFile(part, options, schemaFor(part))
        : jsonFile(random, part, options, { shape, dirty })),
  }));
}

const csvReading = (random) =>
  sometimes(random, {
    comment: [0.15, "#"],
    skip: [0.04, 1],
    escape: [0.04, "\\"],
    delimiter: [0.1, ",", ";", "::"],
    decimalComma: [0.04, true],
  });

const csvWriting = (random) =>
  sometimes(random, {
    nullAs: [0.2, "NULL", "\\N", "", "NA", "none"],
    outDelimiter: [0.18, ",", ";", "\t", "|", "::"],
    escapeFormulas: [0.15, true],
    outEncoding: [0.02, "utf-16", "utf-8-bom"],
  });

/** A job over files, for `run`, `createTransform` or `command`. */
export function fileCase(random, via) {
  const from = random.weighted(FORMATS);
  const to = random.chance(0.4) ? from : random.weighted({ ...FORMATS, parquet: 2 });
  const dirty = from !== "parquet" && random.chance(0.25);
  const skipping = random.chance(dirty ? 0.75 : 0.2);
  const count = via !== "createTransform" && random.chance(0.25) ? random.int(2, 4) : 1;
  const table = randomTable(random, dirty);
  const options = {
    ...programOptions(random, table),
    ...sometimes(random, { strictNulls: [0.08, true], audit: [0.35, "audit.jsonl"] }),
    ...(from === "csv" && csvReading(random)),
    ...(to === "csv" && csvWriting(random)),
    ...(skipping && (random.chance(0.75) ? { rejects: "rejects.jsonl" } : { onError: "skip" })),
    ...(count > 1 && sometimes(random, { perPartition: [0.4, true], union: [0.2, true] })),
  };
  if (from === "parquet") delete options.schema;
  if (via === "createTransform") Object.assign(options, { from, to });
  else if (via === "command" && to !== "parquet" && random.chance(0.7)) options.to = to;
  else if (random.chance(count > 1 ? 0.3 : 0.03)) Object.assign(options, { outDir: "out", to });
  else if (from === to && random.chance(0.08)) options.inPlace = true;
  else options.output = `out.${to}`;
  if (via !== "createTransform" && random.chance(0.15)) options.summaryJson = "summary.json";
  return {
    via,
    statements: randomProgram(random, table, { skipping }),
    options,
    inputs: inputsOf(random, table, options, { from, count, dirty }),
  };
}

/** A CSV file through `readCsv` and `writeCsv`. */
export function csvStreamCase(random) {
  const dirty = random.chance(0.2);
  const table = randomTable(random, dirty);
  const options = {
    ...sometimes(random, { null: [0.3, ["NA"]], nullAs: [0.3, "\\N"], escapeFormulas: [0.2, true] }),
    ...csvReading(random),
    ...(dirty && { onError: "skip" }),
  };
  return {
    via: "readCsv",
    statements: [],
    options,
    inputs: inputsOf(random, table, options, { from: "csv", count: 1, dirty }),
  };
}

/** A program over objects, through one of the operators. */
export function objectCase(random) {
  const dirty = random.chance(0.2);
  const skipping = random.chance(dirty ? 0.75 : 0.2);
  const table = randomTable(random, dirty);
  const options = programOptions(random, table);
  return {
    via: random.weighted({
      compile: 2,
      repair: 2,
      shortForms: 3,
      repairIterable: 1,
      recordTransform: 1,
      recordTransformStream: 1,
    }),
    statements: randomProgram(random, table, { skipping }),
    options,
    callbacks: [...(skipping ? ["onReject"] : []), ...(random.chance(0.4) ? ["onChange"] : [])],
    records: objectsOf(random, table, options),
  };
}
