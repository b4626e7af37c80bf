import { asBadRecord, dataError, quoteForMessage, withDetails } from "../../src/core/errors.js";
import { formatOptionsOf } from "../../src/exec/options/format-options.js";
import { openInput, reusedMemory, withLocation } from "../../src/exec/partitions/open.js";
import { rejecter } from "../../src/formats/objects/options.js";
import { setKey } from "../../src/formats/objects/values.js";
import { type Input, listInputs, streamInput } from "../../src/io/read/inputs.js";
import type { AnyRecord } from "../../src/language/builder/typing.js";
import { analyze } from "../../src/plan/logical/analyze.js";
import type { Plan, Row } from "../../src/plan/logical/plan.js";
import { isUntyped } from "../../src/types/data-type.js";
import { toCaller } from "../../src/types/native.js";
import { columnReader } from "../../src/types/untyped/declared.js";
import { textOf } from "../../src/types/untyped/text.js";
import type { SourceReader } from "../flow/pull.js";
import type { ResourceScope } from "../flow/scope.js";
import type { ReadCsvOptions } from "./read-csv-options.js";

const BLOCK_SIZE = 1 << 15;

/** @internal */
export async function* csvRecords(
  source: string | SourceReader<Uint8Array | string>,
  options: ReadCsvOptions,
  scope: ResourceScope,
): AsyncGenerator<AnyRecord> {
  const readOptions = { from: "csv", encoding: options.encoding, note: options.onNote } as const;
  const inputs =
    typeof source === "string"
      ? await listInputs([source], readOptions)
      : [streamInput("input", bytesOf(source), readOptions)];
  for (const input of inputs) {
    const resource = scope.own({ close: () => input.release() });
    yield* inputRecords(input, options, scope);
    await resource.close();
    scope.release(resource);
  }
}

async function* bytesOf(chunks: SourceReader<Uint8Array | string>): AsyncGenerator<Uint8Array> {
  for (let next; !(next = await chunks.next()).done;) {
    yield typeof next.value === "string" ? Buffer.from(next.value) : next.value;
  }
}

async function* inputRecords(
  input: Input,
  options: ReadCsvOptions,
  scope: ResourceScope,
): AsyncGenerator<AnyRecord> {
  const { onNote: note = () => {}, onReject, onError, ...flags } = options;
  const reject = rejecter({ onReject, onError });
  const formatOptions = formatOptionsOf({ ...flags, engine: flags.engine ?? "reference" });
  const opened = scope.own(await openInput(input, { options: formatOptions, wanted: [], note }));
  const { format, reader } = opened;
  let firstLine = reader.firstLine;
  try {
    if (reader.layout === undefined) return;
    const plan = analyze([], reader.layout, flags, { readAll: true });
    const recordOf = recordMaker(plan);
    const positions = plan.inputs.map((_, position) => position);
    const decoder = format.decoder({ plan, options: formatOptions, readSpec: reader.readSpec, positions });

    for await (const block of reader.blocks(reusedMemory(BLOCK_SIZE))) {
      const { rows, faults, origin } = decoder.decode(block);
      const errors = new Map(faults.map(({ index, error }) => [index, error]));
      for (const [index, row] of rows.entries()) {
        let record: AnyRecord | undefined;
        try {
          if (row !== null) record = recordOf(row);
        } catch (error) {
          errors.set(index, asBadRecord(error));
        }
        if (record) yield record;
        const error = errors.get(index);
        if (error) {
          const line = firstLine + decoder.lineOf(origin, index);
          const text = decoder.textOf(origin, index);
          const fatal =
            onError === "skip" && !onReject && format.cannotSkip?.({ error, text }, reader.readSpec);
          if (fatal) throw withDetails(fatal, { line });
          reject(withDetails(error, { file: input.name }), text, line);
        }
      }
      firstLine += origin.lines;
    }
  } catch (error) {
    throw withLocation(error, input.name, firstLine);
  } finally {
    await opened.close();
    scope.release(opened);
  }
}

function recordMaker({ inputs, settings }: Plan): (row: Row) => AnyRecord {
  const blank: AnyRecord = {};
  const columns = inputs.map(({ name, slot, type }) => {
    if (Object.hasOwn(blank, name)) {
      throw dataError(
        "COLUMN_ALREADY_EXISTS",
        `Two columns are called ${quoteForMessage(name)}, and a record has each key once.`,
        {
          line: 1,
          hint: "Rename one, or read by position with noHeader and skip: 1.",
        },
      );
    }
    setKey(blank, name, null);
    const read = columnReader(type, settings);
    const convert = (cell: unknown): unknown =>
      isUntyped(type) ? textOf(cell, settings) : toCaller(read(cell), type, settings);
    return { name, slot, convert };
  });
  return (row) => {
    const record = { ...blank };
    for (const { name, slot, convert } of columns) if (row[slot] !== null) record[name] = convert(row[slot]);
    return record;
  };
}
