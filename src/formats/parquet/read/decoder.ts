import { createBatch, reject, type RowBatch } from "../../../codegen/row-batch.js";
import { asBadRecord, dataError, ioError, quoteForMessage } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import type { InputColumn, Plan, Row } from "../../../plan/logical/plan.js";
import { isComplex, isNumeric, isUntyped, sameType, typeName } from "../../../types/data-type.js";
import { floorDivide } from "../../../types/integers.js";
import type { Settings } from "../../../types/settings.js";
import { columnReader } from "../../../types/untyped/declared.js";
import { tokenMatcher } from "../../../types/untyped/null-tokens.js";
import { tryNumberOf } from "../../../types/untyped/number.js";
import { jsonOf, looseTextOf } from "../../../types/untyped/text.js";
import { toUntyped, type Untyped } from "../../../types/untyped/untyped.js";
import type { BlockInfo, Conversion, Decoder } from "../../format.js";
import type { FolderColumn } from "../folders.js";
import { leavesOf, type StorageType, typeOf } from "../storage-type.js";
import { fromStored } from "./from-stored.js";
import { computedSlots, formatNanos, holdsNanos, typeWithNanosAsText } from "./nanoseconds.js";
import type { ColumnBatch, ParquetReadSpec } from "./reader.js";

interface ParquetBlockInfo extends BlockInfo, ColumnBatch {}

type CellReader = (stored: unknown) => Untyped;

/** What becomes of digits beyond the microsecond. */
type NanosHandling = "keep" | "cut" | "refuse";

export function parquetDecoder(
  conversion: Omit<Conversion<ParquetReadSpec>, "writeSpec">,
): Decoder<ParquetBlockInfo> {
  const { plan, readSpec, positions } = conversion;
  const usage = { declared: declaredSlots(plan), computed: computedSlots(plan), settings: plan.settings };
  const sources = plan.inputs.flatMap((input, index) => {
    const position = positions[index];
    if (input.slot < 0) return [];
    const read =
      position < 0 ? () => null : withTokens(inputReader(input, position, readSpec, usage), input, plan);
    return { slot: input.slot, name: input.name, position, read };
  });
  return {
    decode(block) {
      const records = block.data as ColumnBatch;
      const rows = Array.from({ length: records.count }, (): Row =>
        new Array<unknown>(plan.slotCount).fill(null),
      );
      const batch: RowBatch<ParquetBlockInfo> = createBatch(rows, {
        ...records,
        lines: records.count,
        noteCounts: {},
      });
      for (const { slot, name, position, read } of sources) {
        const values = records.columns[position] as unknown[] | undefined;
        for (let i = 0; i < records.count; i++) {
          const row = batch.rows[i];
          try {
            if (row) row[slot] = read(values?.[i]);
          } catch (error) {
            reject(batch, i, inColumn(error, name));
          }
        }
      }
      return batch;
    },
    lineOf: (_origin, index) => index,
    textOf: (origin, index) => recordText(readSpec, origin, index, plan.settings),
  };
}

export function inColumn(error: unknown, name: string): ReturnType<typeof dataError> {
  const { code, message, hint } = asBadRecord(error);
  return dataError(code, `In the column ${printName(name)}: ${message}`, { hint });
}

/** `--schema` shows in a plan as a step that checks a column by reading it. */
export const declaredSlots = (plan: Plan): Set<number> =>
  new Set(
    plan.steps.flatMap((step) => {
      const readsColumn = step.kind === "verify" && step.test.kind === "apply" && step.test.name === "read";
      return readsColumn ? step.test.args.flatMap((arg) => (arg.kind === "slot" ? arg.slot : [])) : [];
    }),
  );

function inputReader(
  input: InputColumn,
  position: number,
  readSpec: ParquetReadSpec,
  usage: { declared: Set<number>; computed: Set<number>; settings: Settings },
): CellReader {
  const { settings } = usage;
  if (position >= readSpec.columns.length) {
    const folder = readSpec.folders[position - readSpec.columns.length];
    let value: Untyped;
    return () => (value ??= folderValue(folder, input.type, settings));
  }
  const column = readSpec.columns[position];
  if (column.refused !== undefined) {
    const name = printName(column.name);
    throw ioError(
      "UNSUPPORTED_DATATYPE",
      `The column ${name} holds ${column.refused}, which cannot be carried.`,
      {
        file: readSpec.file,
        hint: `Leave it out with the statement: drop ${name}`,
      },
    );
  }
  const { storage } = column;
  const declared = usage.declared.has(input.slot);
  if (declared && input.type.kind === "binary" && storage.kind === "leaf" && storage.leaf.form === "text") {
    return (stored) => toUntyped(typeof stored === "string" ? Buffer.from(stored) : stored, input.type);
  }
  if (!declared) return storageReader(storage, usage.computed.has(input.slot) ? "refuse" : "keep", settings);
  const read = storageReader(storage, sameType(typeOf(storage), input.type) ? "cut" : "keep", settings);
  const cast = columnReader(input.type, settings);
  return (stored) => toUntyped(cast(read(stored)), input.type);
}

export function folderValue({ text }: FolderColumn, type: InputColumn["type"], settings: Settings): Untyped {
  // Folder names are written by programs, whatever the flags say of cells.
  const plain = { ...settings, decimalComma: false, dateFormat: undefined, timestampFormat: undefined };
  return text === null || isUntyped(type) ? text : toUntyped(columnReader(type, plain)(text), type);
}

function storageReader(storage: StorageType, nanos: NanosHandling, settings: Settings): CellReader {
  const type = typeOf(storage);
  let finer = false;
  const read = fromStored(storage, (value) => {
    finer ||= value % 1000n !== 0n;
    return floorDivide(value, 1000n);
  });
  if (nanos === "cut" || !leavesOf(storage).some(({ leaf }) => holdsNanos(leaf))) {
    return (stored) => toUntyped(read(stored), type);
  }
  const spell = fromStored(storage, (value, leaf) => formatNanos(value, leaf.type, settings));
  const spelled = typeWithNanosAsText(storage);
  return (stored) => {
    finer = false;
    const value = read(stored);
    if (!finer) return toUntyped(value, type);
    const exact = toUntyped(spell(stored), spelled);
    if (nanos === "keep") return exact;
    const text = quoteForMessage(looseTextOf(exact, settings));
    throw dataError(
      "PRECISION_LOSS",
      `${text} has nanoseconds, and the program would cut it to microseconds.`,
      {
        hint: `Declare the column with --schema: as ${typeName(type)} to allow the cut, or as ${typeName(spelled)} to keep every digit.`,
      },
    );
  };
}

/** A token matches a string by its text, and a number by its value. */
function withTokens(read: CellReader, { tokens, type }: InputColumn, { settings }: Plan): CellReader {
  if (tokens.length === 0 || isComplex(type) || type.kind === "binary") return read;
  const isToken = tokenMatcher(tokens);
  const numbers = isNumeric(type) ? tokens.flatMap((token) => tryNumberOf(token, settings) ?? []) : [];
  return (stored) => {
    const value = read(stored);
    if (value === null) return null;
    const number = numbers.length > 0 ? tryNumberOf(value, settings) : undefined;
    return isToken(looseTextOf(value, settings)) || numbers.some((token) => number?.compare(token) === 0)
      ? null
      : value;
  };
}

/** A record has no text of its own, so it is shown as a JSON object. */
function recordText(
  readSpec: ParquetReadSpec,
  records: ColumnBatch,
  index: number,
  settings: Settings,
): string {
  const members = readSpec.columns.flatMap((column, position) => {
    if (column.refused !== undefined) return [];
    const stored = records.columns[position][index];
    try {
      return { name: column.name, value: storageReader(column.storage, "keep", settings)(stored) };
    } catch (error) {
      return { name: column.name, value: `(${asBadRecord(error).code})` };
    }
  });
  const all = [...members, ...readSpec.folders.map(({ name, text }) => ({ name, value: text }))];
  const texts = all.map(
    ({ name, value }) => `${JSON.stringify(name)}:${value === null ? "null" : jsonOf(value, settings)}`,
  );
  return `{${texts.join(",")}}`;
}
