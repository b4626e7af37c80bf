import fs from "node:fs";
import { howToGiveTable, lookupSources } from "../../exec/lookups/sources.js";
import { refuseOption } from "../../exec/options.js";
import { checkCompression } from "../../exec/options/check.js";
import { tablesUsed } from "../../formats/objects/lookups.js";
import { outputEncoding } from "../../io/encoding/encoding.js";
import { type Inspection, inspectOnSpark } from "../../spark/job/inspect.js";
import { hasSelect } from "../../language/walk.js";
import { type LookupFiles, requestFor } from "../../spark/job/request.js";
import { submit } from "../../spark/job/submit.js";
import type { Table } from "../../spark/source.js";
import { translate } from "../../spark/translate.js";
import type { CommandLine } from "../arguments/command-line.js";
import { forLookup, inspectHere, prepare, type Prepared, requireColumns } from "./spark-setup.js";

const TABLE = "input";
const USAGE = "Call it as nullfix spark PROGRAM INPUT --out-dir DIR.";

export async function sparkCommand(call: CommandLine): Promise<void> {
  const prepared = await prepare(call);
  const { statements, options, inputs, inspecting } = prepared;
  const [input] = inputs;
  if (inputs.length !== 1 || input === "-")
    refuseOption("Spark takes one INPUT: a file, a folder or a glob.", USAGE);
  const output = options.outDir || refuseOption("Spark needs --out-dir.", USAGE);
  if (options.escapeFormulas)
    refuseOption("Spark cannot do --escape-formulas.", "Apply it locally to what Spark wrote.");
  if (options.to === "json") refuseOption("Spark does not write JSON arrays.", "Use --to jsonl.");
  const outEncoding =
    options.outEncoding === undefined ? undefined : (await outputEncoding(options.outEncoding)).name;

  const flags = [...(options.master === undefined ? [] : ["--master", options.master]), ...call.rest];
  const submission = { input, output, flags };
  const inspect = async (table: Prepared): Promise<Inspection> =>
    fs.existsSync(table.inputs[0])
      ? inspectHere(table)
      : requireColumns(await inspectOnSpark({ ...submission, input: table.inputs[0] }, table.inspecting));
  const paths = tablesUsed(statements, lookupSources(options), howToGiveTable) as Map<string, string>;
  const inspection = await inspect(prepared);
  const lookups = new Map<string, LookupFiles & Table>();
  for (const [name, path] of paths) {
    const found = await inspect(forLookup(prepared, path));
    lookups.set(name, { ...found, name: `lookup${lookups.size + 1}`, path, complete: true });
  }
  const to = options.to ?? inspection.format;
  checkCompression(options, to);
  const jobOutput = {
    to,
    respellsNulls: options.nullAs !== undefined,
    perPartition: options.perPartition ?? false,
  };
  const translated = translate(
    statements,
    { name: TABLE, ...inspection, complete: true },
    options,
    lookups,
    jobOutput,
  );
  const request = requestFor(
    TABLE,
    translated,
    inspection,
    {
      format: inspecting.options,
      to,
      strictNulls: options.strictNulls ?? false,
      selects: hasSelect(statements),
      multiline: !options.noMultiline,
      union: inspecting.union,
      encodingNamed: options.encoding !== undefined,
      outEncoding,
    },
    [...lookups.values()],
  );
  await submit(request, submission);
}
