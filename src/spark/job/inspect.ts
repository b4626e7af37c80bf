// Learns an input's columns and dialect: from the files if they are here, and else from Spark.
import { Readable } from "node:stream";
import { ioError } from "../../core/errors.js";
import { unionColumns } from "../../exec/partitions/columns.js";
import { findKeys } from "../../exec/partitions/key-pass.js";
import { openInput, type OpenRequest, withLocation } from "../../exec/partitions/open.js";
import type { Dialect } from "../../formats/csv/dialect.js";
import type { CsvReader } from "../../formats/csv/read/open.js";
import type { FormatName, Reader } from "../../formats/format.js";
import type { JsonReader } from "../../formats/json/framing.js";
import { folderColumns } from "../../formats/parquet/folders.js";
import type { ParquetReadSpec } from "../../formats/parquet/read/reader.js";
import { FORMATS } from "../../formats/registry.js";
import type { Compressor } from "../../io/compression.js";
import type { TextEncoding } from "../../io/encoding/encoding.js";
import { type Input, streamInput } from "../../io/read/inputs.js";
import type { ReadOptions } from "../../io/read/unwrap.js";
import { parseSchema } from "../../language/parser/parse.js";
import { type Field, UNTYPED } from "../../types/data-type.js";
import { untranslatable } from "../refusals.js";
import { isJsonFormat } from "../source.js";
import { type Submission, submit } from "./submit.js";

export interface Inspection {
  readonly format: FormatName;
  readonly columns: readonly Field[];
  readonly folders: readonly string[];
  readonly encoding?: TextEncoding;
  readonly compressor?: Compressor;
  readonly dialect?: Dialect;
  /** Whether something other than comments stands above a CSV header, or JSON is not a valid record a line. */
  readonly irregular?: boolean;
  /** Whether a CSV header is R's, with no heading for the first column. */
  readonly hasRowNames?: boolean;
}

export interface InspectOptions extends ReadOptions, OpenRequest {
  readonly union: boolean;
}

/** What `describe` in job.py answers. */
type Description =
  | { readonly format: "csv"; readonly name: string; readonly head: string }
  | { readonly format: "jsonl"; readonly keys: readonly string[] }
  | { readonly format: "parquet"; readonly schema: string; readonly folders: readonly [string, string[]][] };

const untypedColumns = (names: readonly string[]): Field[] => names.map((name) => ({ name, type: UNTYPED }));

type FormatDetails = Omit<Inspection, "format" | "columns">;

function formatDetails(format: FormatName, reader: Reader): FormatDetails {
  switch (FORMATS[format].family) {
    case "csv":
      return csvDetails(reader as CsvReader);
    case "json":
      return jsonDetails(reader as JsonReader);
    case "parquet":
      return { folders: (reader.readSpec as ParquetReadSpec).folders.map(({ name }) => name) };
  }
}

const jsonDetails = ({ readSpec, hadBareWords }: JsonReader): FormatDetails => ({
  folders: [],
  irregular: readSpec.framing !== "lines" || hadBareWords?.(),
});

function csvDetails({ readSpec, prelude, hasRowNames }: CsvReader): FormatDetails {
  const { dialect } = readSpec;
  const isTitle = (line: string): boolean =>
    line.trim() !== "" && !(dialect.comment && line.startsWith(dialect.comment));
  return {
    folders: [],
    dialect,
    hasRowNames,
    irregular: prelude
      .toString()
      .split(/[\r\n]/)
      .some(isTitle),
  };
}

async function inspectOne(input: Input, options: InspectOptions): Promise<Inspection | undefined> {
  const { content, format, reader, close } = await openInput(input, options);
  try {
    const { layout } = reader;
    if (!layout) return undefined;
    const columns =
      layout.kind === "table"
        ? layout.columns
        : untypedColumns(await findKeys({ format, reader }, options.options));
    return {
      format: content.format,
      columns,
      encoding: content.encoding,
      compressor: content.compressor,
      ...formatDetails(content.format, reader),
    };
  } catch (error) {
    throw withLocation(error, input.name);
  } finally {
    await close();
    await input.release();
  }
}

/** Undefined if every input is empty. */
export async function inspectInputs(
  inputs: readonly Input[],
  options: InspectOptions,
): Promise<Inspection | undefined> {
  let whole: Inspection | undefined;
  for (const input of inputs) {
    const part = await inspectOne(input, options);
    if (!part) continue;
    const columns = unionColumns(whole?.columns ?? [], part.columns, !isJsonFormat(part.format), input.name);
    whole = { ...(whole ?? part), columns, irregular: whole?.irregular || part.irregular };
    if (!options.union && !isJsonFormat(whole.format)) break;
  }
  return whole;
}

/** Takes a job of its own. */
export async function inspectOnSpark(
  submission: Submission,
  options: InspectOptions,
): Promise<Inspection | undefined> {
  const from = options.from === "json" ? "jsonl" : options.from;
  // The answer comes on the driver's standard output, so the driver must run here.
  const flags = [...submission.flags, "--deploy-mode", "client"];
  const found = await submit<Description>({ from, settings: {} }, { ...submission, flags });
  if (!found) throw ioError("SPARK_JOB_FAILED", `Spark did not say what ${submission.input} holds.`);
  if (found.format === "jsonl") {
    const keys = new Set([...(options.options.columns ?? []), ...found.keys]);
    return { format: "jsonl", columns: untypedColumns([...keys]), folders: [] };
  }
  if (found.format === "parquet") {
    const own = parseSchema(found.schema);
    const folders = folderColumns(
      found.folders.map(([key, values]) => [key, values[0], values]),
      own,
    );
    return { format: "parquet", columns: [...own, ...folders], folders: folders.map(({ name }) => name) };
  }
  if (options.union) {
    throw untranslatable(
      "--union needs to read every CSV header on this machine.",
      "Give the parts the same columns.",
    );
  }
  const head = Readable.from([Buffer.from(found.head, "base64")]);
  return inspectOne(streamInput(found.name, head, options), options);
}
