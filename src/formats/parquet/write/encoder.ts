import { reject } from "../../../codegen/row-batch.js";
import { dataError, quoteForMessage } from "../../../core/errors.js";
import type { OutputColumn, Row } from "../../../plan/logical/plan.js";
import { isTimestamp, isUntyped, sameType, STRING } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { columnReader } from "../../../types/untyped/declared.js";
import { looseTextOf } from "../../../types/untyped/text.js";
import { Typed, type Untyped } from "../../../types/untyped/untyped.js";
import type { Conversion, Encoder, ReadSpec } from "../../format.js";
import { stopOf } from "../../write-rows.js";
import { folderValue, inColumn } from "../read/decoder.js";
import { typeWithNanosAsText } from "../read/nanoseconds.js";
import { isText, leavesOf } from "../storage-type.js";
import { packStrings } from "./text-chunk.js";
import { toStored } from "./to-stored.js";
import { inferredReader } from "./type-inference.js";
import { asParquet, packBatch, type ParquetWriteSpec, type WrittenColumn } from "./writer.js";

const NO_BYTES = new Uint8Array(0);

export function parquetEncoder({
  plan,
  readSpec,
  writeSpec,
}: Conversion<ReadSpec, ParquetWriteSpec>): Encoder {
  const { settings } = plan;
  const cells = writeSpec.columns.map((column) => {
    const [read, store] = [valueReader(column, settings), toStored(column.storage, column.type, settings)];
    const { name, slot } = column.output;
    return { name, write: (row: Row) => store(read(row[slot] ?? null)) };
  });
  const guards = writeSpec.inFolders
    .filter((output) => output.written !== "never")
    .map((output) => ({ name: output.name, write: folderGuard(output, readSpec, settings) }));
  const steps = [...cells, ...guards];
  return {
    encode(batch, stop) {
      const columns = cells.map((): unknown[] => []);
      const end = stopOf(batch, stop);
      let count = 0;
      for (let index = 0; index < end; index++) {
        const row = batch.rows[index];
        if (!row) continue;
        let at = 0;
        try {
          for (; at < cells.length; at++) columns[at][count] = cells[at].write(row);
          for (; at < steps.length; at++) steps[at].write(row);
          count++;
        } catch (error) {
          reject(batch, index, inColumn(error, steps[at].name));
          if (stop) break;
        }
      }
      if (count === 0) return NO_BYTES;
      const packed = columns.map((values, index) => {
        values.length = count;
        return isText(writeSpec.columns[index].storage) ? packStrings(values as (string | null)[]) : values;
      });
      return packBatch({ count, columns: packed });
    },
  };
}

function valueReader(
  { output, type, storage }: WrittenColumn,
  settings: Settings,
): (value: Untyped) => unknown {
  if (isUntyped(output.type)) return inferredReader(type, settings);
  const read = columnReader(type, settings);
  if (!leavesOf(storage).some(({ leaf }) => isTimestamp(leaf.type))) return read;
  // Timestamps with nanoseconds come as text, which `read` would cut.
  const spelled = typeWithNanosAsText(storage);
  return (value) => {
    const own = typeof value === "string" ? STRING : value instanceof Typed ? value.type : type;
    if (sameType(own, type)) return read(value);
    if (sameType(own, spelled)) return value instanceof Typed ? value.value : value;
    const text = quoteForMessage(looseTextOf(value, settings));
    throw dataError("PRECISION_LOSS", `${text} has nanoseconds, which the first input's storage lacks.`, {
      hint: "Name this input first, or declare the column with --schema to allow the cut to microseconds.",
    });
  };
}

/** The file will not hold the column, so a change to it would be lost. */
function folderGuard(output: OutputColumn, readSpec: ReadSpec, settings: Settings): (row: Row) => void {
  const folder = asParquet(readSpec)?.folders.find(({ name }) => name === output.name);
  const text = (value: Untyped): string | null => (value === null ? null : looseTextOf(value, settings));
  return (row) => {
    const value = text(row[output.slot] ?? null);
    if (!folder || value === folder.text || value === text(folderValue(folder, folder.type, settings)))
      return;
    throw dataError("PARTITION_COLUMN_CHANGED", "Its value is the folder's name, which this run keeps.", {
      hint: "Assign to a new column, or write one file with -o.",
    });
  };
}
