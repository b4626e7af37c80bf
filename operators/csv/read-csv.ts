import { checkOptions } from "../../src/exec/options/check.js";
import type { AnyRecord } from "../../src/language/builder/typing.js";
import type { Source, SourceReader } from "../flow/pull.js";
import { type ResourceScope, scoped } from "../flow/scope.js";
import type { ReadCsvOptions } from "./read-csv-options.js";

/**
 * Reads CSV into records, as the command reads it: the same dialects, encodings and nulls. Values are strings
 * or null, except in the columns that `schema` declares.
 *
 * @param source The path of a file or a folder, or a stream of bytes.
 * @example for await (const row of readCsv("people.csv", { null: ["NA"] })) console.log(row.age);
 */
export function readCsv(
  source: string | Source<Uint8Array | string>,
  options: ReadCsvOptions = {},
): AsyncIterableIterator<AnyRecord> {
  checkOptions({ ...options, onReject: undefined });
  return scoped(options, (scope) =>
    recordsOf(typeof source === "string" ? source : scope.open(source), options, scope),
  );
}

async function* recordsOf(
  source: string | SourceReader<Uint8Array | string>,
  options: ReadCsvOptions,
  scope: ResourceScope,
): AsyncGenerator<AnyRecord> {
  // The formats and the decoders are a large part of the package, and most users of the operators need none.
  const { csvRecords } = await import("./csv-records.js");
  yield* csvRecords(source, options, scope);
}
